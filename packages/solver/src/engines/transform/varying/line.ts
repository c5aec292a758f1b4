// The points at which a transform in the surplus is held, and the way back from them to a function of the surplus.
import { countUnder } from "../../../numerics/lists";
import { normalCdf } from "../../../numerics/special";

/** The points damping + i frequency. With their mirror images, they are a rule for the integral along the line, over 2 pi. */
export interface Line {
  readonly damping: number;
  readonly frequencies: Float64Array;
  readonly weights: Float64Array;
}

/**
 * The midpoint rule in j, where the frequency goes as sinh(j / density). The first `density` points are about evenly
 * spaced, as in a Fourier series of the given period, and then each factor of e takes that many more. High frequencies so have a
 * short period, which suffices since ruin has its fine detail only near a surplus of 0.
 */
export function lineOf(period: number, damping: number, density: number, highest: number): Line {
  const spacing = (2 * Math.PI) / period;
  const count = pointsUpTo(period, density, highest);
  const [frequencies, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let j = 0; j < count; j++) {
    frequencies[j] = spacing * density * Math.sinh((j + 0.5) / density);
    weights[j] = (spacing * Math.cosh((j + 0.5) / density)) / Math.PI;
  }
  return { damping, frequencies, weights };
}

export function pointsUpTo(period: number, density: number, highest: number): number {
  return Math.ceil(density * Math.asinh((highest * period) / (2 * Math.PI * density)));
}

/** A transform at the points of a line. */
export interface Spectrum {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function spectrumOf(count: number): Spectrum {
  return { re: new Float64Array(count), im: new Float64Array(count) };
}

/**
 * The weight of a frequency in a function's value at a surplus, by their product. It falls to 0 at `cutoff` as a normal
 * tail, whose width leaves as little of the jump at 0 as its own two ends cut off: exp(-cutoff / 4).
 */
function filterAt(angle: number, cutoff: number): number {
  return normalCdf((cutoff / 2 - angle) / Math.sqrt(cutoff / 2));
}

export interface Value {
  readonly value: number;
  readonly slope: number;
  /** The sum of the sizes of the terms, at which it was rounded. */
  readonly magnitude: number;
}

/** The function at a surplus above 0. */
export function valueAt(
  { damping, frequencies, weights }: Line,
  { re, im }: Spectrum,
  surplus: number,
  cutoff: number,
): Value {
  let [value, turning, magnitude] = [0, 0, 0];
  for (let j = 0; j < frequencies.length && frequencies[j] * surplus < cutoff; j++) {
    const angle = frequencies[j] * surplus;
    const weight = weights[j] * filterAt(angle, cutoff);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    value += weight * (re[j] * cos - im[j] * sin);
    turning += weight * (re[j] * sin + im[j] * cos) * frequencies[j];
    magnitude += weight * (Math.abs(re[j]) + Math.abs(im[j]));
  }
  const growth = Math.exp(damping * surplus);
  return {
    value: growth * value,
    slope: growth * (damping * value - turning),
    magnitude: growth * magnitude,
  };
}

/**
 * Turns the transform of f(x) into that of f(x + amount) for x > 0. The cut at 0 is a Hilbert transform, for which each
 * point takes the points at an odd distance, the mirror images included (Feng and Linetsky, 2008).
 */
export function shiftAndCut(line: Line, { re, im }: Spectrum, amount: number, cutoff: number): void {
  const { damping, frequencies, weights } = line;
  const count = countUnder(frequencies, cutoff / amount);
  const shifted = spectrumOf(count);
  for (let j = 0; j < count; j++) {
    const angle = frequencies[j] * amount;
    const size = Math.exp(damping * amount) * filterAt(angle, cutoff);
    shifted.re[j] = size * (re[j] * Math.cos(angle) - im[j] * Math.sin(angle));
    shifted.im[j] = size * (re[j] * Math.sin(angle) + im[j] * Math.cos(angle));
  }
  for (let n = 0; n < frequencies.length; n++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 1 - (n % 2); j < count; j += 2) {
      const weight = weights[j] / (frequencies[n] - frequencies[j]);
      sumRe += weight * shifted.re[j];
      sumIm += weight * shifted.im[j];
    }
    for (let j = n % 2; j < count; j += 2) {
      const weight = weights[j] / (frequencies[n] + frequencies[j]);
      sumRe += weight * shifted.re[j];
      sumIm -= weight * shifted.im[j];
    }
    re[n] = (n < count ? shifted.re[n] / 2 : 0) + sumIm;
    im[n] = (n < count ? shifted.im[n] / 2 : 0) - sumRe;
  }
}
