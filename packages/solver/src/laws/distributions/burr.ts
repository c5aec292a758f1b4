import { logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { betaP, betaQ, logGamma } from "../../numerics/special";
import { continuousLaw, seriesPowers, varianceFromLogs } from "./continuous";
import { positive, type Family } from "./family";
import type { Law } from "./law";

export interface Burr {
  readonly kind: "burr";
  readonly shape1: number;
  readonly shape2: number;
  readonly scale: number;
}

function burrLaw({ shape1, shape2, scale }: Burr): Law {
  const index = shape1 * shape2;
  const logUnitMoment = (k: number): number =>
    logGamma(1 + k / shape2) + logGamma((index - k) / shape2) - logGamma(shape1);
  const mean = index > 1 ? scale * Math.exp(logUnitMoment(1)) : Infinity;
  const logPower = (x: number): number => shape2 * Math.log(x / scale);
  const hazard = (x: number): number => shape1 * logOnePlusExp(logPower(x));
  const atHazard = (h: number): number =>
    scale * Math.exp((h / shape1 + logOneMinusExpNeg(h / shape1)) / shape2);
  return continuousLaw({
    mean,
    variance: index > 2 ? varianceFromLogs(scale, logUnitMoment(1), logUnitMoment(2)) : Infinity,
    tail: { kind: "power", index, scale },
    originPowers: seriesPowers(shape2, shape2),
    cdf: (x) => -Math.expm1(-hazard(x)),
    survival: (x) => Math.exp(-hazard(x)),
    density: (x) =>
      x > 0
        ? (index * Math.exp(-hazard(x) - logOnePlusExp(-logPower(x)))) / x
        : (index / scale) * 0 ** (shape2 - 1),
    quantile: (p) => atHazard(-Math.log1p(-p)),
    upperQuantile: (q) => atHazard(-Math.log(q)),
    stopLoss(x) {
      const y = logPower(x);
      if (y < -100) return mean - x;
      if (y > 100) return Math.exp(Math.log(x) - hazard(x)) / (index - 1);
      const [a, b] = [(index - 1) / shape2, 1 / shape2];
      return mean * (y > 0 ? betaP(a, b, 1 / (1 + Math.exp(y))) : betaQ(b, a, 1 / (1 + Math.exp(-y))));
    },
    sample: (random) => atHazard(random.exponential()),
  });
}

export const burr: Family<Burr> = {
  name: "burr",
  category: "distribution",
  doc:
    "The Burr distribution: `P(X > x) = (1 + (x / scale)^shape2)^-shape1`. " +
    "Its tail index is `shape1 * shape2`, and the mean is finite if that is above 1.",
  example: "burr(shape1: 2, shape2: 1.5, scale: 1)",
  parameters: [
    positive("shape1", "The outer power. At 1 the distribution is the log-logistic."),
    positive("shape2", "The power of the size. At 1 the distribution is `pareto`."),
    positive("scale", "The unit of size."),
  ],
  law: burrLaw,
};
