import { lineOf } from "../laws/time/line";
import { steadyValue } from "../laws/time/varying";
import { steadyClaimsRate } from "./expected-claims";
import { grossIncome } from "./gross-income";
import { operationalIncome } from "./operational-income";
import { steadyIncome, type Income, type PiecewiseIncome } from "./piecewise-income";
import type { Book } from "./process";
import { netIncome } from "./reinsurance/net-income";

export type { Income, IncomePiece } from "./piecewise-income";

/** For a model that passes its checks. The horizon may be Infinity only where the premium rate is constant. */
export function incomeOf(model: Book, horizon: number): Income {
  if (horizon < Infinity) return finiteIncome(model, horizon);
  const rate = lastingRate(model);
  if (rate === undefined) throw new RangeError("A premium that varies in time needs a finite horizon.");
  return steadyIncome(rate, horizon);
}

/** The premium per unit of time, if it is the same up to the horizon, which may be Infinity. */
export function constantPremiumRate(model: Book, horizon: number): number | undefined {
  return lastingRate(model) ?? (horizon < Infinity ? finiteIncome(model, horizon).constantRate : undefined);
}

/** The premium per unit of time, where the model's structure shows that it never changes. */
function lastingRate(model: Book): number | undefined {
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

function finiteIncome(model: Book, horizon: number): PiecewiseIncome {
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
