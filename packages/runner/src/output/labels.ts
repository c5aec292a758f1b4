import type { DataSummary } from "@ruin/language";
import type { ErrorKind } from "@ruin/solver";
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
export function describeData({ file, sheet, column, count, sum, largest }: DataSummary): string {
  // Enough digits to hold a sum of billions against a ledger, to the cent.
  const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 13 });
  const quote = (name: string): string => `\`${name.replaceAll("`", "'")}\``;
  const values = `${figure(count)} ${count === 1 ? "value" : "values"}`;
  const place = `${sheet === undefined ? "" : `sheet ${quote(sheet)} of `}${quote(file)}`;
  return `Read ${values} from column ${quote(column)} of ${place}: sum ${figure(sum)}, largest ${figure(largest)}.`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.9995 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${seconds.toFixed(1)} s`;
}

export function sweptNames(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap((row) => Object.keys(row.point)))];
}
