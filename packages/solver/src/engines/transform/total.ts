// Without premium, ruin is a total of claims over the capital. Its tail has the transform (1 - exp(T k(s))) / s. The
// series starts just under the bulk of the total, so that it needs as many terms for a million claims as for ten.
// A book that sinks has one more term: see sinking.ts.
import { exp, expm1, inverse, plus, scaled, times } from "../../numerics/complex";
import { checkDeadline } from "../../numerics/deadline";
import type { Point } from "../../numerics/minimise";
import { ceilingAt, type Exponent } from "./exponent";
import { farSteps } from "./far-steps";
import { rippleInTime, Ripples } from "./ripples";
import { aliasingFor, Series, stretchFor, truncationError, zeroTerms, type Terms } from "./series";
import { otherRoots } from "./sinking";
import { needsTerms, rangeOf, readingOf, type Reading, type Tile } from "./tile";

/** The total is under the start of the series with a chance of less than exp(-50). */
const LEFT_OUT = 50;
/** That chance must fall faster than the damping grows, so the series starts so many e-folds further down. */
const MARGIN = 15;
/** A term under exp(-45) of the ceiling is under the rounding of the rest. */
const FADED = 45;
/** Some tens of milliseconds. */
export const MOST_TERMS = 2 ** 14;

/** Where the series for the total by a horizon starts. Any capital that it serves is at least `margin` above that. */
export function startOfTotal(exponent: Exponent, horizon: number): { start: number; margin: number } {
  const s = exponent.argumentFor(LEFT_OUT, horizon);
  const lowest = -(LEFT_OUT + horizon * exponent.at(s)) / s;
  return lowest > MARGIN / s ? { start: lowest - MARGIN / s, margin: MARGIN / s } : { start: 0, margin: 0 };
}

/** For a tile of one horizon, without premium or with the `bottom` of a sinking book. Undefined where a root was lost. */
export function invertTotal(
  exponent: Exponent,
  { targets, tilt, tolerance, deadline }: Tile,
  bottom?: Point,
): Reading[] | undefined {
  const [{ horizon }] = targets;
  const { start } = startOfTotal(exponent, horizon);
  const aliasing = aliasingFor(tolerance);
  const layout = { aliasing, stretch: stretchFor(aliasing, tolerance), tolerance };
  const series = new Series(...rangeOf(targets.map(({ capital }) => capital - start)), layout, -tilt.decay);
  // A staircase is up to half a step from its slope, and its steps are not quite even.
  const hidden = new Ripples(exponent, horizon * shareOfClaims(exponent, horizon, targets), (step) =>
    Math.min(0.6 * step, -exponent.drift * rippleInTime(exponent, step)),
  );
  const atoms = chanceOfOnlyAtoms(exponent, horizon);
  for (; ; series.count *= 2) {
    checkDeadline(deadline);
    const { values, noise } = transformAlong(
      series,
      exponent,
      horizon,
      start,
      tilt.growth * horizon - tilt.decay * start,
      bottom,
    );
    if (!(noise < Infinity)) return undefined;
    const sums = targets.map((target) =>
      series.sum(target.capital - start, values).map((sum) => ceilingAt(tilt, target) * sum),
    );
    const ripples = hidden.at(targets, sums, series.cutoff);
    const { passing, lasting } = farSteps(exponent, horizon, series.cutoff);
    let isShort = false;
    const readings = targets.map((target, i) => {
      const slope = Math.abs(sums[i][3]);
      const truncation = truncationError(sums[i]) + passing * slope;
      const layoutError =
        ceilingAt(tilt, target) * (1 / Math.expm1(aliasing) + noise * series.gain(target.capital - start));
      const leftOut = bottom
        ? series.count * Math.exp(horizon * bottom.value + series.damping * target.capital)
        : 0;
      const reading = readingOf(
        sums[i][0],
        truncation,
        layoutError,
        Math.max(ripples[i], lasting * slope) + atoms + leftOut,
      );
      isShort ||= needsTerms(target, reading, truncation);
      return reading;
    });
    if (!isShort || 2 * series.count > MOST_TERMS) return readings;
  }
}

/** The transform over exp(`logScale`), as it could overflow. The noise is infinite where a root was lost. */
export function transformAlong(
  { count, damping, step }: Series,
  exponent: Exponent,
  horizon: number,
  start: number,
  logScale: number,
  bottom?: Point,
): { values: Terms; noise: number } {
  const { claims, rate, drift } = exponent;
  const otherRoot = bottom && otherRoots(exponent, bottom);
  const values = zeroTerms(count);
  const [lead, expected] = [start + drift * horizon, rate * horizon];
  const unit = Math.exp(-logScale);
  let squares = 0;
  for (let k = 0; k < count; k++) {
    const frequency = k * step;
    claims.evaluate(damping, frequency);
    const power = { re: lead * damping + expected * claims.re, im: lead * frequency + expected * claims.im };
    const { re, im } = power.re < 1 ? scaled(expm1(power), unit) : plus(exp(plus(power, -logScale)), -unit);
    const norm = damping * damping + frequency * frequency;
    values.re[k] = -(re * damping + im * frequency) / norm;
    values.im[k] = (re * frequency - im * damping) / norm;
    // The exponent is a difference of terms of the size of lead s, and keeps their rounding.
    squares += ((1 + k) * (re * re + im * im)) / norm + ((unit + re) ** 2 + im * im) * lead * lead;
    if (!otherRoot || power.re - logScale < -FADED) continue;
    const root = otherRoot({
      re: drift * damping + rate * claims.re,
      im: drift * frequency + rate * claims.im,
    });
    if (!root) return { values, noise: Infinity };
    const climb = times(exp(plus(power, -logScale)), inverse(root));
    values.re[k] += climb.re;
    values.im[k] += climb.im;
  }
  return { values, noise: 8 * Number.EPSILON * Math.sqrt(squares) };
}

/** A low total comes of fewer claims than expected, which damp its ripples less. Under a half, it is too rare to matter. */
function shareOfClaims(
  { claims, rate, premium }: Exponent,
  horizon: number,
  targets: Tile["targets"],
): number {
  const [lowest] = rangeOf(targets.map(({ capital }) => capital));
  return Math.max(0.5, Math.min(1, (lowest / horizon + premium) / (rate * claims.mean)));
}

/** Where only some claims have a density, the total jumps by no more than the chance that none of those comes. */
function chanceOfOnlyAtoms({ claims, rate }: Exponent, horizon: number): number {
  if (!claims.atoms || !claims.continuous) return 0;
  const [count, atomic] = [rate * horizon, claims.atoms.mass];
  return -Math.exp(-count * (claims.chanceAboveZero - atomic)) * Math.expm1(-count * atomic);
}
