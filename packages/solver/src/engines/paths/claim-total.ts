import type { ClaimSampler } from "../../laws/dependence";

/** Scores from -REACH to REACH are cut into bins, each with the smallest and largest claim that it can give. */
const REACH = 32;
const BINS_PER_UNIT = 32;
/** Allows for quantiles that are monotone only up to their rounding. */
const SLACK = 1 + 1e-9;
const MAX_PENDING = 1024;

function binOf(score: number): number {
  return ((score + REACH) * BINS_PER_UNIT) | 0;
}

/**
 * The total of a path's claims. Most paths stay far from ruin, which an upper bound from a table is enough to
 * show, so claims wait as scores until the exact total is asked for.
 */
export class ClaimTotal {
  private readonly largestInBin = new Float64Array(2 * REACH * BINS_PER_UNIT).fill(-1);
  private readonly smallestInBin = new Float64Array(this.largestInBin.length);
  private readonly pending = new Float64Array(MAX_PENDING);
  private pendingCount = 0;
  private pendingBound = 0;
  private total = 0;
  private roundoff = 0;

  constructor(private readonly claims: ClaimSampler) {}

  startPath(initial: number): void {
    this.claims.startPath();
    this.pendingCount = this.pendingBound = this.roundoff = 0;
    this.total = initial;
  }

  /** Draws one more claim, and returns an upper bound on the total. */
  addClaim(): number {
    const score = this.claims.nextScore();
    if (!this.claims.claimAt) return this.addKnown(score);
    const { pending, largestInBin } = this;
    pending[this.pendingCount++] = score;
    if (!(Math.abs(score) < REACH - 1) || this.pendingCount === pending.length) return this.exact();
    const bin = binOf(score);
    if (largestInBin[bin] < 0) this.tabulate(bin, this.claims.claimAt);
    this.pendingBound += largestInBin[bin];
    return this.total + this.pendingBound;
  }

  /** The bin is widened by a hair, since a score may be rounded into it. */
  private tabulate(bin: number, claimAt: (score: number) => number): void {
    const start = bin / BINS_PER_UNIT - REACH;
    const [one, other] = [claimAt(start - REACH * Number.EPSILON), claimAt(start + 1 / BINS_PER_UNIT)];
    this.largestInBin[bin] = Math.max(one, other) * SLACK;
    this.smallestInBin[bin] = Math.min(one, other) / SLACK;
  }

  /** A lower bound on the total. */
  atLeast(): number {
    let bound = 0;
    for (let index = 0; index < this.pendingCount; index++)
      bound += this.smallestInBin[binOf(this.pending[index])];
    return this.total + bound;
  }

  /** Draws one more claim in full, for `addKnown`. */
  draw(): number {
    const score = this.claims.nextScore();
    return this.claims.claimAt ? this.claims.claimAt(score) : score;
  }

  /** Adds a claim that was drawn elsewhere, and returns the total. */
  addKnown(claim: number): number {
    this.add(claim);
    return this.total;
  }

  exact(): number {
    const { claimAt } = this.claims;
    if (claimAt)
      for (let index = 0; index < this.pendingCount; index++) this.add(claimAt(this.pending[index]));
    this.pendingCount = this.pendingBound = 0;
    return this.total;
  }

  /** Kahan's summation keeps a tie a tie after any number of claims. */
  private add(claim: number): void {
    const corrected = claim - this.roundoff;
    const sum = this.total + corrected;
    this.roundoff = sum === Infinity ? 0 : sum - this.total - corrected;
    this.total = sum;
  }
}
