import type { Accuracy } from "../answers/accuracy";
import type { RuinWhen } from "../model/scenario";
import { incomeOf } from "./income";
import type { Process } from "./process";

/** One probability to compute. */
export interface Cell {
  readonly capital: number;
  readonly horizon: number;
  readonly event: "ruin" | "survival";
  /** An absolute error that stands in for the problem's accuracy, where the cell is one term of a sum. */
  readonly tolerance?: number;
  /** A larger one that the sum can afford, where the tolerance would take a long time. */
  readonly leeway?: number;
  /** The surplus stays at 0 for a time that a change of clock may have skipped. */
  readonly isRuinedAtOnce?: boolean;
}

/** Probabilities that differ only in capital and horizon, so that one pass can serve them all. */
export interface RuinProblem {
  readonly process: Process;
  /** Never empty. */
  readonly cells: readonly Cell[];
  readonly ruinWhen: RuinWhen;
  readonly accuracy: Accuracy;
  readonly seed: number;
  /** When to stop and return the best so far, on the clock of `Date.now()`. */
  readonly deadline: number;
  /** Set where the deadline leaves time for another method: when that time ends. See engines/hand-over.ts. */
  readonly overtime?: number;
  /** Where `auto` is to choose a method for a whole search: about how many such problems that has to solve in the time. */
  readonly solves?: number;
  /** Whether one just like it has been cross-checked. */
  readonly hasPrecedent?: boolean;
}

export function longestHorizon(problem: RuinProblem): number {
  return problem.cells.reduce((longest, cell) => Math.max(longest, cell.horizon), 0);
}

export function largestCapital(cells: readonly Cell[]): number {
  return cells.reduce((most, { capital }) => Math.max(most, capital), 0);
}

/** The most capital and premium that any cell can have. */
export function largestFunds(problem: RuinProblem): number {
  const horizon = longestHorizon(problem);
  return largestCapital(problem.cells) + incomeOf(problem.process, horizon).at(horizon);
}

export type TimeLimits = Pick<RuinProblem, "deadline" | "overtime">;
