export interface ShareTerms {
  readonly kind: "quota_share";
  readonly retained: number;
}

export interface LayerTerms {
  readonly kind: "excess_of_loss";
  readonly retention: number;
  /** The width of the layer. Infinite when left out. */
  readonly limit?: number;
}

/** How a treaty splits one claim. */
export type ClaimTerms = ShareTerms | LayerTerms;

/** What a layer leaves of a claim. */
export function outsideLayer(claim: number, retention: number, limit: number): number {
  if (claim <= retention) return claim;
  return limit === Infinity ? retention : Math.max(retention, claim - limit);
}

export function insideLayer(claim: number, retention: number, limit: number): number {
  return claim <= retention ? 0 : Math.min(claim - retention, limit);
}

/** What the insurer pays of a gross claim. */
export function retainedAmount(terms: ClaimTerms, claim: number): number {
  return terms.kind === "quota_share"
    ? terms.retained && terms.retained * claim
    : outsideLayer(claim, terms.retention, terms.limit ?? Infinity);
}

export function cededAmount(terms: ClaimTerms, claim: number): number {
  return terms.kind === "quota_share"
    ? 1 - terms.retained && (1 - terms.retained) * claim
    : insideLayer(claim, terms.retention, terms.limit ?? Infinity);
}
