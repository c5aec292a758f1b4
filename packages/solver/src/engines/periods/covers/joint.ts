// The joint law of some lines' claims and their reinstatement premiums. A stop loss covers only the claims, so under one
// the premiums keep an axis of their own, which is short. Elsewhere they are added to the claims, in a single slice.
import { checkDeadline } from "../../../numerics/deadline";
import { GridTooLarge } from "../../grid/limits";
import type { Spectrum } from "../spectrum";

export interface Slice {
  /** The chance of its premiums. */
  mass: number;
  /** The transform of the claims that come with them, over exp(`logScale`). */
  readonly values: Float64Array;
}

export interface Joint {
  readonly logScale: number;
  /** By their premiums, in spans. */
  readonly slices: ReadonlyMap<number, Slice>;
  /** The means, without any cap. */
  readonly claims: number;
  readonly premiums: number;
  /** Bounds on what inversions and omissions have done to any probability, and to the means. */
  readonly noise: number;
  readonly meanNoise: number;
}

/** The numbers that the slices of one law may hold: 48 MB. */
const MOST_HELD = 6 * 2 ** 20;
export const TOO_MANY_SLICES = "The grid is too large for a stop loss above reinstatement premiums.";

/** Slices in the making, each with so many values. */
export class Slices extends Map<number, Slice> {
  constructor(private readonly length: number) {
    super();
  }

  at(premiums: number): Slice {
    let slice = this.get(premiums);
    if (slice) return slice;
    if (this.size > 0 && (this.size + 1) * this.length > MOST_HELD) throw new GridTooLarge(TOO_MANY_SLICES);
    this.set(premiums, (slice = { mass: 0, values: new Float64Array(this.length) }));
    return slice;
  }
}

/** Of claims without any cover. */
export function plainJoint({ logScale, values }: Spectrum, mean: number): Joint {
  const slices = new Map([[0, { mass: 1, values }]]);
  return { logScale, slices, claims: mean, premiums: 0, noise: 0, meanNoise: 0 };
}

/** Adds a times b to `sum`. All hold real and imaginary parts in turn. */
export function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let k = 0; k < sum.length; k += 2) {
    sum[k] += a[k] * b[k] - a[k + 1] * b[k + 1];
    sum[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
  }
}

export function multiplyBy(values: Float64Array, factor: Float64Array): Float64Array {
  for (let k = 0; k < values.length; k += 2) {
    const real = values[k] * factor[k] - values[k + 1] * factor[k + 1];
    values[k + 1] = values[k] * factor[k + 1] + values[k + 1] * factor[k];
    values[k] = real;
  }
  return values;
}

/** A pair of slices that is less likely than this is left out. Thousands of them stay under the rounding of an inversion. */
const NEGLIGIBLE_PAIR = 1e-17;

/** Of the sum of two independent amounts. */
export function sumOf(one: Joint, other: Joint, deadline: number): Joint {
  const [{ values }] = one.slices.values();
  const slices = new Slices(values.length);
  let noise = one.noise + other.noise;
  slices.at(0);
  for (const [i, a] of one.slices) {
    checkDeadline(deadline);
    for (const [j, b] of other.slices) {
      const mass = a.mass * b.mass;
      if (Math.abs(mass) < NEGLIGIBLE_PAIR) {
        noise += Math.abs(mass);
        continue;
      }
      const slice = slices.at(i + j);
      slice.mass += mass;
      addProduct(slice.values, a.values, b.values);
    }
  }
  return {
    logScale: one.logScale + other.logScale,
    slices,
    claims: one.claims + other.claims,
    premiums: one.premiums + other.premiums,
    noise,
    meanNoise: one.meanNoise + other.meanNoise,
  };
}
