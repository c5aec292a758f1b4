import { noValue, type Estimate } from "../../answers/answer";
import { TooManyAtoms } from "../../laws/distributions/law";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { formatNumber } from "../../numerics/format";
import type { RuinProblem } from "../../process/ruin-problem";

/** The most points of surplus on one grid. A pass on so many takes about 250 MB. */
export const MOST_POINTS = 2 ** 20;

/** The most numbers in the table of a step under phase-type waits, which has a matrix for each frequency: 512 MB. */
export const MOST_STEP_FACTORS = 2 ** 26;

export function gridFull(points: number = MOST_POINTS): string {
  return `The grid has reached its limit of ${points} points.`;
}

/** Unwinds a pass before it allocates more than it may. */
export class GridTooLarge extends Error {}

/** The result of a pass, or why it was given up. */
export function passOrReason<Result extends object>(pass: () => Result): Result | string {
  try {
    return unlessOutOfTime(pass) ?? OUT_OF_TIME;
  } catch (error) {
    if (error instanceof GridTooLarge) return error.message;
    throw error;
  }
}

/** Why a grid that the user fixed cannot cover an amount. */
export function spanObstacle(
  extent: number,
  span: number | undefined,
  phases: number = 1,
): string | undefined {
  const points = span === undefined ? 0 : extent / span;
  const most = Math.min(MOST_POINTS, Math.floor(MOST_STEP_FACTORS / phases ** 2));
  const cause = most < MOST_POINTS ? ` when the waits have ${phases} phases` : "";
  return points > most
    ? `this span needs a grid of ${formatNumber(Math.ceil(points))} points, and the limit is ${most}${cause}`
    : undefined;
}

/** Turns a law with too many atoms to list, or a grid too large to hold, into rows without a value. */
export function guarded({ cells }: RuinProblem, solve: () => Estimate[]): Estimate[] {
  try {
    return solve();
  } catch (error) {
    if (error instanceof TooManyAtoms || error instanceof GridTooLarge)
      return cells.map(() => noValue(error.message));
    throw error;
  }
}

/** How far the grid that the user fixed is from the truth is not known. */
export function onFixedGrid(estimate: Estimate): Estimate {
  return estimate.value === null
    ? estimate
    : { ...estimate, error: null, errorKind: "none", converged: true };
}
