// Standard errors from the observed information: the inverse of the curvature of the log-likelihood at its maximum.
import { invertInPlace } from "../../numerics/matrix";
import type { Distribution } from "../distributions";
import { logLawOf } from "./log-law";
import { average, survivalTerms, type Observations } from "./observations";

type Errors = Record<string, number | null>;

export interface StandardErrors {
  readonly errors: Errors;
  readonly notes: string[];
}

/** The differences are over steps that lower the score by about this, far more than its rounding. */
const DROP = 1e-6;
/** But the whole log-likelihood by at most this: a bounded tail is smooth only within its standard error. */
const MOST_TOTAL_DROP = 1e-3;
const MOST_TRIES = 12;
/** Two sizes of step must agree to this share. Standard errors are read to two digits. */
const AGREEMENT = 2e-3;

/** The parameters that are not at a smooth maximum, and why. */
function irregular(distribution: Distribution, above: number): { names: string[]; note?: string } {
  switch (distribution.kind) {
    case "erlang":
      return {
        names: ["shape"],
        note: "`shape` is a whole number, so it has no standard error, and that of `rate` takes it as known.",
      };
    case "pareto1":
      return above > 0
        ? { names: ["min"] }
        : {
            names: ["min"],
            note: "`min` is the least value, an edge of the likelihood, so it has no standard error.",
          };
    case "uniform":
      return {
        names: ["min", "max"],
        note: "`min` and `max` are set by the extreme values, so they have no standard errors.",
      };
    case "gpd":
      return distribution.shape > -0.5
        ? { names: ["location"] }
        : {
            names: ["shape", "scale", "location"],
            note: "With a `shape` of -0.5 or less the estimates are not nearly normal, so they have no standard errors.",
          };
    default:
      return { names: [] };
  }
}

/** `drop` is the fall of the score from its maximum at the origin. The errors are for a sample of one. */
function errorsAround(
  drop: (shift: readonly number[]) => number,
  size: number,
  aim: number,
): number[] | undefined {
  const axes = Array.from({ length: size }, (_, i) => i);
  const bend = (shift: readonly number[]): number => drop(shift) + drop(shift.map((x) => -x));
  const along = (i: number, step: number): number[] => axes.map((k) => (k === i ? step : 0));
  const steps = axes.map((i) => {
    let step = Math.sqrt(aim);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const ratio = bend(along(i, step)) / aim;
      if (ratio > 1 / 2 && ratio < 2) break;
      // Beyond the support it is infinite or undefined, and within rounding it may be negative.
      step *= ratio < Infinity ? Math.max(ratio, 1e-4) ** -0.5 : 0.1;
    }
    return step;
  });
  const [near, middle, far] = [1, 2, 4].map((stretch) => {
    const own = axes.map((i) => bend(along(i, stretch * steps[i])));
    const matrix = new Float64Array(size * size);
    for (const i of axes)
      for (const j of axes.slice(0, i + 1)) {
        const both = axes.map((k) => (k === i || k === j ? stretch * steps[k] : 0));
        const entry = i === j ? own[i] : (bend(both) - own[i] - own[j]) / 2;
        matrix[i * size + j] = matrix[j * size + i] = entry / stretch ** 2;
      }
    return matrix;
  });
  const extrapolated = (fine: Float64Array, coarse: Float64Array): number[] => {
    const inverse = invertInPlace(
      fine.map((entry, k) => (4 * entry - coarse[k]) / 3),
      size,
    );
    return axes.map((i) => steps[i] * Math.sqrt(inverse[i * size + i]));
  };
  const [errors, check] = [extrapolated(near, middle), extrapolated(middle, far)];
  return errors.every((error, i) => Math.abs(check[i] / error - 1) < AGREEMENT) ? errors : undefined;
}

/** Of each parameter of a fitted distribution, as it is written. One that the threshold sets has none, and no note. */
export function standardErrorsOf(distribution: Distribution, data: Observations): StandardErrors {
  const { kind, ...rest } = distribution;
  const parameters = rest as Record<string, number>;
  const { names: held, note } = irregular(distribution, data.above);
  const free = Object.keys(parameters).filter((name) => !held.includes(name));
  // The others are above 0, and their likelihood is nearer to a parabola in their logarithms.
  const isSigned = (name: string): boolean => name === "meanlog" || (kind === "gpd" && name === "shape");
  const score = (shift: readonly number[]): number => {
    const moved = { ...parameters };
    free.forEach(
      (name, i) => (moved[name] += isSigned(name) ? shift[i] : parameters[name] * Math.expm1(shift[i])),
    );
    const { logDensity, logSurvival } = logLawOf({ kind, ...moved } as Distribution);
    // Rounding must not carry the least size under the start of the support.
    const inMoney = (size: number): number => Math.max(size * data.unit, data.above);
    const logUnit = Math.log(data.unit);
    return (
      average(data, (size) => logDensity(Math.max(inMoney(size), data.sample[0])) + logUnit) +
      survivalTerms(data, (size) => logSurvival(inMoney(size)))
    );
  };
  const count = data.sample.length;
  const top = free.length > 0 ? score(free.map(() => 0)) : 0;
  const found = errorsAround(
    (shift) => top - score(shift),
    free.length,
    Math.min(DROP, MOST_TOTAL_DROP / count),
  );

  const errors: Errors = Object.fromEntries(Object.keys(parameters).map((name) => [name, null]));
  found?.forEach((error, i) => {
    errors[free[i]] = (error * (isSigned(free[i]) ? 1 : parameters[free[i]])) / Math.sqrt(count);
  });
  const flat = "The likelihood is too flat, or too far from a parabola, to give standard errors.";
  return { errors, notes: [note, found ? undefined : flat].filter((each) => each !== undefined) };
}
