import { riskAt } from "../../engines/appell/terms/cell-risk";
import { whyNoJointLaw, countTermsCost } from "../../engines/appell/terms/terms";
import { formatNumber } from "../../numerics/format";
import { largestCapital, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { effortPerSample, SECOND } from "./effort";
import {
  firstAim,
  gridOf,
  canSumDirectly,
  MOST_DIRECT_EFFORT,
  MOST_UNITS,
  planOf,
  type OrderStatistics,
} from "./plan";
import { FIRST_SAMPLES } from "./replications";

/** About what four cores do within the default time limit. */
const MOST_EFFORT = 240 * SECOND;
/** Uniform samples have no hope of finding where the mass of more claims than this lies. */
const MOST_CLAIMS = 200;

export function limit(problem: RuinProblem, spec: OrderStatistics): string | undefined {
  const horizon = longestHorizon(problem);
  const hardest = { horizon, capital: largestCapital(problem.cells) };
  const risk = riskAt(problem, hardest);
  const noJointLaw = whyNoJointLaw(risk);
  if (noJointLaw) return noJointLaw;
  if (risk.law.atomicMass === 1) {
    if (risk.law.cdf(0) > 0) return "a discrete claim can be 0, and formula (23) needs positive ones";
    if (!gridOf(risk))
      return `the claims are not whole multiples of one unit of which the funds hold ${MOST_UNITS} or fewer`;
  }
  if (risk.meanCount === 0) return undefined;

  const tooMany = `it would take too long: it needs the terms for over ${MOST_CLAIMS} claims`;
  if (risk.meanCount > 1e9) return tooMany;
  const aim = firstAim(problem.accuracy);
  const { direct, sampled, mass } = planOf(problem, hardest, aim, spec.exact_up_to);
  if (direct > 0 && countTermsCost(problem, hardest, direct) > MOST_DIRECT_EFFORT)
    return `it would take too long to sum the terms for up to ${direct} claims directly`;
  if (sampled.first > sampled.last) return undefined;
  if (sampled.last > MOST_CLAIMS) return tooMany;

  const canSumMore = spec.exact_up_to === undefined && canSumDirectly(problem, hardest, sampled.last);
  // At their best, the errors of Sobol points fall as 1 / N, and those of random ones as its root.
  const precision = (0.1 * mass) / (canSumMore ? Infinity : (problem.accuracy.absolute ?? Infinity));
  const samples = spec.samples ?? Math.max(FIRST_SAMPLES, precision ** (spec.sequence === "random" ? 2 : 1));
  const effort = samples * effortPerSample(sampled);
  if (effort <= MOST_EFFORT) return undefined;
  const seconds = formatNumber(Number((effort / SECOND).toPrecision(1)));
  const cause = spec.samples === undefined ? "the samples that the accuracy needs" : "so many samples";
  return `it would take too long: some ${seconds} seconds of one core for ${cause}`;
}
