// What is shown beside the total of the claims: the premium that meets it, and each line by itself. For valid models.
import { FaultError } from "../laws/time/fault";
import { hasYearlyTerms, treatiesOf, type Treaty } from "../model/reinsurance";
import type { Line, RiskModel } from "../model/risk-model";
import type { Problem } from "../problem";
import { retainedOf } from "../process/compile";
import { withFitsResolved } from "../process/from-data";
import { whyNoShares } from "../process/gap-shares";
import { accountsOf, grossLinesOf, isUnpriced } from "../process/reinsurance/accounts";
import { totalOf } from "../process/reinsurance/net-income";
import { grainOf } from "./search/scale";
import { withoutPremium } from "./total-claims";

/** Whether all of a model's claims have a premium, of their own line or of one that holds it. */
export function hasPremium({ premium, lines }: RiskModel): boolean {
  return premium !== undefined || (lines?.every(hasPremium) ?? false);
}

/** The premium up to a finite horizon, less all initial premiums. Undefined where one is missing, infinite, or takes solving. */
export function netPremiumBy(model: RiskModel, horizon: number): number | undefined {
  if (!hasPremium(model)) return undefined;
  // The checks price nothing for a scenario that only asks about the total.
  try {
    const { received, paid, followed } = accountsOf(withFitsResolved(model));
    if (paid.some(whyNoShares) || followed.some(isUnpriced)) return undefined;
    const [income, cost] = [received, paid].map((prices) =>
      prices.length > 0 ? totalOf(prices, horizon).at(horizon) : 0,
    );
    return Number.isFinite(income - cost) ? income - cost : undefined;
  } catch (error) {
    if (error instanceof FaultError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The treaties that a model has over several lines at once. */
function sharedTreatiesOf(model: RiskModel): Treaty[] {
  return grossLinesOf(model).length > 1 ? treatiesOf(model) : [];
}

/** A company whose lines can be taken apart: without the treaties whose yearly terms they share. Itself if it has none. */
export function withoutSharedCovers<Model extends RiskModel>(model: Model): Model {
  const lines = model.lines?.map(withoutSharedCovers);
  const shared = sharedTreatiesOf(model);
  if (shared.some(hasYearlyTerms))
    return { ...model, lines, reinsurance: shared.filter((treaty) => !hasYearlyTerms(treaty)) };
  return lines?.some((line, place) => line !== model.lines?.[place]) ? { ...model, lines } : model;
}

/**
 * A company `withoutSharedCovers`, cut down to the lines of one name, which have no lines of their own. Every treaty above
 * them stays, since it takes each claim by itself. So does a loading. Any other premium of a whole, or a quoted cost, has no
 * part that is theirs, and leaves them no premium.
 */
export function lineAlone(company: RiskModel, name: string): RiskModel {
  const holdsIt = (line: Line): boolean => line.lines?.some(holdsIt) ?? line.name === name;
  const sharesQuote = (model: RiskModel): boolean =>
    sharedTreatiesOf(model).some(({ cost }) => cost !== undefined) ||
    !!model.lines?.filter(holdsIt).some(sharesQuote);
  const cut = <Model extends RiskModel>(model: Model, isShared: boolean): Model => {
    const isLump = !!model.lines && !!model.premium && model.premium.kind !== "loading";
    const lines = model.lines?.filter(holdsIt).map((line) => cut(line, isShared || isLump));
    return { ...model, lines, premium: isShared || isLump ? undefined : model.premium };
  };
  return { ...cut(company, sharesQuote(company)), capital: undefined };
}

/** The amount of which every total is a multiple, if there is one that shows beside totals of this size. */
export function unitOfTotal({ model, horizon }: Problem, size: number): number | undefined {
  const grain = grainOf(withoutPremium({ model: retainedOf(withFitsResolved(model)), horizon }), size);
  return grain?.kind === "steps" ? grain.unit : undefined;
}
