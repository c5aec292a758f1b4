import { lazy } from "../../numerics/lazy";
import { logIntegral } from "../../numerics/log-integral";
import { expRemainder } from "../../numerics/remainders";
import { geometricBreaks } from "../../numerics/series";
import type { Law } from "./law";
import { INFINITE, logFromRemainder, NEAR_ZERO, type Approximation, type Mgf } from "./mgf";
import { landmarksOf, partialExpectation } from "./partial-expectation";

/** Tail probabilities under this are too near underflow to use. */
const LAST_LEVEL = 1e-256;
const EARLIER_LEVEL = 1e-128;
/** exp(-SPENT) is lost in rounding. */
const SPENT = 45;
/** The relative error of `partialExpectation`. */
export const EXPECTATION_ERROR = 2e-12;

export interface TailHints {
  /** log P(X > x), for a law whose hazard rate grows and is known past the underflow of the survival function. */
  readonly logSurvival?: (x: number) => number;
  /** The exponential rate at which the far tail falls, where `tail` hides it behind a largest size. */
  readonly decay?: number;
  readonly meanError?: number;
}

/** The law's own moment generating function, or one by integration. */
export function mgfOf(law: Law): Mgf {
  return law.mgf?.() ?? integratedMgf(law);
}

/** The r beyond which E exp(rX) is infinite: its abscissa of convergence. */
export function abscissaOf({ tail }: Pick<Law, "tail">): number {
  return tail.kind === "bounded" ? Infinity : tail.kind === "light" ? tail.rate : 0;
}

/** log |exp(x) - 1|. */
function logExpm1(x: number): number {
  return x > SPENT ? x : Math.log(Math.abs(Math.expm1(x)));
}

/** The moment generating function of any law. What underflow hides of a tail counts in the error. */
export function integratedMgf(law: Law, hints: TailHints = {}): Mgf {
  const { logSurvival = (x: number): number => Math.log(law.survival(x)), meanError = 1e-14 } = hints;
  const summed = law.atomicMass > 0 && law.partialExpectation !== undefined;
  const edge = lazy(() => law.upperQuantile(LAST_LEVEL));
  const median = lazy(() => law.quantile(0.5));

  function integral(exponent: (x: number) => number, r: number, from: number, to: number): Approximation {
    const start = Math.max(Math.min(median() || to, 1 / Math.abs(r)) / 64, 1e-30 * to);
    const atoms = law.atoms(to).map(({ value }) => value);
    const breaks = [...landmarksOf(law), ...atoms, ...geometricBreaks(start, to)];
    return logIntegral(exponent, [from, to], breaks, (x) => Math.abs(r * x));
  }

  function expectation(g: (x: number) => number, to: number, shift: number): Approximation {
    return { value: shift + Math.log(partialExpectation(law, g, -1, to)), error: EXPECTATION_ERROR };
  }

  /** The logarithm of a generous allowance for what sizes beyond the edge add to M(r), for r > 0. */
  function logBeyondEdge(r: number): number {
    const atEdge = logSurvival(edge());
    if (atEdge === -Infinity) return atEdge;
    const slope = Math.log(EARLIER_LEVEL / LAST_LEVEL) / (edge() - law.upperQuantile(EARLIER_LEVEL));
    const decay = Math.min(slope, hints.decay ?? (law.tail.kind === "light" ? law.tail.rate : 0));
    const falling = decay > r ? r * edge() + Math.log((4 * decay) / (decay - r)) : Infinity;
    return atEdge + Math.min(falling, r * law.upperQuantile(0));
  }

  /** log of the remainder, which is the integral of r (exp(rx) - 1) P(X > x). */
  function logOfRemainder(r: number): Approximation {
    let end = r > 0 ? edge() : Math.min(edge(), SPENT / -r);
    while (r > 0 && hints.logSurvival && r * end + logSurvival(end) > -4 * SPENT) end *= 2;
    if (end === Infinity) return INFINITE;
    const shift = Math.max(0, r * end - 600);
    const scaled = (x: number): number =>
      r * x > 600 ? Math.exp(r * x - shift) : expRemainder(r * x) * Math.exp(-shift);
    const { value, error } = summed
      ? expectation(scaled, end, shift)
      : integral((x) => Math.log(Math.abs(r)) + logExpm1(r * x) + logSurvival(x), r, 0, end);
    if (r > 0) return { value, error: error + (hints.logSurvival ? 0 : Math.exp(logBeyondEdge(r) - value)) };
    const beyond = -r * law.stopLoss(end) + (summed ? scaled(end) * law.survival(end) : 0);
    return { value: Math.log(Math.exp(value) + beyond), error: Math.min(error, 1) };
  }

  /** For r < 0, M(r) is the integral of -r exp(rx) P(X <= x). */
  function logLaplace(r: number): Approximation {
    const [least, end] = [law.quantile(0), median() - SPENT / r];
    const { value, error } = summed
      ? expectation((x) => Math.exp(r * Math.max(0, x - least)), end, r * least)
      : integral((x) => Math.log(-r) + r * x + Math.log(law.cdf(x)), r, least, end);
    return { value, error: error + 1e-300 * Math.exp(r * least - value) };
  }

  function remainder(r: number): Approximation {
    if (r === 0) return { value: 0, error: 0 };
    if (r > abscissaOf(law)) return INFINITE;
    const log = logOfRemainder(r);
    const value = Math.exp(log.value);
    return value === Infinity ? INFINITE : { value, error: value && value * log.error };
  }

  function log(r: number): Approximation {
    if (r === 0) return { value: 0, error: 0 };
    const linear = r * law.mean;
    if (linear < -NEAR_ZERO) return logLaplace(r);
    const rest = remainder(r);
    if (rest.value === Infinity) return r > abscissaOf(law) ? INFINITE : logOfRemainder(r);
    return logFromRemainder(linear, { ...rest, error: rest.error + meanError * Math.abs(linear) });
  }

  return { exact: false, meanError, log, remainder };
}
