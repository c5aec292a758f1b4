import type { MethodSpec } from "./methods";
import type { RiskModel } from "./model/risk-model";
import type { Scenario } from "./model/scenario";
import type { NetModel } from "./process/process";

/** A model with the settings of a scenario. */
export interface Problem<Model = RiskModel> extends Scenario<Model> {
  /** `auto` when left out. */
  readonly method?: MethodSpec;
}

/** With its fits resolved, and net of reinsurance. */
export type NetProblem = Problem<NetModel>;
