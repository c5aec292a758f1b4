import type { Expression } from "../laws/time/expression";
import type { Arrivals } from "../model/arrivals";
import type { Claims } from "../model/claims";
import type { Premium } from "../model/premium";
import type { Treaty } from "../model/reinsurance";
import type { RiskModel } from "../model/risk-model";

/** A premium less the cost of cover, where no expression gives that. Only ceding makes one. */
export interface NetPremium {
  readonly kind: "net";
  readonly gross: { readonly premium: Premium; readonly arrivals: Arrivals; readonly claims: Claims };
  readonly treaty: Treaty;
}

/** A premium on the clock of the expected number of claims. Only the change of clock makes one. */
export interface OperationalPremium {
  readonly kind: "operational";
  /** The premium, the Poisson rate and the longest horizon, all in real time. */
  readonly premium: Exclude<Premium, { readonly kind: "loading" }> | NetPremium;
  readonly rate: Expression;
  readonly horizon: number;
}

/** A model without its capital, which belongs to a cell, since one pass serves many. Its premium may be priced. */
export interface Book extends Omit<RiskModel, "capital" | "premium"> {
  readonly premium: Premium | NetPremium | OperationalPremium;
}

/**
 * What engines and methods see: the retained claims, and the premium net of the cover (`incomeOf` prices a loading). Any setting that
 * is added to `RiskModel` is carried along.
 */
export interface Process extends Book {
  readonly reinsurance?: never;
}

export interface NetModel extends Process {
  readonly capital: number;
}
