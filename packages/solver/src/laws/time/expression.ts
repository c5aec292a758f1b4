export type UnaryOperator =
  "negate" | "not" | "exp" | "log" | "sqrt" | "abs" | "floor" | "ceil" | "sin" | "cos";

export type Comparison = "<" | "<=" | ">" | ">=" | "==" | "!=";

export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "min" | "max" | "and" | "or" | Comparison;

/** A function of time, as plain data. Conditions have the values 0 and 1. */
export type Expression =
  | number
  | { readonly op: "t" }
  | { readonly op: UnaryOperator; readonly operand: Expression }
  | { readonly op: BinaryOperator; readonly left: Expression; readonly right: Expression }
  | {
      readonly op: "if";
      readonly condition: Expression;
      readonly ifTrue: Expression;
      readonly ifFalse: Expression;
    };

/** The numbers among the terms are added up at once, so a sum of numbers is a number. */
export function sumOfTerms(terms: readonly Expression[]): Expression {
  const steady = terms.reduce<number>((total, term) => total + (typeof term === "number" ? term : 0), 0);
  const varying = terms.filter((term) => typeof term !== "number");
  return varying.reduce<Expression>((left, right) => (left === 0 ? right : { op: "+", left, right }), steady);
}
