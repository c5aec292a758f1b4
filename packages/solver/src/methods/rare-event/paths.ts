import type { Block } from "../../engines/paths/rounds";
import type { Tally } from "../../engines/paths/tally";
import { Random } from "../../numerics/random";
import type { Cell } from "../../process/ruin-problem";
import { effortPerStep, ESTIMATORS, type Plan } from "./plan";
import { Scores } from "./scores";
import { settingOf, type Scope } from "./setting";
import { Walker } from "./walker";

export interface PathInput {
  readonly scope: Scope;
  /** Those that the plan serves. */
  readonly cells: readonly Cell[];
  readonly plan: Plan;
  readonly seed: number;
}

/** A tally has, for each cell, the sums of its scores, of their squares and of their fourth powers. */
export const SUMS_PER_CELL = 3;
const STEPS_BETWEEN_CLOCK_CHECKS = 1024;

/** A path that has begun is always finished: it has no weight before that. */
export function scorePaths({ input, stream, paths, deadline }: Block<PathInput>): Tally {
  const { scope, cells, plan, seed } = input;
  const sums = new Float64Array(SUMS_PER_CELL * cells.length);
  if (Date.now() >= deadline) return { paths: 0, unfinished: 0, effort: 0, sums };
  const setting = settingOf(scope);
  const walker = new Walker(setting, plan.mixture, new Random(seed, stream));
  const scores = new Scores(cells.length, plan.mixture.tilts.length);
  const scorePath = ESTIMATORS[plan.technique](walker, cells, scores);
  let done = 0;
  for (let nextClockCheck = 0; done < paths; done++) {
    if (walker.steps >= nextClockCheck) {
      if (Date.now() >= deadline) break;
      nextClockCheck = walker.steps + STEPS_BETWEEN_CLOCK_CHECKS;
    }
    scores.clear();
    scorePath();
    for (let cell = 0; cell < cells.length; cell++) {
      const score = scores.values[cell] / plan.units[cell];
      const square = score * score;
      sums[SUMS_PER_CELL * cell] += score;
      sums[SUMS_PER_CELL * cell + 1] += square;
      sums[SUMS_PER_CELL * cell + 2] += square * square;
    }
  }
  const effort = walker.steps * effortPerStep(plan, cells.length);
  return { paths: done, unfinished: 0, effort, sums };
}
