import { exactEstimate, noValue, type Estimate } from "../../answers/answer";
import { IMPOSSIBLE, type Measure } from "../../answers/mean";
import { breakEvenSize } from "../../engines/ladder/dependent/given";
import { earningsOf, isAlwaysCovered, ultimateObstacle } from "../../engines/ladder/risk";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../laws/dependence";
import { exponentialRate, lawOf } from "../../laws/distributions";
import type { Problem } from "../../problem";
import { claimsCanCome, poissonRate, steadyClaims } from "../../process/claim-stream";
import { toRuinProblem } from "../../process/compile";
import { constantPremiumRate, incomeOf } from "../../process/income";
import { exceeds, isConstant } from "../../process/net-profit";
import { hasMoment, tellingLaws } from "../../process/tails";

function exactly(value: number, error: number, note: string): Estimate {
  return exactEstimate(value, error, [note]);
}

function infinite(cause: string): Estimate {
  return noValue(`The mean is infinite: ${cause}.`);
}

/** Whether the premium rate, the arrivals and the claims stay as they are, with waits that ignore the claims. */
function isSteadyWalk(problem: Problem): boolean {
  return (
    problem.model.arrivals.kind !== "after_claim" && !ultimateObstacle(toRuinProblem(problem, [], Infinity))
  );
}

/** The answer where it needs no method: ruin is impossible or comes at once, or the mean is infinite. */
export function evidentMean(problem: Problem, measure: Measure): Estimate | undefined {
  const { model, horizon, ruinWhen } = problem;
  if (horizon === 0) return noValue(IMPOSSIBLE);
  const isEndless = horizon === Infinity;
  if (isEndless && constantPremiumRate(model, horizon) === undefined) return undefined;
  if (model.capital === 0 && ruinWhen === "nonpositive" && incomeOf(model, horizon).timeToExceed(0) > 0)
    return exactly(0, 0, "The surplus starts by staying at 0, which counts as ruin.");
  if (isEndless ? poissonRate(model) === 0 : !claimsCanCome(model, horizon)) return noValue(IMPOSSIBLE);
  const claims = steadyClaims(model);
  if (claims && lawOf(claims).survival(0) === 0) return noValue(IMPOSSIBLE);
  const laws = tellingLaws(model, horizon);
  if (measure === "deficit" && !hasMoment(laws, 1)) return infinite("the claims have no mean");
  if (!isSteadyWalk(problem)) return undefined;

  const [law] = laws;
  const earnings = earningsOf(model);
  if (isAlwaysCovered(law, earnings))
    return model.capital > 0 || ruinWhen !== "nonpositive" ? noValue(IMPOSSIBLE) : undefined;
  if (!isEndless) return undefined;
  const { perClaim } = earnings;
  const loses = (mean: number): boolean => exceeds(mean, perClaim);
  const noVariance =
    "the claims have no variance, which a mean over all time needs unless the premium falls short of them";
  if (isIndependent(model.dependence) || isConstant(law)) {
    if (loses(law.mean)) return undefined;
    if (measure === "time" && !exceeds(perClaim, law.mean))
      return infinite("the premium equals the expected claims, so ruin is certain but can take very long");
    return hasMoment(laws, 2) ? undefined : infinite(noVariance);
  }

  const chance = sharedChanceOf(model.dependence);
  const atBreakEven =
    "the dependence can bring the claims to break-even, where ruin is certain but takes very long";
  if (chance === undefined) {
    // A continuous factor takes the mean claim through every value between the least claim and the largest.
    const crosses = law.quantile(0) < perClaim && perClaim < law.upperQuantile(0);
    return measure === "time" && crosses && !hasCountFactor(problem) ? infinite(atBreakEven) : undefined;
  }
  const size = breakEvenSize(law, chance, perClaim);
  if (chance < 1 && !hasMoment(laws, 2) && law.cdf(size) > 0) return infinite(noVariance);
  const [under, over] = [size * (1 - 1e-13), size * (1 + 1e-13)];
  const isMet =
    size > 0 && (law.density(under) + law.density(over) > 0 || law.survival(under) > law.survival(over));
  return measure === "time" && isMet ? infinite(atBreakEven) : undefined;
}

export function hasCountFactor({ model }: Problem): boolean {
  return hiddenFactorOf(model.dependence)?.lines(0, 0.1)[0].isCount ?? false;
}

/** For independent exponential claims: the deficit in any model, and the time over all time under Poisson arrivals. */
export function closedFormMean({ model, horizon }: Problem, measure: Measure): Estimate | undefined {
  const claims = steadyClaims(model);
  const sizeRate = claims && isIndependent(model.dependence) ? exponentialRate(claims) : undefined;
  if (sizeRate === undefined) return undefined;
  const mean = 1 / sizeRate;
  if (measure === "deficit")
    return exactly(
      mean,
      4 * Number.EPSILON * mean,
      "Exponential claims have no memory, so the deficit is like a claim.",
    );
  const rate = poissonRate(model);
  const premium = horizon === Infinity ? constantPremiumRate(model, horizon) : undefined;
  if (rate === undefined || premium === undefined) return undefined;
  const drift = premium - rate * mean;
  const value =
    drift > 0 ? (mean * (1 + (rate * model.capital) / premium)) / drift : (model.capital + mean) / -drift;
  const error = 8 * Number.EPSILON * value * (1 + premium / Math.abs(drift));
  return { ...exactly(value, error, ""), notes: [] };
}
