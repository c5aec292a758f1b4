import type { Contour } from "./contour";
import { FADE } from "./run";

/** Small enough to stay in the first-level cache. */
const BAND_WIDTH = 64;

/** Up to this size of its argument, the exponential series is exact to rounding after the seventh power. */
const SERIES_REACH = 1 / 32;
const SERIES_TERMS = 8;

/** Neighbouring frequencies of a spectrum, and the step that multiplies each by exp(load (G - 1)) / z. */
export class Band {
  private readonly exponent: Float64Array;
  private readonly factors: Float64Array;
  private load = NaN;
  private stride = NaN;
  private series?: { load: number; reach: number; coefficients: Float64Array };

  /** `spectrum` is this band's part, and is changed in place. */
  constructor(
    private readonly contour: Contour,
    exponent: Float64Array,
    private readonly first: number,
    readonly spectrum: Float64Array,
  ) {
    this.exponent = exponent.subarray(2 * first, 2 * first + spectrum.length);
    this.factors = new Float64Array(spectrum.length);
  }

  /**
   * Takes `removed` off the entry at 0, then makes `stride` steps with `load` expected claims in all.
   * Returns the sum of the real parts.
   */
  step(load: number, removed: number, stride: number = 1): number {
    if (stride !== this.stride) {
      [this.stride, this.series] = [stride, undefined];
      this.writeFactors(this.factors, load, stride);
    } else if (load !== this.load) this.writeNearbyFactors(load);
    this.load = load;
    return multiply(this.spectrum, this.factors, removed);
  }

  /** The largest size of the logarithm of a step's factor. */
  pace(load: number): number {
    const { exponent, contour, first } = this;
    let largest = 0;
    for (let i = 0; i < exponent.length; i += 2) {
      const growth = load * exponent[i] - contour.logRadius;
      const turn = load * exponent[i + 1] + contour.fft.angle(first + i / 2, 1);
      largest = Math.max(largest, growth * growth + turn * turn);
    }
    return Math.sqrt(largest);
  }

  private writeFactors(factors: Float64Array, load: number, steps: number): void {
    const { exponent, contour, first } = this;
    for (let i = 0; i < exponent.length; i += 2) {
      const size = Math.exp(load * exponent[i] - steps * contour.logRadius);
      const angle = load * exponent[i + 1] + contour.fft.angle(first + i / 2, steps);
      factors[i] = size * Math.cos(angle);
      factors[i + 1] = size * Math.sin(angle);
    }
  }

  /** Loads that change slowly need no exponential of their own: a series about an earlier load serves. */
  private writeNearbyFactors(load: number): void {
    const { factors } = this;
    if (!this.series || Math.abs(load - this.series.load) > this.series.reach) {
      this.writeFactors(factors, load, this.stride);
      this.series = { load, ...expand(factors, this.exponent) };
      return;
    }
    const { coefficients } = this.series;
    const change = load - this.series.load;
    const terms = Math.abs(change) < this.series.reach / 32 ? 5 : SERIES_TERMS;
    for (let i = 0; i < factors.length; i++) {
      let sum = 0;
      for (let n = terms - 1; n >= 0; n--) sum = sum * change + coefficients[SERIES_TERMS * i + n];
      factors[i] = sum;
    }
  }
}

/** The Taylor coefficients of factor exp(change exponent) in `change`, and how far they hold. */
function expand(
  factors: Float64Array,
  exponent: Float64Array,
): { reach: number; coefficients: Float64Array } {
  const coefficients = new Float64Array(SERIES_TERMS * factors.length);
  let largest = 0;
  for (let i = 0; i < factors.length; i += 2) {
    let re = factors[i];
    let im = factors[i + 1];
    for (let n = 0; n < SERIES_TERMS; n++) {
      coefficients[SERIES_TERMS * i + n] = re;
      coefficients[SERIES_TERMS * (i + 1) + n] = im;
      const next = (re * exponent[i] - im * exponent[i + 1]) / (n + 1);
      im = (re * exponent[i + 1] + im * exponent[i]) / (n + 1);
      re = next;
    }
    largest = Math.max(largest, exponent[i] ** 2 + exponent[i + 1] ** 2);
  }
  return { reach: SERIES_REACH / Math.sqrt(largest), coefficients };
}

function multiply(spectrum: Float64Array, factors: Float64Array, removed: number): number {
  let sum = 0;
  for (let i = 0; i < spectrum.length; i += 2) {
    const re = spectrum[i] - removed;
    const im = spectrum[i + 1];
    const product = re * factors[i] - im * factors[i + 1];
    spectrum[i] = product;
    spectrum[i + 1] = re * factors[i + 1] + im * factors[i];
    sum += product;
  }
  return sum;
}

/**
 * Visits the bands that outlast `expectedClaims`, each with the expected claims after which it has faded.
 * The others are set to 0.
 */
export function forLivingBands(
  contour: Contour,
  exponent: Float64Array,
  spectrum: Float64Array,
  expectedClaims: number,
  visit: (band: Band, lifetime: number) => void,
): void {
  const slowest = largestRealPart(exponent);
  for (let first = 0; first < contour.frequencies; first += BAND_WIDTH) {
    const [from, to] = [2 * first, 2 * (first + BAND_WIDTH)];
    const lifetime = FADE / (slowest - largestRealPart(exponent.subarray(from, to)));
    if (lifetime < expectedClaims) spectrum.fill(0, from, to);
    else visit(new Band(contour, exponent, first, spectrum.subarray(from, to)), lifetime);
  }
}

function largestRealPart(spectrum: Float64Array): number {
  let largest = -Infinity;
  for (let i = 0; i < spectrum.length; i += 2) if (spectrum[i] > largest) largest = spectrum[i];
  return largest;
}
