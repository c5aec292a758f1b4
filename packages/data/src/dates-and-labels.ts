// The columns that describe claims. They leave out the same totals as the amounts beside them, which have warned of those.
import { isMissing } from "./amount";
import { eachRow, nameOf, neverCalculated, Skipped, type Located } from "./body";
import { isoDay } from "./calendar";
import type { AmountColumn, Column } from "./column";
import { Dates } from "./column-dates";
import type { DateOrder, DateUnit } from "./date";
import { Growing, listOf } from "./growing";
import { DataProblem, requireWithinLimit } from "./problem";
import { RowFit } from "./row-fit";
import { isBlank, UNCALCULATED, type Paced, type Row } from "./sheet";
import { figuresOf, type ColumnSummary } from "./summary";
import { hasTotalLabel } from "./totals/marks";
import { locate, quote } from "./wording";

export interface DateColumn extends Column {
  /** The first and the last day, as in `1980-04-10`. */
  readonly first: string;
  readonly last: string;
  /** The longest period that a cell names, such as "year" for `1980`. */
  readonly unit: DateUnit;
}

export type LabelColumn = Column<string, Omit<ColumnSummary, "sum" | "largest">>;

/** Visits the rows that are no totals. `hasAmount` is undefined where no amounts could be read. */
function* eachEntry(
  column: Located,
  claims: Paced<AmountColumn | undefined>,
  visit: (row: Row, gap: number, hasAmount?: boolean) => void,
): Paced<void> {
  const { sheet, layout, heading } = column;
  const amounts = yield* claims;
  const totals = new Set(amounts?.totals);
  const fit = new RowFit(sheet, layout, heading);
  let next = 0;
  yield* eachRow(column, (row, gap) => {
    while (amounts && amounts.rows[next] < row.number) next++;
    const hasAmount = amounts && amounts.rows[next] === row.number;
    // The total of another column may leave the cell of these amounts empty.
    if (hasAmount === false && (totals.has(row.number) || row.formulas?.includes("total"))) return;
    fit.require(row, gap > 0);
    if (row.cells[heading.index] === UNCALCULATED) throw neverCalculated([row.number], heading);
    visit(row, gap, hasAmount);
  });
}

export function* readDates(
  column: Located,
  claims: Paced<AmountColumn | undefined>,
  order?: DateOrder,
): Paced<DateColumn> {
  const { sheet, heading } = column;
  const dates = new Dates(sheet, heading, order);
  const skipped = new Skipped(column);
  const rows = new Growing(Int32Array);
  yield* eachEntry(column, claims, (row, gap, hasAmount) => {
    if (rows.length > 0) skipped.addGapAbove(row, gap);
    if (dates.add(row)) {
      rows.push(row.number);
      return requireWithinLimit(rows);
    }
    if (!hasAmount && hasTotalLabel(row)) return;
    const cell = row.cells[heading.index];
    // A note under the table, or the heading of a group.
    const isRemark = hasAmount === false && row.cells.every((other) => other === cell || isBlank(other));
    if (isBlank(cell) || isMissing(cell) || isRemark) return skipped.add(row);
    throw new DataProblem(`has ${locate(row, heading)}, which is not a date. Correct it, or empty the cell.`);
  });
  if (rows.length === 0) throw new DataProblem(`has no dates in column ${quote(heading.name)}.`, "column");
  const values = dates.settle(rows.numbers());
  const figures = figuresOf(values);
  return {
    first: isoDay(values.reduce((least, date) => Math.min(least, date))),
    last: isoDay(figures.largest),
    unit: dates.unit,
    values: Object.freeze(values),
    rows: rows.numbers().slice(),
    summary: { ...nameOf(column), ...figures },
    warnings: [...skipped.warnings("skipped"), ...dates.warnings()],
  };
}

/** An empty cell is the label "", since a column such as `Capped` is often filled only where it applies. */
export function* readLabels(column: Located, claims: Paced<AmountColumn | undefined>): Paced<LabelColumn> {
  const codes = new Growing(Int32Array);
  const rows = new Growing(Int32Array);
  // A million rows share a few labels, and need not each hold a copy.
  const known = new Map<string, number>();
  yield* eachEntry(column, claims, (row, _, hasAmount) => {
    if (hasAmount === false && hasTotalLabel(row)) return;
    const label = String(row.cells[column.heading.index] ?? "").trim();
    if (!known.has(label)) known.set(label, known.size);
    codes.push(known.get(label) ?? 0);
    rows.push(row.number);
    requireWithinLimit(rows);
  });
  if (rows.length === 0)
    throw new DataProblem(`has nothing in column ${quote(column.heading.name)}.`, "column");
  const labels = [...known.keys()];
  const values = listOf(codes.length, (at) => labels[codes.at(at)]);
  return {
    values: Object.freeze(values),
    rows: rows.numbers().slice(),
    summary: { ...nameOf(column), count: values.length },
    warnings: [],
  };
}
