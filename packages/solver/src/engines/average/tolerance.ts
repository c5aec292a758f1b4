import { accuracyFor, allowedError } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import type { Values } from "./nodes";

/** Yields better and better averages, aiming at an absolute tolerance for each cell, for as long as it can. */
export type Averager = (tolerances: Float64Array) => Iterable<Values>;

/** The error of a value that only shows the order of size. */
export const UNKNOWN = 1;

/** Ends an average of which nothing can be believed. The message says why. */
export class Unresolved extends Error {}

const FIRST_GUESS = 0.01;
/** A value that is lost in its error says little about how much tighter the tolerance has to be. */
const BLIND_TIGHTENING = 1e-4;
const SMALLEST_TOLERANCE = 1e-280;
const STUCK = "The average over the dependence could not be refined any further.";

/** Runs an averager until each cell has its accuracy. The tolerances follow the values as these come into view. */
export function averageToAccuracy(problem: RuinProblem, average: Averager): Estimate[] {
  const allowed = (value: number, i: number): number =>
    allowedError(accuracyFor(problem.accuracy, problem.cells[i]), value);
  let tolerances = Float64Array.from(problem.cells, (_, i) => allowed(FIRST_GUESS, i));
  let best: Values | undefined;

  const attempt = (): boolean => {
    let stalls = 0;
    for (const latest of average(tolerances)) {
      const { values, errors } = latest;
      const earlier = best;
      const isAccurate = errors.every((error, i) => error <= allowed(values[i], i));
      if (!earlier || isAccurate || errors.some((error, i) => error <= earlier.errors[i])) best = latest;
      if (isAccurate) return false;
      const wanted = tolerances.map((now, i) =>
        Math.min(now, Math.max(allowed(values[i], i), BLIND_TIGHTENING * now, SMALLEST_TOLERANCE)),
      );
      const hasMetAim = errors.every((error, i) => error <= tolerances[i]);
      if (wanted.some((tolerance, i) => tolerance < (hasMetAim ? 1 : 0.5) * tolerances[i])) {
        tolerances = wanted.map((tolerance, i) => (tolerance < tolerances[i] ? 0.7 * tolerance : tolerance));
        return true;
      }
      const hasImproved = errors.some(
        (error, i) =>
          error > allowed(values[i], i) &&
          (error >= UNKNOWN || error < 0.8 * (earlier?.errors[i] ?? Infinity)),
      );
      stalls = hasImproved || latest.isCutting ? 0 : stalls + 1;
      if (stalls === 3) break;
    }
    return false;
  };
  let finished: boolean | undefined;
  try {
    // Each further attempt has a tighter tolerance, and `SMALLEST_TOLERANCE` ends that.
    finished = unlessOutOfTime(() => {
      while (attempt());
      return true;
    });
  } catch (error) {
    if (error instanceof Unresolved) return problem.cells.map(() => noValue(error.message));
    throw error;
  }

  const reason = finished && Date.now() < problem.deadline ? STUCK : OUT_OF_TIME;
  return problem.cells.map((_, i): Estimate => {
    if (!best || !(best.errors[i] < UNKNOWN)) return noValue(reason);
    const [value, error] = [
      Math.min(1, Math.max(0, best.values[i])),
      best.errors[i] + 4 * Number.EPSILON * best.values[i],
    ];
    const converged = error <= allowed(value, i);
    return {
      value,
      error,
      errorKind: best.exact ? "exact" : "estimate",
      converged,
      notes: converged ? [] : [reason],
    };
  });
}
