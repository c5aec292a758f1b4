import type { Distribution } from "../distributions/spec";
import type { Observations } from "./observations";

export interface Maximum {
  /** In money, and before any conditioning. */
  readonly distribution: Distribution;
  /** The law given a claim of at least the threshold, where it has a form that needs no `truncated`. */
  readonly conditional?: Distribution;
  /** The log-likelihood over the number of exact values, in units of their mean. */
  readonly score: number;
}

export interface NoMaximum {
  /** Where the likelihood keeps rising, as in "`shape` falls to 0". Absent where doubles give out first. */
  readonly drift?: string;
  /** The fit that it tends to, if that has a name. */
  readonly limit?: Maximum;
}

export type Estimation = Maximum | NoMaximum;

/** A maximum must beat the limits of the family by this much for each size, or it is rounding on the way to one. */
export const MARGIN = 1e-9;

export const OUT_OF_REACH: NoMaximum = {};

/** Maximum likelihood for one family. */
export interface Estimator {
  /** How many parameters are estimated. */
  parameters(above: number): number;
  /** Whether the density at 0 is positive and finite, whatever the parameters. */
  readonly allowsZero?: boolean;
  /** The side of 1 on which all its sizes lie, for a family without a scale. */
  readonly side?: "over" | "under";
  /** The exact sizes are not all equal. */
  estimate(data: Observations): Estimation;
}

export function isMaximum(estimation: Estimation): estimation is Maximum {
  return "score" in estimation;
}
