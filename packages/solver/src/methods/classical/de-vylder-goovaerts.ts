import { byGroup } from "../../numerics/by-group";
import { VARYING_MODEL, readAs, type Algorithm, type Extent, type Evaluation } from "./algorithm";
import { convolutionCost, Convolver } from "../../numerics/convolution";
import type { Grid } from "./grid";
import { withoutTrailing, type Aggregate } from "./panjer";
import { highestTop, longestOf, type Query } from "./query";
import { INTEGRATION_COST } from "./varying-claims";

/** The total of one period's claims takes this many times the points of a single claim before it underflows. */
const AGGREGATE_WIDTH = 100;

/** One convolution for each period, and Panjer's recursion for each that is new. */
export function periodsCost(
  { size, steps, width, distinctSteps, claimsVary }: Extent,
  fast: boolean,
): number {
  const perAggregate = 3 * size * Math.min(width, size) + (claimsVary ? INTEGRATION_COST * size : 20 * size);
  return (
    steps * convolutionCost(size - steps / 3, AGGREGATE_WIDTH * width, fast) + distinctSteps * perAggregate
  );
}

/** `truncation` is the most that may be lost from a probability of ruin by dropping small terms. */
export function deVylderGoovaertsAlgorithm(truncation: number = 0): Algorithm {
  return {
    takes: VARYING_MODEL,
    cost: periodsCost,
    run(grid, queries) {
      // With equal periods, the recursion passes through every shorter horizon.
      const isEven = ({ times }: Query): boolean =>
        grid.steady !== undefined &&
        times.every((time, k) => k === 0 || grid.isWholeStep(times[k - 1], time));
      return byGroup(
        queries,
        (query) => isEven(query) || query.times,
        (group) => stepBack(grid, group, truncation),
      );
    },
  };
}

/** Formula (2.6) of Lefèvre and Loisel, truncated as in Dickson (1999). Entry s is for s spans of surplus. */
function stepBack(grid: Grid, queries: readonly Query[], truncation: number): Evaluation[] {
  const { times } = longestOf(queries);
  const [periods, top] = [times.length - 1, highestTop(queries)];
  const carried =
    truncation === 0 && queries.every(({ event }) => event === "survival") ? "survival" : "ruin";
  // Each period drops terms in three places: the claims' masses, their tail, and the result.
  const negligible = truncation / (3 * periods);
  const readings = new Array<Evaluation>(queries.length);
  let profile: Float64Array = new Float64Array(top + periods + 1).fill(carried === "ruin" ? 0 : 1);
  let period: { claims: Aggregate; convolver: Convolver; reach: number } | undefined;
  let noise = 0;
  for (let k = periods - 1; k >= 0; k--) {
    const claims = grid.aggregate(times[k], times[k + 1]);
    if (period?.claims !== claims) {
      const reach = withoutTrailing(claims.tail, negligible).length + 1;
      period = { claims, reach, convolver: new Convolver(claims.masses.subarray(0, reach), grid.fast) };
    }
    const count = Math.min(top + k + 1, profile.length + period.reach);
    const product = period.convolver.apply(profile.subarray(1), count);
    profile = product.values;
    noise += product.noise;
    if (carried === "ruin") {
      for (let s = Math.min(count, period.reach) - 1; s >= 0; s--) profile[s] += claims.tail[s];
      profile = withoutTrailing(profile, negligible);
      noise += claims.tailError;
    }
    queries.forEach((query, i) => {
      if (query.times.length - 1 !== periods - k) return;
      const value = profile[query.top] ?? 0;
      readings[i] = readAs(query, carried, { value, noise: grid.rounding(value) + noise, truncation });
    });
  }
  return readings;
}
