// The lists among the arguments of a catalog entry, on their way to the solver.
import type { Entry, Parameter } from "@ruin/solver";
import type { AstNode } from "langium";
import { errorAt, type Fault, type FaultSink } from "../../fault";
import { textOf } from "../../syntax/place";
import { counted, quote } from "../../wording";
import { columnValue, showNumber, unknown, type ListValue, type Use } from "../value";
import type { ListContext } from "./budget";
import type { Match } from "./matching";
import { remembered } from "./remembered";
import { summaryOf } from "./summaries";
import { positionsAt, vectorIn, workTogether } from "./together";
import { describePosition, isDefined } from "./undefined-elements";
import { gather, vectorOf, type Vector } from "./vector";

/** The entries whose lists each hold one thing about every claim. */
const MATCHED_ENTRIES: ReadonlySet<string> = new Set(["fit", "empirical"]);

/** The arguments with their lists matched, and unknown in place of any list that is at fault. */
export function prepareLists(
  entry: Entry,
  written: ReadonlyMap<string, Use>,
  call: AstNode,
  context: ListContext,
): ReadonlyMap<string, Use> {
  const hasColumn = [...written.values()].some(({ value }) => value.type === "list" && value.column);
  if (!hasColumn) return written;
  const args = new Map([
    ...written,
    ...(MATCHED_ENTRIES.has(entry.name) ? matched(written, call, context) : []),
  ]);
  let isSound = true;
  for (const parameter of entry.parameters) {
    const use = args.get(parameter.name);
    if (use?.value.type !== "list" || !use.value.column) continue;
    const { value, node } = use;
    // The others are as empty as the first, and often made from it.
    isSound &&=
      isDefined(value, context.report) && isUsable(value.column as Vector, parameter, node, context.report);
    if (isSound) context.budget.keep(value.column as Vector, node);
    else args.set(parameter.name, { node, value: unknown(node) });
  }
  return args;
}

function matched(args: ReadonlyMap<string, Use>, call: AstNode, context: ListContext): [string, Use][] {
  const named = [...args].filter(([, { value }]) => value.type === "list" && vectorIn(value));
  if (named.length < 2) return [];
  const uses = named.map(([, use]) => use);
  const lists = uses.map(({ value }) => value as ListValue);
  const operands = lists.map((list) => vectorIn(list) as Vector);
  const task = { name: "match", uses, operands, origin: call };
  const build = ({ rows, positions }: Match): Vector[] =>
    operands.map((vector, at) =>
      positions[at]
        ? vectorOf({ ...vector, elements: gather(vector, positions[at]), rows, read: undefined })
        : vector,
    );
  const results = workTogether(task, context, build);
  return named.map(([name, use], at) => {
    const { origin, whyUndefined: whyBefore } = lists[at];
    if (results?.[at] === operands[at]) return [name, use];
    const whyUndefined = whyBefore && ((index: number): Fault => whyBefore(positionsAt(task, index)[at]));
    return [
      name,
      { ...use, value: results ? columnValue(results[at], origin, { whyUndefined }) : unknown(call) },
    ];
  });
}

/** The solver would refuse these too, but knows nothing of rows, or of how the list came about. */
function isUsable(vector: Vector, { name, range }: Parameter, node: AstNode, report: FaultSink): boolean {
  const { elements, rows } = vector;
  const text = quote(textOf(node));
  if (elements.length === 0) {
    const why = rows ? `no row of ${quote(rows.fileName)} is left in it` : "no item is left in it";
    report(
      errorAt(node, "parameter-range", `${text} is empty: ${why}. ${quote(name)} needs at least one value.`),
    );
    return false;
  }
  if (!rows || range?.atLeast !== 0 || summaryOf(vector, "min") >= 0) return true;
  const { first, count } = remembered(vector, "negatives", () => ({
    first: elements.findIndex((element) => element < 0),
    count: elements.filter((element) => element < 0).length,
  }));
  const others = count > 1 ? `, and negative in ${counted(count - 1, "more row")}` : "";
  const subject = name === "data" || name === "values" ? "a claim" : `an item of ${quote(name)}`;
  const message =
    `${text} is ${showNumber(elements[first])} in ${describePosition(vector, first)}${others}, but ${subject} cannot be negative. ` +
    `${NEGATIVE_ADVICE} ${text.length > LONGEST_REPEATED ? "`where`" : quote(withoutNegatives(textOf(node)))}.`;
  report(errorAt(node, "parameter-range", message));
  return false;
}

/** Twice this still fits in a quotation. */
const LONGEST_REPEATED = 24;

/** By this the quick fix knows the error. */
export const NEGATIVE_ADVICE = "Leave such rows out with";

export function withoutNegatives(list: string): string {
  return `where(${list}, ${/\bif\b/.test(list) ? `(${list})` : list} >= 0)`;
}
