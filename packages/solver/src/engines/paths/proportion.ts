import { allowedHalfWidth, type Accuracy } from "../../answers/accuracy";
import type { Need } from "./rounds";

/** The 97.5% point of the standard normal distribution. */
export const Z = 1.959963984540054;

/** With 95% confidence, an event that no path had is expected in fewer paths than this. */
export const UNSEEN_PATHS = 3;

export interface Proportion {
  readonly value: number;
  /** The distance to the farther end of a 95% interval. Never 0. */
  readonly halfWidth: number;
}

/** The top of Wilson's (1927) interval, with the correction for continuity that keeps its coverage for few hits. */
function upperLimit(hits: number, paths: number): number {
  // At the ends, where Wilson's limit is at its worst, the exact one (Clopper and Pearson 1934) is simple.
  if (hits === paths - 1) return 0.975 ** (1 / paths);
  if (hits === 0) return -Math.expm1(Math.log(0.025) / paths);
  const k = hits + 0.5;
  if (k > paths) return 1;
  return (k + (Z * Z) / 2 + Z * Math.sqrt(k * (1 - k / paths) + (Z * Z) / 4)) / (paths + Z * Z);
}

/** Estimates a probability from `paths` trials, of which `undecided` may have been hits or not. */
export function proportion(hits: number, paths: number, undecided: number = 0): Proportion {
  const misses = paths - hits - undecided;
  const value = (hits + undecided / 2) / paths;
  const complement = (misses + undecided / 2) / paths;
  const upward = upperLimit(hits + undecided, paths) - value;
  const downward = upperLimit(misses + undecided, paths) - complement;
  return { value, halfWidth: Math.max(upward, downward) };
}

export function isAccurate({ value, halfWidth }: Proportion, accuracy: Accuracy): boolean {
  return halfWidth <= allowedHalfWidth(accuracy, value);
}

export function pathsNeeded({ value, halfWidth }: Proportion, accuracy: Accuracy): Need {
  const at = (p: number): number => {
    const allowed = allowedHalfWidth(accuracy, p);
    // The second term is what it takes to bound a probability when no path hits.
    return allowed > 0 ? (Z * Z * Math.max((p * (1 - p)) / allowed, 1)) / allowed : Infinity;
  };
  const likely = at(value);
  const atEnds = Math.min(at(Math.max(0, value - halfWidth)), at(Math.min(1, value + halfWidth)));
  return { likely, atLeast: Math.min(likely, atEnds) };
}
