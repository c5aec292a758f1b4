import { checkDeadline } from "../../../numerics/deadline";
import { poissonMass } from "../../../numerics/special";
import { perCapital, readAs, VARYING_MODEL, type Algorithm, type Evaluation } from "../algorithm";
import { fewestClaims, mostClaims, NEGLECTED, SumOfClaims } from "../claim-counts";
import { convolutionCost } from "../../../numerics/convolution";
import type { Grid } from "../grid";
import { panjer } from "../panjer";
import { lastLevel, longestOf, type Query } from "../query";
import { INTEGRATION_COST } from "../varying-claims";

/** From the law of the total at a time, fills in the chance of each total from `lowest` to `highest` at a later one. */
type Carrier = (
  known: Float64Array,
  from: number,
  lowest: number,
  highest: number,
) => (to: number, into: Float64Array) => void;

/** The table of sums of claims may hold this many numbers, 400 MB. */
const MOST_ENTRIES = 5e7;

function convolvedAt(
  known: Float64Array,
  masses: Float64Array,
  lowest: number,
  highest: number,
): Float64Array {
  const values = new Float64Array(highest - lowest + 1);
  for (let n = lowest; n <= highest; n++) {
    let sum = 0;
    for (let k = Math.min(n, known.length - 1); k >= 0; k--) sum += known[k] * masses[n - k];
    values[n - lowest] = sum;
  }
  return values;
}

/** Claims that vary in time have a law of their own between any two times: (3.16) and (3.17). */
function carrierByPeriod(grid: Grid): Carrier {
  return (known, from, lowest, highest) => (to, into) => {
    const masses = panjer(grid.intensity(from, to, highest + 1), grid.deadline);
    into.set(convolvedAt(known, masses, lowest, highest), lowest);
  };
}

/** Given the number of claims between the times, the sum over k does not depend on the later time. */
function carrierByCount(grid: Grid, horizon: number): { carrier: Carrier; noise: number } {
  const sum = new SumOfClaims(grid);
  const laws = [sum.masses];
  while (sum.count < Math.min(grid.size - 1, mostClaims(sum.rate * horizon))) {
    sum.addClaim();
    laws.push(sum.masses);
  }
  const carrier: Carrier = (known, from, lowest, highest) => {
    checkDeadline(grid.deadline);
    const most = Math.min(laws.length - 1, highest, mostClaims(sum.rate * (horizon - from)));
    const width = highest - lowest + 1;
    const given = new Float64Array((most + 1) * width);
    for (let count = 0; count <= most; count++)
      given.set(convolvedAt(known, laws[count], lowest, highest), count * width);
    return (to, into) => {
      const load = sum.rate * (to - from);
      const [first, last] = [fewestClaims(load), Math.min(most, mostClaims(load))];
      for (let count = first, weight = poissonMass(first, load); count <= last; weight *= load / ++count) {
        for (let n = 0; n < width; n++) into[lowest + n] += weight * given[count * width + n];
      }
    };
  };
  return { carrier, noise: (sum.noise + NEGLECTED) * grid.size };
}

/** Formulas (2.11), (3.7), (3.17) and (3.21) of Lefèvre and Loisel, for one capital and any horizons. */
function byLevel(grid: Grid, queries: readonly Query[], carrier: Carrier, noise: number): Evaluation[] {
  const longest = longestOf(queries);
  const { top, times } = longest;
  // A total of n spans needs no ruin before the time from which it can be paid, and risks none after.
  const levels = [carrier(Float64Array.of(1), 0, 0, top)];
  const aliveAt = (time: number, level: number): Float64Array => {
    const alive = new Float64Array(level + 1);
    for (let k = 0; k <= level - top; k++) levels[k](time, alive);
    return alive;
  };
  for (let n = top + 1; n <= lastLevel(longest); n++) {
    const from = times[n - top];
    levels.push(carrier(aliveAt(from, n - 1), from, n, n));
  }
  return queries.map((query) => {
    const value = aliveAt(query.horizon, lastLevel(query)).reduce((sum, mass) => sum + mass, 0);
    return readAs(query, "survival", { value, noise: grid.rounding(value) + noise });
  });
}

export const recursionAlgorithm: Algorithm = {
  takes: VARYING_MODEL,
  cost({ size, steps, width, counts, claimsVary }, fast) {
    if (claimsVary) return steps * size * (INTEGRATION_COST + (steps * Math.min(width, size)) / 4);
    const table = counts * convolutionCost(size, width, fast);
    return counts * size > MOST_ENTRIES
      ? Infinity
      : table + steps * (counts * size + steps * (2 * counts + 200));
  },
  run(grid, queries) {
    const { carrier, noise } = grid.steady
      ? carrierByCount(grid, longestOf(queries).horizon)
      : { carrier: carrierByPeriod(grid), noise: 0 };
    return perCapital(queries, (group) => byLevel(grid, group, carrier, noise));
  },
};
