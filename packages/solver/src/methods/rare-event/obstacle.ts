import { claimsPerPath } from "../../engines/paths/arrival-times";
import { isIndependent, sharedChanceOf } from "../../laws/dependence";
import { gapRuleOf } from "../../model/claims";
import { poissonRate } from "../../process/claim-stream";
import { expectedClaimsRate } from "../../process/expected-claims";
import { constantPremiumRate } from "../../process/income";
import { whyNoCoefficient } from "../../process/lundberg/equation";
import { hasNetProfit } from "../../process/net-profit";
import type { Process } from "../../process/process";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { MAX_CLAIMS_PER_PATH } from "./plan";
import { isHeavy, streamLaws } from "./setting";

const MAX_RUN = 1000;

export function obstacle(problem: RuinProblem): string | undefined {
  const { process } = problem;
  const { arrivals, dependence } = process;
  const laws = streamLaws(process);
  const rule = gapRuleOf(process);
  if (!laws) return "the claims vary in time";
  if (arrivals.kind === "poisson" && poissonRate(process) === undefined)
    return "the rate of arrivals varies in time";
  if (!isIndependent(dependence) && sharedChanceOf(dependence) === undefined)
    return "the claims are tied by a copula, and it takes only independent, comonotonic and common-shock claims";
  if (rule && rule.count > MAX_RUN) return `the gap rule counts more than ${MAX_RUN} waits`;
  if (arrivals.kind === "after_claim") {
    if (rule) return "the claims depend on the waits, and the waits on the claims";
    if (!isIndependent(dependence)) return "the waits depend on claims that are not independent";
    if (laws.some(isHeavy))
      return "the tail is heavy, and the waits depend on the claim that it would condition on";
  }
  const horizon = longestHorizon(problem);
  if (horizon === Infinity) return ultimateObstacle(process, laws.some(isHeavy));
  return claimsPerPath(process, horizon) > MAX_CLAIMS_PER_PATH
    ? "a single path would have more than a million claims"
    : undefined;
}

function ultimateObstacle(process: Process, hasHeavyTail: boolean): string | undefined {
  if (!isIndependent(process.dependence)) return "the horizon is infinite and the claims are not independent";
  const premium = constantPremiumRate(process, Infinity);
  if (premium === undefined)
    return "the horizon is infinite and the premium does not come in at a constant rate";
  const claimsRate = expectedClaimsRate(process);
  if (claimsRate === 0) return "no claim ever costs anything in the long run";
  if (!hasNetProfit(process)) return "the horizon is infinite and there is no net profit";
  if (!hasHeavyTail) return gapRuleOf(process) ? undefined : whyNoCoefficient(process);
  if (gapRuleOf(process) || process.arrivals.kind !== "poisson")
    return "a heavy tail over an infinite horizon needs Poisson arrivals and no gap rule";
  return claimsRate / (premium - claimsRate) > MAX_CLAIMS_PER_PATH / 100
    ? "the loading is so small that a single path could have a million ladder heights"
    : undefined;
}
