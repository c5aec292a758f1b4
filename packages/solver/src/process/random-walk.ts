import { lawOf, type Distribution, type Law } from "../laws/distributions";
import { exponentialLaw } from "../laws/distributions/exponential";
import { mgfOf } from "../laws/distributions/integrated-mgf";
import type { Approximation } from "../laws/distributions/mgf";
import { byWaits } from "../model/arrivals";
import { poissonRate, steadyClaims } from "./claim-stream";
import { constantPremiumRate } from "./income";
import type { Process } from "./process";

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

/** For independent, steady claims and a constant premium rate. It has no `wait` under `after_claim`. */
export function randomWalkOf(process: Process): RandomWalk {
  const { premium } = process;
  return {
    claims: lawOf(steadyClaims(process) as Distribution),
    wait: waitOf(process),
    premium: constantPremiumRate(process, Infinity) as number,
    givenLoading: premium.kind === "loading" ? premium.x : undefined,
  };
}

function waitOf(process: Process): Law | undefined {
  const arrivals = byWaits(process);
  switch (arrivals.kind) {
    case "poisson": {
      const rate = poissonRate({ arrivals });
      return rate ? exponentialLaw(1 / rate, rate) : undefined;
    }
    case "renewal":
      return lawOf(arrivals.wait);
    case "after_claim":
      return undefined;
  }
}

/** The mean gain from one claim to the next. */
export function marginOf({ claims, premium, givenLoading }: RandomWalk, wait: Law): Approximation {
  const rounding = Number.EPSILON + mgfOf(claims).meanError + mgfOf(wait).meanError;
  const value = givenLoading === undefined ? premium * wait.mean - claims.mean : givenLoading * claims.mean;
  return { value, error: rounding * (givenLoading === undefined ? premium * wait.mean : value) };
}
