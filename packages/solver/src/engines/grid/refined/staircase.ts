// Claims that are nearly all of one size m add up to a total whose distribution is a staircase. A grid of span d
// spreads k claims by d sqrt(k / 6), which smooths the stairs away, and all grids that coarse agree on the same ramp.
// What they hide is therefore added to the error until the grid is fine enough to show it.
import type { Atom, Law, Peak } from "../../../laws/distributions/law";
import { narrowPeaksOf } from "../../../laws/distributions/peaks";
import { distinctAscending, sum } from "../../../numerics/lists";
import { fineStairsOf } from "./coincidences";

/** The stairs that the claims leave at one corner of h. */
export interface Staircase {
  /** The least distance between two steps. */
  readonly tread: number;
  /** The share of a step's height by which the stairs can differ from the ramp. */
  readonly sharpness: number;
  /** Coarser grids smooth the stairs away. */
  readonly visibleAt: number;
  /** Where h is level, coarser grids see each step, but not on which side of it a capital lies. */
  readonly resolvedAt: number;
}

export interface Corner {
  readonly expectedClaims: number;
  /** Whether h is level before it. Premium that keeps coming in rounds the steps to kinks. */
  readonly isLevel: boolean;
}

/** A peak's `low` and `high` hold this share of its mass, and lie about one standard deviation apart. */
const MASS_OF_MIDDLE = 0.4;
/** Quantiles are right to far less than this share of a peak's width. */
const SAME_PEAK = 1e-6;
/** At a span of m / (3 sqrt(k)), the grid keeps exp(-π² / 27) = 69% of the stairs. */
const SPANS_IN_A_TREAD = 3;
/** From a span of two standard deviations on, the grid spreads the claims by less than they spread themselves. */
const WIDTHS_IN_A_SPAN = 2;
/** A sawtooth is half a step off its ramp, and the kinks that are left of one an eighth. */
const [SAWTOOTH, SCALLOP] = [1 / 2, 1 / 8];

/** A total's stairs are left out under this sharpness, where they would be lost in rounding. */
const FAINT = 1e-16;

/** None for claims without a narrow peak, or an atom off the grid that most of them have, as is usual. */
export function staircasesOf(
  law: Law,
  looseAtom: Atom | undefined,
  corners: () => readonly Corner[],
): Staircase[] {
  const ofAtom = looseAtom ? stairsAt(corners(), looseAtom.value, 1 - looseAtom.mass, Infinity) : [];
  return [...ofAtom.filter(({ sharpness }) => sharpness > FAINT), ...staircasesOfPeaks(law, corners)];
}

/** For claims that all have one of a few sizes, which the grid does not hold. Only the stairs at the horizon are fine ones. */
export function fineStaircasesOf(
  law: Law,
  capital: number,
  received: number,
  { expectedClaims, isLevel }: Corner,
): Staircase[] {
  // As for a Brownian motion, the horizon times the slope in time is under this amount times the slope in the capital.
  const lever = capital / 2 + Math.max(0, expectedClaims * law.mean - received) + law.mean;
  const share = isLevel ? 1 : Math.min(1, lever / received);
  const reach = 2 * (capital + received);
  return fineStairsOf(law, expectedClaims, reach, isLevel).map(({ tread, height }) => ({
    tread,
    sharpness: (share * height) / tread,
    visibleAt: tread / (SPANS_IN_A_TREAD * Math.sqrt(expectedClaims)),
    resolvedAt: Infinity,
  }));
}

function staircasesOfPeaks(law: Law, corners: () => readonly Corner[]): Staircase[] {
  // A share of a law has that law's peak as a part's and as its own, which must not count twice.
  const isSame = (a: Peak, b: Peak): boolean =>
    Math.abs(a.low - b.low) + Math.abs(a.high - b.high) < SAME_PEAK * (a.high - a.low);
  const peaks = narrowPeaksOf(law).filter(
    (peak, i, all) => peak.low < peak.high && !all.slice(0, i).some((other) => isSame(peak, other)),
  );
  if (peaks.length === 0) return [];
  const centres = distinctAscending(peaks.map(({ low, high }) => (low + high) / 2));
  const width = Math.min(...peaks.map(({ low, high }) => high - low));
  const gaps = centres.slice(1).map((centre, k) => centre - centres[k]);
  const tread = Math.min(centres[0], ...gaps.filter((gap) => gap > 4 * width));
  // The characteristic function of a claim at the frequency of the stairs, at most.
  const inStep = peaks.map(({ low, high }) => {
    const mass = (law.cdf(high) - law.cdf(low)) / MASS_OF_MIDDLE;
    // The middle of a normal peak is 1.05 standard deviations wide, and that of a uniform one 1.39.
    return mass * Math.exp(-2 * ((Math.PI * (high - low)) / (1.4 * centres[0])) ** 2);
  });
  return stairsAt(corners(), tread, 1 - law.atomicMass - sum(inStep), width);
}

/** `fading` is the share of the claims that fall out of step, and `width` that of the peak which the rest come from. */
function stairsAt(corners: readonly Corner[], tread: number, fading: number, width: number): Staircase[] {
  return corners.map(({ expectedClaims, isLevel }) => ({
    tread,
    sharpness: (isLevel ? SAWTOOTH : SCALLOP) * Math.exp(-expectedClaims * Math.max(0, fading)),
    visibleAt: tread / (SPANS_IN_A_TREAD * Math.sqrt(expectedClaims)),
    resolvedAt: isLevel ? WIDTHS_IN_A_SPAN * width : Infinity,
  }));
}

/** What stairs that the grid does not show may cost at a position. `jump` is the size of a step that it sees there. */
export function hiddenByStairs(
  staircases: readonly Staircase[],
  values: Float64Array,
  position: number,
  span: number,
  jump: () => number,
): number {
  const at = (offset: number): number =>
    values[Math.max(0, Math.min(values.length - 1, Math.round(position + offset)))];
  return staircases.reduce((most, { tread, sharpness, visibleAt, resolvedAt }) => {
    // The grid ends a few points over the richest capital, so the height of a step is taken from its slope.
    const height = span > visibleAt ? (Math.abs(at(2) - at(-2)) * tread) / (4 * span) : 0;
    return Math.max(most, sharpness * (height + (span > resolvedAt ? jump() : 0)));
  }, 0);
}
