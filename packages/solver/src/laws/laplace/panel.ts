import { apply, CHEBYSHEV_DEGREE, NODES, type Matrix } from "../../numerics/chebyshev";
import { polynomialAt, type Register } from "../../numerics/polynomial";
import { scratchArray } from "../../numerics/small-arrays";
import type { WaveSums } from "./waves";

/** Under this |s| times the half-width, the exponential is expanded. From it on, integration by parts loses no digit. */
const SERIES_REACH = 3;
/** The first term left out, 3^29 / 29!, is under 1e-17. */
const SERIES_TERMS = 29;
const SIZE = CHEBYSHEV_DEGREE + 1;

/** Row k has the k-th derivative of each Chebyshev polynomial at 1. At -1, its sign is that of (-1)^(n + k). */
const SLOPES_AT_END: Matrix = NODES.map((_, k) =>
  NODES.map((_, n) =>
    NODES.slice(0, k).reduce((product, _, j) => (product * (n * n - j * j)) / (2 * j + 1), 1),
  ),
);
const SLOPES_AT_START: Matrix = SLOPES_AT_END.map((row, k) => row.map((slope, n) => (-1) ** (n + k) * slope));

/** Row k has the integral of t^k / k! times each Chebyshev polynomial over [-1, 1]. */
const MOMENTS: Matrix = (() => {
  let row = Array.from({ length: SIZE + SERIES_TERMS }, (_, n) => (n % 2 === 0 ? 2 / (1 - n * n) : 0));
  return Array.from({ length: SERIES_TERMS }, (_, k) => {
    const current = row;
    // t T(n) is the mean of T(n - 1) and T(n + 1).
    row = current.slice(1).map((above, n) => (above + current[Math.abs(n - 1)]) / (2 * (k + 1)));
    return current.slice(0, SIZE);
  });
})();

const part: Register = { re: 0.5, im: 0.5 };

/** A polynomial over a range of sizes, whose integral against exp(-s x) is exact however fast that turns (Filon, 1928). */
export class TailPanel {
  /** The integrals of t^k / k! times the polynomial over the sizes, where t runs from -1 to 1. */
  readonly moments: Float64Array;
  private knownSlopes?: readonly Float64Array[];

  constructor(
    readonly from: number,
    readonly to: number,
    private readonly series: readonly number[],
  ) {
    this.moments = scratchArray(SERIES_TERMS);
    for (let k = 0; k < SERIES_TERMS; k++) {
      let moment = 0;
      for (let n = SIZE - 1 - (k % 2); n >= 0; n -= 2) moment += MOMENTS[k][n] * series[n];
      this.moments[k] = (moment * (to - from)) / 2;
    }
  }

  /** Takes the integral against exp(-s x) from `sum`. */
  subtractFrom(sum: Register, re: number, im: number): void {
    const { from, to } = this;
    const half = (to - from) / 2;
    const square = (re * re + im * im) * half * half;
    if (square < SERIES_REACH * SERIES_REACH) {
      polynomialAt(this.moments, square < 1 ? 20 : SERIES_TERMS, -re * half, -im * half, part);
      return addDamped(sum, -part.re, -part.im, re * (from + half), im * (from + half));
    }
    const [atStart, atEnd] = this.slopes;
    const inverseRe = (re * half) / square;
    const inverseIm = (-im * half) / square;
    polynomialAt(atStart, SIZE + 1, inverseRe, inverseIm, part);
    addDamped(sum, -half * part.re, -half * part.im, re * from, im * from);
    polynomialAt(atEnd, SIZE + 1, inverseRe, inverseIm, part);
    addDamped(sum, half * part.re, half * part.im, re * to, im * to);
  }

  /** The same at each point of a line, from the `first` on. */
  subtractAlong(sums: WaveSums, first: number): void {
    const { from, to, moments } = this;
    const [half, end] = [(to - from) / 2, sums.re.length];
    const byParts = Math.max(first, sums.countWithin(SERIES_REACH / half));
    const series = { coefficients: moments, count: SERIES_TERMS, scale: -half, isInverse: false };
    sums.add(series, -1, from + half, first, byParts);
    if (byParts === end) return;
    this.slopes.forEach((coefficients, isEnd) => {
      const wave = { coefficients, count: SIZE + 1, scale: half, isInverse: true };
      sums.add(wave, isEnd ? half : -half, isEnd ? to : from, byParts, end);
    });
  }

  /** At the start and at the end: 0, and then the polynomial's derivatives in t. */
  private get slopes(): readonly Float64Array[] {
    return (this.knownSlopes ??= [SLOPES_AT_START, SLOPES_AT_END].map((rows) => {
      const slopes = scratchArray(SIZE + 1);
      slopes.set(apply(rows, this.series), 1);
      return slopes;
    }));
  }
}

/** Adds (re + i im) exp(-decay - i angle) to `sum`. */
export function addDamped(sum: Register, re: number, im: number, decay: number, angle: number): void {
  const size = Math.exp(-decay);
  const cos = size * Math.cos(angle);
  const sin = size * Math.sin(angle);
  sum.re += re * cos + im * sin;
  sum.im += im * cos - re * sin;
}

/** Past exp(-42), a term is under the rounding of the rest. */
export const FADED = 42;
