// The collocation method Radau IIA with five stages: of order 9, and it damps what a step cannot follow (Hairer and Wanner, 1996).

export const STAGES = 5;
/** The times of the stages as shares of a step: the zeros of the difference of two Legendre polynomials. */
export const STAGE_TIMES: readonly number[] = [
  0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1,
];

const KNOTS = [0, ...STAGE_TIMES];
const spanOf = (k: number): number =>
  KNOTS.reduce((product, knot, m) => (m === k ? product : product * (KNOTS[k] - knot)), 1);

/** Row by row, the slope at each stage of the polynomial that is 0 at the start, 1 at one stage and 0 at the others. */
export const SLOPES = Float64Array.from({ length: STAGES * STAGES }, (_, entry) => {
  const [at, of] = [Math.floor(entry / STAGES) + 1, (entry % STAGES) + 1];
  return at === of
    ? KNOTS.reduce((sum, knot, m) => (m === at ? sum : sum + 1 / (KNOTS[at] - knot)), 0)
    : spanOf(at) / spanOf(of) / (KNOTS[at] - KNOTS[of]);
});

/** The sums of its rows. */
export const START_SLOPES = Float64Array.from(STAGE_TIMES, (_, i) =>
  SLOPES.subarray(i * STAGES, (i + 1) * STAGES).reduce((sum, slope) => sum + slope, 0),
);

/** About the size of the eigenvalues of `SLOPES`, which lie between 6.3 and 7.5: the fastest rate in a step of length 1. */
export const FASTEST_RATE = 7;

/** Inverts a complex matrix of that size in place, by Gauss and Jordan. `SLOPES` less a diagonal that damps needs no pivoting. */
export function invert(re: Float64Array, im: Float64Array): void {
  for (let p = 0; p < STAGES; p++) {
    const row = p * STAGES;
    const square = re[row + p] * re[row + p] + im[row + p] * im[row + p];
    const pivotRe = re[row + p] / square;
    const pivotIm = -im[row + p] / square;
    re[row + p] = 1;
    im[row + p] = 0;
    for (let k = row; k < row + STAGES; k++) {
      const real = re[k] * pivotRe - im[k] * pivotIm;
      im[k] = re[k] * pivotIm + im[k] * pivotRe;
      re[k] = real;
    }
    for (let other = 0; other < STAGES * STAGES; other += STAGES) {
      if (other === row) continue;
      const factorRe = re[other + p];
      const factorIm = im[other + p];
      re[other + p] = im[other + p] = 0;
      for (let k = 0; k < STAGES; k++) {
        re[other + k] -= factorRe * re[row + k] - factorIm * im[row + k];
        im[other + k] -= factorRe * im[row + k] + factorIm * re[row + k];
      }
    }
  }
}

const rows = new Float64Array(STAGES * STAGES);

/** Solves a real system of that size, whose matrix is at the start of `given`, with partial pivoting. `right` gets the result. */
export function solve(given: Float64Array, right: Float64Array): void {
  for (let k = 0; k < rows.length; k++) rows[k] = given[k];
  for (let column = 0; column < STAGES; column++) {
    let pivot = column;
    for (let row = column + 1; row < STAGES; row++)
      if (Math.abs(rows[row * STAGES + column]) > Math.abs(rows[pivot * STAGES + column])) pivot = row;
    swap(right, pivot, column);
    for (let k = column; k < STAGES; k++) swap(rows, pivot * STAGES + k, column * STAGES + k);
    for (let row = 0; row < STAGES; row++) {
      if (row === column) continue;
      const factor = rows[row * STAGES + column] / rows[column * (STAGES + 1)];
      for (let k = column; k < STAGES; k++) rows[row * STAGES + k] -= factor * rows[column * STAGES + k];
      right[row] -= factor * right[column];
    }
  }
  for (let row = 0; row < STAGES; row++) right[row] /= rows[row * (STAGES + 1)];
}

function swap(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}
