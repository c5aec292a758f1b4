import { noValue, type Estimate } from "../../answers/answer";
import { IMPOSSIBLE, type Measure } from "../../answers/mean";
import { breakEvenSize } from "../../engines/ladder/dependent/given";
import { earningsOf, isAlwaysCovered, LADDER_TAKES } from "../../engines/ladder/risk";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../laws/dependence";
import type { NetProblem } from "../../problem";
import { inRealTime } from "../../process/compile";
import { featuresOf } from "../../process/features";
import { fits } from "../../process/forms";
import { constantPremiumRate } from "../../process/income";
import { exceeds, isConstant } from "../../process/net-profit";
import { exposedLaws, extremeLaws, hasMoment } from "../../process/tails";
import { isRuinedAtOnce, trivialEstimates } from "../../process/trivial";

function infinite(cause: string): Estimate {
  return noValue(`The mean is infinite: ${cause}.`);
}

/** The answer where it needs no method: ruin is impossible or comes at once, or the mean is infinite. */
export function evidentMean(problem: NetProblem, measure: Measure): Estimate | undefined {
  const { model, horizon, ruinWhen } = problem;
  const isEndless = horizon === Infinity;
  if (isEndless && constantPremiumRate(model, horizon) === undefined) return undefined;
  const [ruin] = trivialEstimates(inRealTime(problem));
  if (ruin?.value === 0) return noValue(IMPOSSIBLE);
  if (ruin && isRuinedAtOnce(inRealTime(problem), { capital: model.capital, horizon }))
    return { ...ruin, value: 0 };
  const laws = extremeLaws(model, horizon);
  if (measure === "deficit" && !hasMoment(exposedLaws(model, horizon), 1))
    return infinite("the claims have no mean");
  if (!fits([LADDER_TAKES], featuresOf(model, Infinity))) return undefined;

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

function hasCountFactor({ model }: NetProblem): boolean {
  return hiddenFactorOf(model.dependence)?.lines(0, 0.1)[0].isCount ?? false;
}
