// Keeping the digits of small probabilities. A pass leaves noise of about the same size at all points, which hides a
// probability far under its ceiling. Such a cell is solved again under a tilt (tilt.ts) that lowers its ceiling.

import { accuracyFor, allowedError } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import { LIMITED_BY_ROUNDING, type NoisyValue } from "../../numerics/refinement";
import type { Cell, RuinProblem } from "../../process/ruin-problem";

/** A tilt of its own, which costs another pass, can gain a probability under this share of its ceiling three digits. */
const FAR_UNDER = 1e-3;

/** An exact answer is expected to have nine digits, whatever accuracy was asked for. */
const EXACT_SHARE = 1e-9;

/** The answer for one cell under one tilt. */
export interface Attempt {
  readonly estimate: Estimate;
  /** The probability is too small against the noise, and a tilt that suits it would do better. */
  readonly needsTilt: boolean;
}

export function isFarUnderCeiling({ value, ceiling }: NoisyValue): boolean {
  return !(value >= FAR_UNDER * ceiling);
}

export function failed(cells: readonly Cell[], reason: string): Attempt[] {
  return cells.map(() => ({ estimate: noValue(reason), needsTilt: false }));
}

/** For a value whose only error is its noise. The `notes` are shown if that is more than is allowed. */
export function exactAttempt(
  { accuracy }: RuinProblem,
  cell: Cell,
  found: NoisyValue,
  notes: readonly string[] = [`${LIMITED_BY_ROUNDING}.`],
): Attempt {
  const [value, error] = [asProbability(found.value), found.noise];
  const allowed = allowedError(accuracyFor(accuracy, cell), value);
  const converged = error <= allowed;
  return {
    estimate: { value, error, errorKind: "exact", converged, notes: converged ? [] : notes },
    needsTilt: isFarUnderCeiling(found) && error > (cell.tolerance ?? Math.min(allowed, EXACT_SHARE * value)),
  };
}

/**
 * Solves the cells without a tilt, then those that need one with the tilt that suits one of them, the focus, until
 * none is left. One tilt serves many orders of magnitude.
 */
export function withTilts(
  cells: readonly Cell[],
  attempt: (cells: readonly Cell[], focus?: Cell) => Attempt[],
): Estimate[] {
  const found = new Map<Cell, Attempt>();
  attempt(cells).forEach((result, i) => found.set(cells[i], result));
  for (const event of ["ruin", "survival"]) {
    let waiting = cells.filter((cell) => cell.event === event && found.get(cell)?.needsTilt);
    waiting.sort((a, b) => a.capital - b.capital || b.horizon - a.horizon);
    while (waiting.length > 0) {
      const focus = waiting[waiting.length >> 1];
      const results = attempt(waiting, focus);
      waiting.forEach((cell, i) => found.set(cell, sharper(results[i], found.get(cell))));
      waiting = waiting.filter((cell, i) => cell !== focus && results[i].needsTilt);
    }
  }
  return cells.map((cell) => (found.get(cell) as Attempt).estimate);
}

function sharper(latest: Attempt, earlier: Attempt = latest): Attempt {
  return (earlier.estimate.error ?? Infinity) < (latest.estimate.error ?? Infinity) ? earlier : latest;
}

/** Takes off the rounding or extrapolation that carried a value just outside [0, 1]; the error covers it. */
export function asProbability(value: number): number {
  return Math.min(1, Math.max(0, value));
}
