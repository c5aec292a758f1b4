import type { Contour } from "../grid/spectral/contour";
import { largestWeighted } from "../grid/spectral/frame";
import { contourAt, findTilt, powerSum, type Curve } from "./curve";

/** The tilt stays this share under Lundberg's, so that its search can stop early. */
const TILT_MARGIN = 1e-3;

/** A contour just inside the first zero of slack + (1 - z) N(z), where `at` gives N at real points. */
function contourFor(
  at: (z: number) => number,
  slack: number,
  count: number,
  precision: number,
): { contour: Contour; limits: Omit<Curve, "values"> } {
  const tilt = findTilt((t) => {
    const gain = Math.log((Math.expm1(t) * at(Math.exp(t))) / slack) + TILT_MARGIN;
    return Math.abs(gain) < TILT_MARGIN ? 0 : gain;
  }, 1 / count);
  const [contour, noise] = contourAt(tilt, count, precision);
  return { contour, limits: { tilt, slack, ceiling: 1, noise } };
}

/** top / (slack + (1 - z) N(z)), in place of the top. Written so, nothing cancels however small the slack is. */
function divide(top: Float64Array, n: Float64Array, slack: number, { gap }: Contour): Float64Array {
  for (let i = 0; i < top.length; i += 2) {
    const re = slack + gap[i] * n[i] - gap[i + 1] * n[i + 1];
    const im = gap[i] * n[i + 1] + gap[i + 1] * n[i];
    const norm = re * re + im * im;
    const real = (top[i] * re + top[i + 1] * im) / norm;
    top[i + 1] = (top[i + 1] * re - top[i] * im) / norm;
    top[i] = real;
  }
  return top;
}

/**
 * The formula of Pollaczek and Khinchine: the chance that the record lows of the surplus add up to more than each
 * number of spans. `ladder[j]` is the chance that a record comes and is over j spans, and `slack` that none comes.
 */
export function geometricSum(ladder: Float64Array, slack: number, precision: number): Curve {
  const { contour, limits } = contourFor((z) => powerSum(ladder, z), slack, ladder.length, precision);
  const spectrum = contour.transform(ladder);
  return { ...limits, values: contour.invert(divide(spectrum, spectrum, slack, contour), ladder.length) };
}

/** The V that is `source` plus V at the capital less a record low, for the record lows of `geometricSum`. */
export function renewalSolution(
  source: Float64Array,
  ladder: Float64Array,
  slack: number,
  precision: number,
): Curve {
  const { contour, limits } = contourFor((z) => powerSum(ladder, z), slack, ladder.length, precision);
  const spectrum = divide(contour.transform(source), contour.transform(ladder), slack, contour);
  const values = contour.invert(spectrum, ladder.length);
  // What wraps round comes from beyond the grid, where the weighted values may have grown further.
  const ceiling = 16 * largestWeighted(values, limits.tilt);
  return { ...limits, values, ceiling, noise: ceiling * limits.noise };
}

/** (exp(-w) - 1 + w) / w^2. */
function secondRemainder(re: number, im: number): [number, number] {
  const norm = re * re + im * im;
  if (norm < 1) {
    let [a, b] = [1, 0];
    for (let k = norm < 1e-4 ? 9 : 20; k > 2; k--) {
      const real = 1 - (re * a - im * b) / k;
      b = -(re * b + im * a) / k;
      a = real;
    }
    return [a / 2, b / 2];
  }
  const size = Math.exp(-re);
  const [a, b] = [size * Math.cos(im) - 1 + re, im - size * Math.sin(im)];
  const [c, d] = [(re * re - im * im) / norm / norm, (-2 * re * im) / norm / norm];
  return [a * c - b * d, a * d + b * c];
}

/**
 * Ruin for claims on a lattice, as a function of the share of a span by which the capital exceeds the grid.
 * Of the claims in the time that one span of premium takes, `over[j]` is the expected number above j spans, and
 * `beyond[j]` the sum of `over` after j.
 *
 * With F the generating function of that time's total, survival has slack F^(1 - share) / (F - z), which is
 * (2.20) of Lefèvre and Loisel (2007) at a share of 0. Here it is rearranged for ruin.
 */
export function latticeRuin(
  over: Float64Array,
  beyond: Float64Array,
  slack: number,
): (share: number) => Curve {
  const atReal = (z: number): number => {
    const a = powerSum(over, z);
    return powerSum(beyond, z) + a * a * secondRemainder((1 - z) * a, 0)[0];
  };
  const { contour, limits } = contourFor(atReal, slack, over.length, Number.EPSILON);
  const { gap } = contour;
  const [a, n] = [contour.transform(over), contour.transform(beyond)];
  const w = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2) {
    w[i] = gap[i] * a[i] - gap[i + 1] * a[i + 1];
    w[i + 1] = gap[i] * a[i + 1] + gap[i + 1] * a[i];
    const [re, im] = secondRemainder(w[i], w[i + 1]);
    const [squareRe, squareIm] = [a[i] * a[i] - a[i + 1] * a[i + 1], 2 * a[i] * a[i + 1]];
    n[i] += squareRe * re - squareIm * im;
    n[i + 1] += squareRe * im + squareIm * re;
  }
  return (share) => {
    const rest = 1 - share;
    const top = n.slice();
    for (let i = 0; i < a.length; i += 2) {
      const [x, y] = [rest * w[i], rest * w[i + 1]];
      const [re, im] = secondRemainder(x, y);
      const [firstRe, firstIm] = [1 - x * re + y * im, -x * im - y * re];
      top[i] += slack * rest * (a[i] * firstRe - a[i + 1] * firstIm);
      top[i + 1] += slack * rest * (a[i] * firstIm + a[i + 1] * firstRe);
    }
    return { ...limits, values: contour.invert(divide(top, n, slack, contour), over.length) };
  };
}
