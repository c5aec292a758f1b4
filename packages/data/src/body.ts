// The rows under the header, as every kind of column meets them.
import type { Heading, Layout } from "./layout";
import { DATA_LIMITS, DataProblem } from "./problem";
import { isBlank, isBlankRow, type Paced, type Row, type Sheet } from "./sheet";
import { listNames, listRows, quote } from "./wording";

export interface Table {
  readonly sheet: Sheet;
  readonly layout: Layout;
}

/** A column in its place. */
export interface Located extends Table {
  readonly heading: Heading;
}

/** Visits each row that is not blank, and tells how many blank ones lie between it and the one before. */
export function* eachRow(
  { sheet, layout, heading }: Located,
  visit: (row: Row, gap: number) => void,
): Paced<void> {
  const top = (layout.units ?? layout.header)?.number ?? 0;
  let lastFilled = 0;
  for (const batch of sheet.batches()) {
    for (const row of batch) {
      if (row.number <= top || (isBlank(row.cells[heading.index]) && isBlankRow(row))) continue;
      visit(row, lastFilled > 0 ? row.number - lastFilled - 1 : 0);
      lastFilled = row.number;
    }
    yield;
  }
}

/** The cells of a column that give no value. */
export class Skipped {
  private readonly empty: number[] = [];
  private readonly missing: number[] = [];
  private readonly placeholders = new Set<string>();

  constructor(private readonly column: Located) {}

  /** An empty cell, or one with a placeholder such as `NA`. */
  add({ number, cells }: Row): void {
    const cell = cells[this.column.heading.index];
    (isBlank(cell) ? this.empty : this.missing).push(number);
    if (!isBlank(cell)) this.placeholders.add(String(cell).trim());
  }

  /** In a lone column, a blank row between values is all that an empty cell leaves. */
  addGapAbove(row: Row, gap: number): void {
    if (this.column.layout.headings.length > 1) return;
    for (let number = row.number - gap; number < Math.min(row.number, DATA_LIMITS.values); number++)
      this.empty.push(number);
  }

  /** `fate` is what happens to them, such as "skipped". */
  warnings(fate: string): string[] {
    const { empty, missing } = this;
    const column = `column ${quote(this.column.heading.name)}`;
    const warnings: string[] = [];
    if (empty.length > 0) {
      const cells =
        empty.length === 1 ? "an empty cell" : `${empty.length.toLocaleString("en-US")} empty cells`;
      warnings.push(`has ${cells} in ${column}, in ${listRows(empty)}. Empty cells are ${fate}.`);
    }
    if (missing.length > 0) {
      const cells = missing.length === 1 ? "1 cell" : `${missing.length.toLocaleString("en-US")} cells`;
      const names = listNames([...this.placeholders].map((name) => ({ name })));
      warnings.push(
        `has ${cells} without a value in ${column}: ${names} in ${listRows(missing)}. Such cells are ${fate}.`,
      );
    }
    return warnings;
  }
}

export function neverCalculated(rows: readonly number[], { name }: Heading): DataProblem {
  const formulas = rows.length === 1 ? "a formula that was" : "formulas that were";
  return new DataProblem(
    `has ${formulas} never calculated, in ${listRows(rows)} of column ${quote(name)}. Open the workbook in a spreadsheet, recalculate it and save it.`,
  );
}

export function nameOf({ sheet, heading }: Located): { sheet?: string; column: string } {
  return { ...(sheet.name !== undefined && { sheet: sheet.name }), column: heading.name };
}
