import type { ClaimLaw } from "../../laws/claim-law";
import { ClaimTransform } from "../../laws/laplace";
import { sizeOf, type NegativeBinomial } from "../../model/yearly-counts";
import { constantPremiumRate } from "../../process/income";
import type { Process } from "../../process/process";
import { largestCapital, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { typicalClaim } from "../grid/discretise";
import { breakEvenOf, rangeOfLogs, type BreakEven, type GammaRate } from "./rates";

export interface Book extends GammaRate {
  readonly law: ClaimLaw;
  readonly claims: ClaimTransform;
  readonly premium: number;
  readonly even: BreakEven;
  /** No surplus over this has much say in the answers. */
  readonly funds: number;
  /** The end of the mesh, over which ruin is taken to be 0. */
  readonly top: number;
}

/** The chance that is ignored in the far tail, among all the claims. */
export const IGNORED_CLAIMS = 1e-18;
/** Ruin jumps at the top, which stirs the panels under it. This many times the funds, it leaves those that matter alone. */
const TOP_IN_FUNDS = 64;
const TOP_IN_WORST_YEARS = 16;
/** Over all time, the funds are so many times the length in which a light tail's ruin falls by e. */
const DECAY_LENGTHS = 30;
/** Over all time, rounding adds up over the years of profit that it takes to reach the top. */
const MOST_YEARS_TO_TOP = 1e9;

export function gammaRateOf({ arrivals }: Process): GammaRate {
  const count = arrivals as NegativeBinomial;
  return { mean: count.mean, size: sizeOf(count) };
}

/** Over all time, there must be a net profit, and the top is put where ruin is under `negligible`, if it can be. */
export function bookOf(problem: RuinProblem, law: ClaimLaw, negligible: number): Book {
  const [horizon, gamma] = [longestHorizon(problem), gammaRateOf(problem.process)];
  const premium = constantPremiumRate(problem.process, horizon) as number;
  const capital = largestCapital(problem.cells);
  const reach = horizon < Infinity ? premium * horizon : lastingReach({ ...gamma, law, premium }, negligible);
  const funds = capital + reach || law.marginal.upperQuantile(law.marginal.survival(0) / 2);
  // Nor may the front of a losing year get there.
  const worstYear =
    gamma.mean * Math.exp(rangeOfLogs(gamma.size, negligible)[1]) * typicalClaim(law.marginal, funds);
  const top = Math.max(TOP_IN_FUNDS * funds, TOP_IN_WORST_YEARS * worstYear);
  const count = gamma.mean * Math.min(horizon, MOST_YEARS_TO_TOP);
  const claims = new ClaimTransform(law, 2 * top, IGNORED_CLAIMS / Math.max(1, count));
  return { ...gamma, law, claims, premium, even: breakEvenOf(claims, premium), funds, top };
}

type Terms = Pick<Book, "mean" | "size" | "law" | "premium">;

export function yearlyProfit({ mean, law, premium }: Terms): number {
  return premium - mean * law.marginal.mean;
}

/** Ruin over all time by one large claim, from a large surplus (Embrechts and Veraverbeke, 1982). */
export function ruinByOneClaim(terms: Terms, surplus: number): number {
  return (terms.mean * terms.law.marginal.stopLoss(surplus)) / yearlyProfit(terms);
}

/** The length in which ruin over all time falls by e, or more, as far as claims up to `cap` decide it. */
export function decayLength(terms: Terms, cap: number): number {
  const { mean, variance } = terms.law.marginal;
  const square = Math.min(variance + mean * mean, cap * mean);
  const ofRate = (terms.mean * mean) / terms.size;
  return ofRate + (terms.mean * (square + mean * ofRate)) / (2 * yearlyProfit(terms));
}

function lastingReach(terms: Terms, negligible: number): number {
  const most = (MOST_YEARS_TO_TOP * yearlyProfit(terms)) / TOP_IN_FUNDS;
  let reach = terms.premium;
  while (reach < most && ruinByOneClaim(terms, reach) > negligible) reach *= 2;
  return Math.max(terms.premium, Math.min(most, reach + DECAY_LENGTHS * decayLength(terms, reach)));
}
