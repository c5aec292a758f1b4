// An element without a value is no error until it is used, since `if` or `where` may yet pass it over.
import type { Fault, FaultSink } from "../../fault";
import { quote } from "../../wording";
import type { Value } from "../value";
import { asList, positionsAt, type Task } from "./together";
import type { Vector } from "./vector";

/** As in "row 7 of `claims.csv`", or "item 3". */
export function describePosition({ rows }: Vector, index: number): string {
  return rows
    ? `row ${Math.floor(rows.numbers[index] / rows.numbersToRow)} of ${quote(rows.fileName)}`
    : `item ${index + 1}`;
}

/** Reports the first element that has no value, at the operation that it came from. */
export function isDefined(value: Value, report: FaultSink): boolean {
  if (value.type !== "list" || !value.column || !value.whyUndefined) return true;
  report(value.whyUndefined(value.column.firstUndefined));
  return false;
}

/** The operands' elements at a place of the match, and the fault of the first that matters and has no value. */
export function trace(task: Task, index: number): { elements: number[]; fault?: Fault } {
  const positions = positionsAt(task, index);
  const elements = task.operands.map(
    (operand, at) => asList(operand)?.elements[positions[at]] ?? Number(operand),
  );
  for (const [at, { value }] of task.uses.entries()) {
    const matters = task.needs?.(at, elements[0]) ?? true;
    if (matters && value.type === "list" && value.whyUndefined && Number.isNaN(elements[at]))
      return { elements, fault: value.whyUndefined(positions[at]) };
  }
  return { elements };
}
