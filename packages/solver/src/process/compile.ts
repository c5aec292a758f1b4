// From a scenario to what methods take. Three rewrites lead there, each of which removes a feature: `withFitsResolved`
// puts its result in place of each fit, `netOf` cedes to the reinsurer, and `inOperationalTime` changes the clock.
import { DEFAULT_SEED, type Scenario } from "../model/scenario";
import type { NetModel } from "./process";
import { inOperationalTime } from "./rewrites/change-clock";
import type { Cell, RuinProblem } from "./ruin-problem";

type PassedOn = "model" | "horizon" | "ruinWhen" | "accuracy" | "relativeAccuracy" | "seed";

/** With the scenario's defaults filled in. By default, the one cell is ruin at its own capital and horizon. */
export function inRealTime(
  scenario: Scenario<NetModel>,
  cells: readonly Cell[] = [ruinCellOf(scenario)],
  deadline: number = Infinity,
): RuinProblem {
  const { model, ruinWhen = "negative", accuracy, relativeAccuracy, seed = DEFAULT_SEED } = scenario;
  // A new setting of a scenario does not compile until it is passed on here, and classified if it changes the answer.
  scenario satisfies { readonly [Key in Exclude<keyof Scenario, PassedOn>]?: never };
  return {
    process: model,
    cells,
    ruinWhen,
    accuracy: { absolute: accuracy, relative: relativeAccuracy },
    seed,
    deadline,
  };
}

/** The same on the clock that suits the methods. Its probabilities are the scenario's, but its times may not be. */
export function toRuinProblem(
  scenario: Scenario<NetModel>,
  cells?: readonly Cell[],
  deadline?: number,
): RuinProblem {
  return inOperationalTime(inRealTime(scenario, cells, deadline));
}

export function ruinCellOf({ model, horizon }: Scenario<NetModel>): Cell {
  return { capital: model.capital, horizon, event: "ruin" };
}
