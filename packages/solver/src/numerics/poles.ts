// Sums of complex residues over the distances to real poles.
import { BYTES, kernels, REGIONS } from "./kernels";

/** An even number of them. */
export interface Poles {
  readonly places: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** For each x, the real and the imaginary part of the sum of residue / (x - place). They are only good until the next call. */
export function sumPoles(poles: Poles, xs: Float64Array): Float64Array {
  const [kernel, count, { start, end }] = [kernels(), poles.places.length, REGIONS.poles];
  const [from, sums] = [start + 3 * count, start + 3 * count + xs.length];
  if (!kernel || sums + 2 * xs.length > end) return sumPlainly(poles, xs);
  [poles.places, poles.re, poles.im, xs].forEach((row, i) => kernel.memory.set(row, start + i * count));
  kernel.sumPoles(BYTES * start, BYTES * count, BYTES * from, BYTES * sums, BYTES * sums);
  return kernel.memory.subarray(sums, sums + 2 * xs.length);
}

function sumPlainly({ places, re, im }: Poles, xs: Float64Array): Float64Array {
  const sums = new Float64Array(2 * xs.length);
  for (let n = 0; n < xs.length; n++) {
    for (let j = 0; j < places.length; j++) {
      const weight = 1 / (xs[n] - places[j]);
      sums[2 * n] += weight * re[j];
      sums[2 * n + 1] += weight * im[j];
    }
  }
  return sums;
}
