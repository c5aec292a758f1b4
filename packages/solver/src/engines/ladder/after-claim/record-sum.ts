import { largestWeighted } from "../../grid/spectral/frame";
import { contourAt, findTilt, powerSum, type Curve } from "../curve";
import { determinantOf, type Ladder, type Parts } from "./ladder";

/** P and W of a `Ladder`, for the records that are over each number of spans. */
export interface GridLadder {
  readonly plain: Parts<Float64Array>;
  readonly discounted: Parts<Float64Array>;
}

/** Where the largest eigenvalue of the records' generating function reaches 1. */
function tiltOf(ladder: Ladder, { plain, discounted }: GridLadder): number {
  const { margin, incomes, weights, plainGap, discountedGap } = ladder;
  const sequences = [plain.all, plain.other, discounted.all, discounted.other];
  return findTilt((t) => {
    const [p, otherP, w, otherW] = sequences.map((values) => -Math.expm1(t) * powerSum(values, Math.exp(t)));
    const [a, otherA, otherB] = [margin + p, plainGap + otherP, discountedGap + otherW];
    const trace =
      weights[1] * (a - otherA) - incomes[1] * (w - otherB) - weights[0] * otherA + incomes[0] * otherB;
    const determinant = (a * otherB - otherA * w) / (margin * discountedGap);
    // Past the second eigenvalue the determinant is positive again, but the trace is not.
    return trace / determinantOf(ladder) > 0 ? -determinant : Infinity;
  }, 1 / plain.all.length);
}

/**
 * The formula of Pollaczek and Khinchine with two states: the chance that the records add up to more than each number
 * of spans. Its generating function is N / (margin E + (1 - z) N), where N = P E - W C, and C and E are the other
 * side's gaps plus 1 - z times its P and its W.
 */
export function recordSum(ladder: Ladder, grid: GridLadder, wanted: number): Curve {
  const { margin, incomes, plainGap, discountedGap, cancellation } = ladder;
  const { plain, discounted } = grid;
  const count = plain.all.length;
  const tilt = tiltOf(ladder, grid);
  const [contour, noise] = contourAt(tilt, count, Math.max(Number.EPSILON, wanted / 4), cancellation);
  const { gap } = contour;
  const [p, c, w, e] = [plain.all, plain.other, discounted.all, discounted.other].map((values) =>
    contour.transform(values),
  );
  for (let i = 0; i < p.length; i += 2) {
    const [x, y] = [gap[i], gap[i + 1]];
    const [cRe, cIm] = [plainGap + x * c[i] - y * c[i + 1], x * c[i + 1] + y * c[i]];
    const [eRe, eIm] = [
      (discountedGap + x * e[i] - y * e[i + 1]) / discountedGap,
      (x * e[i + 1] + y * e[i]) / discountedGap,
    ];
    const [wRe, wIm] = [w[i] / discountedGap, w[i + 1] / discountedGap];
    const nRe = (p[i] * eRe - p[i + 1] * eIm - wRe * cRe + wIm * cIm) / margin;
    const nIm = (p[i] * eIm + p[i + 1] * eRe - wRe * cIm - wIm * cRe) / margin;
    const [re, im] = [eRe + x * nRe - y * nIm, eIm + x * nIm + y * nRe];
    const norm = re * re + im * im;
    p[i] = (nRe * re + nIm * im) / norm;
    p[i + 1] = (nIm * re - nRe * im) / norm;
  }
  const values = contour.invert(p, count);
  // From a short first wait, ruin can be well over exp(-Ru).
  const ceiling = largestWeighted(values, tilt, 1);
  const slack = margin / (incomes[0] + incomes[1]);
  return { values, tilt, slack, ceiling, noise: ceiling * noise };
}
