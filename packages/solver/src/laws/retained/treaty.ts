export interface QuotaShare {
  readonly kind: "quota_share";
  readonly retained: number;
  readonly loading: number;
}

export interface ExcessOfLoss {
  readonly kind: "excess_of_loss";
  readonly retention: number;
  /** The width of the layer. Infinite when left out. */
  readonly limit?: number;
  readonly loading: number;
}

export type Treaty = QuotaShare | ExcessOfLoss;

/** What a layer leaves of a claim. */
export function outsideLayer(claim: number, retention: number, limit: number): number {
  if (claim <= retention) return claim;
  return limit === Infinity ? retention : Math.max(retention, claim - limit);
}
