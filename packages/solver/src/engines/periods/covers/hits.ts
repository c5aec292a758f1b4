// The year's total in a layer, hit by hit. A hit ends inside the layer, or goes through it and so cedes the whole limit.
// Given how many there are of each kind, that total is independent of what the insurer keeps outside the layer.
import type { ClaimLaw } from "../../../laws/claim-law";
import { asWholeNumber } from "../../../numerics/common-unit";
import { Convolver } from "../../../numerics/convolution";
import { checkDeadline } from "../../../numerics/deadline";
import { discretise } from "../../grid/discretise";
import { GridTooLarge } from "../../grid/limits";
import type { Cutoff } from "../bounds";
import type { Count, Split } from "../count";
import { negligibleIn } from "./joint";
import { feltWidthOf, type Layer } from "./programme";
import type { Cuts, Year } from "./years";

/** The nodes of a layer's total. */
export interface CededGrid {
  /** It divides the layer's width. */
  readonly span: number;
  /** The total's density is smooth between the multiples of this. */
  readonly unit: number;
  /** Whether all claims lie on the nodes, so that there is nothing to refine. */
  readonly isExact: boolean;
  /** No claim puts more than this into the layer, but with a negligible chance. */
  readonly largest: number;
}

export function refinedBy(grid: CededGrid, factor: number): CededGrid {
  return grid.isExact ? grid : { ...grid, span: grid.span / factor };
}

/** The claims of one line in one year, at one value of its factor. */
export interface LayerClaims extends Pick<Cuts<ClaimLaw>, "under" | "ceded" | "over"> {
  readonly count: Count;
}

/** Undefined where no claim can come. */
export function layerClaimsOf(year: Year, line: number, chosen: number = 0): LayerClaims | undefined {
  const [under, ceded, over] = [year.under, year.ceded, year.over].map(
    (total) => total[line].cases[chosen].batches[0],
  );
  return under && { count: under.count, under: under.law, ceded: ceded.law, over: over.law };
}

/** Masses on the nodes from the `first` on, where so many hits went `through`. */
export interface Piece {
  readonly through: number;
  readonly first: number;
  readonly masses: Float64Array;
  readonly mass: number;
}

/** Given a number of hits. The pieces ascend in `through`. */
export interface AfterHits {
  readonly hits: number;
  /** 0 where it is negligible. */
  readonly chance: number;
  /** The totals under the end. Left out where the `chance` is negligible. */
  readonly open: readonly Piece[];
  /** Those that the last hit took past it. From there on only a sum is needed, which the caller keeps. */
  readonly passed: readonly Piece[];
}

/** Each takes a transform on every grid. With more, a simulation is quicker. */
const MOST_PIECES = 20_000;
export const MOST_NODES = 2 ** 19;
export const TOO_MANY = "A layer with yearly terms is hit too often before it runs out.";
export const TOO_WIDE = "A layer with yearly terms is too wide for a grid that sees its claims.";

/** One claim, on a layer's grid. */
export interface Hit {
  /** That it hits the layer, and that it goes through. */
  readonly chance: number;
  readonly throughChance: number;
  /** Given a hit: the masses of those that end inside, and the chance of the others. */
  readonly inside: Float64Array;
  readonly through: number;
  /** The layer's width, in spans. */
  readonly width: number;
}

export function hitOf(
  { ceded, over }: LayerClaims,
  layer: Layer,
  { span, largest }: CededGrid,
  negligible: number,
): Hit {
  const [felt, chance] = [feltWidthOf(layer), ceded.survival(0)];
  const width = Math.round(felt / span);
  const cells = Math.min(width, Math.ceil(largest / span));
  if (cells > MOST_NODES) throw new GridTooLarge(TOO_WIDE);
  const tail = discretise(ceded, span, cells, negligible);
  const throughChance = tail.length < width ? 0 : Math.max(ceded.survival(felt), over.survival(0));
  const inside = Float64Array.from(
    { length: tail.length + 1 },
    (_, k) => ((k === 0 ? chance : tail[k - 1]) - (tail[k] ?? throughChance)) / (chance || 1),
  );
  return { chance, throughChance, inside, through: throughChance / (chance || 1), width };
}

/** Yields what is known after 0, 1, 2, ... hits. */
export class Hits {
  /** How many nodes any piece can reach. */
  readonly nodes: number;
  readonly split: Split;
  /** The chance of the pieces left out so far. */
  leftOut = 0;
  private readonly end: number;

  /** The totals are followed one by one up to so many spans, which may be Infinity. */
  constructor(
    private readonly hit: Hit,
    count: Count,
    spans: number,
    private readonly cutoff: Omit<Cutoff, "cap">,
  ) {
    const split = count.split?.(hit.chance);
    if (!split) throw new GridTooLarge(TOO_MANY);
    const longest = hit.inside.length - 1;
    this.split = split;
    this.end = asWholeNumber(spans) ?? Math.ceil(spans);
    this.nodes = Math.min(this.end + longest, (split.chances.length - 1) * longest) + 2;
    if (this.nodes > MOST_NODES) throw new GridTooLarge(TOO_WIDE);
  }

  *[Symbol.iterator](): Generator<AfterHits> {
    const { chances } = this.split;
    const orMore = new Float64Array(chances.length + 1);
    for (let n = chances.length - 1; n >= 0; n--) orMore[n] = orMore[n + 1] + chances[n];
    const convolvers: Convolver[] = [];
    let rows: (Float64Array | undefined)[] = [Float64Array.of(1)];
    for (let [hits, pieces] = [0, 0]; hits < chances.length; hits++) {
      checkDeadline(this.cutoff.deadline);
      const [open, passed]: Piece[][] = [[], []];
      rows = rows.map((row, through) => {
        if (!row) return undefined;
        const first = through * this.hit.width;
        const cut = Math.max(0, Math.min(row.length, this.end - first));
        const [under, over] = [
          pieceOf(through, first, row.subarray(0, cut)),
          pieceOf(through, first + cut, row.subarray(cut)),
        ];
        if (this.counts(over, orMore[hits])) passed.push(over);
        if (!this.counts(under, orMore[hits])) return undefined;
        if (this.counts(under, chances[hits])) open.push(under);
        pieces++;
        return under.masses;
      });
      if (pieces > MOST_PIECES) throw new GridTooLarge(TOO_MANY);
      const isLikely = open.length > 0 || this.counts({ mass: 1 }, chances[hits]);
      yield { hits, chance: isLikely ? chances[hits] : 0, open, passed };
      rows = this.afterOneMore(rows.slice(0, rows.findLastIndex(Boolean) + 1), convolvers);
    }
  }

  private counts({ mass }: Pick<Piece, "mass">, chance: number): boolean {
    if (mass * chance > negligibleIn(this.cutoff)) return true;
    this.leftOut += Math.abs(mass * chance);
    return false;
  }

  /** Each row holds the total of the hits inside, for one number that went through. */
  private afterOneMore(
    rows: readonly (Float64Array | undefined)[],
    convolvers: Convolver[],
  ): (Float64Array | undefined)[] {
    const { inside, through } = this.hit;
    return [...rows, undefined].map((row, place) => {
      const fewer = through > 0 ? rows[place - 1] : undefined;
      if (!row && !fewer) return undefined;
      const next = new Float64Array(Math.max(row ? row.length + inside.length - 1 : 0, fewer?.length ?? 0));
      if (row) {
        convolvers[place] ??= new Convolver(inside, true);
        next.set(convolvers[place].apply(row, row.length + inside.length - 1).values);
      }
      if (fewer) for (let k = 0; k < fewer.length; k++) next[k] += through * fewer[k];
      return next;
    });
  }
}

function pieceOf(through: number, first: number, masses: Float64Array): Piece {
  let mass = 0;
  for (let k = 0; k < masses.length; k++) mass += masses[k];
  return { through, first, masses, mass };
}

/** The sum of a piece's masses, each times the value at its node. */
export function weighed({ first, masses }: Pick<Piece, "first" | "masses">, values: Float64Array): number {
  let total = 0;
  for (let k = 0; k < masses.length; k++) total += masses[k] * values[first + k];
  return total;
}
