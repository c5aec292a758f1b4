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

  /** The weights of the transform's values in f(x), by three filters, the finest first. With `slope`, then in f'(x). */
  weights(x: number, slope: boolean): Terms[] {
    const { count, step, damping } = this;
    const [waves, gain] = [zeroTerms(count), this.gain(x)];
    const turns = (step * x) / (2 * Math.PI);
    for (let k = 0; k < count; k++) {
      const angle = 2 * Math.PI * ((k * turns) % 1);
      waves.re[k] = gain * Math.cos(angle);
      waves.im[k] = gain * Math.sin(angle);
    }
    waves.re[0] /= 2;
    const levels = [0, 1, 2].map((level) => {
      const terms = Math.round(count / LEVEL_RATIO ** level);
      const filter = filterOf(terms, Math.min(MOST_DEPTH, Math.ceil((terms * step * this.low) / 4)));
      const weights = zeroTerms(terms);
      for (let k = 0; k < terms; k++) {
        weights.re[k] = waves.re[k] * filter[k];
        weights.im[k] = waves.im[k] * filter[k];
      }
      return weights;
    });
    if (!slope) return levels;
    const [{ re, im }] = levels;
    const turned = {
      re: re.map((_, k) => re[k] * damping - im[k] * k * step),
      im: re.map((_, k) => im[k] * damping + re[k] * k * step),
    };
    return [...levels, turned];
  }
}

/** The real part of the sum of the products. */
export function weighted(weights: Terms, values: Terms): number {
  let sum = 0;
  for (let k = weights.re.length - 1; k >= 0; k--)
    sum += weights.re[k] * values.re[k] - weights.im[k] * values.im[k];
  return sum;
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
