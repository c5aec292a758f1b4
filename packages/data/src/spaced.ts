// Columns that are set apart by spaces. A space may also stand within a cell, as in `Motor fleet` or `1 200,50`,
// so a line is cut in the first of several ways that gives it the table's number of columns.
import { isAmount } from "./amount";

/** Cells between tabs or runs of spaces. Accounting formats set the currency sign far from its number. */
const WIDELY_SPACED = /"[^"]*"(?!\S)|(?:(?<!\S)\p{Sc} +(?=[\d-]))?[^ \t]+(?: (?!")[^ \t]+)*/gu;
const WORDS = /"[^"]*"(?!\S)|[^ \t]+/g;
/** Leaves room for a title or a footer among the lines of a table. */
const REGULAR_SHARE = 0.8;

type Span = readonly [start: number, end: number];

export interface SpacedTable {
  readonly width: number;
  /** Where each column lies in a line, if they are aligned. */
  readonly spans?: readonly Span[];
  /** R and pandas print the numbers of the rows under no header. */
  readonly hasRowNumbers?: boolean;
}

function cut(line: string, cell: RegExp): string[] {
  const cells = line.match(cell) ?? [];
  return line.includes('"') ? cells.map((text) => text.replace(/^"(.*)"$/, "$1")) : cells;
}

export function wordsOf(line: string): string[] {
  return cut(line, WORDS);
}

export function widelySpacedCells(line: string): string[] {
  return cut(line, WIDELY_SPACED);
}

/** The most common count, and the larger of two that are as common. */
export function usualCount(rows: readonly (readonly unknown[])[]): { count: number; isRegular: boolean } {
  const tally = new Map<number, number>();
  for (const { length } of rows) tally.set(length, (tally.get(length) ?? 0) + 1);
  const [count, times] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { count, isRegular: times >= REGULAR_SHARE * rows.length };
}

export function countsUp(cells: readonly unknown[]): boolean {
  return cells.length > 1 && cells.every((cell, at) => Number(cell) === Number(cells[0]) + at);
}

/** `lines` are those that hold a number, and `header` is the line above the first of them. */
export function spacedTable(lines: readonly string[], header?: string): SpacedTable {
  const hasRowNumbers = countsUp(lines.map((line) => wordsOf(line)[0]));
  for (const cell of [WIDELY_SPACED, WORDS]) {
    const { count: width, isRegular } = usualCount(lines.map((line) => cut(line, cell)));
    const named = header === undefined ? width : cut(header, cell).length;
    if (width < 2 || !isRegular) continue;
    if (named === width) return { width, spans: spansOf(lines, width, header) };
    if (named === width - 1 && hasRowNumbers) return { width, hasRowNumbers };
  }
  const counts = [header ?? "", ...lines].map((line) => widelySpacedCells(line).length);
  const width =
    [counts[0], Math.max(...counts)].find((count) => count > 1) ?? usualCount(lines.map(wordsOf)).count;
  return { width, spans: spansOf(lines, width, header) };
}

export function spacedCells(line: string, { width, spans, hasRowNumbers }: SpacedTable): string[] {
  const wide = widelySpacedCells(line);
  if (wide.length >= width) return wide;
  const placed = spans && placeCells(line, spans);
  if (placed) return placed;
  const words = wordsOf(line);
  if (hasRowNumbers && !words.some(isAmount)) return ["", ...(words.length === width - 1 ? words : wide)];
  return words.length === width ? words : wide;
}

function spansIn(line: string): Span[] {
  return [...line.matchAll(WIDELY_SPACED)].map(({ index, 0: text }) => [index, index + text.length]);
}

function spansOf(lines: readonly string[], width: number, header = ""): Span[] | undefined {
  const full = [header, ...lines].map(spansIn).filter(({ length }) => length === width);
  if (full.length === 0) return undefined;
  const spans = full[0].map((_, column): Span => [
    Math.min(...full.map((line) => line[column][0])),
    Math.max(...full.map((line) => line[column][1])),
  ]);
  return spans.every(([start], column) => column === 0 || start >= spans[column - 1][1]) ? spans : undefined;
}

/** An empty cell leaves no trace but the places of the others, each of which must lie in just one column. */
function placeCells(line: string, spans: readonly Span[]): string[] | undefined {
  const cells = spans.map(() => "");
  const texts = widelySpacedCells(line);
  // A line that is not padded at all says nothing by its places.
  if (texts.length === 1 && !line.startsWith("  ")) return undefined;
  for (const [at, [start, end]] of spansIn(line).entries()) {
    const overlaps = ([from, to]: Span): boolean => start < to && from < end;
    const column = spans.findIndex(overlaps);
    if (column < 0 || column !== spans.findLastIndex(overlaps) || cells[column] !== "") return undefined;
    cells[column] = texts[at];
  }
  return cells;
}
