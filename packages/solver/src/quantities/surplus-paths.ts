import type { Task } from "../answers/steps";
import { drawSurplusPaths, type SurplusFan } from "../engines/paths/surplus-paths";
import { DEFAULT_RUIN_WHEN, DEFAULT_SEED, type Problem } from "../problem";
import { withFitsResolved } from "../process/from-data";
import { netOf } from "../process/rewrites/cede";

export const SURPLUS_PATHS = "surplus_paths";

/** Its result is a `SurplusFan`. The problem must be valid, with a horizon above 0. */
export function surplusPathsTask(problem: Problem): Task {
  return { method: SURPLUS_PATHS, input: problem };
}

export function surplusFanOf(problem: Problem): SurplusFan {
  const { model, horizon, ruinWhen = DEFAULT_RUIN_WHEN, seed = DEFAULT_SEED } = problem;
  return drawSurplusPaths({
    process: netOf(withFitsResolved(model)),
    cells: [{ capital: model.capital, horizon, event: "ruin" }],
    ruinWhen,
    seed,
    accuracy: {},
    deadline: Infinity,
  });
}
