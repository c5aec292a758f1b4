import {
  apply,
  CHEBYSHEV_DEGREE,
  chebyshevPoints,
  NODES,
  seriesThrough,
  sumSeries,
  type Matrix,
} from "./chebyshev";
import { lazy } from "./lazy";
import { gaussLegendre } from "./quadrature";

/** From Chebyshev coefficients to the means of the polynomial from -1 to each node. */
const toMeans = lazy((): Matrix => {
  const { nodes, weights } = gaussLegendre(CHEBYSHEV_DEGREE / 2 + 1);
  return NODES.map((x) =>
    NODES.map((_, k) =>
      nodes.reduce((sum, u, i) => sum + weights[i] * Math.cos(k * Math.acos((x + 1) * u - 1)), 0),
    ),
  );
});

/** The integral of a function that is not negative, from `start` to any point up to `end`, by one polynomial. */
export class RunningIntegral {
  readonly total: number;
  /** The largest value of the function that was seen. */
  readonly height: number;
  /** About how far the polynomial is from the function. */
  readonly misfit: number;
  private readonly values: readonly number[];
  /** The running mean rather than the integral, which would lose its digits near `start`. */
  private readonly means: readonly number[];
  private readonly scale: number;

  constructor(
    f: (x: number) => number,
    readonly start: number,
    readonly end: number,
  ) {
    const samples = chebyshevPoints(start, end).map((x) => f(x));
    this.height = Math.max(...samples);
    this.values = seriesThrough(samples);
    this.means = seriesThrough(apply(toMeans(), this.values));
    this.misfit = Math.max(...this.values.slice(-3).map(Math.abs));
    this.scale = 2 / (end - start);
    this.total = Math.max(0, (end - start) * sumSeries(this.means, 1));
  }

  upTo(x: number): number {
    const width = x - this.start;
    return Math.min(Math.max(width * sumSeries(this.means, width * this.scale - 1), 0), this.total);
  }

  /** Where the integral reaches an amount: Newton's method, kept inside a bracket. */
  reach(amount: number): number {
    let [low, high] = [0, this.end - this.start];
    if (amount <= 0) return this.start;
    if (amount >= this.total) return this.end;
    let width = (high * amount) / this.total;
    for (let step = 0; step < 200; step++) {
      const x = width * this.scale - 1;
      const excess = width * sumSeries(this.means, x) - amount;
      if (Math.abs(excess) <= 2 * Number.EPSILON * amount) break;
      if (excess > 0) high = width;
      else low = width;
      const guess = width - excess / sumSeries(this.values, x);
      if (Math.abs(guess - width) <= 4 * Number.EPSILON * (this.start + width)) break;
      width = low < guess && guess < high ? guess : (low + high) / 2;
      if (high - low <= 4 * Number.EPSILON * (this.start + high)) break;
    }
    return Math.min(this.start + width, this.end);
  }
}
