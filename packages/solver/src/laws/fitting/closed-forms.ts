import type { Maximum } from "./estimator";
import { average, overBounds, type Observations } from "./observations";

export function bestExponential(data: Observations): Maximum {
  const overThreshold = (size: number): number => size - data.threshold;
  const excess = average(data, overThreshold) + overBounds(data, overThreshold);
  const scale = excess * data.unit;
  return {
    distribution: { kind: "exponential", rate: 1 / scale },
    conditional: data.above > 0 ? { kind: "gpd", shape: 0, scale, location: data.above } : undefined,
    score: -Math.log(excess) - 1,
  };
}

/** Without a threshold, the likelihood is highest with `min` at the least exact size. */
export function bestPareto1(data: Observations, min: number = data.above || data.sample[0]): Maximum {
  const logMin = Math.log(min / data.unit);
  const logExcess = average(data, (size) => Math.log(size) - logMin);
  const exposure = logExcess + overBounds(data, (size) => Math.max(0, Math.log(size) - logMin));
  const distribution = { kind: "pareto1", shape: 1 / exposure, min } as const;
  return { distribution, conditional: distribution, score: -Math.log(exposure) - logMin - logExcess - 1 };
}
