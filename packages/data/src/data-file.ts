import type { Located, Table } from "./body";
import { decodeCodePage, guessCodePage, type CodePage } from "./code-page";
import { readAmounts, type AmountColumn, type Column } from "./column";
import type { DateOrder } from "./date";
import { readDates, readLabels, type DateColumn, type LabelColumn } from "./dates-and-labels";
import { decodeUnicode } from "./decode";
import { delimitedSheet, plainText } from "./delimited";
import {
  candidates,
  chooseColumn,
  headerDoubts,
  layoutOf,
  onlyOne,
  SAMPLE_ROWS,
  type Heading,
  type Layout,
} from "./layout";
import { requireAmounts } from "./mistaken-column";
import { DATA_LIMITS, DataProblem, tooLarge } from "./problem";
import { requireNoSurplus } from "./row-fit";
import { firstRows, named, type Decimal, type Paced, type Row, type Sheet } from "./sheet";
import { amountHeadings, dateHeadings, surveyOf, textHeadings, type Survey } from "./survey";
import { listNames, quote } from "./wording";
import { workbookSheets } from "./workbook";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
/** Each try at finding the totals reads the whole file. */
const MOST_AMOUNTS_TRIED = 2;

export interface ColumnRequest {
  readonly column?: string;
  readonly sheet?: string;
  readonly decimal?: Decimal;
}

export type LabelsRequest = Omit<ColumnRequest, "decimal">;

export interface DatesRequest extends LabelsRequest {
  readonly order?: DateOrder;
}

class ColumnsRead<Read> {
  private readonly read = new Map<string, Read>();

  /** `reading` is only started for a column that has not been read in this `manner`. */
  *get({ sheet, layout, heading }: Located, manner: string | undefined, reading: Paced<Read>): Paced<Read> {
    const key = JSON.stringify([sheet.name, layout.header?.number, heading.index, manner]);
    const column = this.read.get(key) ?? (yield* reading);
    // Another reading of the same column may have overtaken this one.
    if (!this.read.has(key)) this.read.set(key, column);
    return this.read.get(key) ?? column;
  }
}

/** A text file of columns or an .xlsx file, told apart by content. It keeps what it has read. Its work throws `DataProblem`. */
export class DataFile {
  private text?: {
    /** Absent for Unicode. */
    readonly codePage?: CodePage;
    readonly content: string;
    readonly sheets: Map<Decimal | undefined, Sheet>;
  };
  private workbook?: readonly Sheet[];
  private readonly samples = new WeakMap<Sheet, readonly Row[]>();
  private readonly amountsRead = new ColumnsRead<AmountColumn>();
  private readonly datesRead = new ColumnsRead<DateColumn>();
  private readonly labelsRead = new ColumnsRead<LabelColumn>();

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

  /** Which columns of a sheet, or else of the visible sheets, hold amounts and which dates. Only their first rows are read. */
  *survey({ sheet, decimal }: Omit<ColumnRequest, "column"> = {}): Paced<Survey> {
    const tables: Table[] = [];
    for (const each of yield* this.sheetsMeant({ sheet, decimal }))
      tables.push({ sheet: each, layout: layoutOf(yield* this.sample(each)) });
    return surveyOf(tables);
  }

  /** A column of amounts. */
  *column(request: ColumnRequest = {}): Paced<Column> {
    const table = yield* this.table(request, ({ headings }) => headings.some(({ isNumeric }) => isNumeric));
    const heading = chooseColumn(table.layout, request.column);
    if (request.column === undefined) requireAmounts(table.layout, heading);
    const { values, rows, summary, warnings } = yield* this.amounts({ ...table, heading }, request.decimal);
    const doubts = request.column === undefined ? headerDoubts(table.layout, heading) : [];
    return { values, rows, summary, warnings: [...doubts, ...warnings] };
  }

  /** A column of dates, as decimal years. */
  *dates({ column, sheet, order }: DatesRequest = {}): Paced<DateColumn> {
    const table = yield* this.table({ column, sheet }, (layout) => dateHeadings(layout).length > 0);
    const { layout } = table;
    const heading =
      column === undefined ? onlyOne(dateHeadings(layout), "dates", layout) : chooseColumn(layout, column);
    const located = { ...table, heading };
    return yield* this.datesRead.get(located, order, readDates(located, this.claimsBeside(located), order));
  }

  /** A column of text. */
  *labels({ column, sheet }: LabelsRequest = {}): Paced<LabelColumn> {
    const table = yield* this.table({ column, sheet }, (layout) => textHeadings(layout).length > 0);
    const { layout } = table;
    const heading =
      column === undefined ? onlyOne(textHeadings(layout), "text", layout) : chooseColumn(layout, column);
    const located = { ...table, heading };
    return yield* this.labelsRead.get(located, undefined, readLabels(located, this.claimsBeside(located)));
  }

  private amounts(column: Located, decimal?: Decimal): Paced<AmountColumn> {
    return this.amountsRead.get(column, decimal, readAmounts(column, decimal));
  }

  /** The likeliest amounts that can be read. Only their arithmetic tells which rows are totals. */
  private *claimsBeside({ sheet, layout }: Located): Paced<AmountColumn | undefined> {
    for (const heading of amountHeadings(layout).slice(0, MOST_AMOUNTS_TRIED)) {
      // Amounts such as 1,234 add up under either mark.
      for (const decimal of [undefined, "."] as const) {
        try {
          return yield* this.amounts({ sheet, layout, heading }, decimal);
        } catch (problem) {
          if (!(problem instanceof DataProblem)) throw problem;
          if (problem.choices.length === 0) break;
        }
      }
    }
    return undefined;
  }

  /** `hasKind` tells whether a sheet has a column of the kind that is asked for. */
  private *table(request: ColumnRequest, hasKind: (layout: Layout) => boolean): Paced<Table> {
    const sheet = yield* this.chooseSheet(request, hasKind);
    const sample = yield* this.sample(sheet);
    const layout = layoutOf(sample, request.column);
    // Before the choice of a column, to which a split cell would look like one more.
    for (const row of sample) requireNoSurplus(sheet, layout, row);
    return { sheet, layout };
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
    const unicode = this.text ? undefined : decodeUnicode(bytes);
    const isUnicode = this.text ? !this.text.codePage : unicode !== undefined;
    const codePage = isUnicode ? undefined : guessCodePage(bytes, column);
    if (!this.text || this.text.codePage !== codePage) {
      const decoded = codePage ? decodeCodePage(bytes, codePage) : (unicode ?? "");
      this.text = { codePage, content: yield* plainText(decoded), sheets: new Map() };
    }
    const { content, sheets } = this.text;
    const sheet = sheets.get(decimal) ?? delimitedSheet(content, decimal);
    sheets.set(decimal, sheet);
    return [sheet];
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
  private *chooseSheet(request: ColumnRequest, hasKind: (layout: Layout) => boolean): Paced<Sheet> {
    const { column } = request;
    const sheets = yield* this.sheetsMeant(request);
    if (sheets.length === 1) return sheets[0];
    const filled: Sheet[] = [];
    const fitting: Sheet[] = [];
    for (const sheet of sheets) {
      const sample = yield* this.sample(sheet);
      if (sample.length > 0) filled.push(sheet);
      const layout = layoutOf(sample, column);
      if (column === undefined ? hasKind(layout) : candidates(layout, column).length > 0) fitting.push(sheet);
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
