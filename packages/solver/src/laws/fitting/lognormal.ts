import { evenGrid } from "../../numerics/peak";
import { findRoot } from "../../numerics/roots";
import { millsRatio, normalCdf } from "../../numerics/special";
import { bestPareto1 } from "./closed-forms";
import { MARGIN, OUT_OF_REACH, type Estimation } from "./estimator";
import { LOG_ROOT_TWO_PI, logNormalSurvival } from "./log-tails";
import { logSizes, survivalTerms, type Observations } from "./observations";
import { findSummit } from "./summit";

/** In standard deviations: a threshold this far under the mean cuts off nothing, and this far over it, everything. */
const FAR = 35;

const TOWARD_POWER = "`meanlog` falls and `sdlog` grows without bound";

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
function byMoments(data: Observations): Estimation {
  const { meanLog, sdLog } = logSizes(data);
  const cut = Math.log(data.threshold);
  const observed = sdLog / (meanLog - cut);
  if (observed >= 1) return { drift: TOWARD_POWER, limit: bestPareto1(data) };
  if (!(observed < variation(FAR))) return OUT_OF_REACH;

  let [centre, sdlog] = [meanLog, sdLog];
  if (observed > variation(-FAR)) {
    const z = findRoot((x) => variation(x) - observed, -FAR, FAR);
    sdlog = (meanLog - cut) / meanExcess(z);
    centre = cut - z * sdlog;
  }
  const squares = (sdLog ** 2 + (meanLog - centre) ** 2) / (2 * sdlog ** 2);
  const kept = normalCdf((centre - cut) / sdlog);
  return inMoney(data, centre, sdlog, -Math.log(sdlog * Math.sqrt(2 * Math.PI) * kept) - meanLog - squares);
}

function inMoney({ unit }: Observations, centre: number, sdlog: number, score: number): Estimation {
  const meanlog = centre + Math.log(unit);
  return Math.abs(meanlog) < 700
    ? { distribution: { kind: "lognormal", meanlog, sdlog }, score }
    : OUT_OF_REACH;
}

/** Logarithms of `sdlog` over the spread of the data. */
const SPREADS = evenGrid(-3, 6, 1);
/** Inverse hyperbolic sines of the standard score of the mean logarithm: from -27 to 200, well beyond `FAR`. */
const STANDINGS = evenGrid(-4, 6, 1);

function bySearch(data: Observations): Estimation {
  const { meanLog, sdLog, spread } = logSizes(data);
  const limit = data.above > 0 ? bestPareto1(data) : undefined;
  const score = (points: Observations, sdlog: number, z: number): number =>
    survivalTerms(points, (size) => logNormalSurvival(z + (Math.log(size) - meanLog) / sdlog)) -
    (Math.log(sdlog) + LOG_ROOT_TWO_PI + meanLog + ((sdLog / sdlog) ** 2 + z * z) / 2);
  const { outer, inner } = findSummit(
    data,
    (points) => ({
      grid: SPREADS,
      given: (x) => ({ grid: STANDINGS, score: (y) => score(points, spread * Math.exp(x), Math.sinh(y)) }),
    }),
    { limit: limit?.score },
  );
  if (limit && limit.score > outer.value - MARGIN) return { drift: TOWARD_POWER, limit };
  if (outer.edge || inner.edge) return OUT_OF_REACH;
  const sdlog = spread * Math.exp(outer.at);
  return inMoney(data, meanLog - sdlog * Math.sinh(inner.at), sdlog, inner.value);
}

export function bestLognormal(data: Observations): Estimation {
  return data.bounds.length === 0 ? byMoments(data) : bySearch(data);
}
