// Chernoff's bounds: how low a period's total can be, and how likely ruin can be.
import type { ClaimLaw } from "../../laws/claim-law";
import type { ClaimTransform } from "../../laws/laplace";
import { checkDeadline } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { minimise } from "../../numerics/minimise";
import type { Period } from "./schedule";
import { expectedClaims, logOfCase, logOfMixture, logOfTotal, transformOf, type Total } from "./total";

/** How the claims are cut off, neither of which changes the chance of ruin by much. */
export interface Cutoff {
  readonly cap: number;
  /** The chance that may be ignored in the tail of each claim. */
  readonly negligible: number;
  /** A total may have thousands of laws, each with a transform to be prepared. */
  readonly deadline: number;
  /** Whether an inversion takes a longer transform, for less noise. That stands in for a tilt under covers. */
  readonly isDeep?: boolean;
}

/** A cap that many problems share, so that they share the claims' transforms too. */
export function capOver(amount: number): number {
  return 2 ** Math.ceil(Math.log2(2 * amount));
}

/** About the mean of a total whose claims are capped. */
export function sizeOf(total: Total, { cap }: Cutoff): number {
  return sum(
    total.flatMap(({ batches }) =>
      batches.map(({ count, law }) => count.mean * Math.min(cap, law.marginal.mean)),
    ),
  );
}

export function cutOff(law: ClaimLaw, { cap, negligible, deadline }: Cutoff): ClaimTransform {
  checkDeadline(deadline);
  return transformOf(law, cap, negligible);
}

/** E exp(-s X) - 1, for a real s. Infinity where it would overflow. */
export function laplaceExcess(cutoff: Cutoff, s: number): (law: ClaimLaw) => number {
  return (law) => {
    const claims = cutOff(law, cutoff);
    return -s * claims.cap > LARGEST_EXPONENT ? Infinity : claims.at(s) - s * claims.mean;
  };
}

const LARGEST_EXPONENT = 600;
/** The total is under its floor with a chance of less than exp(-50). */
const LEFT_OUT = 50;
export const UNDER_FLOOR = Math.exp(-LEFT_OUT);
/** With fewer claims the floor is too near 0 to save anything. */
const MANY_CLAIMS = 100;
/** The floor must hold without any one claim, which a cap may have cut, and must leave room for several. */
const CLAIMS_TO_SPARE = 21;

export interface Floor {
  readonly amount: number;
  /** Under the floor, the chance falls by exp(-50) over this length. No grid from it may be shorter. */
  readonly depth: number;
}

export const NO_FLOOR: Floor = { amount: 0, depth: 0 };

/** What a large book's total is all but sure to exceed. A grid starts there, so that it need not grow with the book. */
export function floorOf(total: Total, cutoff: Cutoff): Floor {
  if (expectedClaims(total) < MANY_CLAIMS) return NO_FLOOR;
  const batches = total.flatMap((line) => line.batches);
  const meanClaim = (law: ClaimLaw): number => cutOff(law, cutoff).mean;
  const mean = sum(batches.map(({ count, law }) => count.mean * meanClaim(law)));
  if (!(mean > 0)) return NO_FLOOR;
  const lowered = (logS: number): number => {
    const s = Math.exp(logS);
    return (LEFT_OUT + logOfTotal(total, laplaceExcess(cutoff, s))) / s;
  };
  const least = Math.log(LEFT_OUT / mean);
  // At one over a claim, the transform of a claim is small enough to lose digits.
  const { at, value } = minimise(lowered, least, least + Math.log(expectedClaims(total) / 10), 0.2);
  const spare = Math.max(0, ...batches.map(({ count, law }) => (count.isClustered ? 0 : meanClaim(law))));
  const amount = -value - CLAIMS_TO_SPARE * spare;
  return amount > 0 && amount < mean ? { amount, depth: LEFT_OUT / Math.exp(at) } : NO_FLOOR;
}

/** An amount that a total of capped claims exceeds with a chance of less than exp(-50). */
export function ceilingOf(total: Total, cutoff: Cutoff): number {
  const steepest = steepestTilt(total, cutoff);
  const raised = (logTilt: number): number =>
    (LEFT_OUT + logOfTotal(total, laplaceExcess(cutoff, -Math.exp(logTilt)))) / Math.exp(logTilt);
  return minimise(raised, steepest - TILT_RANGE, steepest, 0.2).value;
}

/** Its log. Any steeper would overflow. */
function steepestTilt(total: Total, cutoff: Cutoff): number {
  const caps = total.flatMap(({ batches }) => batches.map(({ law }) => cutOff(law, cutoff).cap));
  return Math.log(LARGEST_EXPONENT / (Math.max(0, ...caps) || cutoff.cap));
}

/** The log of a bound on ruin at any of the checks, from the given `funds` at the first. */
function logCeiling(
  periods: readonly Period[],
  totalOf: (period: Period) => Total,
  funds: number,
  excessOf: (law: ClaimLaw) => number,
  tilt: number,
): number {
  const byKey = new Map<string, number[][]>();
  let logs: number[][] | undefined;
  let [highest, received] = [-Infinity, funds - periods[0].income];
  for (const period of periods) {
    const total = totalOf(period);
    const own =
      byKey.get(period.key) ?? total.map(({ cases }) => cases.map((one) => logOfCase(one, excessOf)));
    byKey.set(period.key, own);
    // A line keeps its factor from one period to the next.
    logs = logs?.map((line, i) => line.map((log, k) => log + own[i][k])) ?? own;
    received += period.income;
    const log = sum(logs.map((line, i) => logOfMixture(total[i].cases, line))) - tilt * received;
    highest = Number.isNaN(log) ? Infinity : Math.max(highest, log);
  }
  return highest + Math.log(periods.length);
}

/** The search for a tilt covers so many e-folds under the steepest that the claims allow. */
const TILT_RANGE = 12;

/** The tilt that gives the lowest bound on ruin, and that bound. */
export function bestTilt(
  periods: readonly Period[],
  totalOf: (period: Period) => Total,
  funds: number,
  cutoff: Cutoff,
): { tilt: number; ceiling: number } {
  const steepest = steepestTilt(totalOf(periods[0]), cutoff);
  const bound = (logTilt: number): number =>
    logCeiling(periods, totalOf, funds, laplaceExcess(cutoff, -Math.exp(logTilt)), Math.exp(logTilt));
  const { at, value } = minimise(
    bound,
    Math.min(steepest - TILT_RANGE, -Math.log(cutoff.cap)),
    steepest,
    0.01,
  );
  return value < 0 ? { tilt: Math.exp(at), ceiling: Math.exp(value) } : { tilt: 0, ceiling: 1 };
}
