import type { Premium } from "../model/premium";
import { integralOf } from "./accumulate";
import type { ClaimStream } from "./claim-stream";
import { expectedClaimsBy } from "./expected-claims";
import type { PiecewiseIncome } from "./piecewise-income";
import { scheduledIncome } from "./schedule";

/** The premium received up to a finite horizon, before any cover is paid for. A loading follows `stream`. */
export function grossIncome(premium: Premium, stream: ClaimStream, horizon: number): PiecewiseIncome {
  switch (premium.kind) {
    case "rate":
      return integralOf(premium.c, horizon);
    case "loading":
      return expectedClaimsBy(stream, horizon, 1 + premium.x);
    case "schedule":
      return scheduledIncome(premium.h, horizon);
  }
}
