import type { Estimator, Maximum } from "./estimator";
import { average, type Observations } from "./observations";

/** Without a threshold, the likelihood is highest with `min` at the least size. */
export function bestPareto1(data: Observations, min: number = data.above || data.sample[0]): Maximum {
  const logMin = Math.log(min / data.unit);
  const logExcess = average(data, (size) => Math.log(size) - logMin);
  const distribution = { kind: "pareto1", shape: 1 / logExcess, min } as const;
  return { distribution, conditional: distribution, score: -Math.log(logExcess) - logMin - logExcess - 1 };
}

export const pareto1: Estimator = { parameters: (above) => (above > 0 ? 1 : 2), estimate: bestPareto1 };
