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
