import type { Entry, Spec } from "../../catalog/entry";
import type { Random } from "../../numerics/random";
import type { Law } from "../distributions/law";
import type { HiddenFactor } from "./factor";

/** Draws a number, its score, for each claim of one path after another. */
export interface ScoreSampler {
  /** Draws what the claims of a new path share. Call it before the path's first claim. */
  startPath(): void;
  nextScore(): number;
}

/** Drawing a claim has two steps because the second, through a quantile, is slow and can often be skipped. */
export interface ClaimSampler extends ScoreSampler {
  /** Monotone, and the same on every path. Left out where the score is the claim itself. */
  readonly claimAt?: (score: number) => number;
}

/** How closely a copula ties two claims. */
export interface Association {
  /** Kendall's rank correlation. */
  readonly tau: number;
  /** The limit of P(V <= q | U <= q) as q falls to 0. */
  readonly lowerTail: number;
  /** The limit of P(V > q | U > q) as q rises to 1. */
  readonly upperTail: number;
}

/** A kind of dependence: its catalog entry and its mathematics. */
export interface Family<S extends Spec = Spec> extends Entry<S> {
  /** Roughly how many times longer a claim takes to draw than an independent one. */
  readonly samplingCost: number;
  isIndependent(spec: S): boolean;
  /** Also for the negative dependence that `serial` allows. */
  association(spec: S): Association;
  /** The chance that a claim has the one size that is drawn for all, if that is how the claims are tied. */
  sharedChance?(spec: S): number | undefined;
  /** Need not work where `isIndependent` holds or `sharedChance` is given. */
  factor?(spec: S): HiddenFactor;
  /** Need not work where `isIndependent` holds. */
  sampler(spec: S, law: Law, random: Random): ClaimSampler;
}

/** Why a copula that ties all claims alike has no negative dependence, and what to write instead. */
export function whyNotNegative(serialCopula: string): string {
  return (
    "Negative dependence is possible between two claims, but not among any number of them: " +
    "they cannot all move against each other. " +
    `To set each claim against the one before, use \`serial(${serialCopula})\`.`
  );
}
