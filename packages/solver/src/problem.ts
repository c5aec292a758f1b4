import type { MethodSpec } from "./methods";
import type { RiskModel } from "./model/risk-model";
import type { RuinWhen } from "./model/settings";
import type { Quantity } from "./quantities";

/** A model with the settings of a scenario. */
export interface Problem {
  readonly model: RiskModel;
  readonly horizon: number;
  /** `negative` when left out. */
  readonly ruinWhen?: RuinWhen;
  /** `auto` when left out. */
  readonly method?: MethodSpec;
  readonly accuracy?: number;
  readonly relativeAccuracy?: number;
  /** 1 when left out. */
  readonly seed?: number;
}

export interface Question extends Problem {
  readonly quantity: Quantity;
}

export const DEFAULT_SEED = 1;
export const DEFAULT_RUIN_WHEN: RuinWhen = "negative";
