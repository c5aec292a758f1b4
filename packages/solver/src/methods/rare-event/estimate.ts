import { allowedHalfWidth, type Accuracy } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import { countPaths, TOO_FEW_PATHS, twoDigits, WAYS_TO_CONVERGE } from "../../engines/paths/estimate";
import { Z } from "../../engines/paths/proportion";
import type { Need, Run } from "../../engines/paths/rounds";
import type { Tally } from "../../engines/paths/tally";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { Cell } from "../../process/ruin-problem";
import { SUMS_PER_CELL } from "./block";

export interface Sample {
  readonly value: number;
  /** Undefined where too few paths carry the estimate, or its variance, for an interval to be believed. */
  readonly halfWidth: number | undefined;
  /** Kish's effective sample size. It is 0 if no path scored. */
  readonly effectivePaths: number;
}

/** The normal interval is not trusted on fewer paths of equal weight. */
const LEAST_EFFECTIVE_PATHS = 100;
/** The same measure for the squares, on which the variance rests. */
const LEAST_EFFECTIVE_SQUARES = 10;
/** The interval allows for this many more paths like the heaviest, which the sample may have missed. */
const UNSEEN_PATHS = 2;
/** A sample that is still poor after some seconds' work is given up. */
const MOST_POOR_EFFORT = 1e8;
/** Near this, the bins end and the scores underflow. */
const SMALLEST = 1e-280;

export function sampleOf({ event }: Cell, place: number, unit: number, { paths, sums }: Tally): Sample {
  const [sum, squares, fourths] = sums.subarray(SUMS_PER_CELL * place);
  const mean = sum / paths;
  const ruin = Math.min(1, mean * unit);
  const effectivePaths = ruin > SMALLEST ? (sum * sum) / squares || 0 : 0;
  const isSound =
    effectivePaths >= LEAST_EFFECTIVE_PATHS && (squares * squares) / fourths >= LEAST_EFFECTIVE_SQUARES;
  const deviation = Math.sqrt(Math.max(0, squares / paths - mean * mean) / (paths - 1));
  // The fourth root is at least the heaviest score and, unlike a maximum, comes from a sum.
  const halfWidth = unit * (Z * deviation + (UNSEEN_PATHS * fourths ** 0.25) / paths);
  return {
    value: event === "ruin" ? ruin : 1 - ruin,
    halfWidth: isSound ? halfWidth : undefined,
    effectivePaths,
  };
}

/** Undefined once the sample is accurate enough. */
export function needOf(sample: Sample, { paths, effort }: Tally, accuracy: Accuracy): Need | undefined {
  const { value, halfWidth, effectivePaths } = sample;
  if (halfWidth === undefined) {
    const more = effectivePaths > 0 && effort < MOST_POOR_EFFORT ? 2 * paths : Infinity;
    return { likely: more, atLeast: more };
  }
  if (halfWidth <= allowedHalfWidth(accuracy, value)) return undefined;
  const at = (p: number): number => paths * (halfWidth / allowedHalfWidth(accuracy, p)) ** 2;
  return { likely: at(value), atLeast: at(value + halfWidth) / 2 };
}

/** `accuracy` is undefined where a fixed number of paths sets it aside. */
export function toEstimate(
  sample: Sample,
  run: Run,
  accuracy: Accuracy | undefined,
  technique: string,
): Estimate {
  const { value, halfWidth, effectivePaths } = sample;
  const { tally, ending } = run;
  if (tally.paths === 0) return noValue(OUT_OF_TIME);
  const done = `Simulated ${countPaths(tally.paths)} by ${technique}`;
  if (effectivePaths === 0)
    return noValue(
      `${done}, and found no ruin: it may be impossible, or have a probability under ${SMALLEST}.`,
    );
  if (halfWidth === undefined) {
    const note = `${done}. Too few of them carry the estimate for it to have an interval, and it may be far too low.`;
    return { value, error: null, errorKind: "none", converged: false, notes: [note] };
  }
  const notes = [`${done}, worth ${countPaths(Math.round(effectivePaths))} of equal weight.`];
  const need = accuracy && needOf(sample, tally, accuracy);
  const converged = accuracy ? !need : ending === "complete";
  if (need) {
    const size = need.likely < Infinity ? `about ${twoDigits(need.likely)}` : "far more";
    notes.push(`The accuracy needs ${size} paths. ${WAYS_TO_CONVERGE}`);
  } else if (!converged) notes.push(TOO_FEW_PATHS);
  return { value, error: halfWidth, errorKind: "confidence", converged, notes };
}
