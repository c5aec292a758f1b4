import type { Values } from "../../average/nodes";
import type { Sizes } from "../sizes";

/** The probabilities given the hidden variable. */
export interface Given {
  /** Where it leaves no net profit. */
  readonly ruined: Values;
  /** Whether they are the same wherever it leaves one, so that the law of the claims does not matter. */
  readonly isFlat: boolean;
  /** Where it leaves one. The `key` names the value of the variable. */
  solve(key: string | number, tolerances: Float64Array, claims: () => Sizes): Values;
}
