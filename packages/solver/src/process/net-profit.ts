import type { Law } from "../laws/distributions/law";
import { expectedClaimsRate } from "./expected-claims";
import { constantPremiumRate } from "./income";
import type { Book } from "./process";

/** Figures this close are equal but for rounding, which a mean from special functions has plenty of. */
const ROUNDING = 1e-13;

export const CERTAIN_RUIN =
  "Without a net profit, ruin is certain in the long run: the premium does not exceed the expected claims.";

/** Whether a premium is above the claims by more than rounding. */
export function exceeds(premium: number, claims: number): boolean {
  return premium > claims * (1 + ROUNDING);
}

/**
 * Whether a constant premium rate exceeds the expected claims. It also holds where there are no claims.
 * Without it, independent claims bring ruin for certain, unless they and the waits are constants that break even.
 */
export function hasNetProfit(model: Book): boolean {
  const claimsRate = expectedClaimsRate(model);
  return claimsRate === 0 || exceeds(constantPremiumRate(model, Infinity) ?? 0, claimsRate);
}

export function isConstant(law: Law): boolean {
  return law.atomicMass === 1 && law.quantile(0) === law.upperQuantile(0);
}
