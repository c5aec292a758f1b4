// Families of two parameters with a power tail. Over a threshold, each tends to `pareto1` as its scale falls to 0.
import { logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { evenGrid } from "../../numerics/peak";
import { gammaP, poissonMass } from "../../numerics/special";
import { bestPareto1 } from "./closed-forms";
import { isMaximum, MARGIN, OUT_OF_REACH, type Estimation } from "./estimator";
import { bestGamma } from "./gamma";
import { average, logSizes, observe, overBounds, survivalTerms, type Observations } from "./observations";
import { findSummit } from "./summit";

interface Profile {
  /** Logarithms of the shape to search among. */
  readonly shapes: readonly number[];
  readonly readsSizes?: boolean;
  /** For a shape: the score at each offset of the scale's logarithm from a first guess, and the scale there. */
  given(
    points: Observations,
    shape: number,
  ): { score(offset: number): number; logScale(offset: number): number };
}

/** Far down, the family cannot be told from its limit. */
const OFFSETS = [-30, -12, -5, -2, -1, -0.3, 0, 0.3, 1, 3, 8];
/** The more values are censored, the further the scale lies over the exact ones. */
const CENSORED_OFFSETS = [...OFFSETS, 20];

function best(
  kind: "loglogistic" | "inverse_gamma" | "inverse_weibull",
  data: Observations,
  { shapes, given, readsSizes }: Profile,
): Estimation {
  const limit = data.above > 0 ? bestPareto1(data) : undefined;
  const offsets = data.records.censored.length > 0 ? CENSORED_OFFSETS : OFFSETS;
  const { outer, inner } = findSummit(
    data,
    (points) => ({
      grid: shapes,
      given: (x) => ({ grid: offsets, score: given(points, Math.exp(x)).score }),
    }),
    { limit: limit?.score, readsSizes },
  );
  if (limit && limit.score > outer.value - MARGIN) return { drift: "`scale` falls to 0", limit };
  if (outer.edge === "low") return { drift: "`shape` falls to 0" };
  if (outer.edge || inner.edge) return OUT_OF_REACH;
  const shape = Math.exp(outer.at);
  return {
    distribution: { kind, shape, scale: data.unit * Math.exp(given(data, shape).logScale(inner.at)) },
    score: inner.value,
  };
}

/** The shape is about one over the spread of the logarithms. */
const shapesAround = (spread: number): number[] => evenGrid(-3, 4, 1).map((x) => x - Math.log(spread));

export function bestLoglogistic(data: Observations): Estimation {
  const { meanLog, spread } = logSizes(data);
  const cut = Math.log(data.threshold);
  return best("loglogistic", data, {
    shapes: shapesAround(spread),
    readsSizes: true,
    given(points, shape) {
      const { logs, logBounds } = logSizes(points);
      return {
        logScale: (offset) => meanLog + offset / shape,
        score(offset) {
          const hazardAt = (log: number): number => logOnePlusExp(shape * (log - meanLog) - offset);
          const atCut = hazardAt(cut);
          const ofBounds = overBounds(points, (log) => hazardAt(log) - atCut, logBounds);
          return Math.log(shape) - meanLog - offset - 2 * average(points, hazardAt, logs) + atCut - ofBounds;
        },
      };
    },
  });
}

export function bestInverseWeibull(data: Observations): Estimation {
  const { logs, meanLog, spread } = logSizes(data);
  const bottom = Math.log(data.least);
  return best("inverse_weibull", data, {
    shapes: shapesAround(spread),
    given(points, shape) {
      // Without a threshold, the best scale makes (scale / size)^shape average 1. Relative to the least size, none overflows.
      const guess = bottom - Math.log(average(data, (log) => Math.exp(shape * (bottom - log)), logs)) / shape;
      const ofSurvival = (offset: number): number =>
        survivalTerms(points, (size) =>
          logOneMinusExpNeg(Math.exp(shape * (guess - Math.log(size)) + offset)),
        );
      return {
        logScale: (offset) => guess + offset / shape,
        score: (offset) =>
          Math.log(shape) -
          meanLog +
          shape * (guess - meanLog) +
          offset -
          Math.exp(offset) +
          ofSurvival(offset),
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
    given(points, shape) {
      const rateAt = (offset: number): number => shape * Math.exp(offset / Math.sqrt(Math.max(1, shape)));
      return {
        logScale: (offset) => Math.log(rateAt(offset) / meanInverse),
        score(offset) {
          const rate = rateAt(offset);
          const ofSurvival = survivalTerms(points, (size) => {
            const survival = gammaP(shape, rate / (meanInverse * size));
            return survival > 1e-290 ? Math.log(survival) : NaN;
          });
          return (
            Math.log(shape * poissonMass(shape, rate) * meanInverse) + (shape + 1) * meanLog + ofSurvival
          );
        },
      };
    },
  });
}

/** A gamma fit to the logarithms of the sizes, of which the exact ones are all over 1. */
export function bestLoggamma({ records, unit }: Observations): Estimation {
  const log = (size: number): number => Math.max(0, Math.log(size));
  const { used, exact, censored, higherThresholds, above } = records;
  const logsOfUsed = used.map(log);
  const logs = observe({
    ...records,
    used: logsOfUsed,
    exact: exact === used ? logsOfUsed : exact.map(log),
    censored: censored.map(log),
    higherThresholds: higherThresholds.map(log).filter((threshold) => threshold > 0),
    above: log(above),
  });
  const found = bestGamma(logs);
  if (!isMaximum(found)) return found.drift ? { drift: "`shapelog` falls to 0" } : found;
  const { shape, rate } = found.distribution as { shape: number; rate: number };
  return {
    distribution: { kind: "loggamma", shapelog: shape, ratelog: rate },
    score: found.score - Math.log(logs.unit) - logs.unit + Math.log(unit),
  };
}
