// An approximation against the true value.
import type { Answer } from "@ruin/solver";
import { formatWithError, supportedDigits } from "../output/digits";
import { whyNotFound } from "../output/labels";
import type { TrueValues } from "../true-values";
import type { Row } from "../results";
import type { TableView, TruthView } from "./model";

/** Two digits of a difference say enough. */
const FINEST_SHARE = 0.01;

export function truthView(approximate: Answer, truth: Answer | null): TruthView {
  if (!truth) return { value: "…", remark: "" };
  if (truth.value === null) return { value: "not found", remark: whyNotFound(truth) };
  const off = howFarOff(approximate, truth);
  const source = `By ${truth.method}${truth.converged ? "" : ", short of the accuracy"}.`;
  return { value: trueFigure(truth), remark: off ? `${source} The approximation is ${off}.` : source };
}

export function withTrueValues(table: TableView, rows: readonly Row[], truths: TrueValues): TableView {
  const column = table.valueColumn + 2;
  const cellsOf = (place: number): string[] => {
    const truth = truths.get(place);
    if (truth) return [trueFigure(truth), howFarOff(rows[place], truth) ?? ""];
    return [truth === null ? "…" : "", ""];
  };
  return {
    ...table,
    headings: table.headings.toSpliced(column, 0, "true value", "approximation is"),
    rows: table.rows.map((row, place) => ({
      ...row,
      cells: row.cells.toSpliced(column, 0, ...cellsOf(place)),
    })),
    notes: ["true value: by `auto`, with its error.", ...table.notes],
  };
}

function trueFigure({ value, error }: Answer): string {
  if (value === null) return "not found";
  return formatWithError(value, error) + (error === null ? ", error unknown" : "");
}

/** As in `3.2% too low`. It claims no more than the error of the true value allows. */
export function howFarOff(
  { value: approximate }: Pick<Answer, "value">,
  { value, error }: Pick<Answer, "value" | "error">,
): string | undefined {
  if (approximate === null || value === null || error === null) return undefined;
  const gap = Math.abs(approximate - value);
  if (gap <= error + 4 * Number.EPSILON * Math.abs(value)) return "within the error of the true value";
  const side = approximate > value ? "too high" : "too low";
  const size = Math.abs(value);
  if (size <= 2 * error) return side;
  const percent = (100 * gap) / size;
  const doubt = (100 * error * Math.abs(approximate)) / (size * (size - error));
  if (doubt <= FINEST_SHARE * percent)
    return `${Number(percent.toPrecision(2)).toLocaleString("en-US", { maximumSignificantDigits: 2 })}% ${side}`;
  const printed = supportedDigits(percent, doubt);
  return `${printed.value}% ± ${printed.error}% ${side}`;
}
