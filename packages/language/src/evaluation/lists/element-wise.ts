// Operators and `if` on values that may be lists.
import type { AstNode } from "langium";
import { errorAt, type Fault } from "../../fault";
import { textOf } from "../../syntax/place";
import { quote } from "../../wording";
import { conformEach } from "../conform";
import {
  choose,
  describeOperation,
  nameOfOperator,
  operandType,
  operate,
  resultType,
  type Operator,
} from "../operations";
import {
  columnValue,
  elementTypeOf,
  isScalar,
  isWhole,
  listValue,
  measure,
  unknown,
  type Use,
  type Value,
} from "../value";
import { applyToEach, chooseForEach } from "./arithmetic";
import type { ListContext } from "./budget";
import type { Match, Need } from "./matching";
import { compareTexts, comparesTexts } from "./texts";
import { asList, operandIn, sourcesOf, workTogether, type Operand, type Task } from "./together";
import { describePosition, isDefined, trace } from "./undefined-elements";
import { gather, vectorOf, type Elements, type Vector } from "./vector";

const isList = ({ value }: Use): boolean => value.type === "list";

export function operateOnEach(
  op: Operator,
  uses: readonly Use[],
  origin: AstNode,
  context: ListContext,
): Value {
  const { report } = context;
  if (comparesTexts(op, uses)) return compareTexts(op, uses, origin, context);
  if (!uses.some(isList)) return operate(op, uses, origin, report);
  const [type, subject] = [operandType(op, uses), `A value for ${quote(nameOfOperator(op))}`];
  const checked = uses.map((use) => conformEach(use, type, subject, context));
  const task = taskOf(op, checked, origin);
  if (!task) return itemByItem(checked, origin, context, (items) => operate(op, items, origin, report));
  const result = resultType(op);
  return resultOf(task, result, context, (length, operands) => applyToEach(op, result, length, operands));
}

/** A row needs its condition, and the branch that it takes. */
const needsBranch: Need = (operand, holds) => operand === 0 || holds === 2 - operand;

/** An `if` whose condition is a list, or varies in time. A branch that no element takes is not evaluated. */
export function chooseOnEach(
  condition: Use,
  branch: (holds: boolean) => Use,
  origin: AstNode,
  context: ListContext,
): Value {
  const { report } = context;
  const conditions = asList(operandIn(condition.value) ?? 0)?.elements;
  const takesFalse = conditions?.includes(0) ?? true;
  const takesTrue = !takesFalse || (conditions?.includes(1) ?? true);
  const first = branch(takesTrue);
  const branches = [first, takesTrue && takesFalse ? branch(false) : first];
  if (!isWhole(condition.value)) return unknown(origin);
  if (isScalar(condition.value) && !branches.some(isList))
    return choose(condition.value, branches, origin, report);

  const type = branches.some(({ value }) => elementTypeOf(value) === "boolean") ? "boolean" : "number";
  const subject = `A branch of an \`if\` on ${isList(condition) ? "a list" : "time"}`;
  const checked = [condition, ...branches.map((use) => conformEach(use, type, subject, context))];
  const task = taskOf("if", checked, origin);
  if (task) {
    return resultOf({ ...task, name: `if ${type}`, needs: needsBranch }, type, context, (length, operands) =>
      chooseForEach(type, length, operands),
    );
  }
  return itemByItem(checked, origin, context, ([{ value: holds }, ...items]) => {
    if (!isScalar(holds)) return unknown(origin);
    return holds.time ? choose(holds, items, origin, report) : items[holds.expression ? 0 : 1].value;
  });
}

/** Undefined if an operand varies in time, or is not known. */
function taskOf(name: string, uses: readonly Use[], origin: AstNode): Task | undefined {
  const operands = uses.map(({ value }) => operandIn(value));
  return operands.includes(undefined) ? undefined : { name, uses, origin, operands: operands as Operand[] };
}

function resultOf(
  task: Task,
  type: Vector["type"],
  context: ListContext,
  compute: (length: number, operands: Elements[]) => Elements,
): Value {
  const { name, operands, origin } = task;
  const build = ({ length, rows, positions }: Match): Vector[] => {
    const aligned = operands.map((operand, at) =>
      typeof operand === "object" ? gather(operand, positions[at]) : Float64Array.of(Number(operand)),
    );
    const formerLengths = [...new Set(operands.flatMap((operand) => asList(operand)?.formerLengths ?? []))];
    return [
      vectorOf({
        type,
        elements: compute(length, aligned),
        rows,
        sources: sourcesOf(operands),
        formerLengths,
      }),
    ];
  };
  const result = workTogether(task, context, build)?.[0];
  if (!result) return unknown(origin);
  const whyUndefined = (index: number): Fault => {
    const { elements, fault } = trace(task, index);
    const where = `${result.rows ? "in" : "for"} ${describePosition(result, index)}`;
    const sum = describeOperation(name as Operator, elements);
    return (
      fault ??
      errorAt(
        origin,
        "parameter-range",
        `${quote(textOf(origin))} has no value ${where}: ${sum} is undefined.`,
      )
    );
  };
  return columnValue(result, origin, { whyUndefined });
}

/** With `t` among the operands, each item becomes a function of time of its own. A file has too many for that. */
function itemByItem(
  uses: readonly Use[],
  origin: AstNode,
  context: ListContext,
  apply: (items: Use[]) => Value,
): Value {
  const { report } = context;
  const values = uses.map(({ value }) => value);
  const { time, isWhole: isKnown } = measure(values);
  if (!isKnown || !time || !values.every((value) => isDefined(value, report))) return unknown(origin);
  const lists = values.filter((value) => value.type === "list");
  if (lists.some(({ column }) => column?.rows)) {
    const message =
      `${quote(textOf(origin))} depends on \`t\`, but a column of a file cannot vary in time. ` +
      "Let the distribution vary instead, as in `scaled(empirical(losses), factor: 1.03^t)`.";
    report(errorAt(origin, "type", message));
    return unknown(origin);
  }
  const [length, other] = new Set(lists.map(({ items }) => items.length));
  if (other !== undefined) {
    const message = `These lists differ in length: one has ${length}, and another ${other}. They pair off by position, so they must be equally long.`;
    report(errorAt(origin, "argument", message));
    return unknown(origin);
  }
  context.spend(length, origin);
  const itemsAt = (index: number): Use[] =>
    uses.map((use) => (use.value.type === "list" ? use.value.items[index] : use));
  return listValue(
    Array.from({ length }, (_, index) => ({ node: origin, value: apply(itemsAt(index)) })),
    origin,
  );
}
