import { memo } from "./memo";
import FFT from "fft.js";

/**
 * The Fourier transform of `size` real numbers at the angles (4k + 1) pi / size, k < size / 2. These and their
 * conjugates are the odd multiples of pi / size. So one complex transform of half the size serves, all frequencies
 * weigh the same, none is 0, and entry j + size wraps round onto entry j with its sign changed.
 * Spectra hold real and imaginary parts in turn.
 */
export class OddFft {
  /** The sine of each angle, and 1 - cosine. */
  readonly sines: Float64Array;
  readonly versines: Float64Array;
  private readonly twist: Float64Array;
  private readonly scratch: Float64Array;
  private readonly fft: FFT;

  constructor(readonly size: number) {
    const half = size / 2;
    this.fft = new FFT(half);
    this.sines = new Float64Array(half);
    this.versines = new Float64Array(half);
    this.twist = new Float64Array(size);
    this.scratch = new Float64Array(size);
    for (let k = 0; k < half; k++) {
      const angle = this.angle(k, 1);
      this.sines[k] = Math.sin(angle);
      this.versines[k] = 2 * Math.sin(angle / 2) ** 2;
      this.twist[2 * k] = Math.cos((Math.PI * k) / size);
      this.twist[2 * k + 1] = Math.sin((Math.PI * k) / size);
    }
  }

  /** A whole multiple of the k-th angle, reduced to (-pi, pi] before anything is rounded. */
  angle(k: number, multiple: number): number {
    const turn = ((4 * k + 1) * multiple) % (2 * this.size);
    return (Math.PI * (turn > this.size ? turn - 2 * this.size : turn)) / this.size;
  }

  /** The sums of values[j] exp(-i j angle). Missing values count as 0. */
  forward(values: Float64Array): Float64Array {
    const { size, twist, scratch } = this;
    const half = size / 2;
    const filled = Math.min(half, values.length);
    for (let j = 0; j < filled; j++) {
      const low = values[j];
      const high = j + half < values.length ? values[j + half] : 0;
      scratch[2 * j] = low * twist[2 * j] - high * twist[2 * j + 1];
      scratch[2 * j + 1] = -low * twist[2 * j + 1] - high * twist[2 * j];
    }
    scratch.fill(0, 2 * filled);
    const spectrum = new Float64Array(size);
    this.fft.transform(spectrum, scratch);
    return spectrum;
  }

  /** The first `count` values. */
  inverse(spectrum: Float64Array, count: number): Float64Array {
    const { size, twist, scratch } = this;
    const half = size / 2;
    this.fft.inverseTransform(scratch, spectrum);
    const values = new Float64Array(count);
    for (let j = 0; j < Math.min(half, count); j++) {
      const [re, im] = [scratch[2 * j], scratch[2 * j + 1]];
      values[j] = re * twist[2 * j] - im * twist[2 * j + 1];
      if (j + half < count) values[j + half] = -re * twist[2 * j + 1] - im * twist[2 * j];
    }
    return values;
  }
}

/** Larger tables would hold on to tens of megabytes. */
const LARGEST_KEPT = 2 ** 20;

/** `size` is a power of two, at least 8. */
export const oddFft = memo((size: number): OddFft => new OddFft(size), {
  capacity: Math.log2(LARGEST_KEPT),
  keep: ({ size }) => size <= LARGEST_KEPT,
});
