import { perCapital, readAs, VARYING_MODEL, type Algorithm, type Evaluation } from "../algorithm";
import type { Grid } from "../grid";
import { panjer } from "../panjer";
import { lastLevel, longestOf, type Query } from "../query";
import { INTEGRATION_COST } from "../varying-claims";

/** Past this, the rounding of the terms is larger than any probability. */
const HOPELESS = 1 / Number.EPSILON;

/** Formulas (3.10) to (3.14) of Lefèvre and Loisel, with both sides times exp(-expected claims). */
function byCoefficients(grid: Grid, queries: readonly Query[]): Evaluation[] {
  const longest = longestOf(queries);
  const { top, times } = longest;
  const last = lastLevel(longest);
  const coefficients = new Float64Array(last + 1).fill(1, 0, 1);
  // The error in the condition at level n is mass put at that total, which adds at most itself to survival.
  const magnitudes = new Float64Array(last + 1).fill(Infinity, top + 1);
  const termsAt = (masses: Float64Array, n: number): [sum: number, magnitude: number] => {
    let [sum, magnitude] = [0, 0];
    for (let k = 0; k <= n; k++) {
      sum += coefficients[k] * masses[n - k];
      magnitude += Math.abs(coefficients[k] * masses[n - k]);
    }
    return [sum, magnitude];
  };
  for (let n = top + 1; n <= last && magnitudes[n - 1] < HOPELESS; n++) {
    const masses = panjer(grid.intensity(0, times[n - top], n + 1), grid.deadline);
    const [sum, magnitude] = termsAt(masses, n);
    coefficients[n] = -sum / masses[0];
    magnitudes[n] = magnitudes[n - 1] + 2 * magnitude;
  }
  return queries.map((query) => {
    const level = lastLevel(query);
    const masses = panjer(grid.intensity(0, query.horizon, level + 1), grid.deadline);
    for (let n = 1; n <= level; n++) masses[n] += masses[n - 1];
    const [value, magnitude] = termsAt(masses, level);
    const noise = grid.termRounding * (magnitudes[level] + magnitude) + grid.rounding(value);
    return readAs(query, "survival", { value, noise });
  });
}

export const polynomialAlgorithm: Algorithm = {
  takes: VARYING_MODEL,
  instability: "the coefficients of the polynomials grow with the horizon, and cancel",
  cost: ({ size, steps, width, claimsVary }) =>
    (steps + 1) * size * (Math.min(width, size / 3) + (claimsVary ? INTEGRATION_COST : 20)),
  run: (grid, queries) => perCapital(queries, (group) => byCoefficients(grid, group)),
};
