import { logOnePlusExp } from "../../numerics/log-scale";
import { evenGrid } from "../../numerics/peak";
import { bestPareto1 } from "./closed-forms";
import { isMaximum, MARGIN, type Estimation } from "./estimator";
import { average, logSizes, overBounds, type Observations } from "./observations";
import { findSummit, type Surface } from "./summit";
import { bestWeibull } from "./weibull";

/** The scale is sought among the sizes at these levels, and beyond both ends. */
const LEVELS = [0.002, 0.02, 0.1, 0.3, 0.6, 0.9];

/** Logarithms of `shape2` times the spread of the logarithms. */
const SHAPES = [-4, -2.5, ...evenGrid(-1.5, 3, 0.75), 4.5, 6, 8];

function profileOf(data: Observations): (shape2: number, bend: number) => { shape1: number; score: number } {
  const { logs, logBounds, meanLog } = logSizes(data);
  const cut = Math.log(data.threshold);
  return (shape2, bend) => {
    const atCut = logOnePlusExp(shape2 * cut - bend);
    const growth = (log: number): number => logOnePlusExp(shape2 * log - bend) - atCut;
    const hazard = average(data, growth, logs);
    const exposure = hazard + overBounds(data, growth, logBounds);
    const score = Math.log(shape2 / exposure) + (shape2 - 1) * meanLog - bend - atCut - hazard - 1;
    return { shape1: 1 / exposure, score };
  };
}

/** Searches over `shape2` and the bend, which is `shape2` times the logarithm of the scale. They settle `shape1`. */
export function bestBurr(data: Observations): Estimation {
  const { sample, unit } = data;
  const { spread } = logSizes(data);
  const [bottom, top] = [data.least, data.most].map(Math.log);
  const inside = LEVELS.map((level) => Math.log(sample[Math.floor(level * sample.length)] / unit));
  const shapeAt = (x: number): number => Math.exp(x) / spread;
  function surfaceOf(points: Observations): Surface {
    const profile = profileOf(points);
    return {
      grid: SHAPES,
      given(x) {
        const shape2 = shapeAt(x);
        const bends = [
          ...[-25, -6, -2, 0].map((offset) => shape2 * bottom + offset),
          ...inside.map((log) => shape2 * log),
          ...[0, 2, 6, 25].map((offset) => shape2 * top + offset),
        ];
        return { grid: [...new Set(bends)], score: (bend) => profile(shape2, bend).score };
      },
    };
  }

  const [power, weibull] = [bestPareto1(data, sample[0]), bestWeibull(data)];
  const limit = isMaximum(weibull) && weibull.score > power.score ? weibull : power;
  const { outer, inner } = findSummit(data, surfaceOf, { limit: limit.score, readsSizes: true });
  if (limit.score > outer.value - MARGIN) {
    const drift =
      limit === power ? "`shape2` grows and `shape1` falls to 0" : "`shape1` and `scale` grow without bound";
    return { drift, limit };
  }
  const shape2 = shapeAt(outer.at);
  if (outer.edge || inner.edge) return { drift: "the parameters run to the edge of their range" };
  const { shape1, score } = profileOf(data)(shape2, inner.at);
  return { distribution: { kind: "burr", shape1, shape2, scale: unit * Math.exp(inner.at / shape2) }, score };
}
