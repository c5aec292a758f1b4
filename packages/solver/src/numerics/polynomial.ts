/** A complex number that a hot loop overwrites, in place of making a new one each time. */
export interface Register {
  re: number;
  im: number;
}

/** Sets `result` to the polynomial with the first `count` of these real coefficients, at re + i im. By Horner's rule. */
export function polynomialAt(
  coefficients: Float64Array,
  count: number,
  re: number,
  im: number,
  result: Register,
): void {
  let sumRe = 0;
  let sumIm = 0;
  for (let k = count - 1; k >= 0; k--) {
    const next = sumRe * re - sumIm * im + coefficients[k];
    sumIm = sumRe * im + sumIm * re;
    sumRe = next;
  }
  result.re = sumRe;
  result.im = sumIm;
}

/** From the integrals of t^k / k! against a measure, adds those of (shift + scale t)^k / k! to `sums`. */
export function addShiftedMoments(
  sums: Float64Array,
  moments: Float64Array,
  shift: number,
  scale: number,
): void {
  for (let j = 0, power = 1; j < sums.length; j++, power *= scale) {
    for (let k = j, term = moments[j] * power; k < sums.length; term *= shift / (++k - j)) sums[k] += term;
  }
}
