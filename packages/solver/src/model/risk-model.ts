import type { Dependence } from "../laws/dependence";
import type { Arrivals } from "./arrivals";
import type { Claims } from "./claims";
import type { Premium } from "./premium";
import type { Reinsurance } from "./reinsurance";

/** What an insurer's risk is. Immutable plain data, which crosses to a worker as it is. */
export interface RiskModel {
  readonly capital: number;
  readonly premium: Premium;
  readonly arrivals: Arrivals;
  readonly claims: Claims;
  /** Independent claims when left out. */
  readonly dependence?: Dependence;
  /** None when left out. Methods never see it: see `netOf`. */
  readonly reinsurance?: Reinsurance;
}
