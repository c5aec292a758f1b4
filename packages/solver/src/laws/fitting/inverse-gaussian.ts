import { evenGrid } from "../../numerics/peak";
import { LEAST_MASS } from "../distributions/truncated";
import { OUT_OF_REACH, type Estimation, type Maximum } from "./estimator";
import { logInverseGaussianSurvival } from "./log-tails";
import { average, survivalTerms, type Observations } from "./observations";
import { findSummit } from "./summit";

const kind = "inverse_gaussian";
const LOG_MEANS = evenGrid(-20, 14, 1);

export function bestInverseGaussian(data: Observations): Estimation {
  const meanLog = average(data, Math.log);
  const spread = average(data, (size) => (size - 1) ** 2 / size);
  const score = (points: Observations, mean: number, shape: number): number => {
    const logSurvival = logInverseGaussianSurvival(mean, shape);
    if (!(logSurvival(data.threshold) >= Math.log(LEAST_MASS))) return -Infinity;
    const exponent = (shape / 2) * ((1 / mean - 1) ** 2 + spread);
    return (
      Math.log(shape / (2 * Math.PI)) / 2 - 1.5 * meanLog - exponent + survivalTerms(points, logSurvival)
    );
  };
  const maximum = (mean: number, shape: number): Maximum => ({
    distribution: { kind, mean: mean * data.unit, shape: shape * data.unit },
    score: score(data, mean, shape),
  });
  if (data.above === 0 && data.bounds.length === 0) return maximum(1, 1 / spread);

  const shapeAt = (x: number): number => Math.exp(x) / spread;
  const { outer, inner } = findSummit(data, (points) => ({
    grid: evenGrid(-18, 2, 1),
    given: (x) => ({ grid: LOG_MEANS, score: (y) => score(points, Math.exp(y), shapeAt(x)) }),
  }));
  if (inner.edge === "undefined") return OUT_OF_REACH;
  if (outer.edge === "low") return { drift: "`mean` and `shape` fall to 0" };
  if (inner.edge === "high") return { drift: "`mean` grows without bound" };
  return outer.edge || inner.edge ? OUT_OF_REACH : maximum(Math.exp(inner.at), shapeAt(outer.at));
}
