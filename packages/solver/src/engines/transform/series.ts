// A function on x > 0 from its Laplace transform, as a damped Fourier series (Dubner and Abate, 1968):
//
//   f(x) = (2 / P) Re sum over k of exp(s(k) x) F(s(k)),   s(k) = (A + 2 pi i k) / P,   with the first term halved.
//
// The period P adds f(x + P) exp(-A), and the damping magnifies rounding by exp(A x / P). The series converges slowly,
// because f jumps at 0. A smooth filter on its terms, as in Euler summation (Abate and Whitt, 1995), confines the harm
// of each rough point to its own neighbourhood, which narrows as the terms grow.
import { memo } from "../../numerics/memo";
import { normalCdf } from "../../numerics/special";

/** A complex number for each term. */
export interface Terms {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function zeroTerms(count: number): Terms {
  return { re: new Float64Array(count), im: new Float64Array(count) };
}

/** A series is summed three times, each with this many times the terms of the one before. */
const LEVEL_RATIO = Math.SQRT2;
/** A filter needs to be no flatter than rounding, which is exp(-36). */
const MOST_DEPTH = 36;

/** Falls from 1 to 0 like the normal tail, and is within exp(-depth) of them at its ends. */
const filterOf = memo(
  (count: number, depth: number): Float64Array =>
    Float64Array.from({ length: count }, (_, k) => normalCdf(Math.sqrt(2 * depth) * (1 - (2 * k) / count))),
  { capacity: 2 ** 17, weigh: (filter) => filter.length },
);

/** The line in the complex plane on which the transform is read, for the points from `low` to `high`. */
export class Series {
  /** The real part of each s(k). */
  readonly damping: number;
  /** The step of their imaginary parts. */
  readonly step: number;
  /** The terms of the finest level. */
  count: number;
  private latestFilters: Float64Array[] = [];
  private waves = zeroTerms(0);
  private wavesPlace = NaN;

  /** `aliasing` is A, and the period is `stretch` times `high`. The weights give f(x) over exp(`growth` x). */
  constructor(
    private readonly low: number,
    high: number,
    { aliasing, stretch, tolerance }: { aliasing: number; stretch: number; tolerance: number },
    private readonly growth: number,
  ) {
    this.damping = growth + aliasing / (stretch * high);
    this.step = (2 * Math.PI) / (stretch * high);
    // With N terms, the jump at 0 leaves exp(-N step x / 4) at x, which the damping magnifies.
    const depth = aliasing / stretch - Math.log(tolerance);
    this.count = 8 * Math.ceil((LEVEL_RATIO ** 2 * depth) / (2 * this.step * low));
  }

  /** The frequency that the finest filter halves. */
  get cutoff(): number {
    return (this.count * this.step) / 2;
  }

  /** The size of the weights at x, before the filter. */
  gain(x: number): number {
    return (Math.exp((this.damping - this.growth) * x) * this.step) / Math.PI;
  }

  /** From the transform's values, f(x) by three filters, the finest first, and then f'(x) by the finest. */
  sum(x: number, { re, im }: Terms): number[] {
    const { count, step, damping } = this;
    const [waves, [fine, middle, coarse]] = [this.wavesAt(x), this.filters()];
    let [byFine, byMiddle, byCoarse, slope] = [0, 0, 0, 0];
    for (let k = count - 1; k >= 0; k--) {
      const term = waves.re[k] * re[k] - waves.im[k] * im[k];
      byFine += fine[k] * term;
      slope -= fine[k] * k * (waves.re[k] * im[k] + waves.im[k] * re[k]);
      if (k < middle.length) byMiddle += middle[k] * term;
      if (k < coarse.length) byCoarse += coarse[k] * term;
    }
    return [byFine, byMiddle, byCoarse, damping * byFine + step * slope];
  }

  /** The weights of the transform's values in each result of `sum`. The last is left out unless `slope` is set. */
  weights(x: number, slope: boolean): Terms[] {
    const { step, damping } = this;
    const waves = this.wavesAt(x);
    const levels = this.filters().map((filter) => ({
      re: filter.map((share, k) => share * waves.re[k]),
      im: filter.map((share, k) => share * waves.im[k]),
    }));
    if (!slope) return levels;
    const [{ re, im }] = levels;
    const turned = {
      re: re.map((_, k) => re[k] * damping - im[k] * k * step),
      im: re.map((_, k) => im[k] * damping + re[k] * k * step),
    };
    return [...levels, turned];
  }

  /** Divides values or weights by s(k), in place. That turns the transform of f into that of its integral. */
  integrated(terms: Terms): Terms {
    const { damping, step } = this;
    const { re, im } = terms;
    for (let k = 0; k < re.length; k++) {
      const norm = damping * damping + k * k * step * step;
      const real = (re[k] * damping + im[k] * k * step) / norm;
      im[k] = (im[k] * damping - re[k] * k * step) / norm;
      re[k] = real;
    }
    return terms;
  }

  private filters(): Float64Array[] {
    const { count, step, low } = this;
    if (this.latestFilters[0]?.length === count) return this.latestFilters;
    return (this.latestFilters = [0, 1, 2].map((level) => {
      const terms = Math.round(count / LEVEL_RATIO ** level);
      return filterOf(terms, Math.min(MOST_DEPTH, Math.ceil((terms * step * low) / 4)));
    }));
  }

  /** The weights before the filter. The next call overwrites them. */
  private wavesAt(x: number): Terms {
    const { count, step } = this;
    if (this.waves.re.length !== count) this.waves = zeroTerms(count);
    else if (x === this.wavesPlace) return this.waves;
    this.wavesPlace = x;
    const [{ re, im }, gain] = [this.waves, this.gain(x)];
    const [turns, cos, sin] = [(step * x) / (2 * Math.PI), Math.cos(step * x), Math.sin(step * x)];
    for (let k = 0; k < count; k++) {
      // Turning is quicker than a sine, but its rounding adds up.
      if (k % 8 === 0) {
        const angle = 2 * Math.PI * (k * turns - Math.floor(k * turns));
        re[k] = gain * Math.cos(angle);
        im[k] = gain * Math.sin(angle);
      } else {
        re[k] = re[k - 1] * cos - im[k - 1] * sin;
        im[k] = im[k - 1] * cos + re[k - 1] * sin;
      }
    }
    re[0] /= 2;
    return this.waves;
  }
}

/**
 * The error of the first of three levels. At a kink it falls only as 1 / N, and is then 2.4 times the last change.
 * Either change can vanish by chance, so each must cover it alone.
 */
export function truncationError([finest, middle, coarsest]: readonly number[]): number {
  return Math.max(4 * Math.abs(finest - middle), 3 * Math.abs(middle - coarsest));
}

/** The period that keeps rounding under a tolerance, for series whose `aliasing` adds up to this. */
export function stretchFor(aliasing: number, tolerance: number): number {
  // A shorter period would bring the next jump nearer than the one at 0, and a far longer one costs too many terms.
  return Math.max(4, aliasing / Math.max(3, Math.log(tolerance / (100 * Number.EPSILON))));
}

/** The A that leaves an eighth of a tolerance, given as a share of the function's ceiling. */
export function aliasingFor(tolerance: number): number {
  return Math.log(8 / Math.min(tolerance, 1e-2));
}
