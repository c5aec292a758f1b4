// The joint law of some lines' claims and their reinstatement premiums. A stop loss covers only the claims, so under one
// the premiums keep an axis of their own. Elsewhere they are added to the claims, in a single slice.
//
// The law is a sum of slices, each a measure of the premiums times one of the claims. The premiums have a few atoms, and
// between those their shapes are so alike that a dozen span them all, however fine the grid.
import { Convolver } from "../../../numerics/convolution";
import { checkDeadline } from "../../../numerics/deadline";
import { addScaled } from "../../../numerics/small-arrays";
import { GridTooLarge } from "../../grid/limits";
import type { Cutoff } from "../bounds";
import { multiplyBy, type Spectrum } from "../spectrum";

/** A measure of the claims, which may have either sign. */
export interface Claims {
  /** Its transform, over exp(`logScale`). */
  readonly values: Float64Array;
  mass: number;
  /** A bound on the mass of its size. */
  size: number;
}

/** In spans of their axis: one amount, or weights on the whole numbers from 0. */
export type Premiums = number | Float64Array;

export interface Slice extends Claims {
  readonly premiums: Premiums;
}

export interface Joint {
  readonly logScale: number;
  /** The first is that without premiums. */
  readonly slices: readonly Slice[];
  /** The means, without any cap. */
  readonly claims: number;
  readonly premiums: number;
  /** Bounds on what inversions and omissions have done to any probability, and to the means. */
  readonly noise: number;
  readonly meanNoise: number;
}

/** The numbers that the slices of one law may hold: 64 MB. */
const MOST_HELD = 2 ** 23;
export const TOO_MANY_SLICES = "The grid is too large for a stop loss above reinstatement premiums.";

/** What is less likely than this may be left out. Hundreds of such stay under the rounding of an inversion. */
export function negligibleIn({ isDeep }: Pick<Cutoff, "isDeep">): number {
  return isDeep ? 1e-16 : 1e-14;
}

export function weightOf(premiums: Premiums): number {
  return typeof premiums === "number" ? 1 : premiums.reduce((total, weight) => total + Math.abs(weight), 0);
}

/** Slices in the making, each with so many values. */
export class Slices {
  /** The chance of what was left out. */
  leftOut = 0;
  private readonly atoms = new Map<string, Slice>();
  /** Their premiums are orthonormal. */
  private readonly shapes: (Slice & { readonly premiums: Float64Array; readonly weight: number })[] = [];

  constructor(
    private readonly length: number,
    private readonly negligible: number,
  ) {
    this.atomAt(0);
  }

  get all(): Slice[] {
    return [...this.atoms.values(), ...this.shapes];
  }

  /** Whether so much is worth adding. If not, it is counted as left out. */
  counts(chance: number): boolean {
    if (chance > this.negligible) return true;
    this.leftOut += chance;
    return false;
  }

  add(premiums: Premiums, claims: Claims, times: number = 1): void {
    if (typeof premiums === "number") return addClaims(this.atomAt(premiums), claims, times);
    const { shapes } = this;
    const rest = new Float64Array(Math.max(premiums.length, ...shapes.map((one) => one.premiums.length)));
    addScaled(rest.subarray(0, premiums.length), premiums, times);
    const shares = shapes.map(() => 0);
    // A second round of Gram and Schmidt's method takes out what rounding left of the first.
    for (let round = 0; round < 2; round++)
      shapes.forEach(({ premiums: shape }, i) => {
        const share = dot(shape, rest);
        addScaled(rest.subarray(0, shape.length), shape, -share);
        shares[i] += share;
      });
    shapes.forEach((shape, i) => {
      if (this.counts(Math.abs(shares[i]) * shape.weight * claims.size)) addClaims(shape, claims, shares[i]);
    });
    const norm = Math.sqrt(dot(rest, rest));
    if (!this.counts(weightOf(rest) * claims.size)) return;
    const shape = rest.map((weight) => weight / norm);
    shapes.push({ ...this.noClaims(), premiums: shape, weight: weightOf(shape) });
    addClaims(shapes[shapes.length - 1], claims, norm);
  }

  private atomAt(premiums: number): Slice {
    const key = premiums.toPrecision(12);
    if (!this.atoms.has(key)) this.atoms.set(key, { ...this.noClaims(), premiums });
    return this.atoms.get(key) as Slice;
  }

  private noClaims(): Claims {
    if ((this.atoms.size + this.shapes.length) * this.length > MOST_HELD)
      throw new GridTooLarge(TOO_MANY_SLICES);
    return { values: new Float64Array(this.length), mass: 0, size: 0 };
  }
}

function dot(shorter: Float64Array, longer: Float64Array): number {
  let total = 0;
  for (let j = 0; j < shorter.length; j++) total += shorter[j] * longer[j];
  return total;
}

function addClaims(sum: Claims, { values, mass, size }: Claims, times: number): void {
  addScaled(sum.values, values, times);
  sum.mass += times * mass;
  sum.size += Math.abs(times) * size;
}

/** Of claims without any cover. */
export function plainJoint({ logScale, values }: Spectrum, mean: number): Joint {
  const slices = [{ premiums: 0, values, mass: 1, size: 1 }];
  return { logScale, slices, claims: mean, premiums: 0, noise: 0, meanNoise: 0 };
}

/** One amount is shared between the whole numbers around it. */
export function asWeights(premiums: Premiums): Float64Array {
  if (typeof premiums !== "number") return premiums;
  const below = Math.floor(premiums);
  const weights = new Float64Array(below + 2);
  weights.set([below + 1 - premiums, premiums - below], below);
  return weights;
}

export function convolved(one: Float64Array, other: Float64Array): Float64Array {
  const [shorter, longer] = one.length < other.length ? [one, other] : [other, one];
  return new Convolver(shorter, true).apply(longer, one.length + other.length - 1).values;
}

/** Of the sum of two independent amounts. */
export function sumOf(one: Joint, other: Joint, cutoff: Omit<Cutoff, "cap">): Joint {
  const slices = new Slices(one.slices[0].values.length, negligibleIn(cutoff));
  for (const a of one.slices)
    for (const b of other.slices) {
      checkDeadline(cutoff.deadline);
      const size = a.size * b.size;
      if (!slices.counts(size * weightOf(a.premiums) * weightOf(b.premiums))) continue;
      const premiums =
        typeof a.premiums === "number" && typeof b.premiums === "number"
          ? a.premiums + b.premiums
          : convolved(asWeights(a.premiums), asWeights(b.premiums));
      slices.add(premiums, { values: multiplyBy(a.values.slice(), b.values), mass: a.mass * b.mass, size });
    }
  return {
    logScale: one.logScale + other.logScale,
    slices: slices.all,
    claims: one.claims + other.claims,
    premiums: one.premiums + other.premiums,
    noise: one.noise + other.noise + slices.leftOut,
    meanNoise: one.meanNoise + other.meanNoise,
  };
}
