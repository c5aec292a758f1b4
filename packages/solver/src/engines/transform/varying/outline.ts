// The rough course of the surplus, which sets the scales of the line and of the steps.
import { crossingOf, curvatureIn, driftIn, expectedIn, together, type Slice, type VaryingBook } from "./book";
import type { Period } from "./periods";

/** The horizon is cut into at least this many slices, to find the highs and lows of the expected surplus. */
const SLICES = 8;
/** A period in which the expected surplus turns is cut into so many. As one, its rise and its fall would cancel. */
const SLICES_AT_A_TURN = 6;
/** The surplus gets beyond its `rise` with a chance of about exp(-this) at most. The period is several times as long. */
const UNREACHED = 8;

export interface Stretch extends Slice {
  readonly period: Period;
  readonly from: number;
  readonly to: number;
  /** The premium that is paid at once before it. That of time 0 counts as capital. */
  readonly lump: number;
}

export interface Outline {
  readonly stretches: readonly Stretch[];
  readonly whole: Slice;
  /** About the standard deviation of the total, to which the rarest claims add nothing. */
  readonly spread: number;
  /** How far the surplus can get above the capital. */
  readonly rise: number;
  /** The most that the expected surplus falls from any high. Ruin then has a front at about that surplus. */
  readonly fall: number;
  /** The most that a fall is of the spread of the claims during it, which is how far its front is from 0 in its own widths. */
  readonly sharpness: number;
}

/** Undefined where no claims are expected. */
export function outlineOf(book: VaryingBook, horizon: number): Outline | undefined {
  const stretches = book.periods.flatMap((period) => {
    const length = Math.min(period.end, horizon) - period.start;
    if (!(length > 0)) return [];
    const [early, late] = [period.start, period.start + length].map((time) =>
      driftIn(book.at(period, time, 1)),
    );
    const count = Math.max(early * late < 0 ? SLICES_AT_A_TURN : 1, Math.ceil((SLICES * length) / horizon));
    return Array.from({ length: count }, (_, k): Stretch => {
      const [from, to] = [k, k + 1].map((place) => period.start + (length * place) / count);
      return {
        ...book.over(period, from, to),
        period,
        from,
        to,
        lump: k === 0 && from > 0 ? period.lump : 0,
      };
    });
  });
  const whole = together(stretches);
  if (!(expectedIn(whole) > 0)) return undefined;
  const curvature = (s: number): number => curvatureIn(whole, s);
  const spread = 1 / crossingOf(curvature, 1, 1 / expectedIn(whole));
  let [mean, high, fall, sharpness, variance, premium] = [0, 0, 0, 0, 0, 0];
  for (const stretch of stretches) {
    mean += stretch.lump;
    if (mean + Math.max(0, driftIn(stretch)) >= high) variance = 0;
    high = Math.max(high, mean + Math.max(0, driftIn(stretch)));
    mean += driftIn(stretch);
    variance += 2 * spread * spread * curvatureIn(stretch, 1 / spread);
    fall = Math.max(fall, high - mean);
    if (variance > 0) sharpness = Math.max(sharpness, (high - mean) / Math.sqrt(variance));
    premium += stretch.lump + stretch.premium;
  }
  // Doob's inequality, at an s that is near the best one.
  const swing = (2 * UNREACHED) / crossingOf(curvature, UNREACHED, 1 / spread);
  return { stretches, whole, spread, rise: Math.min(premium, high + swing), fall, sharpness };
}
