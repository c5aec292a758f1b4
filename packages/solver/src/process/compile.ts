import { DEFAULT_RUIN_WHEN, DEFAULT_SEED, type Problem } from "../problem";
import { netOf } from "./rewrites/cede";
import { inOperationalTime } from "./rewrites/change-clock";
import type { Cell, RuinProblem } from "./ruin-problem";

/** Fills in a problem's defaults, in the form that methods take. Its clock may not be real time. */
export function toRuinProblem(problem: Problem, cells: readonly Cell[], deadline: number): RuinProblem {
  return inOperationalTime({
    process: netOf(problem.model),
    cells,
    ruinWhen: problem.ruinWhen ?? DEFAULT_RUIN_WHEN,
    accuracy: { absolute: problem.accuracy, relative: problem.relativeAccuracy },
    seed: problem.seed ?? DEFAULT_SEED,
    deadline,
  });
}
