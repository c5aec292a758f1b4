import type { ClaimLaw } from "../../laws/claim-law";
import { ClaimTransform } from "../../laws/laplace";
import { poissonRate } from "../../process/claim-stream";
import { constantPremiumRate } from "../../process/income";
import { largestFunds, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { Exponent, type Point, type Tilt } from "./exponent";

/** The cap leaves a kink in the answer, which must lie well beyond the funds. */
const CAP_IN_FUNDS = 8;

export function capFor(problem: RuinProblem): number {
  return 2 ** Math.ceil(Math.log2(CAP_IN_FUNDS * (largestFunds(problem) || 1)));
}

/** For a constant rate and premium. `negligible` is the chance that may be ignored among all the claims. */
export function exponentOf(problem: RuinProblem, law: ClaimLaw, negligible: number): Exponent {
  const horizon = longestHorizon(problem);
  const rate = poissonRate(problem.process) as number;
  const claims = new ClaimTransform(law, capFor(problem), negligible / Math.max(1, rate * horizon));
  return new Exponent(claims, rate, constantPremiumRate(problem.process, horizon) as number);
}

/** A series cannot be read at 0. The premium of this share of a wait changes ruin by no more than that share of the chance of a claim. */
const INSTANT = 1e-15;

export function invertible({ premium, rate }: Exponent, { capital, horizon }: Point): Point {
  return { capital: Math.max(capital, INSTANT * premium * Math.min(horizon, 1 / rate)), horizon };
}

/** What it may cost to read ruin at the `invertible` point. */
export function shiftError(exponent: Exponent, point: Point): number {
  const isShifted = invertible(exponent, point).capital > point.capital;
  return isShifted ? INSTANT * Math.min(1, exponent.rate * point.horizon) : 0;
}

/**
 * The share of a value that the fit to the claims' law may cost. It shifts the total by the misfit for each claim. The
 * value falls at the rate of its tilt, or by up to 10 e-folds over the least spread that so many claims can have.
 */
export function fitError({ claims, rate }: Exponent, horizon: number, { decay }: Tilt): number {
  if (claims.mean === 0) return 0;
  const count = rate * horizon;
  const tilted = count * decay * (claims.continuous?.tiltedMisfit(decay, true) ?? 0);
  return tilted + (10 / claims.mean) * Math.sqrt(1 + count) * claims.misfit + count * decay * claims.misfit;
}
