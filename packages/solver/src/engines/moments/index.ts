// The mean, the variance and the third central moment of the total claims up to a finite horizon, without their distribution.
// All three add over independent lines. For N claims with mean μ and variance σ², of which any two have correlation ρ:
//
//   mean = E[N] μ        variance = E[N] σ² + Var(N) μ² + E[N (N - 1)] ρ σ²
//
//   counts.ts       the moments of N, for Poisson arrivals, yearly counts and constant waits
//   chain.ts        phase-type waits, and `after_claim`, where the sizes set the waits
//   varying.ts      claims that vary in time; renewal-mean.ts has their mean after phase-type waits
//   correlation.ts  ρ, through the hidden factor of a copula
//   sizes.ts        the moments of one claim
import { isIndependent } from "../../laws/dependence";
import { lawOf, type Law } from "../../laws/distributions";
import { FaultError, orFault } from "../../laws/time/fault";
import { areYearly, claimDriven } from "../../model/arrivals";
import { isGapRule, type LineClaims } from "../../model/claims";
import { sum } from "../../numerics/lists";
import type { Integral } from "../../numerics/quadrature";
import { claimsCanCome, linesOf, sizesIgnoreTiming, steadyClaims } from "../../process/claim-stream";
import { exposedLinesOf } from "../../process/covers";
import { expectedClaimsBy } from "../../process/expected-claims";
import { featuresOf } from "../../process/features";
import {
  AFTER_CLAIM,
  ANY_PREMIUM,
  ANY_SIZES,
  finite,
  fits,
  MIXED_INDEPENDENT,
  RENEWAL,
} from "../../process/forms";
import type { Process } from "../../process/process";
import { extremeLaws } from "../../process/tails";
import { chainCount, drivenVariance, hasChain } from "./chain";
import { correlationOf, type Effort } from "./correlation";
import { countMoments, type CountMoments } from "./counts";
import { varyingRenewalMean } from "./renewal-mean";
import { centralMoment, LAW_ERROR, lacksMoment } from "./sizes";
import { datedMean, isDated, MOST_YEARS, varyingThird, varyingVariance } from "./varying";

/** The mean, the variance, or the third central moment. */
export type Order = 1 | 2 | 3;

const ANY_ARRIVALS = [...RENEWAL, ...AFTER_CLAIM, "varyingRate", "negativeBinomial", "otherCounts"] as const;

/** Some of these have no formula: see `hasFormula`. */
export const MOMENTS_TAKE = finite(
  ANY_PREMIUM,
  ANY_ARRIVALS,
  ANY_SIZES,
  "varyingClaims",
  MIXED_INDEPENDENT,
  "lines",
  "setDates",
);

/** The relative error of expected claims that are integrated over time. */
const OVER_TIME = 1e-11;

/** More digits than a table shows. */
export const FULL_EFFORT: Effort = { share: 1e-8, deadline: Infinity };

/** The lines that can have a claim by the horizon, each as a process of its own. */
export function activeLines(process: Process, horizon: number): Process[] {
  return linesOf(process)
    .filter((line) => horizon > 0 && claimsCanCome(line, horizon))
    .map(({ arrivals, claims, dependence }) => ({ ...process, arrivals, claims, dependence }));
}

export function isInfinite(process: Process, horizon: number, order: Order): boolean {
  return exposedLinesOf(process).some(
    (line) =>
      horizon > 0 &&
      claimsCanCome(line, horizon) &&
      extremeLaws(line, horizon).some((law) => lacksMoment(law, order)),
  );
}

/** Always quick. A formula that holds may still find that it cannot be worked out. */
export function hasFormula(process: Process, horizon: number, order: Order): boolean {
  return activeLines(process, horizon).every((line) => {
    const { arrivals, claims, dependence } = line;
    // The tie between the claims leaves their mean as it is.
    const felt = order === 1 ? { ...line, dependence: undefined } : line;
    if (!fits([MOMENTS_TAKE], featuresOf(felt, horizon)) || !sizesIgnoreTiming(line) || isGapRule(claims))
      return false;
    if (order === 3 && !isIndependent(dependence)) return false;
    if (!steadyClaims(line))
      return arrivals.kind === "renewal"
        ? isDated(line, horizon) || (order === 1 && hasChain(line))
        : arrivals.kind === "poisson" || (areYearly(arrivals) && horizon <= MOST_YEARS);
    return countMoments(line, horizon) !== undefined || (order < 3 && hasChain(line));
  });
}

/** For a finite moment. Undefined where there is no formula, or it cannot be worked out. Throws `OutOfTime`. */
export function momentOfTotal(
  process: Process,
  horizon: number,
  order: Order,
  effort: Effort = FULL_EFFORT,
): Integral | undefined {
  if (!hasFormula(process, horizon, order)) return undefined;
  const ofLine = [meanOf, varianceOf, thirdOf][order - 1];
  const parts = orFault(() => activeLines(process, horizon).map((line) => ofLine(line, horizon, effort)));
  if (parts instanceof FaultError) return undefined;
  const [value, error] = (["value", "error"] as const).map((key) =>
    sum(parts.map((part) => part?.[key] ?? NaN)),
  );
  return Number.isFinite(value + error) ? { value, error } : undefined;
}

function steadyLaw(line: Pick<LineClaims, "claims">): Law | undefined {
  const claims = steadyClaims(line);
  return claims && lawOf(claims);
}

function meanOf(line: Process, horizon: number, effort: Effort): Integral {
  const law = steadyLaw(line);
  if (!law) {
    if (isDated(line, horizon)) return datedMean(line, horizon, effort);
    if (line.arrivals.kind === "renewal") return varyingRenewalMean(line, horizon, OVER_TIME);
    const value = expectedClaimsBy(line, horizon).at(horizon);
    return { value, error: OVER_TIME * value };
  }
  const count = countMoments(line, horizon) ?? chainCount(line, law, horizon, 1, effort.deadline);
  return { value: count.mean * law.mean, error: (LAW_ERROR.mean * count.mean + count.meanError) * law.mean };
}

function varianceOf(line: Process, horizon: number, effort: Effort): Integral | undefined {
  const law = steadyLaw(line);
  if (!law) return varyingVariance(line, horizon, effort);
  if (claimDriven(line.arrivals)) return drivenVariance(line, law, horizon, effort.deadline);
  const count = countMoments(line, horizon) ?? chainCount(line, law, horizon, 2, effort.deadline);
  const tie = correlationOf(line.dependence, law, count.mean, effort);
  if (!tie) return undefined;
  const pairs = Math.max(0, count.variance + count.mean * (count.mean - 1));
  const value = (count.mean + pairs * tie.value) * law.variance + count.variance * law.mean ** 2;
  const ofCount = (count.varianceError + count.meanError) * (law.variance + law.mean ** 2);
  return { value, error: LAW_ERROR.variance * value + pairs * tie.error * law.variance + ofCount };
}

function thirdOf(line: Process, horizon: number, effort: Effort): Integral {
  const law = steadyLaw(line);
  if (!law) return varyingThird(line, horizon, effort);
  const { mean, variance, third } = countMoments(line, horizon) as Required<CountMoments>;
  const terms = [mean * centralMoment(law, 3), 3 * variance * law.mean * law.variance, third * law.mean ** 3];
  const size = sum(terms.map(Math.abs)) + mean * law.variance ** 1.5;
  return { value: sum(terms), error: LAW_ERROR.variance * size };
}
