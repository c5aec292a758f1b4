const SLAB_BYTES = 1 << 17;
const LONGEST = 1024;

let slab = new ArrayBuffer(0);
let used = 0;

/**
 * An array of zeros for use within one computation. Short ones are cut from a shared buffer, since a buffer of
 * their own costs more than all the arithmetic on them. So do not keep one for long, or post it to another thread.
 */
export function scratchArray(length: number): Float64Array {
  if (length > LONGEST) return new Float64Array(length);
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (used + bytes > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  used += bytes;
  return new Float64Array(slab, used - bytes, length);
}

/** Adds `weight` times each of the values to the sum. Four at a time, as V8 checks the arrays at each turn of a loop. */
export function addScaled(sum: Float64Array, values: Float64Array, weight: number): void {
  let j = 0;
  for (const end = sum.length - 3; j < end; j += 4) {
    sum[j] += weight * values[j];
    sum[j + 1] += weight * values[j + 1];
    sum[j + 2] += weight * values[j + 2];
    sum[j + 3] += weight * values[j + 3];
  }
  for (; j < sum.length; j++) sum[j] += weight * values[j];
}

/** The place of the first value that is not 0, or the length. */
export function firstNonZero(values: Float64Array): number {
  let place = 0;
  while (place < values.length && values[place] === 0) place++;
  return place;
}
