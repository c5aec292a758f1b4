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
  /** The claims that loadings are on, where those are not the model's own. Users never write it: see `atPricesOf`. */
  readonly pricedOn?: Pick<RiskModel, "arrivals" | "claims">;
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

/** The model as those who set its premiums and prices see it. */
export function asPriced<Model extends RiskModel>(model: Model): Model {
  const { pricedOn, lines } = model;
  const priced = lines?.map(asPriced);
  if (priced?.some((line, place) => line !== lines?.[place])) return { ...model, lines: priced };
  return pricedOn ? { ...model, ...pricedOn, pricedOn: undefined } : model;
}

export const MOST_LINES = 200;
