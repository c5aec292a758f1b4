// From a scenario to what methods take. Five rewrites lead there, each of which removes a feature: `withFitsResolved`
// puts its result in place of each fit, `cede` takes out the reinsurer's part, `joinLines` makes one process of a
// company, `withSteadyRetained` sees where a treaty levels claims that vary, and `inOperationalTime` changes the clock.
import type { Spec } from "../catalog/entry";
import { plainArrivals } from "../model/arrivals";
import { NO_PREMIUM } from "../model/premium";
import type { GrossModel, RiskModel } from "../model/risk-model";
import { checkStepOf } from "../model/ruin-check";
import { DEFAULT_SEED, type Scenario } from "../model/scenario";
import type { NetModel, Process } from "./process";
import { cede } from "./rewrites/cede";
import { inOperationalTime } from "./rewrites/change-clock";
import { joinLines, type Purpose } from "./rewrites/join-lines";
import { withSteadyRetained } from "./rewrites/steady-retained";
import type { Cell, RuinProblem } from "./ruin-problem";

/** For a model without lines. A capital or a premium that is left out is 0. */
export function grossOf(model: RiskModel): GrossModel {
  const {
    capital = 0,
    premium = NO_PREMIUM,
    arrivals,
  } = model as Partial<GrossModel> & Pick<GrossModel, "arrivals">;
  return { ...(model as GrossModel), capital, premium, arrivals: plainArrivals(arrivals) };
}

/**
 * The process of a model that passes its checks: its retained claims, and its premium net of every cover. To vary the gross
 * premium or claims, change the model and net it again.
 */
export function netOf(model: RiskModel, { ruinCheck }: Pick<Scenario, "ruinCheck"> = {}): NetModel {
  const process = processOf(model, {
    isPriced: true,
    needsOneBook: checkStepOf({ ruinCheck }) === undefined,
  });
  return { ...process, capital: model.capital ?? 0, ...(checkStepOf({ ruinCheck }) && { ruinCheck }) };
}

/** The same without premium, for the total of the claims. No cover has to have a price. A method that is named may take no lines. */
export function retainedOf(model: RiskModel, method: Spec = { kind: "auto" }): NetModel {
  return {
    ...processOf(model, { isPriced: false, needsOneBook: method.kind !== "auto" }),
    capital: model.capital ?? 0,
  };
}

function processOf(model: RiskModel, purpose: Purpose): Process {
  if (!model.lines) return cede(grossOf(model), purpose.isPriced);
  return { ...model, lines: undefined, reinsurance: undefined, ...joinLines(model, purpose) } as Process;
}

/** `netOf` has put the check for ruin into the process. */
type PassedOn =
  "model" | "horizon" | "ruinWhen" | "ruinCheck" | "accuracy" | "relativeAccuracy" | "seed" | "precedent";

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
    process: withSteadyRetained(
      model,
      cells.reduce((longest, { horizon }) => Math.max(longest, horizon), 0),
    ),
    cells,
    ruinWhen,
    accuracy: { absolute: accuracy, relative: relativeAccuracy },
    seed,
    deadline,
    ...(scenario.precedent && { hasPrecedent: true }),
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
