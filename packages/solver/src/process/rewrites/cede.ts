import { partOf } from "../../model/claims";
import { cedesAll, treatyOf, type Treaty } from "../../model/reinsurance";
import { streamsOf, steadyClaims } from "../claim-stream";
import { meanAndTail } from "../expected-claims";
import { atAnyHorizon, ONE_BOOK, type Form } from "../forms";
import type { Book, Process } from "../process";
import { netArrivals } from "../reinsurance/arrivals";
import { netPremium } from "../reinsurance/premium";

/**
 * The same risk without the setting `reinsurance`: the retained claims, and the premium less the cost of the cover.
 * The model must pass its checks. To vary the gross premium or claims,
 * change the gross model and net it again. A cost above a constant premium leaves a rate of 0.
 */
export function netOf<Gross extends Book>(gross: Gross): Omit<Gross, keyof Book> & Process {
  const treaty = treatyOf(gross);
  const retained = treaty && !isOutOfReach(gross, treaty) && retainedUnder(treaty, gross);
  const net = gross.reinsurance ? { ...gross, ...retained, reinsurance: undefined } : gross;
  return net as Omit<Gross, keyof Book> & Process;
}

/** The treaty is priced on the claims alone, and leaves all else in the surplus as it is. */
export const CEDING_TAKES: readonly Form[] = [atAnyHorizon(ONE_BOOK)];

function retainedUnder(treaty: Treaty, gross: Book): Partial<Process> {
  const premium = netPremium(gross, treaty);
  if (cedesAll(treaty)) return { premium, claims: { kind: "constant", x: 0 }, dependence: undefined };
  return { premium, arrivals: netArrivals(gross, treaty), claims: partOf(gross.claims, "retained", treaty) };
}

function isOutOfReach(model: Book, treaty: Treaty): boolean {
  if (treaty.kind === "quota_share") return false;
  return streamsOf(model).every((stream) => {
    const claims = steadyClaims(stream);
    const tail = claims && meanAndTail(claims).tail;
    return tail?.kind === "bounded" && tail.max <= treaty.retention;
  });
}
