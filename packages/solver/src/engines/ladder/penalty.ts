import type { Measure, Penalty } from "../../answers/mean";
import { checkDeadline } from "../../numerics/deadline";
import { integrate } from "../../numerics/quadrature";
import { expRemainder } from "../../numerics/remainders";
import { findRoot } from "../../numerics/roots";
import { unweighted } from "../grid/blend";
import { discretise } from "../grid/discretise";
import { gridFull, MOST_POINTS } from "../grid/limits";
import { penaltyPrecision, refinePenalty } from "../grid/refine";
import type { Profile } from "../grid/spectral/frame";
import { renewalSolution } from "./geometric-sum";
import { gridUpTo, valueBetween } from "./grid";
import { averageStopLoss, type Sizes } from "./sizes";

/** Independent claims with Poisson arrivals, over all time. Time is counted in mean waits. */
export interface UltimateRisk {
  readonly measure: Measure;
  readonly capital: number;
  /** The premium over a mean wait. */
  readonly perClaim: number;
  readonly deadline: number;
}

/** The penalty at the middle of each of `count` spans up to `reach`. */
type Solver = (reach: number, count: number, precision: number) => Profile & { readonly tilt: number };

interface Equation {
  readonly solve: Solver;
  /** The penalty without capital. */
  readonly atZero: number;
}

const INTEGRAL_ERROR = 1e-11;
/** The relative error of a mean claim, which the time of ruin magnifies near break-even. */
const MEAN_ROUNDING = 1e-13;

/** Integrals against the survival function beyond a point. It keeps the worst of their relative errors. */
class TailIntegrals {
  worst = INTEGRAL_ERROR;

  constructor(
    private readonly claims: Sizes,
    readonly unit: number,
  ) {}

  /** The integral over y > 0 of weight(y) P(claim > from + y), where the weight changes over a length of `scale`. */
  beyond(from: number, weight: (y: number) => number, scale: number = this.unit): number {
    const { claims, unit } = this;
    if (claims.survival(from) === 0) return 0;
    const farthest = 64 * Math.max(unit, scale, from);
    const atoms = claims.atoms(claims.atomicMass === 1 ? Infinity : 1e6 * farthest);
    const breaks = [...atoms.map(({ value }) => value), ...claims.kinks].map((x) => x - from);
    for (let y = Math.min(unit, scale) / 16; y < farthest; y *= 4) breaks.push(y);
    const integrand = (y: number): number => {
      const chance = claims.survival(from + y);
      return chance && chance * weight(y);
    };
    const { value, error } = integrate(integrand, 0, Infinity, { breaks, relative: INTEGRAL_ERROR });
    if (value > 1e-280) this.worst = Math.max(this.worst, error / value);
    return value;
  }
}

/**
 * E[measure; ruin], from the renewal equation over the record lows of the surplus (Gerber and Shiu, 1998). The
 * caller has made sure that it is finite.
 */
export function ultimatePenalty(
  risk: UltimateRisk,
  claims: Sizes,
  allowed: (value: number) => number,
): Penalty {
  const { capital, perClaim, deadline } = risk;
  const integrals = new TailIntegrals(claims, typicalSize(claims));
  const equation =
    claims.mean < perClaim ? withProfit(risk, claims, integrals) : withoutProfit(risk, claims, integrals);
  const margin = Math.abs(1 - Math.min(claims.mean / perClaim, 2));
  const withInputError = (penalty: Penalty): Penalty => {
    const share = 4 * integrals.worst + (risk.measure === "time" ? MEAN_ROUNDING / margin : 0);
    return { ...penalty, error: penalty.error + share * penalty.value };
  };
  if (capital === 0) return withInputError({ value: equation.atZero, error: 0 });

  const grid = gridUpTo([claims], capital, integrals.unit);
  return withInputError(
    refinePenalty(grid, allowed, (factor, aim) => {
      checkDeadline(deadline);
      const [span, count] = [grid.span / factor, grid.count * factor];
      if (count > MOST_POINTS) return gridFull();
      // The time of ruin solves the equation twice.
      const precision = penaltyPrecision(aim, 2);
      const { values, noise, ceiling, tilt } = equation.solve(grid.count * grid.span, count, precision);
      const logWeight = tilt * (capital / span - 0.5);
      return {
        ...valueBetween(values, capital, span, grid),
        noise: unweighted(noise, logWeight),
        ceiling: unweighted(ceiling, logWeight),
      };
    }),
  );
}

function typicalSize({ mean, marginal, survival }: Sizes): number {
  return mean < Infinity ? mean / survival(0) : marginal.upperQuantile(marginal.survival(0) / 2);
}

/**
 * The source of the deficit is the integral of the stop loss. That of the time is the integral of ruin over larger
 * capitals (Lin and Willmot, 2000), which solves the same equation.
 */
function withProfit({ measure, perClaim }: UltimateRisk, claims: Sizes, integrals: TailIntegrals): Equation {
  const slack = 1 - claims.mean / perClaim;
  const sourceAt = (x: number): number => integrals.beyond(x, (y) => y) / perClaim;
  const first = sourceAt(0);
  const meanLowest = first / slack;
  let atReach: number | undefined;
  return {
    atZero: measure === "deficit" ? first : meanLowest / perClaim,
    solve(reach, count, precision) {
      const span = reach / count;
      const ladder = averageStopLoss(claims, reach, count, precision / 100).map((loss) => loss / perClaim);
      const source = new Float64Array(count);
      for (let j = count - 1, beyond = (atReach ??= sourceAt(reach)); j >= 0; beyond += span * ladder[j--]) {
        source[j] = beyond + (span * ladder[j]) / 2;
        if (measure === "time") source[j] = (source[j] + meanLowest * ladder[j]) / perClaim;
      }
      const once = renewalSolution(source, ladder, slack, precision);
      if (measure === "deficit") return once;
      const twice = renewalSolution(once.values, ladder, slack, precision);
      return { ...twice, noise: twice.noise + (twice.ceiling * once.noise) / once.ceiling };
    },
  };
}

/**
 * Ruin is certain. A record low is a claim less an exponential amount, given that it is the larger, and the rate of
 * that amount is the root that makes the chance of a record 1. It is 0 at break-even, and infinite without premium.
 */
function withoutProfit(
  { measure, perClaim }: UltimateRisk,
  claims: Sizes,
  integrals: TailIntegrals,
): Equation {
  const rate = perClaim === 0 ? Infinity : recordRate(claims, perClaim, integrals);
  // Each is an average over that exponential amount, and is divided by the chance that a claim exceeds it.
  const chance = perClaim === 0 ? claims.survival(0) : rate * perClaim;
  const tailAt = (x: number): number =>
    perClaim === 0
      ? claims.survival(x) / chance
      : integrals.beyond(x, (y) => Math.exp(-rate * y), 1 / rate) / perClaim;
  const deficitAt = (x: number): number => {
    if (perClaim === 0) return claims.stopLoss(x) / chance;
    // Taken as a difference, the stop loss carries the far tail, which may fall too slowly to integrate.
    const discounted = perClaim * tailAt(x);
    const stopLoss = claims.stopLoss(x);
    return (
      (discounted < stopLoss / 2
        ? stopLoss - discounted
        : integrals.beyond(x, (y) => -Math.expm1(-rate * y), 1 / rate)) / chance
    );
  };
  let atReach: number | undefined;
  return {
    atZero: measure === "deficit" ? deficitAt(0) : 1 / chance,
    solve(reach, count, precision) {
      const span = reach / count;
      const tail = new Float64Array(count + 1);
      tail.set(discretise(claims, span, count + 1));
      atReach ??= measure === "deficit" ? deficitAt(reach) : 0;
      // Over a span, the stop loss is taken to be straight, so the average survival is straight between its middles.
      const steepness = rate * span;
      const kept = Math.exp(-steepness);
      const near = perClaim === 0 ? 1 : expRemainder(-steepness) / steepness;
      const far = -Math.expm1(-steepness) - near;
      const [ladder, source] = [new Float64Array(count), new Float64Array(count)];
      let [next, deficit] = [tailAt(reach + span / 2), atReach];
      for (let j = count - 1; j >= 0; j--) {
        next = ladder[j] = kept * next + (near * tail[j] + far * tail[j + 1]) / chance;
        source[j] = measure === "deficit" ? deficit + (span * next) / 2 : 1 / chance;
        deficit += span * next;
      }
      return renewalSolution(source, ladder, 0, precision);
    },
  };
}

/** A loss this small is as good as none, and keeps the root above 0. */
const LEAST_LOSS = 1e-14;

function recordRate(claims: Sizes, perClaim: number, integrals: TailIntegrals): number {
  const loss = Math.max(claims.mean - perClaim, LEAST_LOSS * perClaim);
  // Near break-even, the form without a difference keeps the digits.
  const balance = (logRate: number): number => {
    const rate = Math.exp(logRate);
    return loss < perClaim
      ? Math.log(integrals.beyond(0, (y) => -Math.expm1(-rate * y), 1 / rate) / loss)
      : Math.log(perClaim / integrals.beyond(0, (y) => Math.exp(-rate * y), 1 / rate));
  };
  let high = Math.log(2 / perClaim);
  let low = high - 2;
  for (let step = 2; balance(low) > 0; step *= 2) [low, high] = [low - step, low];
  return Math.exp(findRoot(balance, low, high));
}
