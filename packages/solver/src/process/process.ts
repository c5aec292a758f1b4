import type { Expression } from "../laws/time/expression";
import type { Arrivals } from "../model/arrivals";
import type { Claims } from "../model/claims";
import type { Premium } from "../model/premium";
import type { GrossModel } from "../model/risk-model";
import type { RuinCheck } from "../model/ruin-check";
import type { Covered } from "./covers";

/** A premium, with the claims that a loading would follow. */
export interface Price {
  readonly premium: Premium;
  readonly arrivals: Arrivals;
  readonly claims: Claims;
}

/** Premiums less the costs of cover, where no expression gives that. Only ceding and joining lines make one. */
export interface NetPremium {
  readonly kind: "net";
  readonly received: readonly Price[];
  readonly paid: readonly Price[];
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
export interface Book extends Omit<GrossModel, "capital" | "premium" | "pricedOn"> {
  readonly premium: Premium | NetPremium | OperationalPremium;
}

/**
 * What engines and methods see: the retained claims, and the premium net of the cover (`incomeOf` prices a loading). Any setting that
 * is added to `RiskModel` is carried along. A company's lines are in its claims: read them with `linesOf`.
 * Under `covers`, the claims are those that come to them.
 */
export interface Process extends Book, Covered {
  readonly reinsurance?: never;
  /** The scenario's. The surplus is watched all the time when it is left out. */
  readonly ruinCheck?: RuinCheck;
}

export interface NetModel extends Process {
  readonly capital: number;
}
