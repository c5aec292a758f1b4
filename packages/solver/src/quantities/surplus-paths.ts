// The chart of surplus paths.
import type { Task } from "../answers/steps";
import { drawSurplusPaths, type SurplusFan } from "../engines/paths/surplus-paths";
import type { Problem } from "../problem";
import { inRealTime, netOf } from "../process/compile";
import { featuresOf } from "../process/features";
import { atAnyHorizon, fits, COMPANY, type Form } from "../process/forms";
import { withFitsResolved } from "../process/from-data";
import type { RuinProblem } from "../process/ruin-problem";

export const SURPLUS_PATHS = "surplus_paths";

export const SURPLUS_PATHS_TAKE: readonly Form[] = [atAnyHorizon(COMPANY)];

/** Its result is a `SurplusFan`. Undefined for a process that is not drawn. For a valid problem with a horizon above 0. */
export function surplusPathsTask(problem: Problem): Task | undefined {
  const model = netOf(withFitsResolved(problem.model), problem);
  const isDrawn = fits(SURPLUS_PATHS_TAKE, featuresOf(model, problem.horizon, problem.ruinWhen));
  return isDrawn ? { method: SURPLUS_PATHS, input: inRealTime({ ...problem, model }) } : undefined;
}

export function surplusFanOf(input: unknown): SurplusFan {
  return drawSurplusPaths(input as RuinProblem);
}
