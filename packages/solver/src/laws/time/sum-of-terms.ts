import type { Expression } from "./expression";

/** The numbers among the terms are added up at once, so a sum of numbers is a number. */
export function sumOfTerms(terms: readonly Expression[]): Expression {
  const steady = terms.reduce<number>((total, term) => total + (typeof term === "number" ? term : 0), 0);
  const varying = terms.filter((term) => typeof term !== "number");
  return varying.reduce<Expression>((left, right) => (left === 0 ? right : { op: "+", left, right }), steady);
}
