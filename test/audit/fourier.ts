// Fourier transforms of masses on a grid, for the audit's plain grids.

/** It leaves exp(-22) of what wraps round, and magnifies rounding by exp(11). */
const DAMPING = 22;
export const NOISE = 2e-9;

/** In place, and unscaled. `sign` is that of the exponent. */
function fourier(re, im, sign) {
  const { length } = re;
  for (let i = 1, j = 0; i < length; i++) {
    let bit = length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [re[i], re[j], im[i], im[j]] = [re[j], re[i], im[j], im[i]];
  }
  const [cos, sin] = [new Float64Array(length / 2), new Float64Array(length / 2)];
  for (let half = 1; half < length; half *= 2) {
    for (let k = 0; k < half; k++) {
      cos[k] = Math.cos((Math.PI * k) / half);
      sin[k] = sign * Math.sin((Math.PI * k) / half);
    }
    for (let start = 0; start < length; start += 2 * half) {
      for (let k = 0, i = start, j = start + half; k < half; k++, i++, j++) {
        const x = re[j] * cos[k] - im[j] * sin[k];
        const y = re[j] * sin[k] + im[j] * cos[k];
        re[j] = re[i] - x;
        im[j] = im[i] - y;
        re[i] += x;
        im[i] += y;
      }
    }
  }
}

const dampingOf = (cells) => new Float64Array(cells).map((_, j) => Math.exp((-DAMPING * j) / (2 * cells)));

/**
 * The masses are rows of `cells`, each of which is padded to twice that and damped. Laid end to end, the rows make a sum in
 * two dimensions into one in a single dimension.
 */
export function transformOf(masses, cells = masses.length) {
  const [re, im] = [new Float64Array(2 * masses.length), new Float64Array(2 * masses.length)];
  const damping = dampingOf(cells);
  masses.forEach((mass, j) => (re[2 * j - (j % cells)] = mass * damping[j % cells]));
  fourier(re, im, -1);
  return { re, im };
}

/** The masses again, from the first half of a transform and its middle. It is used up. */
export function massesOf({ re, im }, cells = re.length / 2) {
  const { length } = re;
  for (let k = 1; k < length / 2; k++) [re[length - k], im[length - k]] = [re[k], -im[k]];
  fourier(re, im, 1);
  const damping = dampingOf(cells);
  return new Float64Array(length / 2).map((_, j) => re[2 * j - (j % cells)] / damping[j % cells] / length);
}

export const product = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** Multiplies a transform by the generating function at 1 + w of a count, taken at the transform of a claim. */
export function addClaims({ re, im }, claim, generating) {
  for (let k = 0; k <= re.length / 2; k++)
    [re[k], im[k]] = product([re[k], im[k]], generating(claim.re[k] - 1, claim.im[k]));
}
