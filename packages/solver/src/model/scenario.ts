import type { RiskModel } from "./risk-model";
import type { RuinCheck } from "./ruin-check";

/** The surplus, at a time after 0, that counts as ruin. */
export type RuinWhen = "negative" | "nonpositive";

/** A model with the settings of a scenario, but for its method. */
export interface Scenario<Model = RiskModel> {
  readonly model: Model;
  readonly horizon: number;
  /** `negative` when left out. */
  readonly ruinWhen?: RuinWhen;
  /** `always` when left out. */
  readonly ruinCheck?: RuinCheck;
  readonly accuracy?: number;
  readonly relativeAccuracy?: number;
  /** `DEFAULT_SEED` when left out. */
  readonly seed?: number;
  /**
   * Users never write it. It says that the same question has been answered and cross-checked on like data, which then is not done
   * again. A search for a capital or a quantile starts around the `amount` that was found there.
   */
  readonly precedent?: { readonly amount?: number };
}

export const DEFAULT_SEED = 1;
