// The percentile interval of Efron (1979), from resamples of which some may have no value.
import type { Outcome } from "@ruin/solver";

export interface Ends {
  readonly low: number | null;
  readonly high: number | null;
}

/** Resamples beyond each end. With ten, another seed moves an end by about 5% of the range's width. */
const [USUAL_BEYOND, FEWEST_BEYOND] = [10, 2];
const LEAST_USUAL = 199;

function countFor(level: number, beyond: number): number {
  return Math.round((2 * beyond) / (1 - level)) - 1;
}

export function usualCount(level: number): number {
  return Math.max(LEAST_USUAL, countFor(level, USUAL_BEYOND));
}

/** Where the time runs out, so many still give a rough range. */
export function fewestCount(level: number): number {
  return Math.max(countFor(0.9, FEWEST_BEYOND), countFor(level, FEWEST_BEYOND));
}

/** The least (-1) or the most (1) that it may be. One that fell short of its accuracy may be anywhere in its error. */
function extremeOf({ value, error, converged, beyond }: Outcome, side: -1 | 1): number {
  if (value === null) return (beyond ? (beyond === "above" ? 1 : -1) : side) * Infinity;
  return converged ? value : value + side * (error ?? Infinity);
}

/** An end that a missing value could move without bound is null. */
export function endsOf(outcomes: readonly Outcome[], level: number): Ends {
  const rank = Math.max(0, ((outcomes.length + 1) * (1 - level)) / 2 - 1 + 1e-9);
  const [low, high] = ([-1, 1] as const).map((side) => {
    const inward = Float64Array.from(outcomes, (outcome) => -side * extremeOf(outcome, side)).sort();
    const end = -side * inward[Math.floor(rank)] + 0;
    return Number.isFinite(end) ? end : null;
  });
  return { low, high };
}
