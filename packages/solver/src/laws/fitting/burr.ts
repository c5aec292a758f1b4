import { logOnePlusExp } from "../../numerics/log-scale";
import { evenGrid, findPeak, type Peak } from "../../numerics/peak";
import { bestPareto1 } from "./closed-forms";
import { isMaximum, MARGIN, type Estimation } from "./estimator";
import { average, logSizes, type Observations } from "./observations";
import { bestWeibull } from "./weibull";

/** The scale is sought among the sizes at these levels, and beyond both ends. */
const LEVELS = [0.002, 0.02, 0.1, 0.3, 0.6, 0.9];

/** Searches over `shape2` and the bend, which is `shape2` times the logarithm of the scale. They settle `shape1`. */
export function bestBurr(data: Observations): Estimation {
  const { sample, unit } = data;
  const { logs, meanLog, sdLog } = logSizes(data);
  const [cut, bottom, top] = [data.threshold, data.least, data.most].map(Math.log);
  const inside = LEVELS.map((level) => Math.log(sample[Math.floor(level * sample.length)] / unit));

  function profile(shape2: number, bend: number): { shape1: number; score: number } {
    const atCut = logOnePlusExp(shape2 * cut - bend);
    const hazard = average(data, (log) => logOnePlusExp(shape2 * log - bend) - atCut, logs);
    const score = Math.log(shape2 / hazard) + (shape2 - 1) * meanLog - bend - atCut - hazard - 1;
    return { shape1: 1 / hazard, score };
  }
  function bestBend(shape2: number): Peak {
    const bends = [
      ...[-25, -6, -2, 0].map((offset) => shape2 * bottom + offset),
      ...inside.map((log) => shape2 * log),
      ...[0, 2, 6, 25].map((offset) => shape2 * top + offset),
    ];
    return findPeak((bend) => profile(shape2, bend).score, [...new Set(bends)]);
  }
  const shapeAt = (x: number): number => Math.exp(x) / sdLog;
  const outer = findPeak(
    (x) => bestBend(shapeAt(x)).value,
    [-4, -2.5, ...evenGrid(-1.5, 3, 0.75), 4.5, 6, 8],
  );

  const [power, weibull] = [bestPareto1(data, sample[0]), bestWeibull(data)];
  const limit = isMaximum(weibull) && weibull.score > power.score ? weibull : power;
  if (limit.score > outer.value - MARGIN) {
    const drift =
      limit === power ? "`shape2` grows and `shape1` falls to 0" : "`shape1` and `scale` grow without bound";
    return { drift, limit };
  }
  const shape2 = shapeAt(outer.at);
  const inner = bestBend(shape2);
  if (outer.edge || inner.edge) return { drift: "the parameters run to the edge of their range" };
  const { shape1, score } = profile(shape2, inner.at);
  return { distribution: { kind: "burr", shape1, shape2, scale: unit * Math.exp(inner.at / shape2) }, score };
}
