import type { DataSummary } from "@ruin/language";
import type { ErrorKind, Treaty } from "@ruin/solver";
import type { Row } from "../results";

export const ERROR_KINDS: Readonly<Record<ErrorKind, string>> = {
  exact: "rounding",
  bound: "proved bound",
  estimate: "estimate",
  confidence: "95% interval",
  none: "",
};

/** As in `Motor, theta = 2`. */
export function describePoint({ model, point }: Pick<Row, "model" | "point">): string {
  return [model, ...Object.entries(point).map(([name, value]) => `${name} = ${value}`)].join(", ");
}

/** As in `target: 0.005`. */
export function describeArguments(row: Row): string {
  return Object.entries(row.arguments ?? {})
    .map(([name, value]) => `${name}: ${value}`)
    .join(", ");
}

/** As in `required_capital(target: 0.005)`. */
export function describeQuantity(row: Row): string {
  return row.arguments ? `${row.quantity}(${describeArguments(row)})` : row.quantity;
}

/** As in "Read 12 values from column `Paid` of `claims.csv`: sum 52,512.9, largest 15,000." */
export function describeData(summary: DataSummary): string {
  const { file, sheet, column, count, sum, largest, content, first, last, distinct = 0 } = summary;
  // Enough digits to hold a sum of billions against a ledger, to the cent.
  const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 13 });
  const quote = (name: string): string => `\`${name.replaceAll("`", "'")}\``;
  const [noun, figures] = {
    amounts: ["value", `sum ${figure(sum)}, largest ${figure(largest)}`],
    dates: ["date", `${first} to ${last}`],
    labels: ["label", `${figure(distinct)} distinct`],
  }[content ?? "amounts"];
  const values = `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
  const place = `${sheet === undefined ? "" : `sheet ${quote(sheet)} of `}${quote(file)}`;
  return `Read ${values} from column ${quote(column)} of ${place}: ${figures}.`;
}

/** As a broker would say it: `10 xs 5`, or `30% quota share` for the share that is ceded. */
export function describeTreaty(treaty: Treaty): string {
  if (treaty.kind === "quota_share") return `${formatLevel(1 - treaty.retained)} quota share`;
  const { kind, retention, limit = Infinity } = treaty;
  const [size, start] = [limit, retention].map((amount) =>
    amount < Infinity ? formatAmount(amount) : "unlimited",
  );
  return `${kind === "stop_loss" ? "stop loss " : ""}${size} xs ${start}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.9995 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${seconds.toFixed(1)} s`;
}

/** As in `42,773.3`. By default it has six digits, or all that stand before the point. */
export function formatAmount(amount: number, wanted?: number): string {
  const digits = wanted ?? Math.min(15, Math.max(6, Math.ceil(Math.log10(Math.abs(amount)))));
  const rounded = Number(amount.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e15);
  return isPlain
    ? rounded.toLocaleString("en-US", { maximumSignificantDigits: digits })
    : rounded.toExponential();
}

/** Why something that is shown beside the rows has no value. Its time is not the scenario's, so advice on that would mislead. */
export function whyNotFound({ notes: [reason = ""] }: Pick<Row, "notes">): string {
  return isAboutTime(reason) ? NOT_IN_TIME : reason;
}

export const NOT_IN_TIME = "It was not found in the few seconds that it is given.";

export function isAboutTime(note: string): boolean {
  return /time_limit|Simulate more/.test(note);
}

/** Puts commas between the thousands of a printed number. */
export function grouped(figure: string): string {
  return figure.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** As in `99.5%`. */
export function formatLevel(level: number): string {
  return `${Number((100 * level).toFixed(10))}%`;
}

export function sweptNames(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap((row) => Object.keys(row.point)))];
}
