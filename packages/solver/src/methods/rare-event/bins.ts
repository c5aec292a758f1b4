import { leastDraw } from "../../engines/paths/claim-sizes";
import { justUnder } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions";
import { ifAtomsFit } from "../../laws/distributions/law";
import { firstIndex } from "../../numerics/lists";
import type { Random } from "../../numerics/random";

export type BinnedLaw = Pick<
  Law,
  "cdf" | "survival" | "density" | "quantile" | "upperQuantile" | "atoms" | "atomicMass" | "kinks"
>;

/** The log-odds of the first and last edges, and a size past which finer bins are of no use. */
export interface BinRange {
  readonly from: number;
  readonly to: number;
  readonly limit: number;
}

/** A rank, by both of its tails. */
interface Edge {
  readonly cdf: number;
  readonly survival: number;
}

/** A term this far under the largest, in logs, is lost in the rounding of their sum. */
export const LOG_NEGLIGIBLE = -40;
/** With more atoms than this, they share bins: every tilt costs a pass over the bins. */
const MOST_ATOMS = 2000;
/** The quantiles at a bin's very edges may belong to its neighbours' atoms. */
const INSIDE = 1e-9;
/** Leaves room to add and multiply draws without overflow. */
const LARGEST = 1e290;

const logOdds = ({ cdf, survival }: Edge): number => Math.log(cdf) - Math.log(survival);
/** Bins widen in the far tails, so that some hundreds reach a chance of 1e-295. */
const stepAt = (odds: number): number => 0.1 + Math.abs(odds) / 200;

function atomsUpTo(law: BinnedLaw, limit: number): number[] {
  if (law.atomicMass === 0) return [];
  const atoms = ifAtomsFit(() => law.atoms(Math.min(limit, law.upperQuantile(1e-300))), []);
  return atoms.length > MOST_ATOMS ? [] : atoms.map(({ value }) => value);
}

function edgesOf(law: BinnedLaw, { from, to, limit }: BinRange, cuts: readonly number[]): Edge[] {
  const atOdds = (odds: number): Edge => ({
    cdf: 1 / (1 + Math.exp(-odds)),
    survival: 1 / (1 + Math.exp(odds)),
  });
  const edges = [...cuts, ...atomsUpTo(law, limit)]
    .flatMap((x) => [justUnder(x), x])
    .map((x) => ({ cdf: law.cdf(x), survival: law.survival(x) }));
  for (let odds = 0; odds > from; odds -= stepAt(odds)) edges.push(atOdds(odds));
  const beyond = limit < Infinity ? law.survival(limit) : 0;
  for (let odds = 0; odds < to && atOdds(odds).survival >= beyond;)
    edges.push(atOdds((odds += stepAt(odds))));
  const inner = edges
    .filter((edge) => Math.abs(logOdds(edge)) < Infinity)
    .sort((a, b) => logOdds(a) - logOdds(b))
    .filter((edge, i, all) => i === 0 || logOdds(edge) - logOdds(all[i - 1]) > 1e-11);
  return [{ cdf: 0, survival: 1 }, ...inner, { cdf: 1, survival: 0 }];
}

/**
 * A law cut by rank into bins, in ascending order. A proposal changes only the chances of the bins, and draws from the
 * law itself inside one. Its likelihood ratio is thus exact, however coarse the bins.
 */
export class Bins {
  readonly logMass: Float64Array;
  /** A typical value of each bin, on which a tilt acts. */
  readonly size: Float64Array;
  private readonly edges: readonly Edge[];
  private readonly low: Float64Array;
  private readonly width: Float64Array;
  /** Bounds on the density. The ceiling is 0 where it is not smooth enough to have them. */
  private readonly floor: Float64Array;
  private readonly ceiling: Float64Array;
  private readonly least: number;

  /** No bin has values on both sides of one of the `cuts`. */
  constructor(
    readonly law: BinnedLaw,
    range: BinRange,
    cuts: readonly number[] = [],
  ) {
    this.edges = edgesOf(law, range, cuts);
    const count = this.edges.length - 1;
    [this.logMass, this.size, this.low, this.width, this.floor, this.ceiling] = Array.from(
      { length: 6 },
      () => new Float64Array(count),
    );
    this.least = leastDraw(law);
    for (let bin = 0; bin < count; bin++) this.describe(bin, bin === 0 || bin === count - 1);
  }

  /** By rejection where the density has bounds, which is quicker than a quantile. */
  draw(bin: number, random: Random): number {
    const ceiling = this.ceiling[bin];
    if (ceiling === 0) return this.width[bin] === 0 ? this.size[bin] : this.valueAt(bin, random.uniform());
    for (;;) {
      const x = this.low[bin] + this.width[bin] * random.uniform();
      const height = ceiling * random.uniform();
      if (height <= this.floor[bin] || height <= this.law.density(x)) return x;
    }
  }

  /** log E exp(slope * min(size, cap)), over the bins from `first` to just before `end`. */
  logMoment(slope: number, cap: number, first: number = 0, end: number = this.size.length): number {
    const { logMass, size } = this;
    let top = -Infinity;
    for (let bin = first; bin < end; bin++)
      top = Math.max(top, logMass[bin] + slope * Math.min(size[bin], cap));
    let sum = 0;
    for (let bin = first; bin < end; bin++) {
      const term = logMass[bin] + slope * Math.min(size[bin], cap) - top;
      if (term > LOG_NEGLIGIBLE) sum += Math.exp(term);
    }
    return top + Math.log(sum);
  }

  /** The first bin whose typical value is over `x`. */
  firstOver(x: number): number {
    return firstIndex(this.size.length, (bin) => this.size[bin] > x);
  }

  private massOf(bin: number): number {
    const [start, end] = [this.edges[bin], this.edges[bin + 1]];
    return Math.max(end.cdf <= 0.5 ? end.cdf - start.cdf : start.survival - end.survival, 0);
  }

  private valueAt(bin: number, share: number): number {
    const end = this.edges[bin + 1];
    const value =
      end.cdf <= 0.5
        ? this.law.quantile(this.edges[bin].cdf + share * this.massOf(bin))
        : this.law.upperQuantile(end.survival + (1 - share) * this.massOf(bin));
    return Math.min(Math.max(value, this.least), LARGEST);
  }

  private describe(bin: number, isOuter: boolean): void {
    const { law } = this;
    const mass = this.massOf(bin);
    const inside = law.atomicMass > 0 ? INSIDE : 0;
    this.logMass[bin] = Math.log(mass);
    this.size[bin] = Math.max(this.valueAt(bin, 0.5), bin > 0 ? this.size[bin - 1] : 0);
    this.width[bin] = Infinity;
    if (isOuter) return;
    const [low, high] = [this.valueAt(bin, inside), this.valueAt(bin, 1 - inside)];
    [this.low[bin], this.width[bin]] = [low, high - low];
    if (law.atomicMass === 1 || law.kinks.some((kink) => low <= kink && kink <= high)) return;
    // Where Simpson's rule gives the mass, the density is a parabola to well within the margin of its bounds.
    const heights = [low, (low + high) / 2, high].map((x) => law.density(x));
    const simpson = ((high - low) * (heights[0] + 4 * heights[1] + heights[2])) / 6;
    const bend = Math.abs(heights[0] + heights[2] - 2 * heights[1]) / 8 + 0.01 * heights[1];
    if (!(Math.abs(simpson / mass - 1) < 1e-5)) return;
    this.floor[bin] = Math.min(...heights) - bend;
    this.ceiling[bin] = Math.max(...heights) + bend;
  }
}
