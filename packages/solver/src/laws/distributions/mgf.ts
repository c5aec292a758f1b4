import { sum } from "../../numerics/lists";
import { expRemainder, logRemainder } from "../../numerics/remainders";

/** A value of Infinity with no error is infinite or overflows. An error of Infinity means that nothing is known. */
export interface Approximation {
  readonly value: number;
  readonly error: number;
}

/** The moment generating function M(r) = E exp(rX), for r of either sign, in forms that keep its digits. */
export interface Mgf {
  /** Whether the errors are rounding only. */
  readonly exact: boolean;
  /** The relative error of the law's mean. */
  readonly meanError: number;
  /** log M(r). */
  log(r: number): Approximation;
  /** M(r) - 1 - r E X, which is never negative. Only for a law with a mean. */
  remainder(r: number): Approximation;
}

export const INFINITE: Approximation = { value: Infinity, error: 0 };

export function withRelativeError(value: number, relative: number): Approximation {
  return { value, error: Number.isFinite(value) ? relative * Math.abs(value) : 0 };
}

/** From formulas that subtract nothing, and are called only for r up to `limit`. `terms` counts their roundings. */
export function exactMgf(
  limit: number,
  log: (r: number) => number,
  remainder: (r: number) => number,
  terms: number = 1,
): Mgf {
  const rounding = (8 + 4 * terms) * Number.EPSILON;
  return {
    exact: true,
    meanError: 2 * terms * Number.EPSILON,
    log: (r) => (r > limit ? INFINITE : withRelativeError(log(r), rounding)),
    remainder: (r) => (r > limit ? INFINITE : withRelativeError(remainder(r), rounding)),
  };
}

/** From log M(r) and log M(r) - r E X. */
export function cumulantMgf(limit: number, log: (r: number) => number, centred: (r: number) => number): Mgf {
  return exactMgf(limit, log, (r) => expRemainder(log(r)) + centred(r));
}

export function gammaMgf(shape: number, rate: number, location: number = 0): Mgf {
  return cumulantMgf(
    rate,
    (r) => r * location - shape * Math.log1p(-r / rate),
    (r) => shape * logRemainder(-r / rate),
  );
}

/** Under this size of r E X, M(r) is so near 1 that its logarithm is best had from the remainder. */
export const NEAR_ZERO = 0.5;

/** log(1 + r E X + remainder). */
export function logFromRemainder(linear: number, { value, error }: Approximation): Approximation {
  if (value === Infinity) return { value, error };
  const log = Math.log1p(linear + value);
  return { value: log, error: error / (1 + linear + value) + 8 * Number.EPSILON * Math.abs(log) };
}

/** log M(r) - r E X, which is never negative. */
export function centredLog(mgf: Mgf, mean: number, r: number): Approximation {
  const linear = r * mean;
  if (Math.abs(linear) < NEAR_ZERO) {
    const { value, error } = mgf.remainder(r);
    const rounding = 8 * Number.EPSILON + 2 * mgf.meanError;
    if (value < 1)
      return { value: value - logRemainder(linear + value), error: 2 * error + rounding * value };
  }
  const { value, error } = mgf.log(r);
  return { value: value - linear, error: error + (Number.EPSILON + mgf.meanError) * Math.abs(linear) };
}

/** log of the sum of weight * exp(log), for weights above 0. */
export function logOfAverage(weights: readonly number[], logs: readonly number[]): number {
  const top = logs.reduce((a, b) => Math.max(a, b));
  if (!Number.isFinite(top)) return top;
  const excess = sum(logs.map((log, i) => weights[i] * Math.expm1(log)));
  if (excess > -0.5 && excess < Infinity) return Math.log1p(excess);
  return top + Math.log(sum(logs.map((log, i) => weights[i] * Math.exp(log - top))));
}

/** The weights are above 0 and add up to 1. */
export function mixedMgf(weights: readonly number[], parts: readonly Mgf[]): Mgf {
  const rounding = (2 + parts.length) * Number.EPSILON;
  return {
    exact: parts.every((part) => part.exact),
    meanError: rounding + parts.reduce((most, part) => Math.max(most, part.meanError), 0),
    log(r) {
      const logs = parts.map((part) => part.log(r));
      const shifted = (errors: number): number =>
        logOfAverage(
          weights,
          logs.map(({ value, error }) => (errors ? value + error : value)),
        );
      const value = shifted(0);
      if (value === Infinity) return INFINITE;
      return { value, error: shifted(1) - value + 2 * rounding * Math.abs(value) };
    },
    remainder(r) {
      const terms = parts.map((part) => part.remainder(r));
      const value = sum(terms.map((term, i) => weights[i] * term.value));
      if (value === Infinity) return INFINITE;
      return { value, error: sum(terms.map((term, i) => weights[i] * term.error)) + rounding * value };
    },
  };
}
