import { isAmount, isYear } from "./amount";
import { eachRow, nameOf, neverCalculated, Skipped, type Located } from "./body";
import { Amounts } from "./column-amounts";
import type { Heading, Layout } from "./layout";
import { DataProblem } from "./problem";
import { RowFit } from "./row-fit";
import { isBlank, UNCALCULATED, type Decimal, type Paced } from "./sheet";
import { figuresOf, type ColumnSummary } from "./summary";
import { separateTotals } from "./totals";
import { Marks } from "./totals/marks";
import { listRows, quote } from "./wording";

export interface Column<Value = number, Summary = ColumnSummary> {
  /** Frozen, and the same array whenever this column of this file is asked for. */
  readonly values: readonly Value[];
  /** The number of each value's row, ascending. */
  readonly rows: Int32Array;
  readonly summary: Summary;
  /** What was left out or is in doubt. Each completes a sentence that starts with the file's name. */
  readonly warnings: readonly string[];
}

export interface AmountColumn extends Column {
  /** The numbers of the rows that were left out as totals. */
  readonly totals: readonly number[];
}

export function* readAmounts(column: Located, decimal?: Decimal): Paced<AmountColumn> {
  const { sheet, layout, heading } = column;
  const { index } = heading;
  const amounts = new Amounts(heading, decimal);
  const fit = new RowFit(sheet, layout, heading);
  const marks = new Marks(index);
  const skipped = new Skipped(column);
  const [byFormula, zeroFormulas]: number[][] = [[], []];
  let [hasValue, isAfterBlankRow, hasCalculated] = [false, false, false];
  yield* eachRow(column, (row, gap) => {
    const cell = row.cells[index];
    isAfterBlankRow ||= gap > 0;
    if (hasValue) skipped.addGapAbove(row, gap);
    fit.require(row, isAfterBlankRow);
    const formula = row.formulas?.[index];
    if (formula === "total") byFormula.push(row.number);
    else if (cell === UNCALCULATED) throw neverCalculated([row.number], heading);
    else if (isBlank(cell) || !amounts.add(row)) skipped.add(row);
    else {
      if (formula && cell === 0) zeroFormulas.push(row.number);
      else if (formula) hasCalculated = true;
      marks.see(row, isAfterBlankRow);
      hasValue = true;
      isAfterBlankRow = false;
    }
  });

  const values = amounts.settle(sheet.delimiter);
  // Programs that write formulas without calculating them store 0 for each.
  if (
    zeroFormulas.length > 0 &&
    !hasCalculated &&
    (sheet.awaitsCalculation || values.every((value) => value === 0))
  )
    throw neverCalculated(zeroFormulas, heading);
  if (values.length === 0)
    throw new DataProblem(`has no numbers in column ${quote(heading.name)}.`, "column");
  const { claims, rowNumbers, totals, warnings } = yield* separateTotals(values, marks, byFormula);
  return {
    values: Object.freeze(claims),
    rows: rowNumbers,
    totals,
    summary: { ...nameOf(column), ...figuresOf(claims) },
    warnings: [
      ...skipped.warnings("skipped, not read as 0"),
      ...warnings,
      ...headerWarnings(layout, heading),
    ],
  };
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
