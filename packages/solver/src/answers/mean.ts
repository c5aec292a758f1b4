import { OUT_OF_TIME, TOO_SLOW } from "../numerics/deadline";
import type { Integral } from "../numerics/quadrature";
import { DEFAULT_AMOUNT_RELATIVE, type Accuracy } from "./accuracy";
import { noValue, roughAmount, type Estimate } from "./answer";

/** What is measured at the moment of ruin. */
export type Measure = "time" | "deficit";

/** The quantity of each measure. */
export const NAMES = { time: "mean_ruin_time", deficit: "mean_deficit" } as const;

/** The expectation of a measure on the event of ruin. `stop` says why it was refined no further. */
export interface Penalty extends Integral {
  readonly stop?: string;
}

/** Where the probability of ruin and the penalty are found together, their places. */
export const [RUIN, PENALTY] = [0, 1];

/** The share of the tolerance that goes to the probability of ruin, and that which goes to the penalty. */
export const [RUIN_SHARE, PENALTY_SHARE] = [0.3, 0.65];

export const IMPOSSIBLE = "Ruin is impossible, so there is no mean given ruin.";

export const TOO_RARE =
  "The probability of ruin is too small to be told from 0, so there is no mean given ruin.";
export const UNRESOLVED = "The probability of ruin could not be resolved.";
/** No simulation would see a ruin this rare. */
const UNSEEN = 1e-9;

export function toleranceOf({ relative }: Accuracy): number {
  return relative ?? DEFAULT_AMOUNT_RELATIVE;
}

/** Why nothing can be divided by this probability of ruin, if that is so. */
export function whyNoCondition({ value, error, notes }: Estimate): Estimate | undefined {
  if (value === null) return { ...noValue(""), notes };
  if (value === 0 && error === 0) return noValue(IMPOSSIBLE);
  if (value > 2 * (error ?? 0)) return undefined;
  if ((error ?? 0) < UNSEEN) return noValue(TOO_RARE);
  return { ...noValue(""), notes: [UNRESOLVED, ...notes.slice(0, 1)] };
}

export function estimateOf({ value, error, stop }: Penalty, tolerance: number): Estimate {
  const isCutShort = stop === OUT_OF_TIME || stop === TOO_SLOW;
  if (!(error < value))
    return isCutShort && value > 0
      ? roughAmount(value, stop)
      : noValue(stop ?? "The mean could not be resolved.");
  const converged = error <= tolerance * value;
  const notes = converged ? [] : [stop ?? "The mean could not be refined any further."];
  return { value, error, errorKind: "estimate", converged, notes };
}

/** The mean given ruin, for a probability that passes `whyNoCondition`. */
export function meanGivenRuin(penalty: Penalty, ruin: Estimate, tolerance: number): Estimate {
  const [chance, ruinError] = [ruin.value as number, ruin.error ?? 0];
  const value = penalty.value / chance;
  const error = (penalty.error + value * ruinError) / (chance - ruinError);
  return estimateOf(
    { value, error, stop: penalty.stop ?? (ruin.converged ? undefined : ruin.notes[0]) },
    tolerance,
  );
}
