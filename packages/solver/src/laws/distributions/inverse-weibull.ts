import { gammaP, logGamma } from "../../numerics/special";
import { continuousLaw, varianceFromLogs } from "./continuous";
import { positive, type Family } from "./family";
import type { Law } from "./law";
import { TAIL_INDEX } from "./pareto";

export interface InverseWeibull {
  readonly kind: "inverse_weibull";
  readonly shape: number;
  readonly scale: number;
}

function inverseWeibullLaw({ shape, scale }: InverseWeibull): Law {
  const logUnitMoment = (k: number): number => logGamma(1 - k / shape);
  const mean = shape > 1 ? scale * Math.exp(logUnitMoment(1)) : Infinity;
  const power = (x: number): number => (scale / x) ** shape;
  const atPower = (y: number): number => scale * y ** (-1 / shape);
  return continuousLaw({
    mean,
    variance: shape > 2 ? varianceFromLogs(scale, logUnitMoment(1), logUnitMoment(2)) : Infinity,
    tail: { kind: "power", index: shape, scale },
    cdf: (x) => Math.exp(-power(x)),
    survival: (x) => -Math.expm1(-power(x)),
    density(x) {
      const cdf = Math.exp(-power(x));
      return cdf && (shape * power(x) * cdf) / x;
    },
    quantile: (p) => atPower(-Math.log(p)),
    upperQuantile: (q) => atPower(-Math.log1p(-q)),
    stopLoss: (x) =>
      power(x) < 1e-100
        ? (scale * (scale / x) ** (shape - 1)) / (shape - 1)
        : mean * gammaP(1 - 1 / shape, power(x)) + x * Math.expm1(-power(x)),
    sample: (random) => atPower(random.exponential()),
  });
}

export const inverseWeibull: Family<InverseWeibull> = {
  name: "inverse_weibull",
  category: "distribution",
  doc: "The inverse Weibull, or Fréchet, distribution: `P(X <= x) = exp(-(scale / x)^shape)`.",
  example: "inverse_weibull(shape: 3, scale: 1)",
  parameters: [
    TAIL_INDEX,
    positive("scale", "The size that is exceeded with probability 1 - exp(-1), about 63%."),
  ],
  law: inverseWeibullLaw,
};
