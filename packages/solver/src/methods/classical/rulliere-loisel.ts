import { perCapital, VARYING_MODEL, type Algorithm, type Evaluation } from "./algorithm";
import { Convolver } from "../../numerics/convolution";
import { periodsCost } from "./de-vylder-goovaerts";
import type { Grid } from "./grid";
import { longestOf, type Query } from "./query";

/** The paths up to some time. */
interface Paths {
  /** P(no ruin so far, and the claims total n spans). */
  readonly alive: Float64Array;
  readonly ruined: number;
  /** The errors that are not a share of the values, in all of `alive` and in `ruined`. */
  readonly noise: number;
  readonly tailError: number;
}

/** Formulas (2.12), (2.13), (3.8) and (3.9) of Lefèvre and Loisel, for one capital and any horizons. */
function stepForward(grid: Grid, queries: readonly Query[]): Evaluation[] {
  const { top, times } = longestOf(queries);
  let convolver: Convolver | undefined;
  const advance = ({ alive, ruined, noise, tailError }: Paths, k: number, end: number): Paths => {
    const claims = grid.aggregate(times[k], end);
    if (convolver?.kernel !== claims.masses) convolver = new Convolver(claims.masses, grid.fast);
    const product = convolver.apply(alive, top + k + 1);
    // Adding up the ruined paths keeps the digits that 1 - survival would lose.
    let lost = 0;
    for (let n = 0; n < alive.length; n++) lost += alive[n] * claims.tail[top + k - n];
    return {
      alive: product.values,
      ruined: ruined + lost,
      noise: noise + product.noise * Math.sqrt(top + k + 1),
      tailError: tailError + claims.tailError,
    };
  };

  const readings = new Array<Evaluation>(queries.length);
  let paths: Paths = { alive: Float64Array.of(1), ruined: 0, noise: 0, tailError: 0 };
  for (let k = 0; k < times.length - 1; k++) {
    if (k > 0) paths = advance(paths, k - 1, times[k]);
    queries.forEach(({ times: own, horizon, event }, i) => {
      if (own.length - 2 !== k) return;
      const { alive, ruined, noise, tailError } = advance(paths, k, horizon);
      const value = event === "ruin" ? ruined : alive.reduce((sum, mass) => sum + mass, 0);
      readings[i] = { value, noise: grid.rounding(value) + noise + (event === "ruin" ? tailError : 0) };
    });
  }
  return readings;
}

export const rulliereLoiselAlgorithm: Algorithm = {
  takes: VARYING_MODEL,
  cost: periodsCost,
  run: (grid, queries) => perCapital(queries, (group) => stepForward(grid, group)),
};
