import { accuracyFor, allowedError } from "../../answers/accuracy";
import { noValue, roughProbability, type Estimate } from "../../answers/answer";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import { MARGINAL_LOST, resolvedOrWhyNot } from "./levels";
import { leastOf, type Goal, type Values } from "./values";

/** Yields better and better averages, for as long as it can. */
export type Averager = (goal: Goal) => Iterable<Values>;

/** A probability with this error could be anything. */
const UNKNOWN = 1;
/** The first tolerances are those of this probability. By default, any from 0.002 on has the same. */
const FIRST_GUESS = 0.01;
/** A value that is lost in its error says little about how much tighter the tolerance has to be. */
const BLIND_TIGHTENING = 1e-4;
/** A new tolerance is this share of what is wanted, so that a small change in the value starts no further attempt. */
const HEADROOM = 0.7;
/** The factor's density would underflow in tails much thinner than this. */
const SMALLEST_TOLERANCE = 1e-280;
/** The tails get little of the tolerance, since a thinner tail takes only a few more nodes. */
const TAIL_SHARE = 0.02;
/** An attempt ends after so many rounds in a row that leave more than this share of each error that is too large. */
const [MOST_STALLS, STALL] = [3, 0.8];
const STUCK = "The average over the dependence could not be refined any further.";

/**
 * Runs an averager of probabilities until each cell has its accuracy. The error allowed depends on the value, so where
 * a value turns out smaller than was assumed, the average is attempted again with tighter tolerances.
 */
export function averageToAccuracy(problem: RuinProblem, average: Averager): Estimate[] {
  const allowed = (value: number, i: number): number =>
    allowedError(accuracyFor(problem.accuracy, problem.cells[i]), value);
  const isAccurate = (i: number, value: number, error: number): boolean => error <= allowed(value, i);
  let tolerances = Float64Array.from(problem.cells, (_, i) => allowed(FIRST_GUESS, i));
  let best: Values | undefined;
  let shortOfTime: string | undefined;

  // Says whether it has tightened the tolerances for another.
  const attempt = (): boolean => {
    let stalls = 0;
    const negligible = TAIL_SHARE * leastOf(tolerances);
    for (const latest of average({ tolerances, negligible, tailBound: 1, isAccurate })) {
      const [{ values, errors }, earlier] = [latest, best];
      const isDone = errors.every((error, i) => isAccurate(i, values[i], error));
      if (!earlier || isDone || errors.some((error, i) => error <= earlier.errors[i])) best = latest;
      shortOfTime = latest.stop;
      if (isDone || shortOfTime) return false;
      const wanted = tolerances.map((now, i) =>
        Math.min(now, Math.max(allowed(values[i], i), BLIND_TIGHTENING * now, SMALLEST_TOLERANCE)),
      );
      const hasMetAim = errors.every((error, i) => error <= tolerances[i]);
      if (wanted.some((tolerance, i) => tolerance < (hasMetAim ? 1 : 0.5) * tolerances[i])) {
        tolerances = wanted.map((tolerance, i) =>
          tolerance < tolerances[i] ? HEADROOM * tolerance : tolerance,
        );
        return true;
      }
      const hasImproved = errors.some(
        (error, i) =>
          error > allowed(values[i], i) &&
          (error >= UNKNOWN || error < STALL * (earlier?.errors[i] ?? Infinity)),
      );
      stalls = hasImproved || latest.isCutting ? 0 : stalls + 1;
      if (stalls === MOST_STALLS) break;
    }
    return false;
  };
  const stop = resolvedOrWhyNot(() => {
    // `SMALLEST_TOLERANCE` ends the tightening.
    while (attempt());
  });
  if (stop === MARGINAL_LOST) return problem.cells.map(() => noValue(stop));

  const reason = stop ?? shortOfTime ?? (Date.now() >= problem.deadline ? OUT_OF_TIME : STUCK);
  return problem.cells.map((_, i): Estimate => {
    if (!best) return noValue(reason);
    if (!(best.errors[i] < UNKNOWN)) return roughProbability(best.values[i], reason);
    const value = Math.min(1, Math.max(0, best.values[i]));
    const error = best.errors[i] + 4 * Number.EPSILON * best.values[i];
    const converged = error <= allowed(value, i);
    const errorKind = best.exact ? "exact" : "estimate";
    return { value, error, errorKind, converged, notes: converged ? [] : [reason] };
  });
}
