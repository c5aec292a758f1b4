import type { Random } from "../../numerics/random";
import type { Mgf } from "./mgf";
import type { Phases } from "./phases";

export interface Atom {
  readonly value: number;
  readonly mass: number;
}

/** A narrow peak of a density. */
export interface Peak {
  /** The ends of its middle. */
  readonly low: number;
  readonly high: number;
  /** Sizes far into both flanks, between which it holds no surprise. */
  readonly points: readonly number[];
}

/** Thrown by `atoms` in place of a list that would not fit in memory. */
export class TooManyAtoms extends RangeError {}

/** The result, or `otherwise` if it needs such a list. */
export function ifAtomsFit<Result>(compute: () => Result, otherwise: Result): Result {
  try {
    return compute();
  } catch (error) {
    if (error instanceof TooManyAtoms) return otherwise;
    throw error;
  }
}

export type Tail =
  | { readonly kind: "bounded"; readonly max: number }
  /** E exp(rX) is finite for r under `rate`, which may be Infinity. */
  | { readonly kind: "light"; readonly rate: number }
  /** No exponential moment, but every power moment. */
  | { readonly kind: "heavy" }
  /** P(X > x) ~ (x / scale)^-index, times (log x)^logPower where there is one. */
  | { readonly kind: "power"; readonly index: number; readonly scale: number; readonly logPower?: number };

/** The mathematics of a distribution on [0, infinity). Every function takes any real argument. */
export interface Law {
  /** Infinity where there is none. */
  readonly mean: number;
  readonly variance: number;
  readonly tail: Tail;
  /** The total mass of the atoms: exactly 0 for a continuous law, and exactly 1 for a discrete one. */
  readonly atomicMass: number;
  /** The finite points above 0, ascending, where the density jumps or is not smooth. Atoms are not listed. */
  readonly kinks: readonly number[];
  /** The powers a that are not whole numbers, if any, among the leading terms x^a of the cdf at 0. Ascending. */
  readonly originPowers: readonly number[];
  /** The rate, if this is an exponential law under any name. */
  readonly exponentialRate?: number;
  /** The law of the whole claim, if this is one party's part of it under reinsurance. */
  readonly gross?: Law;
  /** The law that a layer was cut from, whose rounding it keeps. */
  readonly uncut?: Law;
  /** For a law made of others, the `narrowPeaksOf` those: its own quantiles may step over them. */
  peaksOfParts?(): readonly Peak[];
  /** The phase-type form, if the law has one of at most `MAX_PHASES` phases. Built on each call. */
  phases?(): Phases | undefined;
  /** The moment generating function, where the law has its own way to it. Ask through `mgfOf`. */
  mgf?(): Mgf;
  /** P(X <= x), to full relative precision when it is small. */
  cdf(x: number): number;
  /** P(X > x), to full relative precision when it is small. */
  survival(x: number): number;
  /** The density of the continuous part. */
  density(x: number): number;
  /**
   * The atoms up to `limit`, ascending. An endless support stops where the remaining mass underflows.
   * Throws a RangeError rather than list more than ten million.
   */
  atoms(limit: number): readonly Atom[];
  /** The least x with cdf(x) >= p. */
  quantile(p: number): number;
  /** The least x with survival(x) <= q: the quantile at 1 - q, without losing a small q. */
  upperQuantile(q: number): number;
  /** E max(X - x, 0), to full relative precision when it is small. */
  stopLoss(x: number): number;
  sample(random: Random): number;
  /** E[g(X); low < X <= high], for a smooth g and a finite `high`. Without it, the density is integrated. */
  partialExpectation?(g: (x: number) => number, low: number, high: number): number;
  /** The mass of the atoms in (low, high]. Needed only of a law that has both atoms and a density. */
  atomicMassBetween?(low: number, high: number): number;
}
