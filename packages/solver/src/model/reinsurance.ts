import type { Entry, Parameter } from "../catalog/entry";
import { outsideLayer, type ExcessOfLoss, type QuotaShare, type Treaty } from "../laws/retained/treaty";

export type { ExcessOfLoss, QuotaShare, Treaty };

export type Reinsurance = { readonly kind: "none" } | Treaty;

/** The model's treaty, unless by its terms it cedes nothing. */
export function treatyOf({ reinsurance }: { readonly reinsurance?: Reinsurance }): Treaty | undefined {
  switch (reinsurance?.kind) {
    case undefined:
    case "none":
      return undefined;
    case "quota_share":
      return reinsurance.retained === 1 ? undefined : reinsurance;
    case "excess_of_loss":
      return reinsurance.retention === Infinity || reinsurance.limit === 0 ? undefined : reinsurance;
  }
}

/** Whether the reinsurer's part of one claim has no ceiling. */
export function isUnlimited(treaty: Treaty): boolean {
  return treaty.kind === "quota_share" || (treaty.limit ?? Infinity) === Infinity;
}

export function cedesAll(treaty: Treaty): boolean {
  return isUnlimited(treaty) && (treaty.kind === "quota_share" ? treaty.retained : treaty.retention) === 0;
}

/** What the insurer pays of a gross claim. */
export function retainedAmount(treaty: Treaty, claim: number): number {
  return treaty.kind === "quota_share"
    ? treaty.retained && treaty.retained * claim
    : outsideLayer(claim, treaty.retention, treaty.limit ?? Infinity);
}

const LOADING: Parameter = {
  name: "loading",
  type: "number",
  range: { atLeast: -1 },
  doc: "The reinsurer's safety loading.",
};

const PRICE = "(1 + `loading`) times the expected ceded claims comes off the premium, evenly in time.";

export const REINSURANCES: readonly Entry<Reinsurance>[] = [
  {
    name: "none",
    category: "reinsurance",
    doc: "The insurer pays every claim in full.",
    example: "none",
    parameters: [],
  },
  {
    name: "quota_share",
    category: "reinsurance",
    doc: `The insurer pays the share \`retained\` of every claim. ${PRICE}`,
    example: "quota_share(retained: 80%, loading: 30%)",
    parameters: [
      {
        name: "retained",
        type: "number",
        range: { atLeast: 0, atMost: 1 },
        doc: "The share of each claim that the insurer keeps.",
      },
      LOADING,
    ],
  },
  {
    name: "excess_of_loss",
    category: "reinsurance",
    doc: `Of each claim \`X\`, the reinsurer pays \`min(max(X - retention, 0), limit)\`. ${PRICE}`,
    example: "excess_of_loss(retention: 2, loading: 40%)",
    parameters: [
      {
        name: "retention",
        type: "number",
        range: { atLeast: 0, infinite: true },
        doc: "The size of claim at which the layer starts.",
      },
      {
        name: "limit",
        type: "number",
        range: { atLeast: 0, infinite: true },
        optional: true,
        doc: "The width of the layer: the most that the reinsurer pays of one claim. Infinite by default.",
      },
      LOADING,
    ],
  },
];
