import { evenGrid, findPeak } from "../../numerics/peak";
import { bestPareto1 } from "./closed-forms";
import { OUT_OF_REACH, type Estimation } from "./estimator";
import { average, logSizes, overBounds, type Observations } from "./observations";

/** For each shape k, the best scale^k is the sum of size^k - threshold^k over the number of exact sizes. */
export function bestWeibull(data: Observations): Estimation {
  const { logs, logBounds, meanLog, spread } = logSizes(data);
  const [bottom, top] = [Math.log(data.threshold), Math.log(data.most)];
  // Relative to the largest size, so that no power overflows.
  const logPower = (shape: number): number => {
    const power = (log: number): number =>
      -Math.exp(shape * (log - top)) * Math.expm1(shape * (bottom - log));
    return Math.log(average(data, power, logs) + overBounds(data, power, logBounds));
  };
  const shapeAt = (x: number): number => Math.exp(x) / spread;
  const score = (shape: number): number =>
    Math.log(shape) - logPower(shape) + shape * (meanLog - top) - meanLog - 1;

  const peak = findPeak((x) => score(shapeAt(x)), evenGrid(-16, 10, 1));
  if (peak.edge === "low" && data.above > 0)
    return { drift: "`shape` and `scale` fall to 0", limit: bestPareto1(data) };
  if (peak.edge) return OUT_OF_REACH;
  const shape = shapeAt(peak.at);
  const scale = data.unit * Math.exp(top + logPower(shape) / shape);
  return { distribution: { kind: "weibull", shape, scale }, score: peak.value };
}
