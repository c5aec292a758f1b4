// Many rows, each times one square matrix. Rows and matrices are stored row after row.
import { BYTES, kernels, REGIONS, type Kernels } from "./kernels";

/** The kernel takes this many columns at a time. */
const BLOCK = 8;

export class SquareMatrix {
  /** The `entries` must not change. */
  constructor(
    readonly size: number,
    readonly entries: Float64Array,
  ) {}

  transposed(): SquareMatrix {
    const { size, entries } = this;
    const flipped = new Float64Array(entries.length);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) flipped[j * size + i] = entries[i * size + j];
    return new SquareMatrix(size, flipped);
  }
}

/** The products, which are only good until the next call. */
export function multiplyRows(rows: Float64Array, matrix: SquareMatrix): Float64Array {
  const kernel = kernels();
  const padded = BLOCK * Math.ceil(matrix.size / BLOCK);
  const needed = matrix.size * padded + 2 * (rows.length + 2 * padded);
  return kernel && needed <= REGIONS.product.end - REGIONS.product.start
    ? multiplyInKernel(kernel, rows, matrix, padded)
    : multiplyPlainly(rows, matrix);
}

function multiplyPlainly(rows: Float64Array, { size, entries }: SquareMatrix): Float64Array {
  const result = new Float64Array(rows.length);
  for (let base = 0; base < rows.length; base += size) {
    for (let i = 0; i < size; i++) {
      const factor = rows[base + i];
      if (factor === 0) continue;
      for (let j = 0, at = i * size; j < size; j++) result[base + j] += factor * entries[at + j];
    }
  }
  return result;
}

/** The matrix that is in the kernel's memory. */
let loaded: SquareMatrix | undefined;

function multiplyInKernel(
  kernel: Kernels,
  rows: Float64Array,
  matrix: SquareMatrix,
  padded: number,
): Float64Array {
  const { memory } = kernel;
  const { size, entries } = matrix;
  const { start } = REGIONS.product;
  const source = start + size * padded;
  const target = source + rows.length + 2 * padded;
  if (loaded !== matrix) {
    for (let i = 0; i < size; i++) memory.set(entries.subarray(i * size, (i + 1) * size), start + i * padded);
    loaded = matrix;
  }
  memory.set(rows, source);
  kernel.multiplyRows(BYTES * source, rows.length / size, BYTES * start, size, padded, BYTES * target);
  return memory.subarray(target, target + rows.length);
}
