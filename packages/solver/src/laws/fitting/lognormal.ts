import { findRoot } from "../../numerics/roots";
import { millsRatio, normalCdf } from "../../numerics/special";
import { bestPareto1 } from "./closed-forms";
import { OUT_OF_REACH, type Estimation } from "./estimator";
import { logSizes, type Observations } from "./observations";

/** In standard deviations: a threshold this far under the mean cuts off nothing, and this far over it, everything. */
const FAR = 35;

/** E[Z - z | Z > z], for a standard normal Z. */
function meanExcess(z: number): number {
  return 1 / millsRatio(z) - z;
}

/** The coefficient of variation of that excess. It rises from 0 to 1. */
function variation(z: number): number {
  const excess = meanExcess(z);
  return Math.sqrt(1 - excess * (excess + z)) / excess;
}

/** The likelihood is highest where the logarithms have the observed mean and variance (Cohen, 1950). */
export function bestLognormal(data: Observations): Estimation {
  const { meanLog, sdLog } = logSizes(data);
  const cut = Math.log(data.threshold);
  const observed = sdLog / (meanLog - cut);
  if (observed >= 1)
    return { drift: "`meanlog` falls and `sdlog` grows without bound", limit: bestPareto1(data) };
  if (!(observed < variation(FAR))) return OUT_OF_REACH;

  let [centre, sdlog] = [meanLog, sdLog];
  if (observed > variation(-FAR)) {
    const z = findRoot((x) => variation(x) - observed, -FAR, FAR);
    sdlog = (meanLog - cut) / meanExcess(z);
    centre = cut - z * sdlog;
  }
  const meanlog = centre + Math.log(data.unit);
  if (Math.abs(meanlog) >= 700) return OUT_OF_REACH;
  const squares = (sdLog ** 2 + (meanLog - centre) ** 2) / (2 * sdlog ** 2);
  const kept = normalCdf((centre - cut) / sdlog);
  return {
    distribution: { kind: "lognormal", meanlog, sdlog },
    score: -Math.log(sdlog * Math.sqrt(2 * Math.PI) * kept) - meanLog - squares,
  };
}
