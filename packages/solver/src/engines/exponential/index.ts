// Ruin for Poisson arrivals, exponential claims and a constant premium, in closed form. skellam.ts has the masses of its sums.
import { skellamMasses } from "./skellam";

/** Both probabilities, since 1 minus the larger would lose the smaller. `error` is that of the smaller. */
export interface Outcome {
  readonly ruin: number;
  readonly survival: number;
  readonly error: number;
}

/** A finite horizon, with money counted in mean claims. */
export interface Totals {
  readonly capital: number;
  /** The premium received by the horizon. */
  readonly premium: number;
  /** The expected number of claims by the horizon. */
  readonly claims: number;
}

/** The sums have up to 80 times the square root of this many terms. */
export const MOST_SUMMED_CLAIMS = 1e10;

/** Covers what underflows, and what `LIMIT_EXPONENT` leaves out. */
const UNDERFLOW = 1e-300;

/** Once (sqrt(capital + premium) - sqrt(claims))^2 is past this, ruin is within 2 e^-700 of a limit. */
const LIMIT_EXPONENT = 700;

/** Ruin at any time: rho exp(-(1 - rho) u), where rho is expected claims over premium (Lundberg). */
export function ultimateOutcome(capital: number, rho: number): Outcome {
  if (rho >= 1) return { ruin: 1, survival: 0, error: 0 };
  const rhoError = 4 * Number.EPSILON * rho;
  const logRuinAt = (r: number): number => (r >= 1 ? 0 : Math.log(r) - (1 - r) * capital);
  // A premium that breaks even but for rounding is taken to break even.
  const logRuin = rho + rhoError >= 1 ? 0 : logRuinAt(rho);
  const ruin = Math.exp(logRuin);
  const survival = Math.abs(Math.expm1(logRuin));
  if (ruin === 0) return { ruin, survival, error: UNDERFLOW };
  const logError = logRuinAt(rho + rhoError) - logRuinAt(rho - rhoError) - 4 * Number.EPSILON * logRuin;
  const error = ruin * Math.expm1(logError) + 2 * Number.EPSILON * Math.min(ruin, survival);
  return { ruin, survival, error: Math.min(1, error + UNDERFLOW) };
}

/** Whether the horizon is so long, or the capital so large, that no sum is needed. */
export function hasReachedLimit({ capital, premium, claims }: Totals): boolean {
  return (Math.sqrt(capital + premium) - Math.sqrt(claims)) ** 2 > LIMIT_EXPONENT;
}

function limitOutcome({ capital, premium, claims }: Totals): Outcome {
  const funds = capital + premium;
  if (claims > funds) return { ruin: 1, survival: 0, error: UNDERFLOW };
  const pastLikeliestRuinTime = premium > Math.sqrt(claims) * Math.sqrt(funds);
  if (!pastLikeliestRuinTime) return { ruin: 0, survival: 1, error: UNDERFLOW };
  return ultimateOutcome(capital, claims / premium);
}

/**
 * Exponential claims cut the money axis at the points of a Poisson process, so ruin is the first passage of a
 * simple random walk. With funds B = capital + premium, r = premium / B, a = claims and q(j) the masses of
 * Poisson(B) - Poisson(a), the reflection principle gives two sums of positive terms:
 *
 *   ruin     = sum over j < 0 of q(j)  +  (a / B) * sum over j >= 2 of r^(j-1) q(j)
 *   survival = sum over j >= 0 of q(j) (1 - r^(j+1) + j r^j / B)
 */
export function finiteOutcome(totals: Totals): Outcome {
  if (hasReachedLimit(totals)) return limitOutcome(totals);
  const { capital, premium, claims } = totals;
  const funds = capital + premium;
  const { above, below, total } = skellamMasses(funds, claims);
  const premiumShare = funds > 0 ? premium / funds : 0;
  const capitalShare = funds > 0 ? capital / funds : 1;

  let ruin = 0;
  for (let j = below.length - 1; j >= 1; j--) ruin += below[j];
  let survival = 0;
  let previousPower = 0;
  let power = 1;
  let powerComplement = 0;
  for (let j = 0; j < above.length; j++) {
    powerComplement += capitalShare * power;
    survival += above[j] * powerComplement;
    const perFunds = j > 0 && funds > 0 ? above[j] / funds : 0;
    survival += perFunds * j * power;
    if (j >= 2) ruin += perFunds * claims * previousPower;
    previousPower = power;
    power *= premiumShare;
  }
  ruin /= total;
  survival /= total;

  // Term j has been through a few roundings for each step from 0, those of the inputs included.
  const relativeError = 4 * Number.EPSILON * (above.length + below.length);
  const error = relativeError * Math.min(ruin, survival) + UNDERFLOW;
  return ruin < survival ? { ruin, survival: 1 - ruin, error } : { ruin: 1 - survival, survival, error };
}
