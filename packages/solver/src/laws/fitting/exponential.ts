import type { Estimator, Maximum } from "./estimator";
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

export const exponential: Estimator = { parameters: () => 1, allowsZero: true, estimate: bestExponential };
