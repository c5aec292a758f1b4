import type { Row } from "../results";
import { isAdvice, isLossMark } from "../trade/marks";
import type { TableView } from "../view/model";
import { supportedDigits } from "./digits";
import { intervalColumn } from "./interval";
import { describeQuantity, ERROR_KINDS, sweptNames } from "./labels";
import { tradeColumns } from "./trade-columns";

const MISSED_ACCURACY = "accuracy not reached";

export interface PrintedAnswer {
  readonly value: string;
  readonly error: string;
  readonly errorKind: string;
  readonly warning?: string;
}

export function printAnswer({ value, error, errorKind, converged }: Row): PrintedAnswer {
  if (value === null) return { value: "no value", error: "", errorKind: "" };
  const printed = supportedDigits(value, error);
  return {
    value: printed.value,
    error: printed.error === undefined ? "error unknown" : `± ${printed.error}`,
    errorKind: ERROR_KINDS[errorKind],
    warning: converged ? undefined : MISSED_ACCURACY,
  };
}

/** The rows as people read them, in a terminal or the panel. A note that only some rows have is numbered. */
export function tabulate(rows: readonly Row[]): TableView {
  const counts = new Map<string, number>();
  for (const row of rows)
    for (const note of new Set(row.notes)) counts.set(note, (counts.get(note) ?? 0) + 1);
  const shared = [...counts.keys()].filter((note) => counts.get(note) === rows.length);
  const particular = [...counts.keys()].filter((note) => counts.get(note) !== rows.length);
  const markers = new Map(particular.map((note, index) => [note, `[${index + 1}]`]));

  const sweeps = sweptNames(rows);
  const trade = tradeColumns(rows);
  const range = intervalColumn(rows);
  const answerHeadings = [
    ...trade.headings,
    "quantity",
    "value",
    "error",
    ...range.headings,
    "error kind",
    "method",
  ];
  const hasMarks = rows.some((row) => marksOf(row).length > 0);
  const hasRemarks =
    hasMarks || particular.length > 0 || rows.some((row) => row.value !== null && !row.converged);
  const headings = [
    "model",
    ...sweeps.map((name) => (answerHeadings.includes(name) ? `swept ${name}` : name)),
    ...answerHeadings,
    ...(hasRemarks ? ["notes"] : []),
  ];
  return {
    headings,
    valueColumn: headings.indexOf("value"),
    ...(hasMarks && { hasMarks }),
    rows: rows.map((row) => {
      const { value, error, errorKind, warning } = printAnswer(row);
      const words = [...marksOf(row), ...(warning ? [warning] : [])].join(", ");
      const remarks = [words, ...row.notes.map((note) => markers.get(note))].filter(Boolean).join(" ");
      const point = sweeps.map((name) => String(row.point[name] ?? ""));
      const cells = [
        row.model,
        ...point,
        ...trade.cellsOf(row),
        describeQuantity(row),
        value,
        error,
        ...range.cellsOf(row),
        errorKind,
        row.method,
      ];
      return {
        cells: hasRemarks ? [...cells, remarks] : cells,
        flagged: row.value === null || !row.converged || marksOf(row).some(isLossMark),
        ...(isAdvice(marksOf(row)) && { best: true }),
      };
    }),
    notes: [...trade.notes, ...shared, ...particular.map((note) => `${markers.get(note)} ${note}`)],
  };
}

function marksOf({ trade }: Row): readonly string[] {
  return trade?.marks ?? [];
}
