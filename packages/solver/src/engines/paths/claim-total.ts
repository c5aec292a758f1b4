import { KahanSum } from "../../numerics/kahan-sum";

/** Scores from -REACH to REACH are cut into bins. The few outside go through the quantile at once. */
const REACH = 32;
/** Finer bins give closer bounds, but each costs two quantiles. */
const BINS_PER_UNIT = 32;
/** Allows for quantiles that are monotone only up to their rounding. */
const MARGIN = 1 + 1e-9;
/** Bounds the memory of a long path. */
const MAX_PENDING = 1024;

function binOf(score: number): number {
  return ((score + REACH) * BINS_PER_UNIT) | 0;
}

/**
 * The total of a path's claims. A copula draws a score, and the quantile that makes it a claim is slow. Most paths stay
 * far from ruin, which a table of the largest claim in each bin of scores is enough to show. So claims wait as scores
 * until the exact total is asked for.
 */
export class ClaimTotal {
  private readonly largestInBin: Float64Array;
  private readonly smallestInBin: Float64Array;
  private readonly pending: Float64Array;
  private pendingCount = 0;
  private pendingBound = 0;
  private readonly known = new KahanSum();

  /** Without `claimAt`, a score is the claim itself. */
  constructor(private readonly claimAt: ((score: number) => number) | undefined) {
    this.largestInBin = new Float64Array(claimAt ? 2 * REACH * BINS_PER_UNIT : 0).fill(-1);
    this.smallestInBin = new Float64Array(this.largestInBin.length);
    this.pending = new Float64Array(claimAt ? MAX_PENDING : 0);
  }

  reset(): void {
    this.pendingCount = this.pendingBound = 0;
    this.known.reset();
  }

  /** Returns an upper bound on the total. */
  add(score: number): number {
    return this.claimAt ? this.addPending(score, this.claimAt) : this.known.add(score);
  }

  private addPending(score: number, claimAt: (score: number) => number): number {
    const { pending, largestInBin } = this;
    pending[this.pendingCount++] = score;
    if (!(Math.abs(score) < REACH - 1) || this.pendingCount === pending.length) return this.exact();
    const bin = binOf(score);
    if (largestInBin[bin] < 0) this.tabulate(bin, claimAt);
    return this.known.value + (this.pendingBound += largestInBin[bin]);
  }

  /** The bin is widened by a hair, since a score may be rounded into it. */
  private tabulate(bin: number, claimAt: (score: number) => number): void {
    const start = bin / BINS_PER_UNIT - REACH;
    const [one, other] = [claimAt(start - REACH * Number.EPSILON), claimAt(start + 1 / BINS_PER_UNIT)];
    this.largestInBin[bin] = Math.max(one, other) * MARGIN;
    this.smallestInBin[bin] = Math.min(one, other) / MARGIN;
  }

  atLeast(): number {
    let bound = 0;
    for (let index = 0; index < this.pendingCount; index++)
      bound += this.smallestInBin[binOf(this.pending[index])];
    return this.known.value + bound;
  }

  exact(): number {
    const { claimAt, known } = this;
    if (claimAt)
      for (let index = 0; index < this.pendingCount; index++) known.add(claimAt(this.pending[index]));
    this.pendingCount = this.pendingBound = 0;
    return known.value;
  }
}
