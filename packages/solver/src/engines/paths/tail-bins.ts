// Reads a group of lines' mean in the tail of the total from paths that were sorted into bins by their total.
//
// With w the weight of a path in the tail and m the group's mean where the total is at the value at risk, the part is
// m + E[(X - m) w] / chance. An error in the threshold moves that only to second order, so the variance of (X - m) w holds
// the threshold's uncertainty too.
import type { TailSplit } from "../../answers/tail-split";
import { TIE } from "../../numerics/common-unit";
import { distinctAscending } from "../../numerics/lists";
import type { Integral } from "../../numerics/quadrature";
import { UNSEEN_PATHS, Z } from "./proportion";
import type { Tally } from "./tally";

export interface Bins {
  readonly groups: TailSplit["groups"];
  /** The upper ends of all bins but the last, ascending. A first run, which is to find them, has none. */
  readonly edges?: readonly number[];
}

/** Between two totals of the first run. What a bin hides is then under a thousandth of the spread of a part. */
const BINS_IN_A_GAP = 8;

/** A tally has a row for each bin, and a last one for what is above the cap. In it are a count, and each group's sum and sum of squares. */
export function rowLength({ groups }: Bins): number {
  return 1 + 2 * groups.length;
}

export function sumCount(input: Bins): number {
  return input.edges ? (input.edges.length + 2) * rowLength(input) : 0;
}

/** Any atom that matters is among the totals, so each of them has a bin to itself. */
export function edgesAround(sampled: readonly number[]): number[] {
  const totals = distinctAscending(sampled);
  const between = totals
    .slice(1)
    .flatMap((total, k) =>
      Array.from(
        { length: BINS_IN_A_GAP - 1 },
        (_, part) => total - ((total - totals[k]) * (part + 1)) / BINS_IN_A_GAP,
      ),
    );
  const isApart = (edge: number): boolean => totals.every((total) => Math.abs(edge - total) > TIE * total);
  return distinctAscending([
    ...between.filter(isApart),
    ...totals.flatMap((total) => [total * (1 - TIE) - Number.MIN_VALUE, total * (1 + TIE)]),
  ]);
}

interface Sums {
  readonly count: number;
  readonly sum: number;
  readonly squares: number;
}

function squaresAbout(centre: number, { count, sum, squares }: Sums): number {
  return Math.max(0, squares - 2 * centre * sum + centre * centre * count);
}

/** What a tally says of one group. */
export class GroupTally {
  private readonly bins: number;

  constructor(
    private readonly input: Bins,
    private readonly tally: Tally,
    private readonly group: number,
  ) {
    this.bins = (input.edges?.length ?? 0) + 1;
  }

  /** The bin of the path with so many above it. */
  binAt(rank: number): number {
    let bin = this.bins - 1;
    for (let seen = 0; bin > 0 && (seen += this.over(bin, bin + 1).count) <= rank;) bin--;
    return bin;
  }

  /** `largest` is about the most that the group can have on a path of a kind that was not seen. */
  part(chance: number, largest: number): Integral {
    const { paths } = this.tally;
    const hits = chance * paths;
    const bin = this.binAt(hits);
    const [above, at] = [this.over(bin + 1, this.bins), this.over(bin, bin + 1)];
    const share = (hits - above.count) / at.count;
    const inTail = above.sum + share * at.sum;
    // At the edge of an atom, the group's mean differs between the two sides of the value at risk.
    const reach = Z * Math.sqrt(hits * (1 - chance));
    const sides = [
      this.over(bin, this.binAt(hits - reach) + 1),
      this.over(this.binAt(hits + reach), bin + 1),
    ];
    const spreads = sides.map(({ count, sum }) => {
      const centre = sum / count;
      const squares = squaresAbout(centre, above) + share ** 2 * squaresAbout(centre, at);
      return Math.sqrt(Math.max(0, squares - (inTail - centre * hits) ** 2 / paths));
    });
    // The paths of one bin share the tail alike, which is right only if their totals are equal.
    const hidden = this.isOneTotal(bin)
      ? 0
      : Math.sqrt(share * (1 - share) * at.count * squaresAbout(at.sum / at.count, at));
    const overCap = this.over(this.bins, this.bins + 1);
    const noise = Math.max(...spreads) + Math.sqrt(squaresAbout(overCap.sum / paths, overCap));
    const value = (inTail + overCap.sum) / hits;
    return { value, error: (Z * noise + hidden + UNSEEN_PATHS * largest) / hits + TIE * value };
  }

  private isOneTotal(bin: number): boolean {
    const { edges = [] } = this.input;
    return edges[bin] - edges[bin - 1] <= 3 * TIE * edges[bin] + Number.MIN_VALUE;
  }

  private over(from: number, to: number): Sums {
    const column = (offset: number): number => {
      let total = 0;
      for (let row = from; row < to; row++) total += this.tally.sums[row * rowLength(this.input) + offset];
      return total;
    };
    return { count: column(0), sum: column(1 + 2 * this.group), squares: column(2 + 2 * this.group) };
  }
}
