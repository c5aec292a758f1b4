import { DataProblem, type Decimal } from "@ruin/data";
import { errorAt, type FaultSink } from "../fault";
import type { Reference } from "../generated/ast";
import type { DataSummary } from "../plan";
import type { Namespace } from "../program/namespace";
import { importedPath } from "../program/source-store";
import { contains, nameOf, placeOf, sourceOf } from "../syntax/place";
import { quote } from "../wording";
import { columnValue, unknown, type TextValue, type Use, type Value } from "./value";

export interface DataContext {
  readonly namespace: Namespace;
  readonly report: FaultSink;
  readonly columnsRead: Map<readonly number[], DataSummary>;
}

/** The value of `data(…)`, whose arguments have been held to their types. */
export function readData(
  call: Reference,
  args: ReadonlyMap<string, Use>,
  { namespace, report, columnsRead }: DataContext,
): Value {
  const texts = new Map<string, TextValue>();
  for (const [name, { value }] of args) {
    if (value.type !== "string") return unknown(call);
    texts.set(name, value);
  }
  const path = texts.get("path");
  const decimal = texts.get("decimal");
  if (!path) {
    report(errorAt(nameOf(call), "argument", '`data` needs the path of a file, as in `data("claims.csv")`.'));
    return unknown(call);
  }
  if (decimal && decimal.text !== "." && decimal.text !== ",") {
    const message = `\`decimal\` is ${quote(`"${decimal.text}"`)}, but it must be \`"."\` or \`","\`.`;
    report(errorAt(decimal.origin, "parameter-range", message));
    return unknown(call);
  }

  // The file that holds the text names the path, wherever the call is.
  const outcome = namespace.data.column(importedPath(sourceOf(path.origin).path, path.text), {
    column: texts.get("column")?.text,
    sheet: texts.get("sheet")?.text,
    decimal: decimal?.text as Decimal | undefined,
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
  const summary = { file: path.text, ...outcome.summary };
  columnsRead.set(outcome.values, summary);
  return columnValue(outcome, summary, call);
}
