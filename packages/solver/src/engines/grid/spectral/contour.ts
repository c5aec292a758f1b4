import { memoByNumber } from "../../../numerics/memo";
import { oddFft, type OddFft } from "../../../numerics/odd-fft";
import { carriesSurvival, weighted, type Frame } from "./frame";

/** Points for each entry. With r of them, r / (r + 1) of the digits are kept: here 8 or 9. */
const LEAST_OVERSAMPLING = 1.5;
const LARGEST_SIZE = 2 ** 22;

/** Each further digit costs more points than the last, which only a short sequence can afford. */
function mostOversampling(count: number): number {
  return count <= 2048 ? 14 : Math.min(6, LARGEST_SIZE / count);
}

/** The relative rounding that builds up over so many steps and expected claims. */
function rounding(work: number): number {
  return Number.EPSILON * (8 + work / 8);
}

/** A short pass takes microseconds, and asks for the same logarithms several times. */
const logOf = memoByNumber(Math.log, 4);

function powerOfTwoFrom(least: number): number {
  let power = 1;
  while (power < least) power *= 2;
  return power;
}

/** The number of points and the damping for each entry, which trade wrap-around against rounding. */
export function designContour(
  count: number,
  work: number,
  precision: number,
): { size: number; damping: number } {
  const available = -logOf(rounding(work));
  const wanted = -logOf(precision);
  const needed = wanted < available ? wanted / (available - wanted) : Infinity;
  const points = count * Math.min(Math.max(needed, LEAST_OVERSAMPLING), mostOversampling(count));
  const size = Math.max(16, powerOfTwoFrom(points * (1 - 1e-9)));
  return { size, damping: available / (size + count) };
}

/** The relative noise that a contour for these arguments, or for smaller ones, leaves. */
export function contourNoise(count: number, work: number, precision: number): number {
  const oversampling = mostOversampling(count);
  return Math.max(precision, Math.exp((logOf(rounding(work)) * oversampling) / (oversampling + 1)));
}

/**
 * Points z on a circle, at which generating functions are evaluated. The radius is just inside exp(tilt), so that
 * what lies beyond the last point is damped before it wraps round.
 */
export class Contour {
  readonly fft: OddFft;
  readonly frequencies: number;
  readonly logRadius: number;
  /** 1 - z. */
  readonly gap: Float64Array;

  /** For sequences of `count` entries that go through `work` steps and expected claims. */
  constructor(
    readonly count: number,
    work: number,
    readonly frame: Frame,
  ) {
    const { size, damping } = designContour(count, work, frame.precision);
    this.fft = oddFft(size);
    this.frequencies = size / 2;
    this.logRadius = frame.tilt - damping;
    this.gap = new Float64Array(size);
    const radius = Math.exp(this.logRadius);
    const inset = -Math.expm1(this.logRadius);
    for (let k = 0; k < this.frequencies; k++) {
      this.gap[2 * k] = inset + radius * this.fft.versines[k];
      this.gap[2 * k + 1] = radius * this.fft.sines[k];
    }
  }

  transform(values: Float64Array): Float64Array {
    return this.fft.forward(weighted(values.subarray(0, this.count), this.logRadius));
  }

  invert(spectrum: Float64Array, count: number): Float64Array {
    return weighted(this.fft.inverse(spectrum, count), -this.logRadius);
  }

  /** G(z) - 1 for the claims' generating function G, from their tail so that nothing cancels. */
  claimExponent(tail: Float64Array): Float64Array {
    const exponent = this.transform(tail);
    const { gap } = this;
    for (let i = 0; i < exponent.length; i += 2) {
      const [re, im] = [exponent[i], exponent[i + 1]];
      exponent[i] = im * gap[i + 1] - re * gap[i];
      exponent[i + 1] = -re * gap[i + 1] - im * gap[i];
    }
    return exponent;
  }

  /** The spectrum of survival, from the carried probabilities. */
  survivalSpectrum(values: Float64Array): Float64Array {
    const spectrum = this.transform(values);
    return carriesSurvival(this.frame) ? spectrum : this.complement(spectrum);
  }

  /** The first `count` carried probabilities, from the spectrum of survival. */
  carriedValues(spectrum: Float64Array, count: number): Float64Array {
    return this.invert(carriesSurvival(this.frame) ? spectrum : this.complement(spectrum), count);
  }

  /** Survival at surplus 0, from the sum of the real parts of its spectrum. */
  survivalAtZero(sum: number): number {
    // The mean of 1 / (1 - z) over the points is 1 / (1 + radius^size), not the 1 of its series.
    const correction = carriesSurvival(this.frame) ? 0 : 1 / (1 + Math.exp(-this.logRadius * this.fft.size));
    return sum / this.frequencies + correction;
  }

  /** 1 / (1 - z) minus the spectrum: that of one minus each entry. */
  private complement(spectrum: Float64Array): Float64Array {
    const { gap } = this;
    const result = new Float64Array(spectrum.length);
    for (let i = 0; i < result.length; i += 2) {
      const inverseNorm = 1 / (gap[i] * gap[i] + gap[i + 1] * gap[i + 1]);
      result[i] = gap[i] * inverseNorm - spectrum[i];
      result[i + 1] = -gap[i + 1] * inverseNorm - spectrum[i + 1];
    }
    return result;
  }
}
