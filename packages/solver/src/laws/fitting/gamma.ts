import { evenGrid, findPeak, type Peak } from "../../numerics/peak";
import { findRoot } from "../../numerics/roots";
import { gammaQ, poissonMass } from "../../numerics/special";
import { LEAST_MASS } from "../distributions/truncated";
import { OUT_OF_REACH, type Estimation } from "./estimator";
import { average, type Observations } from "./observations";

/** The rate at which the mean of the claims over the threshold is 1, as observed. */
function bestRate(shape: number, threshold: number): number {
  if (threshold === 0) return shape;
  const surplus = (rate: number): number => {
    const kept = gammaQ(shape, rate * threshold);
    return kept > 1e-290 ? (shape / rate) * (1 + poissonMass(shape, rate * threshold) / kept) - 1 : -1;
  };
  return surplus(shape) <= 0 ? shape : findRoot(surplus, shape, (2 * Math.max(shape, 1)) / (1 - threshold));
}

interface GammaProfile {
  /** The best rate for a shape, in money. */
  at(shape: number): { rate: number; score: number };
  /** Over the logarithm of the shape. */
  readonly peak: Peak;
}

function gammaProfile(data: Observations): GammaProfile {
  // The sizes average 1, and taking that off keeps the digits of sizes that are close together.
  const meanLog = average(data, (size) => Math.log(size) - (size - 1));
  const at: GammaProfile["at"] = (shape) => {
    const rate = bestRate(shape, data.threshold);
    const kept = gammaQ(shape, rate * data.threshold);
    const score = Math.log((shape * poissonMass(shape, rate)) / kept) + (shape - 1) * meanLog;
    return { rate: rate / data.unit, score: kept >= LEAST_MASS ? score : -Infinity };
  };
  return { at, peak: findPeak((x) => at(Math.exp(x)).score, evenGrid(-14, 30, 1)) };
}

export function bestGamma(data: Observations): Estimation {
  const { at, peak } = gammaProfile(data);
  if (peak.edge) return peak.edge === "low" ? { drift: "`shape` falls to 0" } : OUT_OF_REACH;
  const shape = Math.exp(peak.at);
  const { rate, score } = at(shape);
  return { distribution: { kind: "gamma", shape, rate }, score };
}

/** The likelihood is concave in the shape, so the best whole number is next to the gamma's. */
export function bestErlang(data: Observations): Estimation {
  const { at, peak } = gammaProfile(data);
  if (peak.edge && peak.edge !== "low") return OUT_OF_REACH;
  const [{ shape, rate, score }] = [Math.floor, Math.ceil]
    .map((round) => Math.max(1, round(Math.exp(peak.at))))
    .map((shape) => ({ shape, ...at(shape) }))
    .sort((a, b) => b.score - a.score);
  return { distribution: { kind: "erlang", shape, rate }, score };
}
