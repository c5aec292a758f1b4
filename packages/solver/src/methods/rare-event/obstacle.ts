import { claimsPerPath } from "../../engines/paths/effort";
import { gapRuleOf } from "../../model/claims";
import { expectedClaimsRate } from "../../process/expected-claims";
import {
  ANY_PREMIUM,
  ANY_SIZES,
  AFTER_CLAIM,
  finite,
  infinite,
  RENEWAL,
  type Form,
} from "../../process/forms";
import { constantPremiumRate } from "../../process/income";
import { whyNoCoefficient } from "../../process/lundberg/equation";
import { hasNetProfit } from "../../process/net-profit";
import type { Process } from "../../process/process";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { hasHeavyTail } from "./chain";
import { MAX_CLAIMS_PER_PATH } from "./plan";

/** Each wait of a run is a state of the chain, and every tilt is solved over all the states. */
const MAX_RUN = 1000;

export const RARE_EVENT_TAKES: readonly Form[] = [
  finite(ANY_PREMIUM, RENEWAL, ANY_SIZES, "gapRule", "independent", "sharedSize"),
  finite(ANY_PREMIUM, AFTER_CLAIM, ANY_SIZES, "independent"),
  infinite("constantPremium", RENEWAL, ANY_SIZES, "gapRule", "independent"),
  infinite("constantPremium", AFTER_CLAIM, ANY_SIZES, "independent"),
];

export function limit(problem: RuinProblem): string | undefined {
  const { process } = problem;
  const rule = gapRuleOf(process);
  if (rule && rule.count > MAX_RUN) return `the gap rule counts more than ${MAX_RUN} waits`;
  if (process.arrivals.kind === "after_claim" && hasHeavyTail(process))
    return "the tail is heavy, and the waits depend on the claim that it would condition on";
  const horizon = longestHorizon(problem);
  if (horizon === Infinity) return ultimateLimit(process);
  return claimsPerPath(process, horizon) > MAX_CLAIMS_PER_PATH
    ? "a single path would have more than a million claims"
    : undefined;
}

function ultimateLimit(process: Process): string | undefined {
  const premium = constantPremiumRate(process, Infinity) as number;
  const claimsRate = expectedClaimsRate(process);
  if (claimsRate === 0) return "no claim ever costs anything in the long run";
  if (!hasNetProfit(process)) return "the horizon is infinite and there is no net profit";
  if (!hasHeavyTail(process)) return gapRuleOf(process) ? undefined : whyNoCoefficient(process);
  if (gapRuleOf(process) || process.arrivals.kind !== "poisson")
    return "a heavy tail over an infinite horizon needs Poisson arrivals and no gap rule";
  return claimsRate / (premium - claimsRate) > MAX_CLAIMS_PER_PATH / 100
    ? "the loading is so small that a single path could have a million ladder heights"
    : undefined;
}
