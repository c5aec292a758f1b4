import { accuracyFor, allowedError, desiredError } from "../../answers/accuracy";
import type { Integral } from "../../numerics/quadrature";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Point, Tilt } from "./exponent";

/** A point, and the error that a value there may have. */
export interface Target extends Point {
  allowed(value: number): number;
}

/** Points within a factor of 2 of each other, which share one tilt and the terms of one series. */
export interface Tile {
  readonly targets: readonly Target[];
  readonly tilt: Tilt;
  /** The error to lay the series out for, as a share of the ceiling. */
  readonly tolerance: number;
  /** The most that a value can be, as a share of its ceiling, where that is known. */
  readonly largest: number;
  readonly deadline: number;
}

export interface Reading extends Integral {
  /** Whether most of the error is of a kind that a tighter layout would leave as it is. */
  readonly isRough: boolean;
}

/** `truncation` falls with more terms, `layout` with a tighter layout, and `ripple` with neither. */
export function readingOf(value: number, truncation: number, layout: number, ripple: number): Reading {
  return { value, error: truncation + layout + ripple, isRough: truncation + ripple > layout };
}

/** Whether more terms could bring a value to its accuracy, or near what the rest of its error allows. */
export function needsTerms(target: Target, { value, error }: Integral, truncation: number): boolean {
  return error > target.allowed(value) && truncation > 0.3 * error;
}

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The error that a cell may have, and that which is worth reaching where it comes cheaply, by its probability of ruin. */
export function errorsIn(
  { accuracy }: RuinProblem,
  cell: Cell,
  share: number,
): Record<"allowed" | "desired", (ruin: number) => number> {
  const own = accuracyFor(accuracy, cell);
  const ofEvent = (ruin: number): number => Math.min(1, Math.max(0, cell.event === "ruin" ? ruin : 1 - ruin));
  return {
    allowed: (ruin) => share * allowedError(own, ofEvent(ruin)),
    desired: (ruin) => share * desiredError(own, ofEvent(ruin)),
  };
}

/** The share of a cell's error for the inversion. The rest is left for the fit, the far tail and rounding. */
export const INVERSION_SHARE = 0.95;
