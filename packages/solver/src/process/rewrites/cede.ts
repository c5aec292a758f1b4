import { partOf, type LineClaims } from "../../model/claims";
import { NO_PREMIUM } from "../../model/premium";
import { cedesAll, treatyOf, type Treaty } from "../../model/reinsurance";
import { streamsOf, steadyClaims, type ClaimStream } from "../claim-stream";
import { meanAndTail } from "../expected-claims";
import { atAnyHorizon, COMPANY, type Form } from "../forms";
import type { Book, Process } from "../process";
import { netArrivals } from "../reinsurance/arrivals";
import { netPremium } from "../reinsurance/premium";

/**
 * The same risk without the setting `reinsurance`: the retained claims, and the premium less the cost of the cover, or
 * no premium unless it `isPriced`. The model must pass its checks. A cost above a constant premium leaves a rate of 0.
 */
export function cede(gross: Book, isPriced: boolean): Process {
  const given = treatyOf(gross);
  const treaty = given && !isOutOfReach(gross, given) ? given : undefined;
  const premium = !isPriced ? NO_PREMIUM : treaty ? netPremium(gross, treaty) : gross.premium;
  return { ...gross, ...(treaty && retainedClaims(gross, treaty)), premium, reinsurance: undefined };
}

/** The treaty is priced on the claims alone, and leaves all else in the surplus as it is. */
export const CEDING_TAKES: readonly Form[] = [atAnyHorizon(COMPANY)];

/** What a treaty changes in one line. */
export function retainedClaims(line: Omit<LineClaims, "names">, treaty: Treaty): Partial<LineClaims> {
  if (cedesAll(treaty)) return { claims: { kind: "constant", x: 0 }, dependence: undefined };
  return { arrivals: netArrivals(line, treaty), claims: partOf(line.claims, "retained", treaty) };
}

export function isOutOfReach(model: ClaimStream, treaty: Treaty): boolean {
  if (treaty.kind === "quota_share") return false;
  return streamsOf(model).every((stream) => {
    const claims = steadyClaims(stream);
    const tail = claims && meanAndTail(claims).tail;
    return tail?.kind === "bounded" && tail.max <= treaty.retention;
  });
}
