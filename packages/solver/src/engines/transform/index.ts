// The transform engine: ruin within a finite horizon, for Poisson arrivals and independent claims, at a cost that does
// not grow with their number. With a constant premium rate c, the surplus has the Laplace exponent
//
//   k(s) = c s - rate E[1 - exp(-s X)],
//
// and with Phi(q) the root of k(s) = q in the right half plane, the transform of ruin in capital and time is
//
//   (k(s) / s - q / Phi(q)) / (k(s) - q) / q          (Kyprianou, 2014, theorem 8.1).
//
// It is inverted as a filtered Fourier series in each variable. That suits a smooth answer, and many claims make one.
// The error adds how much the sum changes with the terms, what the period adds, rounding, ripples too fine for the
// series, and the fit to the claims' law. A tilt lowers the ceiling of the values, and with it all those but the last.
//
//   index.ts          cells to estimates; those that a bound settles need no inversion
//   exponent.ts       k(s) from laws/laplace, and the bounds that it gives
//   tiles.ts, tile.ts nearby points, which share their terms
//   series.ts         one inversion, its filter and its error
//   twice.ts          in capital and time: sides.ts has the terms, roots.ts finds Phi, and differences.ts sums them
//   total.ts          without premium, in capital alone; sinking.ts does the same for a large book at a loss
//   dependent.ts      the average over a hidden variable
//   ripples.ts        what claims of a few sizes hide from the series
//   far-steps.ts      what a rare large claim of a set size hides
//   mean.ts           the expected time of ruin or deficit
//   excess.ts         the total's expected excess over an amount
//   varying/          a premium, a rate or claims that vary in time
import { accuracyFor, allowedError } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import type { ClaimLaw } from "../../laws/claim-law";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { Integral } from "../../numerics/quadrature";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { exponentOf, fitError, invertible, shiftError } from "./book";
import { ceilingAt, type Exponent, type Point, type Tilt } from "./exponent";
import { PROBABILITY } from "./sides";
import { errorsIn, INVERSION_SHARE } from "./tile";
import { invertAll, UNKNOWN, WORTH_TILTING, type Wanted } from "./tiles";
import { startOfTotal } from "./total";

export const NOT_SMOOTH =
  "The transform could not be inverted any more accurately: the answer is not smooth enough, or too small for its rounding.";

/** The chance that is ignored in the claims' far tail: at first, and then for ever smaller probabilities. */
export const NEGLIGIBLE = [1e-18, 1e-45, 1e-120, 1e-290];
/** A value may be this far under its ceiling, and still needs its digits. */
export const UNDER_CEILING = 1e-8;
/** Down to this share of its ceiling, a negligible probability gets its digits all the same. */
const CHEAP_SHARE = 1e-8;

/** For a constant rate and premium, and claims of one law. */
export function solveByTransform(problem: RuinProblem, law: ClaimLaw): Estimate[] {
  return estimatesOf(problem, () => ruinAt(problem, law));
}

/** `compute` gives the probability of ruin in each cell, whatever its event. */
export function estimatesOf(problem: RuinProblem, compute: () => Integral[]): Estimate[] {
  const found = unlessOutOfTime(compute);
  return problem.cells.map((cell, i): Estimate => {
    if (!found || !(found[i].error < 1)) return noValue(found ? NOT_SMOOTH : OUT_OF_TIME);
    const ruin = Math.min(1, Math.max(0, found[i].value));
    const value = cell.event === "ruin" ? ruin : 1 - ruin;
    const error = found[i].error + 2 * Number.EPSILON * Math.max(ruin, value);
    const converged = error <= allowedError(accuracyFor(problem.accuracy, cell), value);
    return { value, error, errorKind: "estimate", converged, notes: converged ? [] : [NOT_SMOOTH] };
  });
}

export function ruinAt(problem: RuinProblem, law: ClaimLaw, depth: number = 0): Integral[] {
  const negligible = NEGLIGIBLE[depth];
  const exponent = exponentOf(problem, law, negligible);
  const points = problem.cells.map((cell) => invertible(exponent, cell));
  const tilts = exponent.tiltsFor(points, WORTH_TILTING);
  const wanted = problem.cells.map((cell, i) => wantedAt(problem, cell, points[i], tilts[i]));
  const ceilings = wanted.map((target) => ceilingAt(target.tilt, target));
  const isDeep = (i: number): boolean => UNDER_CEILING * ceilings[i] < negligible;
  const found = wanted.map((target, i) => bounded(exponent, target, ceilings[i], isDeep(i)));
  const open = [...found.keys()].filter((i) => !found[i]);
  const inverted = invertAll(
    exponent,
    PROBABILITY,
    open.map((i) => wanted[i]),
    problem.deadline,
  );
  open.forEach(
    (i, k) => (found[i] = inverted[k].error < ceilings[i] ? inverted[k] : between(0, ceilings[i])),
  );
  const ruins = found.map(({ value, error } = UNKNOWN, i) => ({
    value,
    error:
      error +
      2 * negligible +
      shiftError(exponent, problem.cells[i]) +
      fitError(exponent, wanted[i].horizon, wanted[i].tilt) *
        Math.min(Math.abs(value), 10 * Math.abs(1 - value)),
  }));

  const deep = [...ruins.keys()].filter(
    (i) => isDeep(i) && ruins[i].error > wanted[i].desired(ruins[i].value),
  );
  if (deep.length === 0 || depth + 1 === NEGLIGIBLE.length) return ruins;
  const deeper = ruinAt({ ...problem, cells: deep.map((i) => problem.cells[i]) }, law, depth + 1);
  deep.forEach((i, k) => (ruins[i] = deeper[k].error < ruins[i].error ? deeper[k] : ruins[i]));
  return ruins;
}

function wantedAt(problem: RuinProblem, cell: Cell, point: Point, tilt: Tilt): Wanted {
  const { marks, absolute } = accuracyFor(problem.accuracy, cell);
  const { allowed, desired } = errorsIn(problem, cell, 1);
  const cheap = CHEAP_SHARE * ceilingAt(tilt, point);
  return {
    ...point,
    tilt,
    allowed: (ruin) => INVERSION_SHARE * Math.min(allowed(ruin), Math.max(desired(ruin), cheap)),
    desired: marks ? () => absolute as number : desired,
  };
}

function between(low: number, high: number): Integral {
  return { value: (low + high) / 2, error: (high - low) / 2 };
}

/** The probability of ruin, where it needs no inversion. */
function bounded(exponent: Exponent, target: Wanted, ceiling: number, isDeep: boolean): Integral | undefined {
  const { capital, horizon } = target;
  if (exponent.claims.mean === 0) return between(0, 0);
  if (capital === 0)
    return { value: -Math.expm1(-exponent.rate * horizon * exponent.claims.chanceAboveZero), error: 0 };
  if (ceiling < 1e-12 && (isDeep || ceiling < target.desired(0))) return { value: 0, error: ceiling };
  if (ceiling < target.desired(0) / 2) return between(0, ceiling);
  const survival = exponent.mostSurvival(target);
  const isCertain = (): boolean => {
    const { start, margin } = startOfTotal(exponent, horizon);
    return capital < start + margin;
  };
  const isSettled = survival < target.allowed(1) / 100 || (exponent.drift < 0 && isCertain());
  return isSettled ? { value: 1, error: survival } : undefined;
}
