import type { Finding } from "../../catalog/entry";
import { rangeError } from "../../catalog/findings";
import { formatApart, formatNumber } from "../../numerics/format";
import { firstIndex } from "../../numerics/lists";
import type { Law } from "../distributions/law";
import type { Sample } from "../distributions/sample";
import type { Distribution, FamilyName } from "../distributions/spec";
import { LEAST_MASS } from "../distributions/truncated";
import { bestBeta } from "./beta";
import { bestBurr } from "./burr";
import { bestExponential, bestPareto1, bestUniform } from "./closed-forms";
import { isMaximum, OUT_OF_REACH, type Estimator, type Maximum, type NoMaximum } from "./estimator";
import { bestErlang, bestGamma } from "./gamma";
import { bestGpd, bestPareto } from "./gpd";
import { bestInverseGaussian } from "./inverse-gaussian";
import { bestLognormal } from "./lognormal";
import { observe } from "./observations";
import { bestInverseGamma, bestInverseWeibull, bestLoggamma, bestLoglogistic } from "./power-tails";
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
  /** The claims that the fit stands for: `distribution`, given a size of at least the threshold. */
  readonly conditional: Distribution;
  readonly logLikelihood: number;
  readonly aic: number;
  /** The sizes that were fitted, ascending. */
  readonly used: Sample;
  /** How many were under the threshold. */
  readonly leftOut: number;
}

/** A distribution whose arguments are numbers, as a model file would have it. */
export function writeDistribution({ kind, ...parameters }: Distribution, digits: number = 7): string {
  const written = Object.entries(parameters).map(
    ([name, value]) => `${name}: ${formatNumber(value as number, digits)}`,
  );
  return `${kind}(${written.join(", ")})`;
}

/** Sizes that agree to this share differ by little more than rounding. */
const EQUAL = 1e-12;

function whyUnfit(family: FamilyName, sample: Sample, used: Sample, above: number): Finding | undefined {
  const estimator = ESTIMATORS[family];
  const [count, needed] = [used.length, estimator.parameters(above) + 1];
  const needs = `Fitting \`${family}\` takes at least ${needed} values`;
  if (sample.length < needed)
    return rangeError(["data"], `${needs}, but the data have only ${sample.length}.`);
  if (count < needed) {
    const largest = formatApart(sample[sample.length - 1], above);
    const reach = `${count === 0 ? "none" : `only ${count}`} of the data ${count > 1 ? "reach" : "reaches"}`;
    return rangeError(
      ["above"],
      `${needs}, but ${reach} ${formatNumber(above)}. The largest is ${largest}. Lower \`above\`.`,
    );
  }
  if (used[0] >= used[count - 1] * (1 - EQUAL)) {
    const size = formatNumber(used[0]);
    return rangeError(
      [],
      `All the values to fit are ${size}, so they show no spread. Use \`constant(${size})\`.`,
    );
  }
  const { side } = estimator;
  if (side === "over" ? used[0] <= 1 : side === "under" && used[count - 1] >= 1) {
    const extreme =
      side === "over" ? `least is ${formatNumber(used[0])}` : `largest is ${formatNumber(used[count - 1])}`;
    const message = `\`${family}\` has only sizes ${side} 1, but of the values the ${extreme}. Give them in another unit, or fit another family.`;
    return rangeError([], message);
  }
  const zeros = firstIndex(count, (i) => used[i] > 0);
  if (zeros === 0 || estimator.allowsZero) return undefined;
  const message =
    `${zeros.toLocaleString("en")} of the values ${zeros === 1 ? "is" : "are"} 0, but \`${family}\` can only be fitted to sizes above 0. ` +
    `Remove the zeros, or add \`above: ${used[zeros]}\`, the least other value.`;
  return rangeError([], message);
}

function noMaximum(family: FamilyName, { drift, limit }: NoMaximum, above: number): Finding {
  const others = above > 0 ? "another family, such as `gpd`, or another `above`" : "another family";
  const why = drift
    ? `the likelihood has no maximum, and keeps rising as ${drift}`
    : "its parameters become too extreme to compute with";
  const advice = limit
    ? `It runs off toward \`${writeDistribution(limit.distribution)}\`, so fit \`${limit.distribution.kind}\` instead.`
    : `Try ${others}.`;
  return rangeError([], `The fit of \`${family}\` does not converge: ${why}. ${advice}`);
}

/** The fit, or why there is none. Its path starts inside the `fit`. */
export function fitSample(
  family: FamilyName,
  sample: Sample,
  above: number,
  lawOf: (spec: Distribution) => Law,
): Fitted | Finding {
  const used = sample.subarray(firstIndex(sample.length, (i) => sample[i] >= above));
  const unfit = whyUnfit(family, sample, used, above);
  if (unfit) return unfit;

  const estimator = ESTIMATORS[family];
  const data = observe(used, above);
  const best = estimator.estimate(data);
  if (!isMaximum(best)) return noMaximum(family, best, above);
  if (!isUsable(best, above, lawOf)) return noMaximum(family, OUT_OF_REACH, above);

  const { distribution, conditional, score } = best;
  const logLikelihood = used.length * (score - Math.log(data.unit));
  return {
    distribution,
    conditional: conditional ?? (above > 0 ? { kind: "truncated", distribution, above } : distribution),
    logLikelihood,
    aic: 2 * (estimator.parameters(above) - logLikelihood),
    used,
    leftOut: sample.length - used.length,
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
