import type { QuantityEntry } from "./quantity";
import { OF_TOTAL_CLAIMS, searchQuantiles } from "./total-claims";

export interface ValueAtRisk {
  readonly kind: "value_at_risk";
  readonly level: number;
}

export const valueAtRisk: QuantityEntry<ValueAtRisk> = {
  ...OF_TOTAL_CLAIMS,
  name: "value_at_risk",
  doc:
    "The least amount that the total retained claims up to the horizon stay within, with probability `level` or more. " +
    "Capital and premium play no part.",
  example: "value_at_risk(level: 99.5%)",
  label: "Value at risk",
  *steps(questions, deadline) {
    const searches = yield* searchQuantiles(questions, { budget: 1 }, deadline);
    return searches.map((search) => search.answer());
  },
};
