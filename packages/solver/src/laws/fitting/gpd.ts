import { firstIndex } from "../../numerics/lists";
import { evenGrid, findPeak } from "../../numerics/peak";
import { bestExponential, bestPareto1 } from "./closed-forms";
import { isMaximum, type Estimation } from "./estimator";
import { average, overBounds, type Observations } from "./observations";
import { bestUniform } from "./uniform";

/** The best shape and scale of the excesses over the threshold, given their ratio (Grimshaw, 1993). */
function gpdProfile(data: Observations, ratio: number): { shape: number; scale: number; score: number } {
  const { threshold } = data;
  const growth = (size: number): number => Math.log1p(ratio * (size - threshold));
  const ofBounds = overBounds(data, growth);
  // Under -1 the density is infinite at its upper end, and so is the likelihood.
  const shape = Math.max(-1, average(data, growth) + ofBounds);
  const scale = ratio === 0 ? 1 - threshold + overBounds(data, (size) => size - threshold) : shape / ratio;
  return { shape, scale, score: -Math.log(scale) - shape - 1 + ofBounds };
}

/** That of a shape of about 11. Sizes at the threshold make the likelihood grow without bound far beyond it. */
function largestRatio({ sample, above, unit, records }: Observations): number {
  const firstOver = firstIndex(sample.length, (i) => sample[i] > above);
  // Where thresholds differ, the median may say more about them than about the scale.
  const typical = records.paired ? firstOver : (firstOver + sample.length) >>> 1;
  return (Math.exp(8) * unit) / (sample[typical] - above);
}

const VANISHING_SCALE = "`scale` falls to 0, which happens when many values are at the very least size";

export function bestGpd(data: Observations): Estimation {
  const widest = data.most - data.threshold;
  const at = (x: number): ReturnType<typeof gpdProfile> => gpdProfile(data, Math.expm1(x) / widest);
  const peak = findPeak((x) => at(x).score, evenGrid(-30, Math.log1p(largestRatio(data) * widest), 0.5));
  if (peak.edge === "high") return { drift: VANISHING_SCALE };
  const { shape, scale, score } = at(peak.at);
  if (peak.edge || shape === -1) {
    const limit = bestUniform(data);
    return { drift: "`shape` falls to -1", limit: isMaximum(limit) ? limit : undefined };
  }
  const location = data.above > 0 && { location: data.above };
  const distribution = { kind: "gpd", shape, scale: scale * data.unit, ...location } as const;
  return { distribution, conditional: distribution, score };
}

/** The excess over a threshold is Lomax too, with the threshold added to its scale. */
export function bestPareto(data: Observations): Estimation {
  const { threshold, unit, above } = data;
  const at = (logScale: number): ReturnType<typeof gpdProfile> =>
    gpdProfile(data, 1 / (Math.exp(logScale) + threshold));
  const leastScale = 1 / largestRatio(data) - threshold;
  const low = leastScale > 0 ? Math.log(leastScale) : Math.log(threshold) - 20;
  const peak = findPeak((x) => at(x).score, evenGrid(low, Math.log(data.most) + 20, 0.5));
  if (peak.edge === "high")
    return { drift: "`shape` and `scale` grow without bound", limit: bestExponential(data) };
  if (peak.edge)
    return leastScale > 0
      ? { drift: VANISHING_SCALE }
      : { drift: "`scale` falls to 0", limit: bestPareto1(data) };
  const { shape, scale, score } = at(peak.at);
  return {
    distribution: { kind: "pareto", shape: 1 / shape, scale: Math.exp(peak.at) * unit },
    conditional: above > 0 ? { kind: "gpd", shape, scale: scale * unit, location: above } : undefined,
    score,
  };
}
