// Legendre polynomials on [0, 1], where each is 1 at 1 and the square of the k-th has the mean 1 / (2k + 1).

/** Fills `values` with the first polynomials at x. */
export function legendreAt(x: number, values: Float64Array): Float64Array {
  const t = 2 * x - 1;
  for (let k = 0, before = 0, value = 1; k < values.length; k++) {
    values[k] = value;
    const next = ((2 * k + 1) * t * value - k * before) / (k + 1);
    before = value;
    value = next;
  }
  return values;
}

/** From the values of the polynomials to those of their derivatives. Integrals against them go the same way. */
export function legendreSlopes(values: Float64Array, slopes: Float64Array): Float64Array {
  slopes[0] = 0;
  for (let k = 1; k < values.length; k++)
    slopes[k] = (k > 1 ? slopes[k - 2] : 0) + (4 * k - 2) * values[k - 1];
  return slopes;
}
