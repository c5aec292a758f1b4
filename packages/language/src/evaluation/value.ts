import type { Entry, Expression, Path, Spec } from "@ruin/solver";
import type { AstNode } from "langium";
import type { Fault } from "../fault";
import type { Model } from "../generated/ast";
import type { DataSummary } from "../plan";
import { textOf } from "../syntax/place";
import { describeType } from "../vocabulary";
import { counted, quote } from "../wording";
import { plainList } from "./lists/remembered";
import type { Vector } from "./lists/vector";

interface Traced {
  /** The expression that made the value. Names and calls pass it on unchanged. */
  readonly origin: AstNode;
}

/** A value together with the expression that put it in its place. */
export interface Use {
  readonly value: Value;
  readonly node: AstNode;
}

/** A number, or a condition held as 0 or 1. Either may vary in time. */
export interface Scalar extends Traced {
  readonly type: "number" | "boolean";
  readonly expression: Expression;
  /** The first `t` in it. */
  readonly time?: AstNode;
  readonly size: number;
  readonly depth: number;
  /** The last step in working it out, by which a slip is traced to its source. */
  readonly derivation?: { readonly op: string; readonly operands: readonly Scalar[] };
  /** For the mean of counts by year, how many dates they count. */
  readonly tally?: number;
}

interface Composite extends Traced {
  /** Built once and shared, so that a sweep does not copy what it leaves alone. */
  readonly data: unknown;
  readonly size: number;
  readonly depth: number;
  /** False if any part is unknown. */
  readonly isWhole: boolean;
  /** The first `t` in it. */
  readonly time?: AstNode;
}

export interface ListValue extends Composite {
  readonly type: "list";
  readonly items: readonly Use[];
  /** For a list that is read or worked out. There may be millions, so `items` and `data` are only built for those who ask. */
  readonly column?: Vector;
  /** For a column as it was read. */
  readonly summary?: DataSummary;
  /** Present if some element has no value. */
  readonly whyUndefined?: (index: number) => Fault;
}

export interface SpecValue extends Composite {
  readonly type: "spec";
  readonly data: Spec;
  /** Absent for the premium of an `h(t)`, which has no name in the catalog. */
  readonly entry?: Entry;
  readonly args: ReadonlyMap<string, Use>;
}

export interface TextValue extends Traced {
  readonly type: "string" | "word";
  readonly text: string;
}

/** The name of a model. Its values are only known once a company takes it as a line. */
export interface ModelValue extends Traced {
  readonly type: "model";
  readonly model: Model;
  /** Where it only says which line is meant. */
  readonly isNameOnly?: boolean;
}

/** What cannot be worked out here. Its cause, if it is a fault, has been reported: it passes every check. */
export interface Unknown extends Traced {
  readonly type: "unknown";
}

export type Value = Scalar | ListValue | SpecValue | TextValue | ModelValue | Unknown;

export function unknown(origin: AstNode): Unknown {
  return { type: "unknown", origin };
}

export function constant(value: number, origin: AstNode, type: Scalar["type"] = "number"): Scalar {
  return { type, expression: value, origin, size: 1, depth: 0 };
}

export function listValue(items: readonly Use[], origin: AstNode): ListValue {
  const values = items.map(({ value }) => value);
  let data: unknown;
  return {
    type: "list",
    items,
    origin,
    ...measure(values),
    // An item may be a long column that the solver never gets.
    get data(): unknown {
      return (data ??= values.map(dataOf));
    },
  };
}

/** It counts as one part, since it is shared and never written out. */
export function columnValue(
  column: Vector,
  origin: AstNode,
  { summary, whyUndefined }: Pick<ListValue, "summary" | "whyUndefined"> = {},
): ListValue {
  let items: Use[] | undefined;
  let data: unknown;
  return {
    type: "list",
    origin,
    column,
    summary,
    // It holds on to all the lists that this one was made from.
    whyUndefined: column.firstUndefined < 0 ? undefined : whyUndefined,
    size: 1,
    depth: 1,
    isWhole: true,
    get data(): unknown {
      return (data ??= plainList(column));
    },
    get items(): Use[] {
      return (items ??= Array.from(column.elements, (_, index) => ({
        node: origin,
        value: elementAt(column, index, origin),
      })));
    },
  };
}

export function elementAt({ type, elements, labels }: Vector, index: number, origin: AstNode): Value {
  const element = elements[index];
  return type === "string"
    ? { type, text: labels?.texts[element] ?? "", origin }
    : constant(element, origin, type);
}

/** The type of a single value, or of the first known item of a list. */
export function elementTypeOf(value: Value): Value["type"] | undefined {
  if (value.type !== "list") return value.type;
  return value.column?.type ?? value.items.find((item) => item.value.type !== "unknown")?.value.type;
}

const ELEMENT_NOUNS = { number: "number", boolean: "condition", string: "label" } as const;

export function specValue(of: Entry | string, args: ReadonlyMap<string, Use>, origin: AstNode): SpecValue {
  const entry = typeof of === "string" ? undefined : of;
  const data: Record<string, unknown> & Spec = { kind: typeof of === "string" ? of : of.name };
  for (const [name, { value }] of args) data[name] = dataOf(value);
  return {
    type: "spec",
    entry,
    args,
    origin,
    data,
    ...measure([...args.values()].map(({ value }) => value)),
  };
}

export function measure(parts: readonly Value[]): Pick<Composite, "size" | "depth" | "isWhole" | "time"> {
  let [size, depth] = [1, 0];
  let time: AstNode | undefined;
  for (const part of parts) {
    if ("time" in part) time ??= part.time;
    size += "size" in part ? part.size : 1;
    depth = Math.max(depth, "depth" in part ? part.depth + 1 : 1);
  }
  return { size, depth, time, isWhole: parts.every(isWhole) };
}

export function isWhole(value: Value): boolean {
  return "isWhole" in value ? value.isWhole : value.type !== "unknown";
}

export function isScalar(value: Value): value is Scalar {
  return value.type === "number" || value.type === "boolean";
}

/** The value as a number, if it is one that does not vary in time. */
export function numberOf(value: Value): number | undefined {
  return value.type === "number" && typeof value.expression === "number" ? value.expression : undefined;
}

/** The plain data that the solver takes. */
export function dataOf(value: Value): unknown {
  switch (value.type) {
    case "number":
      return value.expression;
    case "boolean":
      return value.time ? value.expression : value.expression === 1;
    case "string":
    case "word":
      return value.text;
    case "model":
      return value.isNameOnly ? value.model.name : { name: value.model.name };
    case "unknown":
      return NaN;
    default:
      return value.data;
  }
}

/** The part of a value that a path names, or the nearest part that exists. */
export function follow(use: Use, path: Path): Use {
  const { value } = use;
  const [key, ...rest] = path;
  const part =
    value.type === "spec" && typeof key === "string"
      ? value.args.get(key)
      : value.type === "list" && !value.column && typeof key === "number"
        ? value.items[key]
        : undefined;
  return part ? follow(part, rest) : use;
}

export function describeValue(value: Value): string {
  switch (value.type) {
    case "number":
      return value.time ? "a function of time" : `the number ${showNumber(value.expression as number)}`;
    case "boolean":
      return value.time ? "a condition" : `the condition ${quote(textOf(value.origin))}`;
    case "string":
      return `the text ${quote(`"${value.text}"`)}`;
    case "word":
      return `the word ${quote(value.text)}`;
    case "model":
      return `the model ${quote(value.model.name)}`;
    case "list":
      return `a list of ${value.column ? counted(value.column.elements.length, ELEMENT_NOUNS[value.column.type]) : counted(value.items.length, "item")}`;
    case "spec":
      return `${quote(value.data.kind)}, which is ${describeType(value.entry?.category ?? "premium")}`;
    case "unknown":
      return quote(textOf(value.origin));
  }
}

export function showNumber(value: number): string {
  return String(value).replace("Infinity", "infinity");
}
