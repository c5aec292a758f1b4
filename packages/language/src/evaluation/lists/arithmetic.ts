import type { Operator } from "../operations";
import { newElements, type Elements, type Vector } from "./vector";

type Rule = (x: number, y: number) => number;

/** As for single values. Conditions are 0 and 1. */
const RULES: Readonly<Record<Operator, Rule>> = {
  negate: (x) => -x,
  not: (x) => 1 - x,
  exp: Math.exp,
  log: Math.log,
  sqrt: (x) => (x >= 0 ? Math.sqrt(x) : x ** 0.5),
  abs: Math.abs,
  floor: Math.floor,
  ceil: Math.ceil,
  sin: Math.sin,
  cos: Math.cos,
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "/": (x, y) => x / y,
  "^": Math.pow,
  min: Math.min,
  max: Math.max,
  and: Math.min,
  or: Math.max,
  "<": (x, y) => Number(x < y),
  "<=": (x, y) => Number(x <= y),
  ">": (x, y) => Number(x > y),
  ">=": (x, y) => Number(x >= y),
  "==": (x, y) => Number(x === y),
  "!=": (x, y) => Number(x !== y),
};

/** One side that settles these, whether or not the other has a value. */
const SETTLED_BY: Partial<Record<Operator, number>> = { and: 0, or: 1 };

/** An operand with a single element goes with each of the other's. */
export function applyToEach(
  op: Operator,
  type: Vector["type"],
  length: number,
  [left, right = left]: readonly Elements[],
): Elements {
  const [rule, settling] = [RULES[op], SETTLED_BY[op] ?? NaN];
  const [leftStep, rightStep] = [left, right].map(stepOf);
  const results = newElements(type, length);
  for (let index = 0; index < length; index++) {
    const x = left[index * leftStep];
    const y = right[index * rightStep];
    if (x === settling || y === settling) results[index] = settling;
    else results[index] = Number.isNaN(x) || Number.isNaN(y) ? NaN : rule(x, y);
  }
  return results;
}

export function chooseForEach(type: Vector["type"], length: number, operands: readonly Elements[]): Elements {
  const [conditions, ifTrue, ifFalse] = operands;
  const [, trueStep, falseStep] = operands.map(stepOf);
  const results = newElements(type, length);
  for (let index = 0; index < length; index++) {
    const holds = conditions[index];
    results[index] = holds === 1 ? ifTrue[index * trueStep] : holds === 0 ? ifFalse[index * falseStep] : NaN;
  }
  return results;
}

function stepOf({ length }: Elements): number {
  return length === 1 ? 0 : 1;
}
