import type { Expression } from "./expression";

/** An expression without break points. */
export type Formula =
  | number
  | { readonly op: "t" }
  | { readonly op: "negate" | "exp" | "log" | "sqrt" | "sin" | "cos"; readonly operand: Formula }
  | { readonly op: "+" | "-" | "*" | "/" | "^"; readonly left: Formula; readonly right: Formula };

export function sizeOf(formula: Formula): number {
  if (typeof formula === "number" || formula.op === "t") return 1;
  return 1 + ("operand" in formula ? sizeOf(formula.operand) : sizeOf(formula.left) + sizeOf(formula.right));
}

export function sameFormula(a: Formula, b: Formula): boolean {
  if (a === b) return true;
  if (typeof a === "number" || typeof b === "number" || a.op !== b.op) return false;
  if ("operand" in a && "operand" in b) return sameFormula(a.operand, b.operand);
  if ("left" in a && "left" in b) return sameFormula(a.left, b.left) && sameFormula(a.right, b.right);
  return true;
}

/** Drops the finite numbers that are added at the top, so that a large capital costs the rest no digits. */
export function withoutConstant(expression: Expression): Expression {
  if (typeof expression === "number") return Number.isFinite(expression) ? 0 : expression;
  if (expression.op !== "+" && expression.op !== "-") return expression;
  const [left, right] = [withoutConstant(expression.left), withoutConstant(expression.right)];
  if (right === 0) return left;
  if (left === 0) return expression.op === "+" ? right : { op: "negate", operand: right };
  return { op: expression.op, left, right };
}
