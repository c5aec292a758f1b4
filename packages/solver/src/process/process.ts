import type { RiskModel } from "../model/risk-model";

/**
 * What engines and methods see of a model: the retained claims and the priced net premium. The capital belongs to a
 * cell, since one pass serves many. Any setting that is added to `RiskModel` is carried along.
 */
export type Process = Omit<RiskModel, "capital" | "reinsurance">;
