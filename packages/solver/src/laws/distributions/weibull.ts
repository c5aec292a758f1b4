import { memo } from "../../numerics/memo";
import { findRoot } from "../../numerics/roots";
import { gammaQ, logGamma } from "../../numerics/special";
import { continuousLaw, seriesPowers, varianceFromLogs } from "./continuous";
import { exponentialLaw } from "./exponential";
import { checkMoments, MOMENTS, positive, type ByMoments, type Family } from "./family";
import { integratedMgf } from "./integrated-mgf";
import type { Law } from "./law";

interface WeibullArguments {
  readonly shape: number;
  readonly scale: number;
  readonly mean?: undefined;
}

export type Weibull = { readonly kind: "weibull" } & (WeibullArguments | ByMoments);

/** The shape with this ratio of the standard deviation to the mean. Under inflation, every claim asks for the same. */
const shapeFor = memo((variation: number): number => {
  const excess = (inverse: number): number =>
    logGamma(1 + 2 * inverse) - 2 * logGamma(1 + inverse) - Math.log1p(variation ** 2);
  return variation === 1 ? 1 : 1 / findRoot(excess, 0, 50);
});

function withMoments({ mean, sd }: ByMoments): WeibullArguments {
  const shape = shapeFor(sd / mean);
  return { shape, scale: mean * Math.exp(-logGamma(1 + 1 / shape)) };
}

function weibullLaw({ shape, scale }: WeibullArguments): Law {
  if (shape === 1) return exponentialLaw(scale);
  const logUnitMean = logGamma(1 + 1 / shape);
  const mean = scale * Math.exp(logUnitMean);
  const hazard = (x: number): number => (x / scale) ** shape;
  const atHazard = (h: number): number => scale * h ** (1 / shape);
  const law: Law = continuousLaw({
    mean,
    variance: varianceFromLogs(scale, logUnitMean, logGamma(1 + 2 / shape)),
    tail: shape > 1 ? { kind: "light", rate: Infinity } : { kind: "heavy" },
    originPowers: seriesPowers(shape, shape),
    mgf: () => integratedMgf(law, shape > 1 ? { logSurvival: (x) => -hazard(x) } : {}),
    cdf: (x) => -Math.expm1(-hazard(x)),
    survival: (x) => Math.exp(-hazard(x)),
    density(x) {
      const survival = Math.exp(-hazard(x));
      return survival && (shape / scale) * (x / scale) ** (shape - 1) * survival;
    },
    quantile: (p) => atHazard(-Math.log1p(-p)),
    upperQuantile: (q) => atHazard(-Math.log(q)),
    stopLoss: (x) => (hazard(x) < 1e-100 ? mean - x : mean * gammaQ(1 / shape, hazard(x))),
    sample: (random) => atHazard(random.exponential()),
  });
  return law;
}

export const weibull: Family<Weibull> = {
  name: "weibull",
  category: "distribution",
  doc: "The Weibull distribution: `P(X > x) = exp(-(x / scale)^shape)`. Give `shape` and `scale`, or else `mean` and `sd`.",
  example: "weibull(shape: 0.5, scale: 0.5)",
  parameters: [
    positive("shape", "Under 1 the tail is heavy. A shape of 1 is the exponential."),
    positive("scale", "The size that is exceeded with probability exp(-1), about 37%."),
    ...MOMENTS,
  ],
  alternatives: [
    ["shape", "scale"],
    ["mean", "sd"],
  ],
  check: (spec) => checkMoments("weibull", spec),
  law: (spec) => weibullLaw(spec.mean === undefined ? spec : withMoments(spec)),
};
