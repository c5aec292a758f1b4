import { isAmount, readAmount, type Amount } from "./amount";
import type { Heading, Layout } from "./layout";
import { DATA_LIMITS, DataProblem, pastLimit } from "./problem";
import { isBlank, isBlankRow, type Decimal, type Paced, type Row, type Sheet } from "./sheet";
import { figuresOf, type ColumnSummary } from "./summary";
import { Totals } from "./totals";
import { listRows, quote } from "./wording";

/** As in the title "Fire claims, 2024". */
const YEAR = /^\s*(?:19|20)\d\d\s*$/;

export interface Column {
  /** Frozen, and the same array whenever this column of this file is asked for. */
  readonly values: readonly number[];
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
  const { header, titles, headings } = layout;
  const amounts = new Amounts(heading, decimal);
  const totals = new Totals();
  const empty: number[] = [];
  let previous: Row | undefined;
  for (const batch of sheet.batches()) {
    for (const row of batch) {
      if (row.number <= (header?.number ?? 0)) continue;
      requireFit(sheet, layout, row);
      if (isBlank(row.cells[heading.index])) {
        if (!isBlankRow(row)) empty.push(row.number);
        continue;
      }
      // In a lone column, a blank row between values is all that an empty cell leaves.
      if (headings.length === 1 && previous) {
        const end = Math.min(row.number, DATA_LIMITS.values);
        for (let number = previous.number + 1; number < end; number++)
          if (number > (empty.at(-1) ?? 0)) empty.push(number);
      }
      amounts.add(row);
      totals.see(row);
      previous = row;
    }
    yield;
  }

  const { claims, warnings } = totals.separate(amounts.settle(sheet.delimiter));
  const column = `column ${quote(heading.name)}`;
  if (claims.length === 0) throw new DataProblem(`has no numbers in ${column}.`, "column");
  if (empty.length > 0) {
    const cells =
      empty.length === 1 ? "an empty cell" : `${empty.length.toLocaleString("en-US")} empty cells`;
    warnings.unshift(
      `has ${cells} in ${column}, in ${listRows(empty)}. Empty cells are skipped, not read as 0.`,
    );
  }
  const above = titles
    .filter(({ cells }) => isAmount(cells[heading.index]) && !YEAR.test(`${cells[heading.index]}`))
    .map(({ number }) => number);
  if (above.length > 0) {
    warnings.push(
      `has its header in row ${header?.number}, so what ${column} holds above it, in ${listRows(above)}, is left out.`,
    );
  }
  yield;
  const summary = {
    ...(sheet.name !== undefined && { sheet: sheet.name }),
    column: heading.name,
    ...figuresOf(claims),
  };
  return { values: Object.freeze(claims), summary, warnings };
}

/** A delimiter within a cell shifts all the cells after it. */
export function requireFit({ delimiter }: Sheet, { header }: Layout, { number, cells }: Row): void {
  if (!delimiter || !header || number < header.number) return;
  const width = header.cells.length;
  if (cells.length <= width || cells.slice(width).every(isBlank)) return;
  throw new DataProblem(
    `has ${cells.length} cells in row ${number}, but ${width} in its header in row ${header.number}. ` +
      "Give every column a header, and put quotation marks around a cell that holds the delimiter.",
  );
}

/** Reads a column under both decimal marks at once, since only a later cell may tell which it has. */
class Amounts {
  private readonly values: Record<Decimal, number[]> = { ".": [], ",": [] };
  /** The first row that can only be read with each mark. */
  private readonly witnesses: Partial<Record<Decimal, Row>> = {};
  private ambiguous?: Row;
  private priced?: { readonly row: Row; readonly currency: string };

  constructor(
    private readonly heading: Heading,
    private readonly decimal?: Decimal,
  ) {}

  add(row: Row): void {
    const amount = readAmount(row.cells[this.heading.index]);
    if (!amount)
      throw new DataProblem(`has ${this.locate(row)}, which is not a number. Correct it, or empty the cell.`);
    const { withPoint, withComma } = amount;
    if (withPoint < 0 || withComma < 0) {
      throw new DataProblem(
        `has ${this.locate(row)}, but a claim cannot be negative. Net it against its claim, or remove the row.`,
      );
    }
    this.noteCurrency(row, amount);
    if (!Number.isFinite(withComma)) this.noteMark(row, ".", ",");
    else if (!Number.isFinite(withPoint)) this.noteMark(row, ",", ".");
    else if (withPoint !== withComma) this.ambiguous ??= row;
    // The absolute value, so that -0 is 0.
    if (!this.witnesses[","]) this.values["."].push(Math.abs(withPoint));
    if (!this.witnesses["."]) this.values[","].push(Math.abs(withComma));
    if (this.values[this.witnesses[","] ? "," : "."].length > DATA_LIMITS.values) {
      throw pastLimit("has more than the limit of 10,000,000 values in a column.");
    }
  }

  settle(delimiter?: string): number[] {
    const { ambiguous, witnesses } = this;
    const mark = this.decimal ?? (witnesses["."] ? "." : witnesses[","] && ",");
    if (mark || !ambiguous) return this.values[mark ?? "."];
    const cell = String(ambiguous.cells[this.heading.index]);
    // Those who group digits with points do not separate cells with commas.
    if (delimiter === "," && !cell.includes(",")) return this.values["."];
    const { withPoint, withComma } = readAmount(cell) ?? {};
    throw new DataProblem(
      `has ${this.locate(ambiguous)}, and no value there shows whether that mark separates decimals or thousands. ` +
        `Add \`decimal: "."\` to read it as ${withPoint}, or \`decimal: ","\` to read it as ${withComma}.`,
    );
  }

  private noteMark(row: Row, mark: Decimal, other: Decimal): void {
    this.witnesses[mark] ??= row;
    if (this.decimal === other) {
      throw new DataProblem(
        `has ${this.locate(row)}, which is not a number with \`decimal: "${other}"\`.`,
        "decimal",
      );
    }
    const rival = this.witnesses[other];
    if (rival) throw this.mixture("decimal points and commas", rival, row);
  }

  private noteCurrency(row: Row, { currency }: Amount): void {
    if (!currency) return;
    this.priced ??= { row, currency };
    if (currency !== this.priced.currency) throw this.mixture("currencies", this.priced.row, row);
  }

  private mixture(what: string, first: Row, second: Row): DataProblem {
    const earlier = `${quote(first.cells[this.heading.index] ?? "")} in row ${first.number}`;
    return new DataProblem(
      `mixes ${what}: it has ${earlier} and ${this.locate(second)}. Write them all alike.`,
    );
  }

  private locate({ number, cells }: Row): string {
    return `${quote(cells[this.heading.index] ?? "")} in row ${number} of column ${quote(this.heading.name)}`;
  }
}
