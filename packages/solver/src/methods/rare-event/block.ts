import type { Block } from "../../engines/paths/rounds";
import type { Tally } from "../../engines/paths/tally";
import { Random } from "../../numerics/random";
import type { Cell } from "../../process/ruin-problem";
import { chainOf, type Scope } from "./chain";
import { effortPerStep, type Plan } from "./plan";
import { Scorer } from "./scorer";

export interface ScoreInput {
  readonly scope: Scope;
  /** Those that the plan serves. */
  readonly cells: readonly Cell[];
  readonly plan: Plan;
  readonly seed: number;
}

/** A tally has, for each cell, the sums of its scores, of their squares and of their fourth powers. */
export const SUMS_PER_CELL = 3;
/** Reading the clock would cost as much as a short path. */
const STEPS_BETWEEN_CLOCK_CHECKS = 1024;

export function scorePaths({ input, stream, paths, deadline }: Block<ScoreInput>): Tally {
  const { scope, cells, plan, seed } = input;
  const sums = new Float64Array(SUMS_PER_CELL * cells.length);
  if (Date.now() >= deadline) return { paths: 0, unfinished: 0, effort: 0, sums };
  const scorer = new Scorer(chainOf(scope), plan, cells, new Random(seed, stream));
  const { evaluator } = scorer;
  let done = 0;
  for (let nextClockCheck = 0; done < paths; done++) {
    if (evaluator.draws >= nextClockCheck) {
      if (Date.now() >= deadline) break;
      nextClockCheck = evaluator.draws + STEPS_BETWEEN_CLOCK_CHECKS;
    }
    const { values } = scorer.nextPath();
    for (let cell = 0; cell < cells.length; cell++) {
      const score = values[cell] / plan.units[cell];
      const square = score * score;
      sums[SUMS_PER_CELL * cell] += score;
      sums[SUMS_PER_CELL * cell + 1] += square;
      sums[SUMS_PER_CELL * cell + 2] += square * square;
    }
  }
  const effort = evaluator.draws * effortPerStep(plan, cells.length);
  return { paths: done, unfinished: 0, effort, sums };
}
