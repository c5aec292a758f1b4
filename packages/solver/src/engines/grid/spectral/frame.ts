import { scratchArray } from "../../../numerics/small-arrays";
/** P(claim > j spans) for j = 0, 1, ... Missing entries are 0. */
export type ClaimTail = Float64Array;

/** How a pass keeps its rounding small against the probabilities that matter. */
export interface Frame {
  /**
   * Entry j is weighted by exp(tilt j). A tilt above 0 resolves small probabilities of ruin.
   * One under 0 resolves small probabilities of survival, which are then carried in place of those of ruin.
   */
  readonly tilt: number;
  /** The noise to aim for, as a share of the largest weighted entry. */
  readonly precision: number;
  readonly deadline: number;
}

/** The carried probability, of ruin or of survival as the tilt says, at surplus 0, 1, 2, ... spans. */
export interface Profile {
  readonly values: Float64Array;
  /** Rounding and wrap-around have moved entry j by at most noise exp(-tilt j). */
  readonly noise: number;
  /** Entry j is at most ceiling exp(-tilt j). */
  readonly ceiling: number;
}

export function carriesSurvival(frame: Pick<Frame, "tilt">): boolean {
  return frame.tilt < 0;
}

export function survivalOf(value: number, frame: Frame): number {
  return carriesSurvival(frame) ? value : 1 - value;
}

/** No ruin is left to happen at the horizon. */
export function profileAtHorizon(count: number, frame: Frame): Profile {
  return { values: scratchArray(count).fill(carriesSurvival(frame) ? 1 : 0), noise: 0, ceiling: 1 };
}

/** exp overflows from 709 on. */
const SAFE_EXPONENT = 600;
/** A weight that is built by multiplying gathers rounding, so it is computed afresh this often. */
const RESYNC_EVERY = 32;

/** values[j] exp(rate j), also where the weight alone would overflow. */
export function weighted(
  values: Float64Array,
  rate: number,
  result: Float64Array = new Float64Array(values.length),
): Float64Array {
  const ratio = Math.exp(rate);
  let weight = 1;
  for (let j = 0; j < values.length; j++) {
    if (rate * j > SAFE_EXPONENT) {
      result[j] = Math.sign(values[j]) * Math.exp(Math.log(Math.abs(values[j])) + rate * j);
      continue;
    }
    weight = j % RESYNC_EVERY === 0 ? Math.exp(rate * j) : weight * ratio;
    result[j] = values[j] * weight;
  }
  return result;
}

/** For weighted values that are read once. The search for a tilt would otherwise allocate an array at each try. */
let spare = new Float64Array(0);

function weightedInSpare(values: Float64Array, rate: number): Float64Array {
  if (spare.length < values.length) spare = new Float64Array(values.length);
  return weighted(values, rate, spare);
}

export function largestWeighted(values: Float64Array, tilt: number, floor: number = 0): number {
  const terms = weightedInSpare(values, tilt);
  let largest = floor;
  for (let j = 0; j < values.length; j++) largest = Math.max(largest, terms[j]);
  return largest;
}

/** E exp(tilt claim) - 1. */
export function tiltedExcess(claims: ClaimTail, tilt: number): number {
  if (tilt === 0) return 0;
  const terms = weightedInSpare(claims, tilt);
  let total = 0;
  for (let j = 0; j < claims.length; j++) total += terms[j];
  return Math.expm1(tilt) * total;
}
