import type { Expression } from "../../laws/time/expression";
import type { Premium } from "../../model/premium";
import type { Treaty } from "../../model/reinsurance";
import { steadyClaims, type ClaimStream } from "../claim-stream";
import { meanAndTail, steadyClaimsRate } from "../expected-claims";
import { constantPremiumRate } from "../income";
import type { Book, Price } from "../process";
import { cededStream } from "./arrivals";

/** The reinsurer's premium. */
export function priceOfCover(model: ClaimStream, treaty: Treaty): Price {
  return { premium: { kind: "loading", x: treaty.loading }, ...cededStream(model, treaty) };
}

/** What the cover costs per unit of time, unless that varies. */
export function steadyCost(model: ClaimStream, treaty: Treaty): number | undefined {
  const ceded = steadyClaimsRate(cededStream(model, treaty));
  return ceded && (1 + treaty.loading) * ceded;
}

/** The gross premium and the cost of the cover for each claim, where a loading keeps them in step. */
export function pricesPerClaim(model: Book, treaty: Treaty): { premium: number; cost: number } | undefined {
  const [claims, cost] = [steadyClaims(model), costPerClaim(model, treaty)];
  if (model.premium.kind !== "loading" || !claims || cost === undefined) return undefined;
  return { premium: (1 + model.premium.x) * meanAndTail(claims).mean, cost };
}

function costPerClaim(model: ClaimStream, treaty: Treaty): number | undefined {
  const ceded = steadyClaims(cededStream(model, treaty));
  return ceded && (1 + treaty.loading) * meanAndTail(ceded).mean;
}

/** The cost per unit of time, where an expression can give it. */
function costRate(model: ClaimStream, treaty: Treaty): Expression | undefined {
  const steady = steadyCost(model, treaty);
  if (steady !== undefined || model.arrivals.kind !== "poisson") return steady;
  const each = costPerClaim(model, treaty);
  return each && { op: "*", left: each, right: model.arrivals.rate };
}

/** The premium less the cost of the cover, in the plainest form that holds it, as the fastest methods need those. */
export function netPremium(model: Book, treaty: Treaty): Book["premium"] {
  const { premium, arrivals, claims } = model;
  const [rate, cost] = [constantPremiumRate(model, Infinity), costRate(model, treaty)];
  // The checks let a cost exceed the premium by rounding only.
  if (rate !== undefined && typeof cost === "number") return { kind: "rate", c: Math.max(0, rate - cost) };
  if (premium.kind === "rate" && cost !== undefined)
    return { kind: "rate", c: { op: "-", left: premium.c, right: cost } };
  if (premium.kind === "schedule" && typeof cost === "number") {
    const paid: Expression = { op: "*", left: cost, right: { op: "t" } };
    return { kind: "schedule", h: { op: "-", left: premium.h, right: paid } };
  }
  const each = pricesPerClaim(model, treaty);
  if (each && arrivals.kind === "poisson") {
    const kept = Math.max(0, each.premium - each.cost);
    return { kind: "rate", c: { op: "*", left: kept, right: arrivals.rate } };
  }
  // A model that still has its treaty has not been netted, nor put on another clock.
  const received = [{ premium: premium as Premium, arrivals, claims }];
  return { kind: "net", received, paid: [priceOfCover(model, treaty)] };
}
