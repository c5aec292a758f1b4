import { evenGrid, findPeak, type Peak } from "../../numerics/peak";
import { inverseGaussian as family } from "../distributions/inverse-gaussian";
import { LEAST_MASS } from "../distributions/truncated";
import { OUT_OF_REACH, type Estimation, type Maximum } from "./estimator";
import { average, type Observations } from "./observations";

const kind = "inverse_gaussian";
const LOG_MEANS = evenGrid(-20, 14, 1);

export function bestInverseGaussian(data: Observations): Estimation {
  const meanLog = average(data, Math.log);
  const spread = average(data, (size) => (size - 1) ** 2 / size);
  const score = (mean: number, shape: number): number => {
    const kept = family.law({ kind, mean, shape }).survival(data.threshold);
    if (!(kept >= LEAST_MASS)) return -Infinity;
    const exponent = (shape / 2) * ((1 / mean - 1) ** 2 + spread);
    return Math.log(Math.sqrt(shape / (2 * Math.PI)) / kept) - 1.5 * meanLog - exponent;
  };
  const maximum = (mean: number, shape: number): Maximum => ({
    distribution: { kind, mean: mean * data.unit, shape: shape * data.unit },
    score: score(mean, shape),
  });
  if (data.above === 0) return maximum(1, 1 / spread);

  const shapeAt = (x: number): number => Math.exp(x) / spread;
  const bestMean = (shape: number): Peak => findPeak((x) => score(Math.exp(x), shape), LOG_MEANS);
  const outer = findPeak((x) => bestMean(shapeAt(x)).value, evenGrid(-18, 2, 1));
  const inner = bestMean(shapeAt(outer.at));
  if (inner.edge === "undefined") return OUT_OF_REACH;
  if (outer.edge === "low") return { drift: "`mean` and `shape` fall to 0" };
  if (inner.edge === "high") return { drift: "`mean` grows without bound" };
  return outer.edge || inner.edge ? OUT_OF_REACH : maximum(Math.exp(inner.at), shapeAt(outer.at));
}
