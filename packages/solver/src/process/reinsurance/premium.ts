import type { Expression } from "../../laws/time/expression";
import { sumOfTerms } from "../../laws/time/sum-of-terms";
import type { Premium } from "../../model/premium";
import { sum } from "../../numerics/lists";
import { NO_CLAIMS, steadyClaims } from "../claim-stream";
import { meanAndTail } from "../expected-claims";
import { constantPremiumRate } from "../income";
import type { Book, Price } from "../process";

/** Each year's premium, paid evenly through it. The last goes on. */
export function quotedPrice(byYear: readonly number[]): Price {
  const during = (from: number, to: number): Expression => {
    if (to - from === 1) return byYear[from];
    const right = Math.floor((from + to) / 2);
    const condition: Expression = { op: "<", left: { op: "t" }, right };
    return { op: "if", condition, ifTrue: during(from, right), ifFalse: during(right, to) };
  };
  return { ...NO_CLAIMS, premium: { kind: "rate", c: during(0, byYear.length) } };
}

function sumIfKnown(amounts: readonly (number | undefined)[]): number | undefined {
  return amounts.includes(undefined) ? undefined : sum(amounts as number[]);
}

/** The sum of premiums per unit of time, unless one of them varies. */
export function steadyTotal(prices: readonly Price[]): number | undefined {
  return sumIfKnown(prices.map((price) => constantPremiumRate(price, Infinity)));
}

function pricePerClaim(price: Book): number | undefined {
  const claims = price.premium.kind === "loading" ? steadyClaims(price) : undefined;
  return claims && "x" in price.premium ? (1 + price.premium.x) * meanAndTail(claims).mean : undefined;
}

/** The gross premium and the cost of the covers for each claim, where loadings keep them in step. */
export function pricesPerClaim(
  model: Book,
  paid: readonly Price[],
): { premium: number; cost: number } | undefined {
  const [premium, cost] = [pricePerClaim(model), sumIfKnown(paid.map(pricePerClaim))];
  return premium === undefined || cost === undefined ? undefined : { premium, cost };
}

/** A price per unit of time, where an expression can give it. */
function rateOf(price: Price): Expression | undefined {
  const steady = constantPremiumRate(price, Infinity);
  if (steady !== undefined) return steady;
  if (price.premium.kind === "rate") return price.premium.c;
  if (price.arrivals.kind !== "poisson") return undefined;
  const each = pricePerClaim(price);
  return each && { op: "*", left: each, right: price.arrivals.rate };
}

/** The same income in a form that no longer follows the claims of whatever model it is given to. */
export function withoutLoading({ premium, arrivals, claims }: Price): Book["premium"] {
  const price = { premium, arrivals, claims };
  const c = rateOf(price);
  return c === undefined ? { kind: "net", received: [price], paid: [] } : { kind: "rate", c };
}

/** One book's premium less what is `paid` for cover, in the plainest form that holds it, as the fastest methods need those. */
export function netPremium(model: Book, paid: readonly Price[]): Book["premium"] {
  const { premium, arrivals, claims } = model;
  if (paid.length === 0) return premium;
  const [rate, rates] = [constantPremiumRate(model, Infinity), paid.map(rateOf)];
  const cost = rates.includes(undefined) ? undefined : sumOfTerms(rates as Expression[]);
  // The checks let a cost exceed the premium by rounding only.
  if (rate !== undefined && typeof cost === "number") return { kind: "rate", c: Math.max(0, rate - cost) };
  if (premium.kind === "rate" && cost !== undefined)
    return { kind: "rate", c: { op: "-", left: premium.c, right: cost } };
  if (premium.kind === "schedule" && typeof cost === "number") {
    const spent: Expression = { op: "*", left: cost, right: { op: "t" } };
    return { kind: "schedule", h: { op: "-", left: premium.h, right: spent } };
  }
  const each = pricesPerClaim(model, paid);
  if (each && arrivals.kind === "poisson") {
    const kept = Math.max(0, each.premium - each.cost);
    return { kind: "rate", c: { op: "*", left: kept, right: arrivals.rate } };
  }
  // A model that still has its treaties has not been netted, nor put on another clock.
  return { kind: "net", received: [{ premium: premium as Premium, arrivals, claims }], paid };
}
