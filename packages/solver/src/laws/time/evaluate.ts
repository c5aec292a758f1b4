import type { BinaryOperator, Expression, UnaryOperator } from "./expression";

export type TimeFunction = (t: number) => number;

type Power = (base: number, exponent: number) => number;

/** For the formula of a piece, whose roots are known to be defined: one of a negative rounding error is 0. */
export function compileFormula(formula: Expression): TimeFunction {
  return build(formula, (base, exponent) =>
    base < 0 && !Number.isInteger(exponent) ? 0 ** exponent : base ** exponent,
  );
}

/** The expression exactly as written: NaN where it is undefined. */
export function evaluate(expression: Expression, time: number): number {
  return build(expression, Math.pow)(time);
}

function build(expression: Expression, power: Power): TimeFunction {
  if (typeof expression === "number") return () => expression;
  if (expression.op === "t") return (t) => t;
  if ("operand" in expression) return unary(expression.op, build(expression.operand, power), power);
  if ("left" in expression) {
    return binary(expression.op, build(expression.left, power), build(expression.right, power), power);
  }
  const [condition, ifTrue, ifFalse] = [expression.condition, expression.ifTrue, expression.ifFalse].map(
    (part) => build(part, power),
  );
  return (t) => {
    const holds = condition(t);
    return holds ? ifTrue(t) : holds === 0 ? ifFalse(t) : NaN;
  };
}

function unary(op: UnaryOperator, f: TimeFunction, power: Power): TimeFunction {
  switch (op) {
    case "negate":
      return (t) => -f(t);
    case "not":
      return binary("==", f, () => 0, power);
    case "sqrt":
      return (t) => {
        const x = f(t);
        return x >= 0 ? Math.sqrt(x) : power(x, 0.5);
      };
    default: {
      const apply = Math[op];
      return (t) => apply(f(t));
    }
  }
}

function binary(op: BinaryOperator, f: TimeFunction, g: TimeFunction, power: Power): TimeFunction {
  switch (op) {
    case "+":
      return (t) => f(t) + g(t);
    case "-":
      return (t) => f(t) - g(t);
    case "*":
      return (t) => f(t) * g(t);
    case "/":
      return (t) => f(t) / g(t);
    case "^":
      return (t) => power(f(t), g(t));
    case "min":
      return (t) => Math.min(f(t), g(t));
    case "max":
      return (t) => Math.max(f(t), g(t));
    case "and":
      return (t) => truth(f(t)) && truth(g(t));
    case "or":
      return (t) => {
        const first = truth(f(t));
        return first === 0 ? truth(g(t)) : first;
      };
    default: {
      const holds = COMPARISONS[op];
      return (t) => {
        const [x, y] = [f(t), g(t)];
        return Number.isNaN(x) || Number.isNaN(y) ? NaN : Number(holds(x, y));
      };
    }
  }
}

/** 0 or 1, and NaN for NaN: a condition on an undefined value is undefined. */
function truth(x: number): number {
  return Math.abs(Math.sign(x));
}

export const COMPARISONS = {
  "<": (x: number, y: number): boolean => x < y,
  "<=": (x: number, y: number): boolean => x <= y,
  ">": (x: number, y: number): boolean => x > y,
  ">=": (x: number, y: number): boolean => x >= y,
  "==": (x: number, y: number): boolean => x === y,
  "!=": (x: number, y: number): boolean => x !== y,
};
