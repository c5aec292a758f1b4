import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import { lawOf } from "../../laws/distributions";
import { compileFormula } from "../../laws/time/evaluate";
import type { Expression } from "../../laws/time/expression";
import { checkDeadline } from "../../numerics/deadline";
import { distinctAscending } from "../../numerics/lists";
import { claimsAt, streamBreaks } from "../../process/claim-stream";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import type { Intensity } from "./panjer";

export interface IntegratedClaims {
  /** The intensity from time 0 to each of the times. */
  readonly cumulative: ReadonlyMap<number, Intensity>;
  /** The expected number of claims that the quadrature may have misplaced, which bounds its effect on a probability. */
  readonly integrationError: number;
}

/** The work for one point of the grid in one period, in multiplications. */
export const INTEGRATION_COST = 2000;

/** The expected claims that may be misplaced over the whole horizon. */
const TOLERANCE = 1e-10;
const DEEPEST_SPLIT = 20;

/** Lobatto's rule sees a kink near an end. Its ends are moved just inside, because a parameter may jump there. */
const INSIDE = 1e-12;
const NODES = [INSIDE, (1 - Math.sqrt(3 / 7)) / 2, 0.5, (1 + Math.sqrt(3 / 7)) / 2, 1 - INSIDE];
const WEIGHTS = [9, 49, 64, 49, 9].map((weight) => weight / 180);

/** The integrals of (3.16) in Lefèvre and Loisel, for all sizes of claim at once. */
export function integrateClaims(
  problem: RuinProblem,
  times: readonly number[],
  tailOf: (law: ClaimLaw) => Float64Array,
): IntegratedClaims {
  const { process } = problem;
  const horizon = longestHorizon(problem);
  const rateAt = compileFormula((process.arrivals as { rate: Expression }).rate);
  const rule = (from: number, to: number): Intensity => {
    checkDeadline(problem.deadline);
    const margin = Math.min(4 * Number.EPSILON * to, (to - from) / 2);
    return NODES.map((node, i): Intensity => {
      const time = Math.min(Math.max(from + node * (to - from), from + margin), to - margin);
      const weight = WEIGHTS[i] * (to - from) * rateAt(time);
      return tailOf(claimLawOf(lawOf(claimsAt(process, time)))).map((over) => weight * over);
    }).reduce(added);
  };
  let integrationError = 0;
  const integral = (from: number, to: number, whole: Intensity, depth: number): Intensity => {
    const middle = (from + to) / 2;
    const [left, right] = [rule(from, middle), rule(middle, to)];
    const halves = added(left, right);
    const moved = variation(halves.map((over, j) => over - whole[j]));
    // A kink takes its share of the tolerance by the period, not by the sliver of time that it lies in.
    const allowed = TOLERANCE * Math.max((to - from) / horizon, 1 / times.length) + 1e-11 * halves[0];
    if (moved > allowed && depth < DEEPEST_SPLIT)
      return added(integral(from, middle, left, depth + 1), integral(middle, to, right, depth + 1));
    integrationError += moved;
    return halves;
  };

  const ends = distinctAscending([...times, ...streamBreaks(process, horizon)]);
  let total = rule(0, 0).fill(0);
  const cumulative = new Map([[0, total]]);
  for (let k = 1; k < ends.length; k++) {
    total = added(total, integral(ends[k - 1], ends[k], rule(ends[k - 1], ends[k]), 0));
    cumulative.set(ends[k], total);
    integrationError += Number.EPSILON * total[0];
  }
  return { cumulative, integrationError };
}

function added(a: Intensity, b: Intensity): Intensity {
  return a.map((over, j) => over + b[j]);
}

/** The sum over all sizes of the difference in the expected number of claims of that size. */
function variation(difference: Intensity): number {
  return difference.reduce((sum, over, j) => sum + Math.abs(over - (difference[j + 1] ?? 0)), 0);
}
