export type Vector = readonly number[];
export type Matrix = readonly Vector[];

/** The row `vector` times `matrix`. */
export function rowTimes(vector: Vector, matrix: Matrix): number[] {
  const result = matrix[0].map(() => 0);
  for (let i = 0; i < vector.length; i++) {
    const [weight, row] = [vector[i], matrix[i]];
    if (weight !== 0) for (let j = 0; j < result.length; j++) result[j] += weight * row[j];
  }
  return result;
}

export function product(left: Matrix, right: Matrix): number[][] {
  return left.map((row) => rowTimes(row, right));
}

export function added(left: Matrix, right: Matrix): number[][] {
  return left.map((row, i) => row.map((entry, j) => entry + right[i][j]));
}

/** Overwrites a square matrix, stored row by row, with its inverse. By Gauss and Jordan, with the largest pivots. */
export function invertInPlace(matrix: Float64Array, size: number): Float64Array {
  const swap = (one: number, other: number, stride: number): void => {
    for (let j = 0; j < size * stride; j += stride) {
      const kept = matrix[one + j];
      matrix[one + j] = matrix[other + j];
      matrix[other + j] = kept;
    }
  };
  const pivots: number[] = [];
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++)
      if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[best * size + k])) best = i;
    pivots.push(best);
    swap(k * size, best * size, 1);
    const scale = 1 / matrix[k * size + k];
    matrix[k * size + k] = 1;
    for (let j = 0; j < size; j++) matrix[k * size + j] *= scale;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k];
      matrix[i * size + k] = 0;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) swap(k, pivots[k], size);
  return matrix;
}
