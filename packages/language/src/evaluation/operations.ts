import { valueAtTime, type BinaryOperator, type Expression, type UnaryOperator } from "@ruin/solver";
import type { AstNode } from "langium";
import { errorAt, type FaultSink } from "../fault";
import type { Chain } from "../generated/ast";
import { LIMITS } from "../limits";
import { textOf } from "../syntax/place";
import { counted, quote } from "../wording";
import { conform } from "./conform";
import { Runaway } from "./runaway";
import {
  constant,
  elementTypeOf,
  isScalar,
  measure,
  showNumber,
  unknown,
  type Scalar,
  type Use,
  type Value,
} from "./value";

export type Operator = UnaryOperator | BinaryOperator;

const LOGICAL: readonly Operator[] = ["not", "and", "or"];
const COMPARISONS: readonly Operator[] = ["<", "<=", ">", ">=", "==", "!="];

/** The higher binds tighter. */
// prettier-ignore
export const PRECEDENCE: Readonly<Record<Chain["operators"][number], number>> = {
  or: 1,
  and: 2,
  "<": 3, "<=": 3, ">": 3, ">=": 3, "==": 3, "!=": 3,
  "+": 4, "-": 4,
  "*": 5, "/": 5,
  "^": 6,
};

export function operandType(op: Operator, uses: readonly Use[]): Scalar["type"] {
  const comparesConditions =
    (op === "==" || op === "!=") && uses.some(({ value }) => elementTypeOf(value) === "boolean");
  return LOGICAL.includes(op) || comparesConditions ? "boolean" : "number";
}

export function resultType(op: Operator): Scalar["type"] {
  return LOGICAL.includes(op) || COMPARISONS.includes(op) ? "boolean" : "number";
}

export function nameOfOperator(op: Operator): string {
  return op === "negate" ? "-" : op;
}

export function describeOperation(op: Operator, operands: readonly number[]): string {
  const shown = operands.map(showNumber);
  return shown.length === 1 ? `${op}(${shown[0]})` : shown.join(` ${op} `);
}

/** Applies an operator to single values: to a number if its operands are constant, and otherwise to a tree in `t`. */
export function operate(op: Operator, uses: readonly Use[], origin: AstNode, report: FaultSink): Value {
  const type = operandType(op, uses);
  const operands = uses.map((use) =>
    use.value.type === type ? use.value : scalarOperand(use, type, nameOfOperator(op), report),
  );
  if (!operands.every(isScalar)) return unknown(origin);

  const [left, right] = operands.map(({ expression }) => expression);
  const tree = (operands.length === 1 ? { op, operand: left } : { op, left, right }) as Expression;
  const derivation = { op, operands };
  if (operands.some(({ time }) => time))
    return { ...varying(resultType(op), tree, operands, origin), derivation };

  const result = valueAtTime(tree, 0);
  if (!Number.isNaN(result)) return Object.assign(constant(result, origin, resultType(op)), { derivation });
  const sum = describeOperation(
    op,
    operands.map(({ expression }) => expression as number),
  );
  report(errorAt(origin, "parameter-range", `${quote(textOf(origin))} has no value: ${sum} is undefined.`));
  return unknown(origin);
}

function scalarOperand(use: Use, type: Scalar["type"], name: string, report: FaultSink): Value {
  return conform(use, { name, type, timeVarying: true }, report, `A value for ${quote(name)}`);
}

/** An `if` whose condition varies in time. */
export function choose(
  condition: Scalar,
  branches: readonly Use[],
  origin: AstNode,
  report: FaultSink,
): Value {
  const type = branches[0].value.type === "boolean" ? "boolean" : "number";
  const wanted = { name: "if", type, timeVarying: true } as const;
  const values = branches.map((use) => conform(use, wanted, report, "A branch of an `if` on time"));
  if (!values.every(isScalar)) return unknown(origin);
  const [ifTrue, ifFalse] = values.map(({ expression }) => expression);
  const tree: Expression = { op: "if", condition: condition.expression, ifTrue, ifFalse };
  return varying(type, tree, [condition, ...values], origin);
}

function varying(type: Scalar["type"], expression: Expression, parts: Scalar[], origin: AstNode): Scalar {
  const { size, depth } = measure(parts);
  if (size > LIMITS.timeTerms || depth > LIMITS.evaluationDepth) {
    const limit =
      size > LIMITS.timeTerms
        ? counted(LIMITS.timeTerms, "term")
        : `${counted(LIMITS.evaluationDepth, "operation")} in a row`;
    throw new Runaway(origin, `Written out, this function of time has more than ${limit}. Simplify it.`);
  }
  return { type, expression, origin, size, depth, time: parts.find(({ time }) => time)?.time };
}
