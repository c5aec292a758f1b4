import { evenGrid, findPeak } from "../../numerics/peak";
import type { Estimation, Estimator } from "./estimator";
import { bestExponential } from "./exponential";
import { gpdProfile, largestRatio, VANISHING_SCALE } from "./gpd";
import type { Observations } from "./observations";
import { bestPareto1 } from "./pareto1";

/** The excess over a threshold is Lomax too, with the threshold added to its scale. */
function estimate(data: Observations): Estimation {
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

export const pareto: Estimator = { parameters: () => 2, allowsZero: true, estimate };
