// What is shown beside the total of the claims: the premium that meets it, and each line by itself. For valid models.
import { FaultError } from "../laws/time/fault";
import type { RiskModel } from "../model/risk-model";
import type { Problem } from "../problem";
import { retainedOf } from "../process/compile";
import { withFitsResolved } from "../process/from-data";
import { whyNoShares } from "../process/gap-shares";
import { accountsOf, isUnpriced } from "../process/reinsurance/accounts";
import { totalOf } from "../process/reinsurance/net-income";
import { grainOf } from "./search/scale";
import { withoutPremium } from "./total-claims";

/** Whether all of a model's claims have a premium, of their own line or of one that holds it. */
export function hasPremium({ premium, lines }: RiskModel): boolean {
  return premium !== undefined || (lines?.every(hasPremium) ?? false);
}

/** The premium up to a finite horizon, less the price of every cover. Undefined where either is missing or infinite. */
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

/**
 * A company cut down to the lines of one name, which have no lines of their own. Every treaty above them stays, since it
 * takes each claim by itself. So does a loading; any other premium of a whole has no part that is theirs, and leaves none.
 */
export function lineAlone(company: RiskModel, name: string): RiskModel {
  const cut = <Model extends RiskModel>(model: Model, isShared: boolean): Model => {
    const isLump = !!model.lines && !!model.premium && model.premium.kind !== "loading";
    const lines = model.lines
      ?.map((line) => cut(line, isShared || isLump))
      .filter((line) => (line.lines ? line.lines.length > 0 : line.name === name));
    return { ...model, lines, premium: isShared || isLump ? undefined : model.premium };
  };
  return { ...cut(company, false), capital: undefined };
}

/** The amount of which every total is a multiple, if there is one that shows beside totals of this size. */
export function unitOfTotal({ model, horizon }: Problem, size: number): number | undefined {
  const grain = grainOf(withoutPremium({ model: retainedOf(withFitsResolved(model)), horizon }), size);
  return grain?.kind === "steps" ? grain.unit : undefined;
}
