// The inversion in both capital and time (Choudhury, Lucantoni and Whitt, 1994). Each direction has its own three
// levels, and gets more terms only if it needs them.
import { checkDeadline } from "../../numerics/deadline";
import { distinctAscending } from "../../numerics/lists";
import { sumDifferences, type Side } from "./differences";
import { ceilingAt, type Exponent, type Point } from "./exponent";
import { farSteps } from "./far-steps";
import { canRipple, rippleAtRuin, rippleInTime, Ripples } from "./ripples";
import { aliasingFor, Series, stretchFor, truncationError } from "./series";
import { Line, type Payoff, type Roots } from "./sides";
import { needsTerms, rangeOf, readingOf, type Reading, type Tile } from "./tile";

/** About a quarter of a second for each of the two. Smooth answers take a hundredth of that. */
const [MOST_TERMS, MOST_PAIRS] = [2 ** 15, 2 ** 24];
/** Beyond this many pairs, more terms are only tried if they can be expected to reach the accuracy. */
const CHEAP_PAIRS = 2 ** 19;
/** So many are spent on resolving ripples. */
const RIPPLE_PAIRS = 2 ** 22;
/** At a kink, the error seldom falls faster than the square of the terms. */
const KINK_ORDER = 2;

/** The sums at one point by the three filters in capital, and by the three in time. The slope may follow each. */
interface Sums {
  readonly byCapital: readonly number[];
  readonly byTime: readonly number[];
  readonly noise: number;
}

interface Axis {
  readonly name: "capital" | "horizon";
  readonly side: Side;
  readonly line: Line;
  readonly distinct: readonly number[];
}

/** Undefined where a root of the exponent was lost at once. */
export function invertTwice(
  exponent: Exponent,
  payoff: Payoff,
  tile: Tile,
  roots: Roots,
): Reading[] | undefined {
  const { targets, tilt, tolerance, deadline } = tile;
  // What the period in capital adds is then a share of the value itself.
  const isRelative = payoff.isMonotone && tilt.decay === 0;
  const aliasing = {
    capital: aliasingFor(tolerance / (isRelative ? tile.largest : 1)),
    horizon: aliasingFor(tolerance),
  };
  const stretch = stretchFor(aliasing.capital + aliasing.horizon, tolerance);
  const seriesIn = (axis: "capital" | "horizon", growth: number): Series =>
    new Series(
      ...rangeOf(targets.map((target) => target[axis])),
      { aliasing: aliasing[axis], stretch, tolerance },
      growth,
    );
  const inCapital = Line.inCapital(seriesIn("capital", -tilt.decay), exponent);
  const inTime = Line.inTime(seriesIn("horizon", tilt.growth), roots);
  const [shortest] = rangeOf(targets.map(({ horizon }) => horizon));
  const hidden = new Ripples(exponent, shortest, (wavelength) => rippleInTime(exponent, wavelength));

  let [readings, excessBefore]: [Reading[] | undefined, number] = [undefined, Infinity];
  for (;;) {
    checkDeadline(deadline);
    const sums = sumsAt(tile, inCapital, inTime, payoff, exponent);
    if (!sums) return readings;
    const cutoff = Math.min(inCapital.series.cutoff, inTime.series.cutoff / exponent.premium);
    // The ripples of an integral over time are far under those of the probability, which is always found with it.
    const ripples = payoff.isIntegrated
      ? targets.map(() => 0)
      : hidden.at(
          targets,
          sums.map(({ byTime }) => byTime),
          cutoff,
        );
    const { passing, lasting } = farSteps(exponent, shortest, inCapital.series.cutoff);
    const short = new Set<Series>();
    let excess = Infinity;
    readings = targets.map((target, i) => {
      const { byCapital, byTime, noise } = sums[i];
      const [value, ceiling] = [byCapital[0], ceilingAt(tilt, target)];
      const blur = blurAt(
        target,
        exponent,
        Math.min(inCapital.series.cutoff, inTime.series.cutoff / -exponent.drift),
      );
      const slope = Math.abs(byCapital[3] ?? 0);
      const { perAmount = 0 } = payoff;
      const atRuin =
        perAmount &&
        rippleAtRuin(exponent, target, inCapital.series.cutoff, target.allowed(value) / perAmount);
      const capitalError = blur * truncationError(byCapital) + passing * slope + atRuin * perAmount;
      const timeError = blur * truncationError(byTime);
      const aliased =
        (isRelative ? Math.abs(value) : ceiling) / Math.expm1(aliasing.capital) +
        ceiling / Math.expm1(aliasing.horizon);
      const reading = readingOf(
        value,
        capitalError + timeError,
        1.02 * aliased + noise,
        ripples[i] + lasting * slope,
      );
      if (!needsTerms(target, reading, capitalError + timeError)) return reading;
      if (capitalError > timeError / 4) short.add(inCapital.series);
      if (timeError > capitalError / 4) short.add(inTime.series);
      excess = Math.min(excess, reading.error / target.allowed(value));
      return reading;
    });
    // Ripples that soon die out are resolved, in whichever variable ends first.
    const room = Math.sqrt(RIPPLE_PAIRS / (inCapital.series.count * inTime.series.count));
    const isRippled = room >= 2 && hidden.endBy(cutoff * 2 ** Math.floor(Math.log2(room)));
    if (isRippled && inCapital.series.cutoff < 2 * cutoff) short.add(inCapital.series);
    if (isRippled && inTime.series.cutoff / exponent.premium < 2 * cutoff) short.add(inTime.series);
    for (const series of short) series.count *= 2;
    const counts = [inCapital.series.count, inTime.series.count];
    const pairs = counts[0] * counts[1];
    const doublingsLeft =
      1 + Math.min(Math.log2(MOST_PAIRS / pairs) / short.size, Math.log2(MOST_TERMS / Math.max(...counts)));
    if (short.size === 0 || doublingsLeft < 1) return readings;
    // A front that is too steep for the terms so far gives no warning before it is resolved, but its error is large.
    const isAtFront = readings.some(({ value, error }) => error > 1e-2 * Math.abs(value));
    const gain = Math.max(2 ** KINK_ORDER, excessBefore / excess);
    if (pairs > CHEAP_PAIRS && !isAtFront && !isRippled && excess > gain ** Math.floor(doublingsLeft))
      return readings;
    excessBefore = excess;
  }
}

function sumsAt(
  { targets, tilt }: Tile,
  inCapital: Line,
  inTime: Line,
  payoff: Payoff,
  exponent: Exponent,
): Sums[] | undefined {
  const [capitalSide, timeSide] = [inCapital.side(payoff, exponent), inTime.side(payoff, exponent)];
  if (!capitalSide || !timeSide) return undefined;
  const axisOf = (name: Axis["name"], line: Line, side: Side): Axis => ({
    name,
    line,
    side,
    distinct: distinctAscending(targets.map((target) => target[name])),
  });
  // Each distinct value of the inner variable costs a pass over all the pairs.
  const [inner, outer] = [
    axisOf("capital", inCapital, capitalSide),
    axisOf("horizon", inTime, timeSide),
  ].sort((a, b) => a.distinct.length - b.distinct.length);
  const needsSlope = canRipple(exponent);
  const weightings = inner.distinct.flatMap((x) =>
    inner.line.series.weights(x, needsSlope).map((weights) => inner.line.withFactor(weights, payoff)),
  );
  const { sums, noise } = sumDifferences(outer.side, inner.side, weightings);
  for (const sum of sums) outer.line.withFactor(sum, payoff);
  const each = sums.length / inner.distinct.length;
  return targets.map((target) => {
    const first = each * inner.distinct.indexOf(target[inner.name]);
    // Alone, the tilt in either variable could overflow.
    const ceiling = ceilingAt(tilt, target);
    const table = sums
      .slice(first, first + each)
      .map((row) => outer.line.series.sum(target[outer.name], row).map((sum) => ceiling * sum));
    const [byInner, byOuter] = [table.map(([finest]) => finest), table[0]];
    const [byCapital, byTime] = inner.name === "capital" ? [byInner, byOuter] : [byOuter, byInner];
    return {
      byCapital,
      byTime,
      noise: ceiling * noise * inCapital.series.gain(target.capital) * inTime.series.gain(target.horizon),
    };
  });
}

/** A filter reaches no further than this, over its cutoff frequency. */
const FILTER_REACH = 100;

/**
 * A book at a loss is ruined along a front, where the capital meets the expected shortfall. Filters that are wider than
 * the front all give about a half there, and differ by less than their error, by the ratio of the widths.
 */
function blurAt({ capital, horizon }: Point, exponent: Exponent, cutoff: number): number {
  const isNear = exponent.drift < 0 && Math.abs(capital + exponent.drift * horizon) * cutoff < FILTER_REACH;
  return isNear ? Math.max(1, (8 * exponent.argumentFor(1, horizon)) / cutoff) : 1;
}
