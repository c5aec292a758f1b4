// The points at which a transform in the surplus is held, and the way back from them to a function of the surplus.
import { countUnder } from "../../../numerics/lists";
import { sumPoles, type Poles } from "../../../numerics/poles";
import { scratchArray } from "../../../numerics/small-arrays";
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
  return { re: scratchArray(count), im: scratchArray(count) };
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
export class Cut {
  /** The filtered factor exp(s amount), at the points that the filter leaves. */
  private readonly shift: Spectrum;
  /** The even points and then the odd ones, each with the poles that they take. */
  private readonly halves: readonly { readonly xs: Float64Array; readonly poles: Poles }[];

  constructor(
    private readonly line: Line,
    readonly amount: number,
    cutoff: number,
  ) {
    const { damping, frequencies } = line;
    const count = countUnder(frequencies, cutoff / amount);
    this.shift = spectrumOf(count);
    for (let j = 0; j < count; j++) {
      const angle = frequencies[j] * amount;
      const size = Math.exp(damping * amount) * filterAt(angle, cutoff);
      this.shift.re[j] = size * Math.cos(angle);
      this.shift.im[j] = size * Math.sin(angle);
    }
    this.halves = [0, 1].map((parity) => {
      const places = new Float64Array(count + (count % 2));
      for (let j = 0; j < count; j++) places[j] = j % 2 === parity ? -frequencies[j] : frequencies[j];
      const xs = frequencies.filter((_, n) => n % 2 === parity);
      return { xs, poles: { places, ...spectrumOf(places.length) } };
    });
  }

  /** In place. Returns f(amount). */
  apply({ re, im }: Spectrum): number {
    const { shift, halves, line } = this;
    const [even, odd] = halves.map(({ poles }) => poles);
    let value = 0;
    for (let j = 0; j < shift.re.length; j++) {
      const real = re[j] * shift.re[j] - im[j] * shift.im[j];
      const imaginary = re[j] * shift.im[j] + im[j] * shift.re[j];
      value += even.re[j] = odd.re[j] = line.weights[j] * real;
      odd.im[j] = (j % 2 === 0 ? 1 : -1) * line.weights[j] * imaginary;
      even.im[j] = -odd.im[j];
      re[j] = real / 2;
      im[j] = imaginary / 2;
    }
    re.fill(0, shift.re.length);
    im.fill(0, shift.re.length);
    halves.forEach(({ xs, poles }, parity) => {
      const sums = sumPoles(poles, xs);
      for (let k = 0; k < xs.length; k++) {
        re[2 * k + parity] += sums[2 * k + 1];
        im[2 * k + parity] -= sums[2 * k];
      }
    });
    return value;
  }
}
