import { guessCodePage, type CodePage } from "./code-page";
import { readColumn, type Column } from "./column";
import { delimitedSheet, plainText } from "./delimited";
import { candidates, chooseColumn, headerDoubts, layoutOf, SAMPLE_ROWS, type Heading } from "./layout";
import { requireAmounts } from "./mistaken-column";
import { DATA_LIMITS, DataProblem, tooLarge } from "./problem";
import { requireNoSurplus } from "./row-fit";
import { firstRows, named, type Decimal, type Paced, type Row, type Sheet } from "./sheet";
import { listNames, quote } from "./wording";
import { workbookSheets } from "./workbook";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

export interface ColumnRequest {
  readonly column?: string;
  readonly sheet?: string;
  readonly decimal?: Decimal;
}

/** A text file of columns or an .xlsx file, told apart by content. It keeps what it has read. Its work throws `DataProblem`. */
export class DataFile {
  private text?: { readonly codePage: CodePage; readonly content: string };
  private workbook?: readonly Sheet[];
  private readonly samples = new WeakMap<Sheet, readonly Row[]>();
  private readonly read = new Map<string, Column>();

  constructor(private readonly bytes: Uint8Array) {}

  /** The names of a workbook's sheets. A text file has none. */
  *sheets(): Paced<string[]> {
    return (yield* this.open()).flatMap(({ name }) => name ?? []);
  }

  /** The columns of a sheet, or else of each visible sheet in turn. Only their first rows are read. */
  *columns({ sheet, decimal }: Omit<ColumnRequest, "column"> = {}): Paced<Heading[]> {
    const headings: Heading[] = [];
    for (const each of yield* this.sheetsMeant({ sheet, decimal }))
      headings.push(...layoutOf(yield* this.sample(each)).headings);
    return headings;
  }

  *column(request: ColumnRequest = {}): Paced<Column> {
    const sheet = yield* this.chooseSheet(request);
    const sample = yield* this.sample(sheet);
    const layout = layoutOf(sample, request.column);
    // Before the choice, to which a split cell would look like one more column.
    for (const row of sample) requireNoSurplus(sheet, layout, row);
    const heading = chooseColumn(layout, request.column);
    if (request.column === undefined) requireAmounts(layout, heading);
    const key = JSON.stringify([sheet.name, layout.header?.number, heading.index, request.decimal]);
    const column = this.read.get(key) ?? (yield* readColumn(sheet, layout, heading, request.decimal));
    // Another reading of the same column may have overtaken this one.
    if (!this.read.has(key)) this.read.set(key, column);
    const { warnings, ...read } = this.read.get(key) ?? column;
    const doubts = request.column === undefined ? headerDoubts(layout, heading) : [];
    return { ...read, warnings: [...doubts, ...warnings] };
  }

  private *open({ column, decimal }: ColumnRequest = {}): Paced<readonly Sheet[]> {
    const { bytes } = this;
    if (bytes.length > DATA_LIMITS.fileBytes) throw tooLarge();
    const startsWith = (signature: number[]): boolean => signature.every((byte, at) => bytes[at] === byte);
    if (startsWith(ZIP)) return (this.workbook ??= yield* workbookSheets(bytes));
    if (startsWith(COMPOUND_FILE)) {
      throw new DataProblem(
        "is an old .xls workbook, or has a password. Save it as .xlsx without one, or as CSV.",
      );
    }
    const codePage = guessCodePage(bytes, column);
    if (this.text?.codePage !== codePage)
      this.text = { codePage, content: yield* plainText(bytes, codePage) };
    return [delimitedSheet(this.text.content, decimal)];
  }

  private *sample(sheet: Sheet): Paced<readonly Row[]> {
    const rows = this.samples.get(sheet) ?? (yield* firstRows(sheet, SAMPLE_ROWS));
    this.samples.set(sheet, rows);
    return rows;
  }

  private *sheetsMeant(request: ColumnRequest): Paced<readonly Sheet[]> {
    const { sheet: name } = request;
    const sheets = yield* this.open(request);
    if (name === undefined) return sheets.filter(({ isHidden }) => !isHidden);
    if (!this.workbook)
      throw new DataProblem("is a text file, which has no sheets. Remove `sheet`.", "sheet");
    const found = named(sheets, name);
    if (found.length > 0) return found;
    throw new DataProblem(`has no sheet ${quote(name)}. Its sheets are ${listSheets(sheets)}.`, "sheet");
  }

  /** Where none is named, the only one that has the column. */
  private *chooseSheet(request: ColumnRequest): Paced<Sheet> {
    const { column } = request;
    const sheets = yield* this.sheetsMeant(request);
    if (sheets.length === 1) return sheets[0];
    const filled: Sheet[] = [];
    const fitting: Sheet[] = [];
    for (const sheet of sheets) {
      const sample = yield* this.sample(sheet);
      if (sample.length > 0) filled.push(sheet);
      const found = candidates(layoutOf(sample, column), column);
      if (found.some(({ isNumeric }) => isNumeric || column !== undefined)) fitting.push(sheet);
    }
    const choices = fitting.length > 0 ? fitting : filled;
    if (choices.length === 1) return choices[0];
    if (choices.length === 0) throw new DataProblem("is empty.");
    if (fitting.length === 0 && column !== undefined) {
      const existing = listNames(yield* this.columns());
      throw new DataProblem(
        `has no column ${quote(column)} in any sheet. Its columns are ${existing}.`,
        "column",
      );
    }
    throw new DataProblem(`has the sheets ${listSheets(choices)}. Choose one with \`sheet: "…"\`.`);
  }
}

function listSheets(sheets: readonly Sheet[]): string {
  return listNames(sheets.map(({ name = "" }) => ({ name })));
}
