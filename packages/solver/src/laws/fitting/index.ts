import type { Finding, Spec } from "../../catalog/entry";
import { rangeError } from "../../catalog/findings";
import { formatNumber } from "../../numerics/format";
import type { Law } from "../distributions/law";
import type { Sample } from "../distributions/sample";
import type { Distribution, FamilyName } from "../distributions/spec";
import { LEAST_MASS } from "../distributions/truncated";
import { bestBeta } from "./beta";
import { bestBurr } from "./burr";
import { bestExponential, bestPareto1 } from "./closed-forms";
import { isMaximum, OUT_OF_REACH, type Estimator, type Maximum, type NoMaximum } from "./estimator";
import { bestErlang, bestGamma } from "./gamma";
import { bestGpd, bestPareto } from "./gpd";
import { bestInverseGaussian } from "./inverse-gaussian";
import { bestLognormal } from "./lognormal";
import { observe } from "./observations";
import { bestInverseGamma, bestInverseWeibull, bestLoggamma, bestLoglogistic } from "./power-tails";
import type { Records } from "./records";
import { whyUnfit } from "./unfit";
import { bestUniform } from "./uniform";
import { bestWeibull } from "./weibull";

export const ESTIMATORS: Record<FamilyName, Estimator> = {
  exponential: { parameters: () => 1, allowsZero: true, estimate: bestExponential },
  gamma: { parameters: () => 2, estimate: bestGamma },
  erlang: { parameters: () => 2, estimate: bestErlang },
  weibull: { parameters: () => 2, estimate: bestWeibull },
  lognormal: { parameters: () => 2, estimate: bestLognormal },
  pareto: { parameters: () => 2, allowsZero: true, estimate: bestPareto },
  pareto1: { parameters: (above) => (above > 0 ? 1 : 2), estimate: bestPareto1 },
  burr: { parameters: () => 3, estimate: bestBurr },
  gpd: { parameters: () => 2, allowsZero: true, estimate: bestGpd },
  inverse_gaussian: { parameters: () => 2, estimate: bestInverseGaussian },
  loglogistic: { parameters: () => 2, estimate: bestLoglogistic },
  inverse_gamma: { parameters: () => 2, estimate: bestInverseGamma },
  inverse_weibull: { parameters: () => 2, estimate: bestInverseWeibull },
  loggamma: { parameters: () => 2, side: "over", estimate: bestLoggamma },
  beta: { parameters: () => 2, side: "under", estimate: bestBeta },
  uniform: { parameters: () => 2, allowsZero: true, estimate: bestUniform },
};

export interface Fitted {
  /** The family with its estimated parameters. */
  readonly distribution: Distribution;
  /** The claims that the fit stands for: `distribution`, given a size of at least `above`. */
  readonly conditional: Distribution;
  readonly logLikelihood: number;
  readonly aic: number;
  /** The values that were fitted, ascending, the censored too. */
  readonly used: Sample;
  /** How many of them are censored. */
  readonly censored: number;
  /** How many values were under their threshold. */
  readonly leftOut: number;
  /** The least threshold; 0 where there is none. */
  readonly above: number;
}

/** A distribution, or arrivals, whose arguments are numbers, as a model file would have it. */
export function writeDistribution({ kind, ...parameters }: Spec, digits: number = 7): string {
  const written = Object.entries(parameters).map(
    ([name, value]) => `${name}: ${formatNumber(value as number, digits)}`,
  );
  return `${kind}(${written.join(", ")})`;
}

/** Why there is no fit. */
export interface Unfit extends Finding {
  /** The claims that the fit runs off toward, where they have a name. */
  readonly limit?: Distribution;
}

function claimsOf({ distribution, conditional }: Maximum, above: number): Distribution {
  return conditional ?? (above > 0 ? { kind: "truncated", distribution, above } : distribution);
}

function noMaximum(family: FamilyName, { drift, limit }: NoMaximum, above: number): Unfit {
  const others = above > 0 ? "another family, such as `gpd`, or another `above`" : "another family";
  const why = drift
    ? `the likelihood has no maximum, and keeps rising as ${drift}`
    : "its parameters become too extreme to compute with";
  const advice = limit
    ? `It runs off toward \`${writeDistribution(limit.distribution)}\`, so fit \`${limit.distribution.kind}\` instead.`
    : `Try ${others}.`;
  const finding = rangeError([], `The fit of \`${family}\` does not converge: ${why}. ${advice}`);
  return { ...finding, limit: limit && claimsOf(limit, above) };
}

/** The fit, or why there is none. Its path starts inside the `fit`. */
export function fitRecords(
  family: FamilyName,
  records: Records,
  lawOf: (spec: Distribution) => Law,
): Fitted | Unfit {
  const { used, exact, censored, above, leftOut } = records;
  const estimator = ESTIMATORS[family];
  const unfit = whyUnfit(family, estimator, records);
  if (unfit) return unfit;

  const data = observe(records);
  const best = estimator.estimate(data);
  if (!isMaximum(best)) return noMaximum(family, best, above);
  if (!isUsable(best, above, lawOf)) return noMaximum(family, OUT_OF_REACH, above);

  const { distribution, score } = best;
  const logLikelihood = exact.length * (score - Math.log(data.unit));
  return {
    distribution,
    conditional: claimsOf(best, above),
    logLikelihood,
    aic: 2 * (estimator.parameters(above) - logLikelihood),
    used,
    censored: censored.length,
    leftOut,
    above,
  };
}

function isUsable(best: Maximum, above: number, lawOf: (spec: Distribution) => Law): boolean {
  const { distribution, conditional, score } = best;
  const numbers = [score, ...Object.values(distribution).filter((value) => typeof value === "number")];
  if (!numbers.every(Number.isFinite)) return false;
  if (conditional) return true;
  const law = lawOf(distribution);
  const vanishes = "scale" in distribution && Number(distribution.scale) < LEAST_MASS * above;
  // A moment that overflows would pass for an infinite mean.
  const overflows = law.tail.kind !== "power" && !(law.mean < Infinity);
  return !vanishes && !overflows && law.survival(above) >= LEAST_MASS;
}
