import type { DateSystem } from "./calendar";

/** Work that pauses every few milliseconds, so that its caller can attend to something else. */
export type Paced<Result> = Generator<void, Result, void>;

export function finish<Result>(work: Paced<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export type Decimal = "." | ",";

/** Only a workbook holds numbers as such. */
export type Cell = string | number | undefined;

/** Stands in the cell of a formula that has no stored result. */
export const UNCALCULATED = "a formula never calculated";

export interface Row {
  /** From 1, blank rows included. */
  readonly number: number;
  readonly cells: readonly Cell[];
  /** By column, where a cell has a formula: whether it sums up other rows of that column. */
  readonly formulas?: readonly ("total" | "other" | undefined)[];
}

/** A sheet of a workbook, or the whole of a text file. */
export interface Sheet {
  /** Absent in a text file. */
  readonly name?: string;
  readonly isHidden?: boolean;
  /** The program that wrote the workbook left its formulas for the next one to calculate. */
  readonly awaitsCalculation?: boolean;
  /** Absent in a text file. */
  readonly dateSystem?: DateSystem;
  readonly delimiter?: string;
  /** The rows from the top, a few at a time. A batch may be empty. */
  batches(): Iterable<readonly Row[]>;
}

export function isBlank(cell: Cell): boolean {
  return cell === undefined || (typeof cell === "string" && !startsWithDigit(cell) && cell.trim() === "");
}

/** Most cells of a long file do, and need no slower test. */
export function startsWithDigit(text: string): boolean {
  const code = text.length > 0 ? text.charCodeAt(0) : 0;
  return code >= 0x30 && code <= 0x39;
}

export function isBlankRow({ cells }: Row): boolean {
  return cells.every(isBlank);
}

export function hasDigit(cell: Cell): boolean {
  return typeof cell === "number" || (cell !== undefined && (startsWithDigit(cell) || /\d/.test(cell)));
}

export function filledCells(rows: readonly Row[], index: number): Cell[] {
  return rows.map(({ cells }) => cells[index]).filter((cell) => !isBlank(cell));
}

/** Of a column, from its index. */
export function letterOf(index: number): string {
  return (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

/** The first rows that are not blank. */
export function* firstRows(sheet: Sheet, count: number): Paced<Row[]> {
  const rows: Row[] = [];
  for (const batch of sheet.batches()) {
    for (const row of batch) if (!isBlankRow(row) && rows.push(row) === count) return rows;
    yield;
  }
  return rows;
}

/** What is left of a name when case and spacing are set aside. */
export function looseName(name: Cell): string {
  return String(name ?? "")
    .normalize("NFKC")
    .replace(/[\s\u200b]+/g, " ")
    .trim()
    .toLowerCase();
}

/** Those of exactly that name, or else those that differ from it only in case and spacing. */
export function named<Item extends { readonly name?: string }>(items: readonly Item[], name: string): Item[] {
  const exact = items.filter((item) => item.name === name);
  return exact.length > 0 ? exact : items.filter((item) => looseName(item.name) === looseName(name));
}
