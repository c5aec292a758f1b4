import type { Interval, ScenarioResult, Trade } from "../results";
import { describeArguments, sweptNames } from "./labels";

const BEFORE_SWEEPS = ["file", "scenario", "model"];
const AFTER_SWEEPS = ["quantity", "arguments", "value", "error", "errorKind", "converged", "method", "notes"];

type Field = string | number | boolean | null | undefined;

/** They come last, and only where treaties are compared. No swept name has a dot. */
const OF_TRADE: Readonly<Record<string, (trade: Trade) => Field>> = {
  "trade.marks": ({ marks }) => marks.join(", "),
  "trade.horizon": ({ horizon }) => horizon,
  "trade.cost": ({ cost }) => cost.value,
  "trade.costError": ({ cost }) => cost.error,
  "trade.profit": ({ profit }) => profit.value,
  "trade.profitError": ({ profit }) => profit.error,
};

/** These follow them, under `data_interval`. */
const OF_INTERVAL: readonly (keyof Interval)[] = ["level", "low", "high"];

/** One line for each row of every scenario, with every digit. */
export function formatCsv(results: readonly ScenarioResult[]): string {
  const sweeps = sweptNames(results.flatMap(({ rows }) => rows));
  // A sweep may share its name with a fixed column, as one over `method` does.
  const fixed = [...BEFORE_SWEEPS, ...AFTER_SWEEPS];
  const sweepHeadings = sweeps.map((name) => (fixed.includes(name) ? `point.${name}` : name));
  const ofTrade = results.some(({ rows }) => rows.some(({ trade }) => trade)) ? OF_TRADE : {};
  const ofInterval = results.some(({ rows }) => rows.some(({ interval }) => interval)) ? OF_INTERVAL : [];
  const records = results.flatMap(({ file, name, rows }) =>
    rows.map((row): Field[] => [
      file,
      name,
      row.model,
      ...sweeps.map((sweep) => (Object.hasOwn(row.point, sweep) ? row.point[sweep] : undefined)),
      row.quantity,
      describeArguments(row),
      row.value,
      row.error,
      row.errorKind,
      row.converged,
      row.method,
      row.notes.join(" "),
      ...Object.values(ofTrade).map((fieldOf) => row.trade && fieldOf(row.trade)),
      ...ofInterval.map((field) => row.interval?.[field]),
    ]),
  );
  const added = [...Object.keys(ofTrade), ...ofInterval.map((field) => `interval.${field}`)];
  return [[...BEFORE_SWEEPS, ...sweepHeadings, ...AFTER_SWEEPS, ...added], ...records]
    .map((fields) => fields.map(writeField).join(",") + "\n")
    .join("");
}

function writeField(field: Field): string {
  if (typeof field !== "string") return String(field ?? "");
  // A spreadsheet would run such text as a formula. Some split on semicolons and ignore our quotes.
  const inert = field.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
