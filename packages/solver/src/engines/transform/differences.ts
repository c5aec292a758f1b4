import { zeroTerms, type Terms } from "./series";

/** The terms of one series: a place and a height for each, with the squares of the sizes at which they were rounded. */
export interface Side {
  readonly places: Terms;
  readonly heights: Terms;
  readonly placeSquares: Float64Array;
  readonly heightSquares: Float64Array;
  /** The square of the factor that each term's weight has. */
  readonly factorSquares: Float64Array;
}

export function sideOf(count: number): Side {
  const [placeSquares, heightSquares, factorSquares] = [0, 1, 2].map(() => new Float64Array(count));
  return { places: zeroTerms(count), heights: zeroTerms(count), placeSquares, heightSquares, factorSquares };
}

/**
 * Sums the divided differences (height - height') / (place - place') over the terms of `inner` and their conjugates,
 * by each of the weights, for each term of `outer`. `noise` is the rounding in a sum of those, at weights of size 1.
 */
export function sumDifferences(
  outer: Side,
  inner: Side,
  weightings: readonly Terms[],
): { sums: Terms[]; noise: number } {
  const [rows, columns] = [outer.places.re.length, inner.places.re.length];
  const sums = weightings.map(() => zeroTerms(rows));
  // The mean of the differences to a term and to its conjugate, and half the gap between them.
  const row = new Float64Array(4 * columns);
  let squares = 0;
  for (let i = 0; i < rows; i++) {
    squares += outer.factorSquares[i] * fillRow(row, outer, i, inner);
    for (let w = 0; w < weightings.length; w++) sumRow(row, weightings[w], sums[w], i);
  }
  return { sums, noise: 4 * Number.EPSILON * Math.sqrt(squares) };
}

function fillRow(row: Float64Array, outer: Side, i: number, inner: Side): number {
  const [placeRe, placeIm, heightRe, heightIm] = [
    outer.places.re[i],
    outer.places.im[i],
    outer.heights.re[i],
    outer.heights.im[i],
  ];
  const [placeSquare, heightSquare] = [outer.placeSquares[i], outer.heightSquares[i]];
  const { placeSquares, heightSquares, factorSquares } = inner;
  const [placesRe, placesIm, heightsRe, heightsIm] = [
    inner.places.re,
    inner.places.im,
    inner.heights.re,
    inner.heights.im,
  ];
  let squares = 0;
  for (let j = 0; j < placesRe.length; j++) {
    const runRe = placeRe - placesRe[j];
    const riseRe = heightRe - heightsRe[j];
    const runIm = placeIm - placesIm[j];
    const riseIm = heightIm - heightsIm[j];
    const otherRunIm = placeIm + placesIm[j];
    const otherRiseIm = heightIm + heightsIm[j];
    const scale = 0.5 / (runRe * runRe + runIm * runIm);
    const otherScale = 0.5 / (runRe * runRe + otherRunIm * otherRunIm);
    const re = (riseRe * runRe + riseIm * runIm) * scale;
    const im = (riseIm * runRe - riseRe * runIm) * scale;
    const otherRe = (riseRe * runRe + otherRiseIm * otherRunIm) * otherScale;
    const otherIm = (otherRiseIm * runRe - riseRe * otherRunIm) * otherScale;
    row[4 * j] = re + otherRe;
    row[4 * j + 1] = im + otherIm;
    row[4 * j + 2] = re - otherRe;
    row[4 * j + 3] = im - otherIm;
    const size = re * re + im * im + otherRe * otherRe + otherIm * otherIm;
    squares +=
      factorSquares[j] *
      (scale + otherScale) *
      (heightSquare + heightSquares[j] + 4 * size * (placeSquare + placeSquares[j]));
  }
  return squares;
}

function sumRow(row: Float64Array, { re, im }: Terms, sums: Terms, i: number): void {
  let sumRe = 0;
  let sumIm = 0;
  for (let j = re.length - 1; j >= 0; j--) {
    sumRe += re[j] * row[4 * j] - im[j] * row[4 * j + 3];
    sumIm += re[j] * row[4 * j + 1] + im[j] * row[4 * j + 2];
  }
  sums.re[i] = sumRe;
  sums.im[i] = sumIm;
}
