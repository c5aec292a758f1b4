import type { Maximum } from "./estimator";
import { average, type Observations } from "./observations";

export function bestExponential(data: Observations): Maximum {
  const excess = average(data, (size) => size - data.threshold);
  const scale = excess * data.unit;
  return {
    distribution: { kind: "exponential", rate: 1 / scale },
    conditional: data.above > 0 ? { kind: "gpd", shape: 0, scale, location: data.above } : undefined,
    score: -Math.log(excess) - 1,
  };
}

/** Without a threshold, the likelihood is highest with `min` at the least size. */
export function bestPareto1(data: Observations, min: number = data.above || data.sample[0]): Maximum {
  const logMin = Math.log(min / data.unit);
  const logExcess = average(data, (size) => Math.log(size) - logMin);
  const distribution = { kind: "pareto1", shape: 1 / logExcess, min } as const;
  return { distribution, conditional: distribution, score: -Math.log(logExcess) - logMin - logExcess - 1 };
}

export function bestUniform({ sample, unit }: Observations): Maximum {
  const distribution = { kind: "uniform", min: sample[0], max: sample[sample.length - 1] } as const;
  return {
    distribution,
    conditional: distribution,
    score: -Math.log((distribution.max - distribution.min) / unit),
  };
}
