import { basename } from "node:path";
import { DataProblem } from "@ruin/data";
import { packed } from "@ruin/solver";
import { errorAt, type FaultSink } from "../fault";
import type { Reference } from "../generated/ast";
import type { DataSummary } from "../plan";
import type { AnyColumn, Request } from "../program/data-cache";
import type { Namespace } from "../program/namespace";
import { fileIdentity, importedPath } from "../program/source-store";
import { contains, nameOf, placeOf, sourceOf } from "../syntax/place";
import type { Reader } from "../vocabulary";
import { quote, quoteAll } from "../wording";
import { labelled, vectorOf, type Vector } from "./lists/vector";
import { MOST_COPIES, type Resample } from "./resample";
import { columnValue, unknown, type TextValue, type Use, type Value } from "./value";

export interface DataContext {
  readonly namespace: Namespace;
  readonly report: FaultSink;
  readonly resample?: Resample;
  readonly columnsRead: Map<object, DataSummary>;
}

/** The value of `data(…)`, `dates(…)` or `labels(…)`, whose arguments have been held to their types. */
export function readData(
  call: Reference,
  reader: Reader,
  args: ReadonlyMap<string, Use>,
  { namespace, report, columnsRead, resample }: DataContext,
): Value {
  const texts = new Map<string, TextValue>();
  for (const [name, { value }] of args) {
    if (value.type !== "string") return unknown(call);
    texts.set(name, value);
  }
  const path = texts.get("path");
  if (!path) {
    const message = `${quote(reader.name)} needs the path of a file, as in ${quote(`${reader.name}("claims.csv")`)}.`;
    report(errorAt(nameOf(call), "argument", message));
    return unknown(call);
  }
  for (const [name, choices] of reader.choices) {
    const given = texts.get(name);
    if (!given || choices.includes(given.text)) continue;
    const allowed = quoteAll(
      choices.map((choice) => `"${choice}"`),
      "or",
    );
    const message = `${quote(name)} is ${quote(`"${given.text}"`)}, but it must be ${allowed}.`;
    report(errorAt(given.origin, "parameter-range", message));
    return unknown(call);
  }

  // The file that holds the text names the path, wherever the call is.
  const file = importedPath(sourceOf(path.origin).path, path.text);
  const outcome = namespace.data.column(file, {
    content: reader.content,
    column: texts.get("column")?.text,
    sheet: texts.get("sheet")?.text,
    decimal: texts.get("decimal")?.text as Request["decimal"],
    order: texts.get("order")?.text as Request["order"],
  });
  if (!outcome) return unknown(call);
  const tell = (
    severity: "error" | "warning",
    code: DataProblem["code"],
    at: TextValue,
    rest: string,
  ): void => {
    const [place, use] = [placeOf(at.origin), placeOf(call)];
    // A warning is silenced above its call, which may run over several lines.
    const isInline = contains(use, place) && severity === "error";
    report({
      severity,
      code,
      message: `${quote(path.text)} ${rest}`,
      place,
      use: isInline ? undefined : use,
    });
  };
  if (outcome instanceof DataProblem) {
    tell("error", outcome.code, texts.get(outcome.about) ?? path, outcome.message);
    return unknown(call);
  }
  for (const warning of outcome.warnings) tell("warning", "data-file", path, warning);
  const vector = vectorOfColumn(outcome, reader, file, resample);
  const summary = summaryOf(outcome, vector, path.text);
  columnsRead.set(outcome.values, summary);
  return columnValue(vector, call, { summary });
}

function summaryOf(column: AnyColumn, { labels }: Vector, file: string): DataSummary {
  const summary = { file, ...column.summary } as DataSummary;
  if (labels) return { ...summary, sum: 0, largest: 0, content: "labels", distinct: labels.texts.length };
  return "first" in column
    ? { ...summary, content: "dates", first: column.first, last: column.last }
    : summary;
}

const vectors = new WeakMap<object, Vector>();

/** The same for as long as the `values` are. All that is worked out from it is remembered no longer. */
function vectorOfColumn(column: AnyColumn, { content }: Reader, file: string, resample?: Resample): Vector {
  const { summary } = column;
  const sheet = (): string => JSON.stringify([fileIdentity(file), summary.sheet]);
  const { values, rows } = resample?.of<number | string>(sheet, column) ?? column;
  const known = vectors.get(values);
  if (known) return known;
  const numbers = values as readonly number[];
  const vector = vectorOf({
    ...(content === "labels"
      ? labelled(values as readonly string[])
      : { type: "number", elements: packed(numbers), read: numbers }),
    rows: {
      sheet: sheet(),
      fileName: basename(file),
      numbers: rows,
      numbersToRow: resample ? MOST_COPIES : 1,
      isThinned: false,
    },
    sources: [{ name: summary.column, content }],
  });
  vectors.set(values, vector);
  return vector;
}
