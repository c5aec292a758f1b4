import { accepts, type Parameter, type ValueType } from "@ruin/solver";
import { AstUtils, type AstNode } from "langium";
import { errorAt, type FaultSink } from "../fault";
import { isAssignment, isReference, isSweep } from "../generated/ast";
import { contains, placeOf, textOf } from "../syntax/place";
import {
  callsByWord,
  describeType,
  entriesOf,
  isNumeric,
  itemTypeOf,
  namesOf,
  singleTypeOf,
  takesModel,
  TEXT,
  wordsOf,
} from "../vocabulary";
import { quote } from "../wording";
import type { ListContext } from "./lists/budget";
import type { Vector } from "./lists/vector";
import { describeValue, elementAt, isScalar, listValue, unknown, type Use, type Value } from "./value";

/** What a place takes. Its name is the subject of the message. */
export type Wanted = Pick<Parameter, "name" | "type" | "timeVarying">;

/** The value if it suits its place, and otherwise a `type` error and an unknown. */
export function conform(use: Use, wanted: Wanted, report: FaultSink, subject?: string): Value {
  const { value, node } = use;
  if (value.type === "unknown") return value;
  const single = singleTypeOf(wanted.type);
  if (single !== wanted.type && value.type === "list") {
    const flat = value.column || value.depth <= 1 ? value : listValue(flattened(use), value.origin);
    return conform({ node, value: flat }, { ...wanted, type: { listOf: single } }, report, subject);
  }
  const itemType = itemTypeOf(wanted.type);
  if (itemType && value.type === "list") {
    const { column } = value;
    if (column && holdsType(column, itemType)) return value;
    if (column?.elements.length === 0) return listValue([], value.origin);
    if (column && (column.type !== "number" || itemType === "boolean")) {
      const message = `${subject ?? quote(wanted.name)} must be ${describeType(wanted.type)}, not ${describeValue(value)}.`;
      report(errorAt(node, "type", message + COLUMN_ADVICE[column.type]));
      return unknown(node);
    }
    const itemSubject = `Each item of ${quote(wanted.name)}`;
    // The first number of a file speaks for all.
    const uses = column ? [{ node, value: elementAt(column, 0, value.origin) }] : value.items;
    const items = uses.map((item) => ({
      node: item.node,
      value: conform(item, { ...wanted, type: itemType }, report, itemSubject),
    }));
    const isUnchanged = items.every((item, index) => item.value === uses[index].value);
    return isUnchanged ? value : listValue(items, value.origin);
  }
  if (value.type === "model" && wanted.type === "line_name") return { ...value, isNameOnly: true };
  const word = bareName(value);
  if (word && wordsOf(wanted.type).includes(word)) return { type: "word", text: word, origin: value.origin };
  if (!hasType(value, wanted.type)) {
    const message =
      `${subject ?? quote(wanted.name)} must be ${describeType(wanted.type)}, not ${describeValue(value)}.` +
      advice(value, wanted.type);
    report(errorAt(isVaried(value.origin) ? value.origin : node, "type", message));
    return unknown(node);
  }
  // The arguments of other catalog values have been held to their own parameters.
  const time =
    isScalar(value) || (value.type === "spec" && accepts(wanted.type, "distribution"))
      ? value.time
      : undefined;
  if (time && !wanted.timeVarying) {
    const isInline = contains(placeOf(node), placeOf(time));
    const message =
      `${subject ?? quote(wanted.name)} cannot vary in time, but ${quote(textOf(node))} depends on \`t\`. ` +
      "Time may appear in `h(t)`, `rate(…)`, `poisson(rate: …)` and the parameters of `claims`.";
    report(errorAt(isInline ? time : node, "type", message));
    return unknown(node);
  }
  return value;
}

const COLUMN_ADVICE: Readonly<Record<Vector["type"], string>> = {
  number: " Make conditions of them with a comparison, such as `== 1`.",
  boolean: " To keep the values for which they hold, write `where(list, condition)`.",
  string: " Compare labels with `==` or `!=`, or read numbers with `data(…)`.",
};

function holdsType(column: Vector, type: ValueType): boolean {
  const single = singleTypeOf(type);
  return column.type === "number"
    ? isNumeric(single)
    : single === (column.type === "string" ? TEXT : "boolean");
}

/** For a place that takes one value of a type, or a list of them to work through. */
export function conformEach(
  use: Use,
  elementType: Vector["type"],
  subject: string,
  { report, spend }: ListContext,
): Use {
  const { value, node } = use;
  const wanted = { name: "", type: elementType === "string" ? TEXT : elementType, timeVarying: true };
  if (value.type !== "list") return { node, value: conform(use, wanted, report, subject) };
  if (value.column) {
    if (value.column.type === elementType) return use;
    const message = `${subject} must be ${describeType(wanted.type)}, or a list of those, not ${describeValue(value)}.`;
    const advice =
      elementType === "string"
        ? " Read a column of text with `labels(…)`."
        : COLUMN_ADVICE[value.column.type];
    report(errorAt(node, "type", message + advice));
    return { node, value: unknown(node) };
  }
  spend(value.items.length / 10, node);
  const isSound = value.items.every((item) => conform(item, wanted, report, subject).type !== "unknown");
  return isSound ? use : { node, value: unknown(node) };
}

/** The items of a list, with those of any list among them in its place. Anything else is its only item. */
export function flattened(use: Use): Use[] {
  const { value } = use;
  return value.type === "list" && !value.column ? value.items.flatMap(flattened) : [use];
}

/** Away from the place that takes it as a word, as in a sweep, the name of a family is read as a catalog value. */
function bareName(value: Value): string | undefined {
  const isBare = value.type === "spec" && isReference(value.origin) && !value.origin.called;
  return isBare ? value.data.kind : undefined;
}

export function hasType(value: Value, type: ValueType): boolean {
  switch (value.type) {
    case "number":
      return isNumeric(type);
    case "boolean":
      return type === "boolean";
    case "word":
      return wordsOf(type).includes(value.text);
    case "list":
      if (singleTypeOf(type) === type) return itemTypeOf(type) !== undefined;
      return value.column
        ? holdsType(value.column, type)
        : value.items.every((item) => hasType(item.value, type));
    case "spec":
      return accepts(type, value.entry?.category ?? "premium");
    case "model":
      return takesModel(type);
    case "string":
      return type === TEXT;
    case "unknown":
      return true;
  }
}

/** A wrong type is the fault of the place that uses the value, unless a sweep or an override put it there. */
function isVaried(origin: AstNode): boolean {
  return (
    AstUtils.getContainerOfType(origin, isSweep) !== undefined || isAssignment(AstUtils.findRootNode(origin))
  );
}

function advice(value: Value, type: ValueType): string {
  if (value.type === "string" && type === "number" && /^\d{4}-\d\d|^\d\d?[./]\d\d?[./]\d\d/.test(value.text))
    return " Dates are decimal years, so the start of July 2024 is about `2024.5`.";
  if (value.type === "string" && (takesModel(type) || namesOf(type).includes(value.text)))
    return " Write it without the quotes.";
  if (value.type === "model" && takesModel(itemTypeOf(type)))
    return ` Write ${quote(`[${value.model.name}]`)}.`;
  if (value.type === "spec" && wordsOf(type).includes(value.data.kind))
    return ` Write the bare name, ${quote(value.data.kind)}.`;
  const call = callsByWord(type).get(value.type === "word" || value.type === "string" ? value.text : "");
  if (call) return ` Did you mean ${quote(call)}?`;
  const entries = entriesOf(type);
  const namesake = entries.find(({ name }) => value.type === "spec" && name === value.data.kind);
  if (namesake) return ` Its family decides which it is, as in ${quote(namesake.example)}.`;
  const wrapper = entries.find(({ parameters: [only] }) => only?.unnamed && hasType(value, only.type));
  if (wrapper) return ` Write, for example, ${quote(`${wrapper.name}(${textOf(value.origin)})`)}.`;
  return entries.length > 0 ? ` Write, for example, ${quote(entries[0].example)}.` : "";
}
