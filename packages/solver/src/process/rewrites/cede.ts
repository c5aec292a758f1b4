import { NO_PREMIUM } from "../../model/premium";
import { asPriced, type GrossModel } from "../../model/risk-model";
import { withoutReinstatementPremiums, type Covered } from "../covers";
import { atAnyHorizon, PROGRAMME, type Form } from "../forms";
import type { Process } from "../process";
import { accountsOf, isUnpriced, type Accounts } from "../reinsurance/accounts";
import { netPremium, withoutLoading } from "../reinsurance/premium";

/**
 * The same risk without the setting `reinsurance`: the retained claims, and the premium less the cost of the cover, or
 * no premium unless it `isPriced`. The model must pass its checks. A cost above a constant premium leaves a rate of 0.
 */
export function cede(gross: GrossModel, isPriced: boolean): Process {
  const { pricedOn, ...own } = gross;
  if (!gross.reinsurance && !pricedOn)
    return { ...own, premium: isPriced ? gross.premium : NO_PREMIUM, reinsurance: undefined };
  const accounts = accountsOf(gross);
  const [{ arrivals, claims, dependence }] = accounts.retained;
  const priced = asPriced(gross);
  const net = isPriced ? netPremium(priced, accounts.paid) : NO_PREMIUM;
  const premium = pricedOn && net.kind === "loading" ? withoutLoading(priced) : net;
  const covers = coversIn(accounts, isPriced);
  return { ...own, arrivals, claims, dependence, premium, reinsurance: undefined, ...covers };
}

/** The treaty is priced on the claims alone, and leaves all else in the surplus as it is. */
export const CEDING_TAKES: readonly Form[] = [atAnyHorizon(PROGRAMME)];

/** Throws rather than give a cover away. */
export function coversIn({ covers, followed }: Accounts, isPriced: boolean): Pick<Covered, "covers"> {
  if (isPriced && followed.some(isUnpriced)) throw new RangeError("A yearly cover has not been priced.");
  return covers.length > 0 ? { covers: isPriced ? covers : withoutReinstatementPremiums(covers) } : {};
}
