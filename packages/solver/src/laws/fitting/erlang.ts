import { OUT_OF_REACH, type Estimation, type Estimator } from "./estimator";
import { gammaProfile } from "./gamma";
import type { Observations } from "./observations";

/** The likelihood is concave in the shape, so the best whole number is next to the gamma's. */
function estimate(data: Observations): Estimation {
  const { at, peak } = gammaProfile(data);
  if (peak.edge && peak.edge !== "low") return OUT_OF_REACH;
  const [{ shape, rate, score }] = [Math.floor, Math.ceil]
    .map((round) => Math.max(1, round(Math.exp(peak.at))))
    .map((shape) => ({ shape, ...at(shape) }))
    .sort((a, b) => b.score - a.score);
  return { distribution: { kind: "erlang", shape, rate }, score };
}

export const erlang: Estimator = { parameters: () => 2, estimate };
