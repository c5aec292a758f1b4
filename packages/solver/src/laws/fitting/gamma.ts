import { evenGrid, findPeak, type Peak } from "../../numerics/peak";
import { findRoot } from "../../numerics/roots";
import { gammaQ, poissonMass } from "../../numerics/special";
import { LEAST_MASS } from "../distributions/truncated";
import { OUT_OF_REACH, type Estimation } from "./estimator";
import { logGammaSurvival } from "./log-tails";
import { average, logSizes, survivalTerms, type Observations } from "./observations";
import { findSummit, type Surface } from "./summit";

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

/** The sizes average 1, and taking that off keeps the digits of sizes that are close together. */
const meanLogOf = (data: Observations): number => average(data, (size) => Math.log(size) - (size - 1));

function plainProfile(data: Observations): GammaProfile {
  const meanLog = meanLogOf(data);
  const at: GammaProfile["at"] = (shape) => {
    const rate = bestRate(shape, data.threshold);
    const kept = gammaQ(shape, rate * data.threshold);
    const score = Math.log((shape * poissonMass(shape, rate)) / kept) + (shape - 1) * meanLog;
    return { rate: rate / data.unit, score: kept >= LEAST_MASS ? score : -Infinity };
  };
  return { at, peak: findPeak((x) => at(Math.exp(x)).score, evenGrid(-14, 30, 1)) };
}

/** Of the rate's logarithm from `bestRate`, in its standard errors for one size. Censoring lowers it, and thresholds raise it. */
const OFFSETS = [-100, -30, -10, -3, -1, 0, 1, 3, 10, 30, 100];

/** With censoring or several thresholds, the rate has to be searched for too. */
function searchedProfile(data: Observations): GammaProfile {
  const meanLog = meanLogOf(data);
  const ratesAt = (shape: number): ((offset: number) => number) => {
    const guess = bestRate(shape, data.threshold);
    return (offset) => guess * Math.exp(offset / Math.sqrt(Math.max(1, shape)));
  };
  // A large shape is about one over the variance of the logarithms.
  const shapes = evenGrid(-14, 4 + Math.max(0, -2 * Math.log(logSizes(data).spread)), 2);
  const surfaceOf = (points: Observations): Surface => ({
    grid: shapes,
    given(x) {
      const shape = Math.exp(x);
      const rateAt = ratesAt(shape);
      const score = (rate: number): number =>
        Math.log(shape * poissonMass(shape, rate)) +
        (shape - 1) * meanLog +
        survivalTerms(points, (size) => logGammaSurvival(shape, rate * size));
      return { grid: OFFSETS, score: (offset) => score(rateAt(offset)) };
    },
  });
  const { outer, inner } = findSummit(data, surfaceOf);
  const at: GammaProfile["at"] = (shape) => {
    const best =
      shape === Math.exp(outer.at) ? inner : findPeak(surfaceOf(data).given(Math.log(shape)).score, OFFSETS);
    return { rate: ratesAt(shape)(best.at) / data.unit, score: best.edge ? -Infinity : best.value };
  };
  return { at, peak: outer };
}

function gammaProfile(data: Observations): GammaProfile {
  return data.bounds.length === 0 ? plainProfile(data) : searchedProfile(data);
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
