import { lineOf } from "../laws/time/line";
import { steadyValue } from "../laws/time/varying";
import type { RiskModel } from "../model/risk-model";
import { steadyClaimsRate } from "./expected-claims";
import { grossIncome } from "./gross-income";
import { operationalIncome } from "./operational-income";
import { steadyIncome, type PiecewiseIncome } from "./piecewise-income";
import { netIncome } from "./reinsurance/net-income";

/** A stretch of time [start, end) on which the income is continuous and, inside it, smooth. */
export interface IncomePiece {
  readonly start: number;
  readonly end: number;
  /** The income at `start`, after any jump there. */
  readonly from: number;
  /** The income just before `end`. */
  readonly to: number;
  readonly shape: "flat" | "linear" | "curved";
}

/** The premium received from time 0 up to a horizon, without the capital: non-decreasing and right-continuous. */
export interface Income {
  /**
   * They tile [0, horizon], and only a horizon of 0 has an empty one. The income jumps where one's `to` is under
   * the next one's `from`, at time 0 if the first `from` is above 0, and at the horizon if `at` is above the last `to`.
   */
  readonly pieces: readonly IncomePiece[];
  at(time: number): number;
  /**
   * What can pay a claim that falls on a set date. On a jump, give or take rounding, it is what h(t) says there:
   * `floor(t)` has come in by a year end, and `ceil(t)` comes just after it.
   */
  onDate(time: number): number;
  /** The first time at which the income is at least `amount`, or Infinity if that is past the horizon. */
  timeToReach(amount: number): number;
  /** The time from which the income is more than `amount`, or Infinity if that is past the horizon. */
  timeToExceed(amount: number): number;
  /** The same income, with its pieces also cut at the given ascending times. */
  cutAt(times: readonly number[]): Income;
}

type Model = Omit<RiskModel, "capital">;

/** For a model that passes its checks. The horizon may be Infinity only where the premium rate is constant. */
export function incomeOf(model: Model, horizon: number): Income {
  if (horizon < Infinity) return finiteIncome(model, horizon);
  const rate = lastingRate(model);
  if (rate === undefined) throw new RangeError("A premium that varies in time needs a finite horizon.");
  return steadyIncome(rate, horizon);
}

/** The premium per unit of time, if it is the same up to the horizon, which may be Infinity. */
export function constantPremiumRate(model: Model, horizon: number): number | undefined {
  return lastingRate(model) ?? (horizon < Infinity ? finiteIncome(model, horizon).constantRate : undefined);
}

/** The premium per unit of time, where the model's structure shows that it never changes. */
function lastingRate(model: Model): number | undefined {
  const { premium } = model;
  switch (premium.kind) {
    case "rate":
      return steadyValue(premium.c);
    case "loading": {
      const claims = premium.x === -1 ? 0 : steadyClaimsRate(model);
      return claims === undefined ? undefined : (1 + premium.x) * claims;
    }
    case "schedule":
      return lineOf(premium.h)?.slope;
    case "net":
    case "operational":
      return undefined;
  }
}

function finiteIncome(model: Model, horizon: number): PiecewiseIncome {
  const { premium } = model;
  switch (premium.kind) {
    case "net":
      return netIncome(premium, horizon);
    case "operational":
      return operationalIncome(premium, horizon);
    default:
      return grossIncome(premium, model, horizon);
  }
}
