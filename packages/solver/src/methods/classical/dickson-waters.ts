import { byGroup } from "../../numerics/by-group";
import { checkDeadline } from "../../numerics/deadline";
import { CLASSICAL_MODEL, measuredAgainst, type Algorithm, type Evaluation } from "./algorithm";
import { ballots, countsCost, sumOverCounts } from "./claim-counts";
import type { Grid } from "./grid";
import { panjer } from "./panjer";
import { highestTop, type Query } from "./query";
import { sealFormula } from "./seal";

/** A row with a value this far from a probability has no digits left to pass on. */
const HOPELESS = 1e3;

/**
 * Formula (2.7) of Lefèvre and Loisel: survival from 0, 1, 2, ... spans of surplus over the periods after the first.
 * `first` has it from no surplus, over that many periods and each greater number.
 */
function climb(grid: Grid, first: Float64Array): Float64Array {
  const masses = panjer(grid.intensity(0, grid.step), grid.deadline);
  const rows = [first];
  for (let s = 1; s < first.length; s++) {
    checkDeadline(grid.deadline);
    const row = rows[s - 1].slice(1);
    for (let j = 1; j < s; j++) {
      const [mass, lower] = [masses[j], rows[s - j]];
      for (let k = 0; k < row.length; k++) row[k] -= mass * lower[k];
    }
    rows.push(row.map((value) => value / masses[0]));
    if (!(Math.abs(rows[s][0]) < HOPELESS)) break;
  }
  return first.map((_, s) => rows[s]?.[0] ?? NaN);
}

/** For queries with the same times. */
function survivals(grid: Grid, queries: readonly Query[]): number[] {
  const { times, horizon } = queries[0];
  const periods = times.length - 1;
  const rows = highestTop(queries) + 2;
  let later: Float64Array = new Float64Array(rows).fill(1);
  if (periods > 1) {
    const fromZero = ballots(grid.step, horizon - times[periods - 1], periods - 2 + rows);
    sumOverCounts(grid, [fromZero]);
    later = climb(grid, fromZero.values.subarray(periods - 2));
  }
  // The first period is short where the capital is not a multiple of the span.
  const masses = panjer(grid.intensity(0, times[1]), grid.deadline);
  return queries.map(({ top }) =>
    masses.subarray(0, top + 1).reduce((sum, mass, j) => sum + mass * later[top + 1 - j], 0),
  );
}

function run(grid: Grid, queries: readonly Query[]): Evaluation[] {
  const stable = sealFormula(grid, queries);
  const pass = (group: readonly Query[]): number[] => survivals(grid, group);
  return byGroup(queries, ({ times }) => times, pass).map((survival, i) =>
    measuredAgainst(queries[i].event === "survival" ? survival : 1 - survival, stable[i]),
  );
}

export const dicksonWatersAlgorithm: Algorithm = {
  takes: CLASSICAL_MODEL,
  instability: "the recursion of Dickson and Waters is unstable at a large capital",
  cost: (extent, fast) => 2 * countsCost(extent, fast) + extent.top ** 3 / 6,
  run,
};
