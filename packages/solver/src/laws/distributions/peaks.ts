import type { Law, Peak } from "./law";

export const LEVELS = [0.3, 1e-2, 1e-4, 1e-8, 1e-16, 1e-32, 1e-64, 1e-128, 1e-256];

/** The width of a peak is that of its middle two fifths, which is about one standard deviation. */
const FLANK = 0.3;

/** A peak that is wider than this share of its place shows on any grid or rule that suits the size of the claims. */
const NARROW = 1 / 3;

/** Quantiles ever further into both tails. */
export function quantilesOf(law: Law): number[] {
  return LEVELS.flatMap((level) => [law.quantile(level), law.upperQuantile(level)]);
}

/** The peaks of the density that a grid or a quadrature rule could step over. Most laws have none. */
export function narrowPeaksOf(law: Law): readonly Peak[] {
  const ofParts = law.peaksOfParts?.() ?? [];
  if (law.atomicMass > 0) return ofParts;
  const [low, high] = [law.quantile(FLANK), law.upperQuantile(FLANK)];
  return low > (1 - NARROW) * high ? [{ low, high, points: quantilesOf(law) }, ...ofParts] : ofParts;
}

export function pointsAcross(peaks: readonly Peak[]): number[] {
  return peaks.flatMap(({ points }) => points);
}
