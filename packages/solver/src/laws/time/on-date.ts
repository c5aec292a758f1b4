// What a function of time is on the very date of a jump: the value that its expression has there. The pieces of
// `splitIntoPieces` cannot tell, and only waits with atoms can put a claim on such a date.

import { encloseAt } from "./enclosure";
import { COMPARISONS, compileFormula } from "./evaluate";
import type { Expression } from "./expression";
import type { Formula } from "./formula";
import { isBounded } from "./interval";

/** The value in exact arithmetic, as far as rounding can tell: at t = 0.3, `floor(t / 0.1)` is 3. */
export function valueOnDate(expression: Expression, date: number): number {
  const valueOf = (formula: Formula): number => compileFormula(formula)(date);
  /** The value, or the level if that is within its rounding. */
  const snapped = (formula: Formula, levelNear: (value: number) => number): number => {
    const value = valueOf(formula);
    const [level, rounding] = [levelNear(value), encloseAt(formula, date)];
    return isBounded(rounding) && rounding.low <= level && level <= rounding.high ? level : value;
  };
  const signOf = (formula: Formula): number => Math.sign(snapped(formula, () => 0));
  const holds = (condition: Expression): boolean => signOf(formulaOf(condition)) !== 0;

  function formulaOf(part: Expression): Formula {
    if (typeof part === "number" || part.op === "t") return part;
    if (part.op === "if") return formulaOf(holds(part.condition) ? part.ifTrue : part.ifFalse);
    if ("operand" in part) {
      const { op } = part;
      const operand = formulaOf(part.operand);
      if (op === "floor" || op === "ceil") return Math[op](snapped(operand, Math.round));
      if (op === "abs") return signOf(operand) < 0 ? { op: "negate", operand } : operand;
      return op === "not" ? Number(signOf(operand) === 0) : { op, operand };
    }
    const { op } = part;
    if (op === "and") return Number(holds(part.left) && holds(part.right));
    if (op === "or") return Number(holds(part.left) || holds(part.right));
    const [left, right] = [formulaOf(part.left), formulaOf(part.right)];
    if (op === "+" || op === "-" || op === "*" || op === "/" || op === "^") return { op, left, right };
    const sign = signOf({ op: "-", left, right });
    if (op === "min") return sign <= 0 ? left : right;
    if (op === "max") return sign >= 0 ? left : right;
    return Number(COMPARISONS[op](sign, 0));
  }

  return valueOf(formulaOf(expression));
}
