// What the insurer pays for a layer's hits, and the moments of that given their number.
import { outsideLayer } from "../../../laws/retained/treaty";
import { TIE } from "../../../numerics/common-unit";
import { weighed, type AfterHits, type CededGrid, type Hit, type Piece } from "./hits";
import { reinstatedAt, type Layer } from "./programme";

export interface PricedLayer {
  readonly layer: Layer;
  /** The initial premium. */
  readonly premium: number;
  readonly grid: CededGrid;
}

/** What the insurer keeps of the total at each node and is charged for it, and the same for each unit past the last break. */
export interface Costs {
  readonly kept: Float64Array;
  readonly charged: Float64Array;
  readonly keptSlope: number;
  readonly chargedSlope: number;
}

export function costsOf({ layer, premium, grid }: PricedLayer, nodes: number): Costs {
  const totals = Float64Array.from({ length: nodes }, (_, k) => k * grid.span);
  const charged = totals.map((total) => premium && premium * reinstatedAt(layer, total));
  // Where the premiums stand still they are an atom, which rounding must not split.
  for (let k = 1; k < nodes; k++)
    if (charged[k] - charged[k - 1] <= TIE * (premium + charged[k])) charged[k] = charged[k - 1];
  return {
    kept: totals.map((total) => outsideLayer(total, layer.paid.from, layer.paid.width)),
    charged,
    keptSlope: layer.paid.width < Infinity ? 1 : 0,
    chargedSlope: premium * (layer.reinstated.find(({ width }) => width === Infinity)?.rate ?? 0),
  };
}

/** Over some outcomes: their chance, the first two moments of what is kept, and the first of what is charged. */
export interface Sums {
  mass: number;
  kept: number;
  squares: number;
  charged: number;
}

export interface MeanAndVariance {
  readonly mean: number;
  readonly variance: number;
}

export class Tally {
  /** Of the totals that have passed the end. */
  readonly past: Sums = { mass: 0, kept: 0, squares: 0, charged: 0 };
  private readonly ofHit: Sums;
  private readonly squares: Float64Array;

  /** Where `over` is given, each hit that goes through adds such an amount to what is kept. */
  constructor(
    { inside, through, width }: Hit,
    span: number,
    private readonly costs: Costs,
    private readonly over: MeanAndVariance = { mean: 0, variance: 0 },
  ) {
    const { keptSlope, chargedSlope } = costs;
    const sizes = inside.map((_, k) => k * span);
    const [mean, square] = [sizes, sizes.map((size) => size * size)].map((values) =>
      weighed({ first: 0, masses: inside }, values),
    );
    const ofThrough = keptSlope * width * span + over.mean;
    this.ofHit = {
      mass: 1,
      kept: keptSlope * mean + through * ofThrough,
      squares: keptSlope * square + through * (ofThrough ** 2 + over.variance),
      charged: chargedSlope * (mean + through * width * span),
    };
    this.squares = costs.kept.map((kept) => kept * kept);
  }

  /** The sums given 0, 1, 2, ... hits in turn. */
  next({ open, passed }: AfterHits): Sums {
    const { past, ofHit } = this;
    past.squares += 2 * past.kept * ofHit.kept + past.mass * ofHit.squares;
    past.kept += past.mass * ofHit.kept;
    past.charged += past.mass * ofHit.charged;
    for (const piece of passed) this.add(piece, past);
    const all = { ...past };
    for (const piece of open) this.add(piece, all);
    return all;
  }

  private add(piece: Piece, sums: Sums): void {
    const { mass, through } = piece;
    const [kept, over] = [weighed(piece, this.costs.kept), through * this.over.mean];
    sums.mass += mass;
    sums.kept += kept + mass * over;
    sums.squares +=
      weighed(piece, this.squares) + 2 * kept * over + mass * (over ** 2 + through * this.over.variance);
    sums.charged += weighed(piece, this.costs.charged);
  }
}
