import { atAnyHorizon } from "../../../process/forms";
import { CLASSICAL_MODEL, measuredAgainst, readAs, type Algorithm, type Evaluation } from "../algorithm";
import { ballotTerm, countsCost, Series, sumOverCounts } from "../claim-counts";
import type { Grid } from "../grid";
import { panjer } from "../panjer";
import { lastLevel, type Query } from "../query";
import { sealFormula } from "../seal";

/** Past this, the rounding of a term is larger than any probability. */
const HOPELESS = 1e3 / Number.EPSILON;

/** The pseudo-probability of a total of j spans at the negative time when the funds stood at j, for j up to `top`. */
function pseudoMasses(grid: Grid, { capital, top }: Query): Float64Array {
  const values = new Float64Array(top + 1).fill(NaN);
  for (let j = 0; j <= top; j++) {
    const time = (j - capital / grid.span) * grid.step;
    values[j] = panjer(grid.intensity(0, time, j + 1), grid.deadline)[j];
    if (!(Math.abs(values[j]) < HOPELESS)) break;
  }
  return values;
}

/** Formula (2.17) of Lefèvre and Loisel, which holds for any real capital and horizon. */
function finiteHorizon(grid: Grid, queries: readonly Query[]): Evaluation[] {
  const covered = new Series(
    queries.map(({ horizon }) => horizon),
    ({ atMost }, i) => atMost[queries[i].top],
  );
  const inner = queries.map((query) => {
    const { capital, horizon, top } = query;
    const last = lastLevel(query);
    const times = Array.from({ length: top + 1 }, (_, j) => horizon + (capital / grid.span - j) * grid.step);
    return new Series(times, (totals, j) => {
      const funds = times[j] / grid.step;
      return ballotTerm(totals, last - j, funds) - ballotTerm(totals, top - j, funds);
    });
  });
  sumOverCounts(grid, [covered, ...inner]);
  const stable = sealFormula(grid, queries);
  const byCapital = new Map<number, Float64Array>();
  return queries.map((query, i) => {
    const pseudo = byCapital.get(query.capital) ?? pseudoMasses(grid, query);
    byCapital.set(query.capital, pseudo);
    const survival = pseudo.reduce((sum, mass, j) => sum + mass * inner[i].values[j], covered.values[i]);
    return measuredAgainst(query.event === "survival" ? survival : 1 - survival, stable[i]);
  });
}

/** Formula (2.20), measured against the renewal equation of the same claims, whose terms are all positive. */
function infiniteHorizon(grid: Grid, queries: readonly Query[]): Evaluation[] {
  const fromZero = 1 - (grid.steady?.mean as number) * grid.step;
  const { tail, tailError } = grid.aggregate(0, grid.step);
  const noClaim = Math.exp(-grid.intensity(0, grid.step, 1)[0]);
  // Survival from s + 1 spans, as a multiple of that from none.
  const ratios = new Float64Array(grid.size);
  for (let s = 0; s < grid.size; s++) {
    let sum = 1;
    for (let j = 1; j <= s; j++) sum += tail[j] * ratios[s - j];
    ratios[s] = sum / noClaim;
  }
  return queries.map((query) => {
    const { capital, top } = query;
    const first = panjer(
      grid.intensity(0, (top + 1 - capital / grid.span) * grid.step, top + 1),
      grid.deadline,
    );
    const ratio = first.reduce((sum, mass, j) => sum + mass * ratios[top - j], 0);
    // An error in the tail or in the loading comes back once for each record low of the surplus.
    const stable = { value: fromZero * ratio, noise: grid.rounding(ratio) + tailError * grid.size * ratio };
    const survival = fromZero * pseudoMasses(grid, query).reduce((sum, mass) => sum + mass, 0);
    return readAs(query, "survival", measuredAgainst(survival, stable));
  });
}

export const explicitAlgorithm: Algorithm = {
  takes: atAnyHorizon(CLASSICAL_MODEL),
  instability: "the terms of the explicit formula grow with the capital, and cancel",
  cost: (extent, fast) =>
    2 * countsCost(extent, fast) + extent.top ** 2 * (1 + Math.min(extent.width / 2, extent.top / 6)),
  run: (grid, queries) => (queries[0].horizon === Infinity ? infiniteHorizon : finiteHorizon)(grid, queries),
};
