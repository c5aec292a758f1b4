import { oddFft } from "./odd-fft";

export interface Product {
  readonly values: Float64Array;
  /** The Euclidean length of the rounding that is not a share of each value: 0, unless a transform was used. */
  readonly noise: number;
}

function transformSize(length: number): number {
  return Math.max(8, 2 ** Math.ceil(Math.log2(length)));
}

function transformCost(size: number): number {
  return 4 * size * Math.log2(size);
}

/** Multiplications to convolve `size` values with a kernel of `width`. */
export function convolutionCost(size: number, width: number, fast: boolean): number {
  const direct = size * Math.min(width, size / 2);
  return fast ? Math.min(direct, transformCost(transformSize(2 * size))) : direct;
}

/** Convolves with one set of probabilities. Direct sums keep the digits of tiny values; `fast` gives them up for speed. */
export class Convolver {
  private spectrum: Float64Array = new Float64Array(0);

  constructor(
    readonly kernel: Float64Array,
    private readonly fast: boolean,
  ) {}

  /** The first `count` terms of the product. */
  apply(values: Float64Array, count: number): Product {
    const used = values.subarray(0, count);
    // Each factor fills at most half the transform, so nothing wraps round.
    const size = transformSize(2 * count);
    return this.fast && transformCost(size) < used.length * Math.min(this.kernel.length, count / 2)
      ? this.byTransform(used, count, size)
      : { values: this.bySums(used, count), noise: 0 };
  }

  private bySums(values: Float64Array, count: number): Float64Array {
    const { kernel } = this;
    const product = new Float64Array(count);
    for (let n = 0; n < count; n++) {
      const first = Math.max(0, n - values.length + 1);
      let sum = 0;
      for (let j = Math.min(n, kernel.length - 1); j >= first; j--) sum += kernel[j] * values[n - j];
      product[n] = sum;
    }
    return product;
  }

  private byTransform(values: Float64Array, count: number, size: number): Product {
    const transform = oddFft(size);
    if (this.spectrum.length !== size) this.spectrum = transform.forward(this.kernel.subarray(0, size / 2));
    const [factor, product] = [this.spectrum, transform.forward(values)];
    for (let k = 0; k < size; k += 2) {
      const real = product[k] * factor[k] - product[k + 1] * factor[k + 1];
      product[k + 1] = product[k] * factor[k + 1] + product[k + 1] * factor[k];
      product[k] = real;
    }
    let squares = 0;
    for (let n = 0; n < values.length; n++) squares += values[n] * values[n];
    return {
      values: transform.inverse(product, count),
      noise: Number.EPSILON * Math.log2(size) * Math.sqrt(squares),
    };
  }
}
