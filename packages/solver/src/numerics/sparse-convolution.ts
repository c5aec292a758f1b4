// The convolution of a long sequence with a short one that may be mostly zeros.
import { BYTES, kernels, REGIONS } from "./kernels";
import { addScaled } from "./small-arrays";

/** The terms of a sequence that are not 0. The offsets are whole, from 0 on, and ascend. */
export interface Taps {
  readonly offsets: readonly number[];
  readonly weights: readonly number[];
}

/** The kernel takes this many terms of the result at a time. */
const BLOCK = 16;

/** The first `count` terms, which are only good until the next call. The values may be those of the last one. */
export function convolve(values: Float64Array, { offsets, weights }: Taps, count: number): Float64Array {
  const [kernel, { start, end }] = [kernels(), REGIONS.convolution];
  const reach = Math.min(count, offsets.at(-1) ?? 0);
  const source = start + 2 * offsets.length + reach;
  const target = (start + end) / 2;
  if (!kernel || source + count + BLOCK > target) return convolvePlainly(values, { offsets, weights }, count);
  const { memory, words } = kernel;
  const kept = values.subarray(0, count);
  memory.set(kept, source);
  memory.fill(0, source - reach, source).fill(0, source + kept.length, source + count + BLOCK);
  let last = start;
  for (let k = 0; k < offsets.length && offsets[k] < count; k++, last += 2) {
    memory[last] = weights[k];
    words[2 * last + 2] = BYTES * offsets[k];
  }
  kernel.convolve(BYTES * source, BYTES * count, BYTES * start, BYTES * last, BYTES * target);
  return memory.subarray(target, target + count);
}

function convolvePlainly(values: Float64Array, { offsets, weights }: Taps, count: number): Float64Array {
  const result = new Float64Array(count);
  offsets.forEach((offset, k) =>
    addScaled(result.subarray(offset, offset + values.length), values, weights[k]),
  );
  return result;
}
