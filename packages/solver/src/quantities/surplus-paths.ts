// The chart of surplus paths.
import type { Steps, Task } from "../answers/steps";
import { withLeastCosts } from "../checks/yearly-covers";
import { drawSurplusPaths, type SurplusFan } from "../engines/paths/surplus-paths";
import type { Problem } from "../problem";
import { inRealTime, netOf } from "../process/compile";
import { featuresOf } from "../process/features";
import { atAnyHorizon, fits, PROGRAMME, type Form } from "../process/forms";
import { withFitsResolved } from "../process/from-data";
import { needsPrices, pricesOf } from "./covers/prices";

export const SURPLUS_PATHS = "surplus_paths";

export const SURPLUS_PATHS_TAKE: readonly Form[] = [atAnyHorizon(PROGRAMME)];

/** A chart needs its prices only roughly. */
const [ROUGHLY, MOST_MILLISECONDS] = [0.05, 2000];

/**
 * Its result is a `SurplusFan`, or undefined if a cover has no price. Undefined for a process that is not drawn. For a
 * valid problem with a horizon above 0.
 */
export function surplusPathsTask(problem: Problem): Task | undefined {
  const model = withFitsResolved(problem.model);
  const features = featuresOf(netOf(withLeastCosts(model), problem), problem.horizon, problem.ruinWhen);
  return fits(SURPLUS_PATHS_TAKE, features)
    ? { method: SURPLUS_PATHS, input: { ...problem, model } }
    : undefined;
}

export function* surplusFanOf(input: unknown): Steps<SurplusFan | undefined> {
  const problem = input as Problem;
  let { model } = problem;
  if (needsPrices(model)) {
    const prices = yield* pricesOf({ ...problem, relativeAccuracy: ROUGHLY }, Date.now() + MOST_MILLISECONDS);
    if (typeof prices === "string") return undefined;
    model = prices.at(0);
  }
  return drawSurplusPaths(inRealTime({ ...problem, model: netOf(model, problem) }));
}
