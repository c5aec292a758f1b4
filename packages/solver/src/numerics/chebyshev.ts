// Polynomials of one fixed degree through Chebyshev points, which include both ends of their range.

export const CHEBYSHEV_DEGREE = 16;
/** On [-1, 1], descending. */
export const NODES = Array.from({ length: CHEBYSHEV_DEGREE + 1 }, (_, j) =>
  Math.cos((Math.PI * j) / CHEBYSHEV_DEGREE),
);

export type Matrix = readonly (readonly number[])[];

const halvedAtEnds = (index: number): number => (index % CHEBYSHEV_DEGREE === 0 ? 0.5 : 1);

/** From the values at the nodes to Chebyshev coefficients. */
const TO_SERIES: Matrix = NODES.map((_, k) =>
  NODES.map(
    (_, j) =>
      (2 / CHEBYSHEV_DEGREE) *
      halvedAtEnds(j) *
      halvedAtEnds(k) *
      Math.cos((Math.PI * ((j * k) % (2 * CHEBYSHEV_DEGREE))) / CHEBYSHEV_DEGREE),
  ),
);

export function apply(matrix: Matrix, vector: readonly number[]): number[] {
  return matrix.map((row) => {
    let sum = 0;
    for (let i = 0; i < row.length; i++) sum += row[i] * vector[i];
    return sum;
  });
}

/** Clenshaw's (1955) recurrence. */
export function sumSeries(series: readonly number[], x: number): number {
  let last = 0;
  let before = 0;
  for (let k = CHEBYSHEV_DEGREE; k > 0; k--) {
    const next = series[k] + 2 * x * last - before;
    before = last;
    last = next;
  }
  return series[0] + x * last - before;
}

/** The nodes moved to a range, from its end down to its start. */
export function chebyshevPoints(start: number, end: number): number[] {
  return NODES.map((x, j) => (j === 0 ? end : start + ((end - start) * (x + 1)) / 2));
}

/** The Chebyshev coefficients of the polynomial with these values at the nodes. */
export function seriesThrough(values: readonly number[]): number[] {
  return apply(TO_SERIES, values);
}

export function polynomialThrough(
  f: (x: number) => number,
  start: number,
  end: number,
): (x: number) => number {
  const series = seriesThrough(chebyshevPoints(start, end).map((x) => f(x)));
  return (x) => sumSeries(series, (2 * (x - start)) / (end - start) - 1);
}
