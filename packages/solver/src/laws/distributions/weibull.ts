import { gammaQ, logGamma } from "../../numerics/special";
import { continuousLaw, seriesPowers, varianceFromLogs } from "./continuous";
import { exponentialLaw } from "./exponential";
import { positive, type Family } from "./family";
import { integratedMgf } from "./integrated-mgf";
import type { Law } from "./law";

export interface Weibull {
  readonly kind: "weibull";
  readonly shape: number;
  readonly scale: number;
}

function weibullLaw({ shape, scale }: Weibull): Law {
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
  doc: "The Weibull distribution: `P(X > x) = exp(-(x / scale)^shape)`.",
  example: "weibull(shape: 0.5, scale: 0.5)",
  parameters: [
    positive("shape", "Under 1 the tail is heavy. A shape of 1 is the exponential."),
    positive("scale", "The size that is exceeded with probability exp(-1), about 37%."),
  ],
  law: weibullLaw,
};
