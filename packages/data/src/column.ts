import { isAmount, isYear } from "./amount";
import { Amounts } from "./column-amounts";
import type { Heading, Layout } from "./layout";
import { DATA_LIMITS, DataProblem } from "./problem";
import { RowFit } from "./row-fit";
import { isBlank, isBlankRow, UNCALCULATED, type Decimal, type Paced, type Sheet } from "./sheet";
import { figuresOf, type ColumnSummary } from "./summary";
import { separateTotals } from "./totals";
import { Marks } from "./totals/marks";
import { listNames, listRows, quote } from "./wording";

export interface Column {
  /** Frozen, and the same array whenever this column of this file is asked for. */
  readonly values: readonly number[];
  /** The number of each value's row. */
  readonly rows: Int32Array;
  readonly summary: ColumnSummary;
  /** What was left out or is in doubt. Each completes a sentence that starts with the file's name. */
  readonly warnings: readonly string[];
}

export function* readColumn(
  sheet: Sheet,
  layout: Layout,
  heading: Heading,
  decimal?: Decimal,
): Paced<Column> {
  const { index, name } = heading;
  const column = `column ${quote(name)}`;
  const amounts = new Amounts(heading, decimal);
  const fit = new RowFit(sheet, layout, heading);
  const marks = new Marks(index);
  const [empty, missing, totals, zeroFormulas]: number[][] = [[], [], [], []];
  const placeholders = new Set<string>();
  const top = (layout.units ?? layout.header)?.number ?? 0;
  let [lastFilled, hasValue, isAfterBlankRow, hasCalculated] = [0, false, false, false];
  for (const batch of sheet.batches()) {
    for (const row of batch) {
      const cell = row.cells[index];
      const isEmpty = isBlank(cell);
      if (row.number <= top || (isEmpty && isBlankRow(row))) continue;
      const gap = lastFilled > 0 ? row.number - lastFilled - 1 : 0;
      isAfterBlankRow ||= gap > 0;
      // In a lone column, a blank row between values is all that an empty cell leaves.
      if (layout.headings.length === 1 && hasValue)
        for (let number = lastFilled + 1; number < Math.min(row.number, DATA_LIMITS.values); number++)
          empty.push(number);
      lastFilled = row.number;
      fit.require(row, isAfterBlankRow);
      const formula = row.formulas?.[index];
      if (formula === "total") totals.push(row.number);
      else if (cell === UNCALCULATED) throw neverCalculated([row.number], column);
      else if (isEmpty) empty.push(row.number);
      else if (amounts.add(row)) {
        if (formula && cell === 0) zeroFormulas.push(row.number);
        else if (formula) hasCalculated = true;
        marks.see(row, isAfterBlankRow);
        hasValue = true;
        isAfterBlankRow = false;
      } else {
        missing.push(row.number);
        placeholders.add(String(cell).trim());
      }
    }
    yield;
  }

  const values = amounts.settle(sheet.delimiter);
  // Programs that write formulas without calculating them store 0 for each.
  if (
    zeroFormulas.length > 0 &&
    !hasCalculated &&
    (sheet.awaitsCalculation || values.every((value) => value === 0))
  )
    throw neverCalculated(zeroFormulas, column);
  if (values.length === 0) throw new DataProblem(`has no numbers in ${column}.`, "column");
  const { claims, rowNumbers, warnings } = yield* separateTotals(values, marks, totals);
  if (missing.length > 0) {
    const cells = missing.length === 1 ? "1 cell" : `${missing.length.toLocaleString("en-US")} cells`;
    const names = listNames([...placeholders].map((placeholder) => ({ name: placeholder })));
    warnings.unshift(
      `has ${cells} without a value in ${column}: ${names} in ${listRows(missing)}. Such cells are skipped, not read as 0.`,
    );
  }
  if (empty.length > 0) {
    const cells =
      empty.length === 1 ? "an empty cell" : `${empty.length.toLocaleString("en-US")} empty cells`;
    warnings.unshift(
      `has ${cells} in ${column}, in ${listRows(empty)}. Empty cells are skipped, not read as 0.`,
    );
  }
  const summary = {
    ...(sheet.name !== undefined && { sheet: sheet.name }),
    column: name,
    ...figuresOf(claims),
  };
  return {
    values: Object.freeze(claims),
    rows: rowNumbers,
    summary,
    warnings: [...warnings, ...headerWarnings(layout, heading)],
  };
}

function neverCalculated(rows: readonly number[], column: string): DataProblem {
  const formulas = rows.length === 1 ? "a formula that was" : "formulas that were";
  return new DataProblem(
    `has ${formulas} never calculated, in ${listRows(rows)} of ${column}. Open the workbook in a spreadsheet, recalculate it and save it.`,
  );
}

function headerWarnings({ header, units, titles }: Layout, { index, name }: Heading): string[] {
  const warnings: string[] = [];
  const unit = units?.cells[index];
  if (units && !isBlank(unit)) {
    warnings.push(
      `gives the unit of column ${quote(name)} as ${quote(unit ?? "")} in row ${units.number}. The values are read as they stand, and are not converted.`,
    );
  }
  // A year is part of a title, as in "Fire claims, 2024".
  const above = titles
    .filter(({ cells }) => isAmount(cells[index]) && !isYear(cells[index]))
    .map(({ number }) => number);
  if (above.length > 0) {
    warnings.push(
      `has its header in row ${header?.number}, so what column ${quote(name)} holds above it, in ${listRows(above)}, is left out.`,
    );
  }
  return warnings;
}
