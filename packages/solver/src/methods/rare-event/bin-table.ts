import { LOG_NEGLIGIBLE, type Bins } from "./bins";

/** The length of a guide table, which starts the search for a bin next to it. About as many as there are bins. */
const GUIDES = 1024;

/** The log of the sum of each bin's mass times exp(exponent). */
export function logTotal({ logMass }: Bins, exponent: (bin: number) => number): number {
  let [top, sum] = [-Infinity, 0];
  for (let bin = 0; bin < logMass.length; bin++) {
    const term = logMass[bin] + exponent(bin);
    if (term > top) {
      sum = sum * Math.exp(top - term) + 1;
      top = term;
    } else if (term > top + LOG_NEGLIGIBLE) sum += Math.exp(term - top);
  }
  return top + Math.log(sum);
}

/** Chances for bins, in proportion to their masses times exp(exponent). */
export class BinTable {
  readonly logTotal: number;
  /** The log of each bin's chance over its mass. */
  readonly logRatio: Float64Array;
  /** The chance of each bin or a later one, and a last 0. */
  readonly tail: Float64Array;
  private readonly guide = new Uint16Array(GUIDES + 1);

  constructor(bins: Bins, exponent: (bin: number) => number) {
    const total = (this.logTotal = logTotal(bins, exponent));
    this.logRatio = bins.size.map((_, bin) => (total > -Infinity ? exponent(bin) - total : -Infinity));
    const count = bins.size.length;
    this.tail = new Float64Array(count + 1);
    for (let bin = count - 1; bin >= 0; bin--)
      this.tail[bin] = this.tail[bin + 1] + Math.exp(bins.logMass[bin] + this.logRatio[bin]);
    for (let guide = GUIDES, bin = 0; guide >= 0; guide--) {
      while (this.tail[bin + 1] >= (guide + 1) / GUIDES) bin++;
      this.guide[guide] = bin;
    }
  }

  /** The bin of a uniform number, among those from `first` on. */
  pick(uniform: number, first: number = 0): number {
    const level = Math.max(uniform * this.tail[first], Number.MIN_VALUE);
    let bin = this.guide[Math.floor(level * GUIDES)];
    while (this.tail[bin + 1] >= level) bin++;
    return bin;
  }
}
