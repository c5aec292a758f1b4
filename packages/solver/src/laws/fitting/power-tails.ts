// Families of two parameters with a power tail. Over a threshold, each tends to `pareto1` as its scale falls to 0.
import { logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { evenGrid, findPeak } from "../../numerics/peak";
import { gammaP, poissonMass } from "../../numerics/special";
import { bestPareto1 } from "./closed-forms";
import { isMaximum, MARGIN, OUT_OF_REACH, type Estimation } from "./estimator";
import { bestGamma } from "./gamma";
import { average, logSizes, observe, type Observations } from "./observations";

interface Profile {
  /** Logarithms of the shape to search among. */
  readonly shapes: readonly number[];
  /** For a shape: the score at each offset of the scale's logarithm from a first guess, and the scale there. */
  given(shape: number): { score(offset: number): number; logScale(offset: number): number };
}

/** Far down, the family cannot be told from its limit. */
const OFFSETS = [-30, -12, -5, -2, -1, -0.3, 0, 0.3, 1, 3, 8];

function best(
  kind: "loglogistic" | "inverse_gamma" | "inverse_weibull",
  data: Observations,
  profile: Profile,
): Estimation {
  const outer = findPeak((x) => findPeak(profile.given(Math.exp(x)).score, OFFSETS).value, profile.shapes);
  const limit = data.above > 0 ? bestPareto1(data) : undefined;
  if (limit && limit.score > outer.value - MARGIN) return { drift: "`scale` falls to 0", limit };
  const shape = Math.exp(outer.at);
  const { score, logScale } = profile.given(shape);
  const inner = findPeak(score, OFFSETS);
  if (outer.edge === "low") return { drift: "`shape` falls to 0" };
  if (outer.edge || inner.edge) return OUT_OF_REACH;
  return {
    distribution: { kind, shape, scale: data.unit * Math.exp(logScale(inner.at)) },
    score: inner.value,
  };
}

/** The shape is about one over the spread of the logarithms. */
const shapesAround = (sdLog: number): number[] => evenGrid(-3, 4, 1).map((x) => x - Math.log(sdLog));

export function bestLoglogistic(data: Observations): Estimation {
  const { logs, meanLog, sdLog } = logSizes(data);
  const cut = Math.log(data.threshold);
  return best("loglogistic", data, {
    shapes: shapesAround(sdLog),
    given: (shape) => ({
      logScale: (offset) => meanLog + offset / shape,
      score(offset) {
        const hazardAt = (log: number): number => logOnePlusExp(shape * (log - meanLog) - offset);
        return Math.log(shape) - meanLog - offset - 2 * average(data, hazardAt, logs) + hazardAt(cut);
      },
    }),
  });
}

export function bestInverseWeibull(data: Observations): Estimation {
  const { logs, meanLog, sdLog } = logSizes(data);
  const [cut, bottom] = [Math.log(data.threshold), Math.log(data.least)];
  return best("inverse_weibull", data, {
    shapes: shapesAround(sdLog),
    given(shape) {
      // Without a threshold, the best scale makes (scale / size)^shape average 1. Relative to the least size, none overflows.
      const guess = bottom - Math.log(average(data, (log) => Math.exp(shape * (bottom - log)), logs)) / shape;
      const logKept = (offset: number): number => logOneMinusExpNeg(Math.exp(shape * (guess - cut) + offset));
      return {
        logScale: (offset) => guess + offset / shape,
        score: (offset) =>
          Math.log(shape) - meanLog + shape * (guess - meanLog) + offset - Math.exp(offset) - logKept(offset),
      };
    },
  });
}

export function bestInverseGamma(data: Observations): Estimation {
  const meanInverse = average(data, (size) => 1 / size);
  // Of the inverses over their mean. Taking off what averages 0 keeps the digits of sizes that are close together.
  const meanLog = average(data, (size) => -Math.log(size * meanInverse) - (1 / (size * meanInverse) - 1));
  return best("inverse_gamma", data, {
    shapes: evenGrid(-8, 28, 1),
    given(shape) {
      const rateAt = (offset: number): number => shape * Math.exp(offset / Math.sqrt(Math.max(1, shape)));
      return {
        logScale: (offset) => Math.log(rateAt(offset) / meanInverse),
        score(offset) {
          const kept = gammaP(shape, rateAt(offset) / (meanInverse * data.threshold));
          const density = (shape * poissonMass(shape, rateAt(offset)) * meanInverse) / kept;
          return kept > 1e-290 ? Math.log(density) + (shape + 1) * meanLog : -Infinity;
        },
      };
    },
  });
}

/** A gamma fit to the logarithms of the sizes, which are all over 1. */
export function bestLoggamma({ sample, above, unit }: Observations): Estimation {
  const logs = observe(sample.map(Math.log), Math.max(0, Math.log(above)));
  const found = bestGamma(logs);
  if (!isMaximum(found)) return found.drift ? { drift: "`shapelog` falls to 0" } : found;
  const { shape, rate } = found.distribution as { shape: number; rate: number };
  return {
    distribution: { kind: "loggamma", shapelog: shape, ratelog: rate },
    score: found.score - Math.log(logs.unit) - logs.unit + Math.log(unit),
  };
}
