// What n claims in a row do to a total that stands some spans under its barrier.
import { scratchArray } from "../../numerics/small-arrays";
import { convolve, type Taps } from "../../numerics/sparse-convolution";
import type { Sizes } from "../ladder/sizes";

/** Far over the rounding of a size, in spans. */
const EDGE = 1e-7;

/** The n-th of the claims that are above 0. */
export interface NthClaim {
  /** The law of the sum of the claims up to it. */
  readonly total: Float64Array;
  /** By the spans that are left before the first: the chance that it is the one to pass the barrier. */
  readonly passes: Float64Array;
  /** The same, times the spans by which it does. */
  readonly excess: Float64Array;
}

export class ClaimsInARow {
  readonly chanceAboveZero: number;
  /** Claims over so many spans are left out, unless they are over all the funds. */
  readonly reach: number;
  /** For one claim of any size: the chance that it is left out, and its mean on that event. */
  readonly ignored: { readonly chance: number; readonly amount: number };
  private readonly taps: Taps;
  private readonly known: NthClaim[];

  /** For a barrier under `points` spans. A `negligible` chance, and that share of the mean, may be `ignored`. */
  constructor(
    sizes: Sizes,
    span: number,
    private readonly points: number,
    negligible: number,
  ) {
    // Claims within the funds are whole spans, so any that is over this size is over so many spans.
    const sizeOver = (spans: number): number => (spans + EDGE) * span;
    const beyond = (spans: number): { chance: number; amount: number } => {
      const chance = sizes.survival(sizeOver(spans));
      return { chance, amount: chance && sizes.stopLoss(sizeOver(spans)) + chance * sizeOver(spans) };
    };
    let [reach, far] = [1, beyond(Math.min(1, points - 1))];
    while (reach < points - 1 && !(far.chance <= negligible && far.amount <= negligible * sizes.mean))
      far = beyond(Math.min((reach *= 2), points - 1));
    const isWhole = reach >= points - 1;
    const chance = (this.chanceAboveZero = sizes.survival(0));
    const atoms = sizes
      .atoms(sizeOver(Math.min(reach, points - 1)))
      .filter(({ value, mass }) => value > 0 && mass > 0);
    this.taps = {
      offsets: atoms.map(({ value }) => Math.round(value / span)),
      weights: atoms.map(({ mass }) => mass / chance),
    };
    this.reach = isWhole && far.chance > 0 ? points : (this.taps.offsets.at(-1) ?? 0);
    this.ignored = isWhole ? { chance: 0, amount: 0 } : far;

    const total = new Float64Array(this.reach + 1);
    this.taps.offsets.forEach((offset, k) => (total[offset] += this.taps.weights[k]));
    const [passes, excess] = [new Float64Array(this.reach), new Float64Array(this.reach)];
    let [over, by] = isWhole
      ? [far.chance / chance, (far.amount / span - this.reach * far.chance) / chance]
      : [0, 0];
    for (let left = this.reach - 1; left >= 0; left--) {
      passes[left] = over += total[left + 1];
      excess[left] = by += over;
    }
    this.known = [{ total, passes, excess }];
  }

  /** From 1 on. */
  nth(n: number): NthClaim {
    while (this.known.length < n) {
      const next = (values: Float64Array): Float64Array =>
        convolve(values, this.taps, Math.min(this.points, values.length + this.reach)).slice();
      const { total, passes, excess } = this.known[this.known.length - 1];
      this.known.push({ total: next(total), passes: next(passes), excess: next(excess) });
    }
    return this.known[n - 1];
  }

  /** The law of the total of n claims with the n-th of these chances, without terms of a `negligible` sum. */
  compound(chances: readonly number[], negligible: number): Taps {
    const law = scratchArray(chances.length > 1 ? this.nth(chances.length - 1).total.length : 1);
    law[0] = chances[0];
    for (let n = 1; n < chances.length; n++) {
      const { total } = this.nth(n);
      for (let j = 0; j < total.length && j < law.length; j++) law[j] += chances[n] * total[j];
    }
    const [offsets, weights]: number[][] = [[], []];
    for (let j = 0; j < law.length; j++) {
      if (!(law[j] > negligible / law.length)) continue;
      offsets.push(j);
      weights.push(law[j]);
    }
    return { offsets, weights };
  }
}
