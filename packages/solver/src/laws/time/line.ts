import { evaluate } from "./evaluate";
import type { Expression } from "./expression";

export interface Line {
  readonly intercept: number;
  readonly slope: number;
}

/** The line that an expression is at all times, where its structure shows that. */
export function lineOf(expression: Expression): Line | undefined {
  if (typeof expression === "number") return line(expression, 0);
  if (expression.op === "t") return line(0, 1);
  if (expression.op === "if") {
    const condition = lineOf(expression.condition);
    if (condition?.slope !== 0) return undefined;
    return lineOf(condition.intercept ? expression.ifTrue : expression.ifFalse);
  }
  if ("operand" in expression) {
    const a = lineOf(expression.operand);
    if (a && expression.op === "negate") return line(-a.intercept, -a.slope);
    return a?.slope === 0 ? line(evaluate({ op: expression.op, operand: a.intercept }, 0), 0) : undefined;
  }
  const a = lineOf(expression.left);
  const b = a && lineOf(expression.right);
  if (!a || !b) return undefined;
  const { op } = expression;
  if (op === "+") return line(a.intercept + b.intercept, sumOfSlopes(a.slope, b.slope));
  if (op === "-") return line(a.intercept - b.intercept, sumOfSlopes(a.slope, -b.slope));
  if (op === "*" && a.slope === 0) return line(a.intercept * b.intercept, a.intercept * b.slope);
  if (op === "^" && a.slope === 0 && a.intercept === 1) return a;
  if (b.slope !== 0) return undefined;
  if (op === "*") return line(a.intercept * b.intercept, a.slope * b.intercept);
  if (op === "/") return line(a.intercept / b.intercept, a.slope / b.intercept);
  if (op === "^" && b.intercept === 1) return a;
  if (op === "^" && b.intercept === 0) return line(1, 0);
  return a.slope === 0 ? line(evaluate({ op, left: a.intercept, right: b.intercept }, 0), 0) : undefined;
}

function line(intercept: number, slope: number): Line | undefined {
  return Number.isFinite(intercept) && Number.isFinite(slope) ? { intercept, slope: slope + 0 } : undefined;
}

/** Slopes that cancel but for rounding, as in 0.3 t - 0.1 t - 0.2 t, give exactly 0. */
export function sumOfSlopes(a: number, b: number): number {
  return Math.abs(a + b) <= 4 * Number.EPSILON * Math.abs(a) ? 0 : a + b;
}
