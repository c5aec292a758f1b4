// Treaties that take each claim by itself leave a line of claims like any other.
import type { ClaimTerms, LayerTerms } from "../../laws/retained/treaty";
import type { Arrivals } from "../../model/arrivals";
import { partOf, type LineClaims } from "../../model/claims";
import { takesTheTail, type Treaty } from "../../model/reinsurance";
import { TIE } from "../../numerics/common-unit";
import { steadyClaims, streamsOf, type ClaimStream } from "../claim-stream";
import { meanAndTail } from "../expected-claims";
import { ledByGross, netArrivals } from "./arrivals";

export function topOf({ retention, limit = Infinity }: LayerTerms): number {
  return retention + limit;
}

/**
 * A stage's terms, to apply one after the other. A tower goes from the top down, as what a layer leaves still passes
 * through all below it. Layers that touch are one.
 */
export function joinedTerms(stage: readonly ClaimTerms[]): ClaimTerms[] {
  const layers = stage.filter((terms) => terms.kind === "excess_of_loss");
  if (layers.length < 2) return [...stage];
  const joined: LayerTerms[] = [];
  for (const layer of layers.sort((a, b) => a.retention - b.retention)) {
    const below = joined[0];
    if (below && layer.retention <= topOf(below) * (1 + TIE))
      joined[0] = { ...below, limit: (below.limit as number) + (layer.limit ?? Infinity) };
    else joined.unshift(layer);
  }
  return joined;
}

/** A layer of a tower, as it stands in claims from which the `others` of the tower are gone. */
export function loweredBy(others: readonly ClaimTerms[], treaty: Treaty): Treaty {
  if (treaty.kind !== "excess_of_loss") return treaty;
  let { retention } = treaty;
  for (const layer of others as LayerTerms[])
    if (layer.retention < retention)
      retention = Math.max(layer.retention, retention - (layer.limit as number));
  return { ...treaty, retention };
}

/** What the `stage` leaves of a line, whose arrivals were `grossArrivals` before any treaty. */
export function retainedLine(
  line: LineClaims,
  stage: readonly ClaimTerms[],
  grossArrivals: Arrivals,
): LineClaims {
  return stage.reduce((kept, terms): LineClaims => {
    if (isOutOfReach(kept, terms)) return kept;
    if (takesTheTail(terms) && (terms.kind === "quota_share" || terms.retention === 0))
      return { ...kept, arrivals: grossArrivals, claims: { kind: "constant", x: 0 }, dependence: undefined };
    const arrivals = netArrivals(kept, terms) ?? ledByGross(grossArrivals);
    return { ...kept, arrivals, claims: partOf(kept.claims, "retained", terms) };
  }, line);
}

export function isOutOfReach(model: ClaimStream, terms: ClaimTerms): boolean {
  if (terms.kind === "quota_share") return false;
  return streamsOf(model).every((stream) => {
    const claims = steadyClaims(stream);
    const tail = claims && meanAndTail(claims).tail;
    return tail?.kind === "bounded" && tail.max <= terms.retention;
  });
}
