import type { Dependence } from "../laws/dependence";
import type { Arrivals } from "./arrivals";
import type { Claims } from "./claims";
import type { CountFit } from "./fitted-counts";
import type { Premium } from "./premium";
import type { Programme } from "./reinsurance";

/**
 * What an insurer's risk is. Immutable plain data, which crosses to a worker as it is. It has either `arrivals` and
 * `claims`, or `lines`. Only the quantities of the total do without a capital and a premium.
 */
export interface RiskModel {
  readonly capital?: number;
  /** Beside `lines`, it replaces the sum of their gross premiums. */
  readonly premium?: Premium;
  readonly arrivals?: Arrivals | CountFit;
  readonly claims?: Claims;
  /** Independent claims when left out. */
  readonly dependence?: Dependence;
  /** None when left out. Methods never see it: see `netOf`. */
  readonly reinsurance?: Programme;
  /** They are independent of each other. */
  readonly lines?: readonly Line[];
}

/** A model as a part of another, which sets its capital aside. */
export interface Line extends RiskModel {
  readonly name: string;
}

/** A model without lines, in which nothing is left out. */
export interface GrossModel extends Omit<RiskModel, "lines"> {
  readonly capital: number;
  readonly premium: Premium;
  readonly arrivals: Arrivals;
  readonly claims: Claims;
}

export const MOST_LINES = 200;
