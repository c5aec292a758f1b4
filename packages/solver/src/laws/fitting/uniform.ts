import type { Estimator, Maximum } from "./estimator";
import type { Observations } from "./observations";

export function bestUniform({ sample, unit }: Observations): Maximum {
  const distribution = { kind: "uniform", min: sample[0], max: sample[sample.length - 1] } as const;
  return {
    distribution,
    conditional: distribution,
    score: -Math.log((distribution.max - distribution.min) / unit),
  };
}

export const uniform: Estimator = { parameters: () => 2, allowsZero: true, estimate: bestUniform };
