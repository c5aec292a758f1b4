import { firstIndex } from "../../numerics/lists";
import { evenGrid, findPeak } from "../../numerics/peak";
import type { Estimation, Estimator } from "./estimator";
import { average, type Observations } from "./observations";
import { bestUniform } from "./uniform";

/** The best shape and scale of the excesses over the threshold, given their ratio (Grimshaw, 1993). */
export function gpdProfile(
  data: Observations,
  ratio: number,
): { shape: number; scale: number; score: number } {
  const { threshold } = data;
  const logGrowth = average(data, (size) => Math.log1p(ratio * (size - threshold)));
  // Under -1 the density is infinite at its upper end, and so is the likelihood.
  const shape = Math.max(-1, logGrowth);
  const scale = ratio === 0 ? 1 - threshold : shape / ratio;
  return { shape, scale, score: -Math.log(scale) - shape - 1 };
}

/** That of a shape of about 11. Sizes at the threshold make the likelihood grow without bound far beyond it. */
export function largestRatio({ sample, above, unit }: Observations): number {
  const firstOver = firstIndex(sample.length, (i) => sample[i] > above);
  return (Math.exp(8) * unit) / (sample[(firstOver + sample.length) >>> 1] - above);
}

export const VANISHING_SCALE =
  "`scale` falls to 0, which happens when many values are at the very least size";

function estimate(data: Observations): Estimation {
  const widest = data.most - data.threshold;
  const at = (x: number): ReturnType<typeof gpdProfile> => gpdProfile(data, Math.expm1(x) / widest);
  const peak = findPeak((x) => at(x).score, evenGrid(-30, Math.log1p(largestRatio(data) * widest), 0.5));
  if (peak.edge === "high") return { drift: VANISHING_SCALE };
  if (peak.edge) return { drift: "`shape` falls to -1", limit: bestUniform(data) };
  const { shape, scale, score } = at(peak.at);
  const location = data.above > 0 && { location: data.above };
  const distribution = { kind: "gpd", shape, scale: scale * data.unit, ...location } as const;
  return { distribution, conditional: distribution, score };
}

export const gpd: Estimator = { parameters: () => 2, allowsZero: true, estimate };
