// What the refiner (numerics/refinement) is asked for probabilities and for means, on any grid of claims.

import { accuracyFor, allowedError, desiredError, type Accuracy } from "../../answers/accuracy";
import { noValue, roughProbability, type Estimate } from "../../answers/answer";
import type { Penalty } from "../../answers/mean";
import {
  refine,
  type Goal,
  type Grids,
  type GridValue,
  type Outcome,
  type Refined,
} from "../../numerics/refinement";
import { noiseGain } from "../../numerics/refinement/extrapolation";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { asProbability, isFarUnderCeiling, type Attempt } from "./attempt";

/** Digits beyond those that were asked for are only sought on grids of up to so many points. */
const CHEAP_POINTS = 20_000;

/** A grid of so many points takes tens of milliseconds, where a smooth term of a sum takes a few in all. */
const DEAR_POINTS = 4000;

/** The first grid keeps the digits of a probability this small. */
const FIRST_GUESS = 1e-6;

const NEEDS_TILT = "No grid was fine enough.";

export interface CellGoal extends Required<Omit<Goal, "whyStop">> {
  readonly cell: Cell;
}

export function goalFor(whole: Accuracy, cell: Cell): CellGoal {
  const accuracy = accuracyFor(whole, cell);
  return {
    cell,
    largest: 1,
    guess: FIRST_GUESS,
    allowedError: (value) => allowedError(accuracy, value),
    desiredError: (value) => desiredError(accuracy, value),
  };
}

export function estimateFrom({ best, stop, rough }: Outcome): Estimate {
  if (!best)
    return rough === undefined || stop === NEEDS_TILT
      ? noValue(stop as string)
      : roughProbability(rough, stop as string);
  const { value, error, converged } = best;
  const notes = converged || stop === undefined || stop === NEEDS_TILT ? [] : [stop];
  return { value, error, errorKind: "estimate", converged, notes };
}

/** The cells on a grid `factor` times finer than the coarsest, and the `points` that it took, or why there is none. */
export type GridSolver = (
  factor: number,
  cells: readonly Cell[],
  precision: number,
  bests: readonly (Refined | undefined)[],
) => { values: readonly GridValue[]; points: number } | string;

/** Refines until each cell has its accuracy, or is found to need another tilt than this, which suits those `inFocus`. */
export function refineCells(
  { cells, accuracy }: RuinProblem,
  grids: Grids,
  inFocus: (cell: Cell) => boolean,
  solve: GridSolver,
): Attempt[] {
  const gain = noiseGain(grids.powers);
  const needsTilt = (goal: CellGoal, found: GridValue): boolean =>
    isFarUnderCeiling(found) &&
    !inFocus(goal.cell) &&
    2 * gain * found.noise > goal.desiredError(asProbability(found.value));
  let isDear = false;
  const goals = cells.map((cell): CellGoal => {
    const [goal, { leeway }] = [goalFor(accuracy, cell), cell];
    if (leeway === undefined) return goal;
    const allowed = (value: number): number => Math.max(goal.allowedError(value), isDear ? leeway : 0);
    return { ...goal, allowedError: allowed, desiredError: allowed };
  });
  return refine(grids, goals, (factor, open, precision, bests) => {
    const asked = open.map(({ cell }) => cell);
    const solution = solve(factor, asked, precision, bests);
    if (typeof solution === "string") return solution;
    isDear = solution.points >= DEAR_POINTS;
    const values = solution.values.map((found, i) => (needsTilt(open[i], found) ? NEEDS_TILT : found));
    return { values, isCheap: solution.points < CHEAP_POINTS };
  }).map((outcome) => ({ estimate: estimateFrom(outcome), needsTilt: outcome.stop === NEEDS_TILT }));
}

/** Refines an expected penalty at ruin until its error is `allowed`. */
export function refinePenalty(
  grids: Grids,
  allowed: (value: number) => number,
  solve: (factor: number, precision: number, best?: Refined) => GridValue | string,
): Penalty {
  const goal = { largest: Infinity, allowedError: allowed };
  const [{ best, stop, rough }] = refine(grids, [goal], (factor, _, precision, [best]) => ({
    values: [solve(factor, precision, best)],
  }));
  return { value: best?.value ?? rough ?? 0, error: best?.error ?? Infinity, stop };
}

/** The precision for each of so many `solutions` whose noise adds up in a penalty. */
export function penaltyPrecision(aim: number, solutions: number): number {
  return attainable(aim / solutions, 1e-9);
}

/**
 * A precision that a pass can aim at. The `coarsest` costs next to nothing more than any coarser one would, since a
 * transform has a least length, and it keeps the noise of early grids out of the later limits.
 */
export function attainable(precision: number, coarsest: number): number {
  return precision > Number.EPSILON ? Math.min(precision, coarsest) : Number.EPSILON;
}
