import { isIndependent } from "../laws/dependence";
import { lawOf, type Law } from "../laws/distributions";
import { exponentialLaw } from "../laws/distributions/exponential";
import { mgfOf } from "../laws/distributions/integrated-mgf";
import type { Approximation } from "../laws/distributions/mgf";
import type { RiskModel } from "../model/risk-model";
import { gapObstacle, poissonRate, steadyClaims } from "./claim-stream";
import { constantPremiumRate } from "./income";

/** A model whose surplus after each claim is a random walk: it gains `premium` times a wait, and loses a claim. */
export interface RandomWalk {
  readonly claims: Law;
  /** Exponential for Poisson arrivals. Left out where no claims come. */
  readonly wait?: Law;
  /** Per unit of time. */
  readonly premium: number;
  /** The loading, where the model gives it and it is so free of cancellation. */
  readonly givenLoading?: number;
}

/** All of a random walk but its waits: independent claims and a constant premium rate. Or why the model lacks that. */
export function steadyRiskOf(model: Omit<RiskModel, "capital">): Omit<RandomWalk, "wait"> | string {
  const { arrivals } = model;
  const [rate, claims] = [poissonRate(model), steadyClaims(model)];
  if (!claims) return gapObstacle(model) ?? "the claims vary in time";
  if (arrivals.kind === "poisson" && rate === undefined) return "the rate of arrivals varies in time";
  if (!isIndependent(model.dependence)) return "the claims are not independent";
  const premium = constantPremiumRate(model, Infinity);
  if (premium === undefined) return "the premium does not come in at a constant rate";
  const givenLoading = model.premium.kind === "loading" ? model.premium.x : undefined;
  return { claims: lawOf(claims), premium, givenLoading };
}

/** The model as a random walk, or why it is none. */
export function randomWalkOf(model: Omit<RiskModel, "capital">): RandomWalk | string {
  const { arrivals } = model;
  const [risk, rate] = [steadyRiskOf(model), poissonRate(model)];
  if (typeof risk === "string") return risk;
  if (arrivals.kind === "after_claim") return "each wait depends on the claim before it";
  const wait =
    arrivals.kind === "renewal" ? lawOf(arrivals.wait) : rate ? exponentialLaw(1 / rate, rate) : undefined;
  return { ...risk, wait };
}

/** The mean gain from one claim to the next. */
export function marginOf({ claims, premium, givenLoading }: RandomWalk, wait: Law): Approximation {
  const rounding = Number.EPSILON + mgfOf(claims).meanError + mgfOf(wait).meanError;
  const value = givenLoading === undefined ? premium * wait.mean - claims.mean : givenLoading * claims.mean;
  return { value, error: rounding * (givenLoading === undefined ? premium * wait.mean : value) };
}
