import { CLASSICAL_MODEL, readAs, type Algorithm, type Evaluation } from "./algorithm";
import { ballots, countsCost, Series, sumOverCounts } from "./claim-counts";
import type { Grid } from "./grid";
import { lastLevel, type Query } from "./query";

/** Formula (2.16) of Lefèvre and Loisel: a path that is ruined either ends below 0, or has a last time at 0. */
export function sealFormula(grid: Grid, queries: readonly Query[]): Evaluation[] {
  const returns = new Map<number, Series>();
  const escapes = new Map<Query["times"], Series>();
  // The longest horizon of each capital comes last, and its times at 0 serve the others.
  for (const { capital, horizon, top, times } of queries.toSorted((a, b) => a.horizon - b.horizon)) {
    returns.set(capital, new Series(times.slice(1, -1), ({ masses }, k) => masses[top + k + 1]));
    if (!escapes.has(times))
      escapes.set(times, ballots(grid.step, horizon - times[times.length - 2], times.length - 1));
  }
  const levels = queries.map(lastLevel);
  const solvent = new Series(
    queries.map(({ horizon }) => horizon),
    ({ atMost }, i) => atMost[levels[i]],
  );
  const insolvent = queries.map(({ horizon }, i) => ({ time: horizon, level: levels[i], value: 0 }));
  const noise = sumOverCounts(grid, [solvent, ...returns.values(), ...escapes.values()], insolvent);

  return queries.map((query, i) => {
    const atZero = (returns.get(query.capital) as Series).values;
    const escape = (escapes.get(query.times) as Series).values;
    const passes = query.times.length - 2;
    if (query.capital === 0 && query.event === "survival")
      return { value: escape[passes], noise: grid.rounding(escape[passes]) + noise };
    let [recovered, visits] = [0, 0];
    for (let k = 0; k < passes; k++) {
      recovered += atZero[k] * escape[passes - 1 - k];
      visits += atZero[k];
    }
    // No time weighs c claims by more than 1 / sqrt(c), and there are fewer claims than points.
    const spread = noise * (2 + visits + Math.sqrt(grid.size));
    const ruin = insolvent[i].value + recovered;
    return ruin < 0.5
      ? readAs(query, "ruin", { value: ruin, noise: grid.rounding(ruin) + spread })
      : readAs(query, "survival", {
          value: solvent.values[i] - recovered,
          noise: grid.rounding(solvent.values[i] + recovered) + spread,
        });
  });
}

export const sealAlgorithm: Algorithm = { takes: CLASSICAL_MODEL, cost: countsCost, run: sealFormula };
