// The part that all work on several lists shares: matching them, remembering the outcome, and telling what did not match.
import type { AstNode } from "langium";
import { errorAt } from "../../fault";
import { isChain } from "../../generated/ast";
import { placeOf, textOf } from "../../syntax/place";
import { counted, listed, quote } from "../../wording";
import { isScalar, type ListValue, type Use, type Value } from "../value";
import type { ListContext } from "./budget";
import { matchLists, type Gap, type Match, type Mismatch, type Need } from "./matching";
import { remembered } from "./remembered";
import { labelled, newElements, vectorOf, type Source, type Vector } from "./vector";

/** A list, or a single number, condition or text that goes with each element. */
export type Operand = Vector | number | string;

export interface Task {
  /** With the operands, it settles the result. */
  readonly name: string;
  readonly uses: readonly Use[];
  readonly operands: readonly Operand[];
  readonly origin: AstNode;
  readonly needs?: Need;
}

const ofWrittenList = new WeakMap<ListValue, Vector | undefined>();

/** Undefined for a written list with anything but constants of one type. */
export function vectorIn(list: ListValue): Vector | undefined {
  if (list.column) return list.column;
  if (!ofWrittenList.has(list)) ofWrittenList.set(list, pack(list.items.map(({ value }) => value)));
  return ofWrittenList.get(list);
}

function pack(values: readonly Value[]): Vector | undefined {
  const type = values.at(0)?.type ?? "number";
  const constants = values.map((value) => (value.type === type ? constantIn(value) : undefined));
  if (constants.includes(undefined)) return undefined;
  if (type !== "number" && type !== "boolean")
    return vectorOf({ ...labelled(constants as string[]), sources: [] });
  const elements = newElements(type, values.length);
  elements.set(constants as number[]);
  return vectorOf({ type, elements, sources: [] });
}

function constantIn(value: Value): number | string | undefined {
  if (value.type === "string") return value.text;
  return isScalar(value) && typeof value.expression === "number" ? value.expression : undefined;
}

/** Undefined for what varies in time, or is not known. */
export function operandIn(value: Value): Operand | undefined {
  return value.type === "list" ? vectorIn(value) : constantIn(value);
}

export function asList(operand: Operand): Vector | undefined {
  return typeof operand === "object" ? operand : undefined;
}

export function sourcesOf(operands: readonly Operand[]): Source[] {
  return [...new Set(operands.flatMap((operand) => asList(operand)?.sources ?? []))];
}

/** The vectors that `build` makes of the matched operands, or undefined if they cannot be matched. */
export function workTogether(
  task: Task,
  context: ListContext,
  build: (match: Match) => readonly Vector[],
): readonly Vector[] | undefined {
  const { name, operands, origin, needs } = task;
  const lists = operands.map(asList);
  const given = lists.filter((list) => list !== undefined);
  const work = (): Mismatch | { results: readonly Vector[]; gaps: Match["gaps"] } => {
    const match = matchLists(lists, needs);
    return "between" in match ? match : { results: build(match), gaps: match.gaps };
  };
  const bytesOf = (outcome: ReturnType<typeof work>): number => {
    const fresh = "results" in outcome ? outcome.results.filter((result) => !given.includes(result)) : [];
    const buffers = fresh.flatMap(({ elements, rows }) =>
      given.some((list) => list.rows?.numbers === rows?.numbers) ? [elements] : [elements, rows?.numbers],
    );
    return buffers.reduce((bytes, buffer) => bytes + (buffer?.byteLength ?? 0), 0);
  };
  // A written list is new after each edit, and short.
  const owner = given.find(({ rows }) => rows);
  const outcome = owner ? remembered(owner, [name, ...operands.map(keyOf)].join(" "), work, bytesOf) : work();
  if ("between" in outcome)
    return void context.report(errorAt(origin, "argument", whyUnpaired(outcome, task)));
  const longest = Math.max(...given.map(({ elements }) => elements.length));
  for (const result of outcome.results)
    if (!given.includes(result)) context.budget.make(result, longest, origin);
  outcome.gaps.forEach((gap, at) => {
    if (!gap) return;
    const message = describeGap(gap, lists[at] as Vector);
    context.report({ code: "data-file", severity: "warning", message, place: placeOf(origin) });
  });
  return outcome.results;
}

function keyOf(operand: Operand): string {
  if (typeof operand === "object") return `#${operand.serial}`;
  return Object.is(operand, -0)
    ? "-0"
    : typeof operand === "string"
      ? JSON.stringify(operand)
      : String(operand);
}

function describeGap({ count, firstRows }: Gap, { rows, sources }: Vector): string {
  const more = count > firstRows.length ? [`${(count - firstRows.length).toLocaleString("en-US")} more`] : [];
  const named = `${count === 1 ? "Row" : "Rows"} ${listed([...firstRows.map(String), ...more], "and")}`;
  return (
    `${named} of ${quote(rows?.fileName ?? "")} ${count === 1 ? "is" : "are"} left out here, ` +
    `since column ${quote(sources[0].name)} has no value there.`
  );
}

function whyUnpaired({ between, lengths }: Mismatch, { uses, operands, origin }: Task): string {
  const [one, other] = between.map((at) => {
    // A part of a run of operators has no text of its own.
    const { node } = uses[at];
    return node === origin && isChain(node) ? "one side" : quote(textOf(node));
  });
  const isAnyRead = between.some((at) => asList(operands[at])?.rows);
  return (
    `These lists differ in length: ${one} has ${counted(lengths[0], "item")}, and ${other} has ${lengths[1].toLocaleString("en-US")}. ` +
    `They pair off by position, so they must be equally long.${isAnyRead ? " Only columns of one file and sheet are matched by row." : ""}`
  );
}

/** Where an element of the result came from in each operand, or -1 for a single value or a row that is lacking. */
export function positionsAt({ operands, needs }: Task, index: number): number[] {
  const { positions } = matchLists(operands.map(asList), needs) as Match;
  return operands.map((operand, at) => (asList(operand) ? (positions[at]?.[index] ?? index) : -1));
}
