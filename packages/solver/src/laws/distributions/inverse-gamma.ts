import { gammaP, logGamma, poissonMass } from "../../numerics/special";
import { continuousLaw } from "./continuous";
import { positive, type Family } from "./family";
import { gammaLaw } from "./gamma";
import type { Law } from "./law";
import { TAIL_INDEX } from "./pareto";

export interface InverseGamma {
  readonly kind: "inverse_gamma";
  readonly shape: number;
  readonly scale: number;
}

function inverseGammaLaw({ shape, scale }: InverseGamma): Law {
  const divisor = gammaLaw({ shape, scale: 1 });
  const mean = shape > 1 ? scale / (shape - 1) : Infinity;
  return continuousLaw({
    mean,
    variance: shape > 2 ? (mean * mean) / (shape - 2) : Infinity,
    tail: { kind: "power", index: shape, scale: scale * Math.exp(-logGamma(shape + 1) / shape) },
    cdf: (x) => divisor.survival(scale / x),
    survival: (x) => divisor.cdf(scale / x),
    density: (x) => (scale / x < Infinity ? (shape * poissonMass(shape, scale / x)) / x : 0),
    quantile: (p) => scale / divisor.upperQuantile(p),
    upperQuantile: (q) => scale / divisor.quantile(q),
    stopLoss: (x) => mean * gammaP(shape - 1, scale / x) - x * gammaP(shape, scale / x),
    sample: (random) => scale / divisor.sample(random),
  });
}

export const inverseGamma: Family<InverseGamma> = {
  name: "inverse_gamma",
  category: "distribution",
  doc: "`scale / G` for a gamma variable G of this `shape` and a scale of 1, with the mean `scale / (shape - 1)`.",
  example: "inverse_gamma(shape: 3, scale: 2)",
  parameters: [TAIL_INDEX, positive("scale", "The unit of size.")],
  law: inverseGammaLaw,
};
