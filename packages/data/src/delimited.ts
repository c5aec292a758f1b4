import { isAmount } from "./amount";
import { chooseDelimiter, split } from "./delimiter";
import { DataProblem } from "./problem";
import { hasDigit, type Decimal, type Paced, type Row, type Sheet } from "./sheet";
import { spacedCells, usualCount, widelySpacedCells, wordsOf, type SpacedTable } from "./spaced";

const BATCH_CHARACTERS = 2 ** 16;
/** The line under the header of a printed table. */
const RULE = /^[-=_+\s]*$/;

/** The text of a CSV or TSV file, with one kind of line end. */
export function* plainText(text: string): Paced<string> {
  if (text.includes("\0"))
    throw new DataProblem("is neither text nor an .xlsx workbook. Save it as CSV or .xlsx.");
  // DOS programs end a file with Ctrl+Z.
  const length = text.length - (text.endsWith("\x1a") ? 1 : 0);
  if (!text.includes("\r")) return text.slice(0, length);
  const pieces: string[] = [];
  for (let start = 0; start < length;) {
    let end = Math.min(start + 4 * BATCH_CHARACTERS, length);
    while (text[end - 1] === "\r" && end < length) end++;
    pieces.push(
      text
        .slice(start, end)
        .split(/\r\r?\n|\r/)
        .join("\n"),
    );
    start = end;
    yield;
  }
  return pieces.join("");
}

export function delimitedSheet(text: string, decimal?: Decimal): Sheet {
  const declared = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i.exec(text);
  // The line stays, blank, so that rows keep their numbers.
  const body = text.slice(declared?.[0].length);
  const sample = body.slice(0, endOfLine(body, BATCH_CHARACTERS));
  const delimiter = declared?.[1] ?? chooseDelimiter(sample, decimal);
  if (typeof delimiter !== "string") return { delimiter: " ", batches: () => spacedBatches(body, delimiter) };
  if (delimiter === "\t") return tabbedSheet(body, sample);
  const tight = withoutSpaceBeforeQuotes(body, delimiter);
  return { delimiter, batches: () => batchesOf(tight, delimiter) };
}

function endOfLine(text: string, from: number): number {
  return text.indexOf("\n", from) + 1 || text.length;
}

/** In `A, "Smith, J"` the space would make the quotation marks part of the cell. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(`${delimiter} `) || !text.includes(' "')) return text;
  const mark = `\\u{${delimiter.charCodeAt(0).toString(16)}}`;
  const quoted = (inside: string): string => `"${inside}*(?:""${inside}*)*"`;
  // Cells that are quoted properly are matched too, so that what they hold is passed over.
  const cell = new RegExp(
    `(?<=^|${mark})(?:(${quoted('[^"]')})| +(${quoted('[^"\\n]')})(?= *(?:${mark}|$)))`,
    "gmu",
  );
  return text.replace(cell, "$1$2");
}

/** An editor may have turned the tabs of some lines into spaces. */
function tabbedSheet(text: string, sample: string): Sheet {
  const tabbed = split(sample, "\t").data.filter(({ length }) => length > 1);
  const { count: width } = usualCount(tabbed);
  const startsWithNumber = hasDigit(tabbed.at(-1)?.[0]);
  const mend = (row: Row): Row => {
    if (row.cells.length >= width) return row;
    const line = row.cells.join("\t");
    const wide = widelySpacedCells(line);
    if (wide.length === width) return { ...row, cells: wide };
    // Single spaces may be those of a title, a footer such as `Page 1`, or a cell such as `Motor fleet`.
    const words = row.cells.length === 1 ? wordsOf(line) : [];
    const isClaim = words.length === width && hasDigit(words[0]) === startsWithNumber && words.some(hasDigit);
    const isHeader =
      words.length === width && row.number === 1 && !hasDigit(line) && tabbed[0].some(isAmount);
    return isClaim || isHeader ? { ...row, cells: words } : row;
  };
  return {
    delimiter: "\t",
    *batches() {
      for (const batch of batchesOf(text, "\t")) yield batch.map(mend);
    },
  };
}

function* spacedBatches(text: string, table: SpacedTable): Generator<Row[]> {
  let number = 0;
  for (let start = 0; start < text.length;) {
    const end = endOfLine(text, start + BATCH_CHARACTERS);
    const lines = text.slice(start, text[end - 1] === "\n" ? end - 1 : end).split("\n");
    yield lines.map((line) => ({ number: ++number, cells: RULE.test(line) ? [] : spacedCells(line, table) }));
    start = end;
  }
}

function* batchesOf(text: string, delimiter: string): Generator<Row[]> {
  let [start, rowsBefore, length] = [0, 0, BATCH_CHARACTERS];
  while (start < text.length) {
    const end = endOfLine(text, start + length);
    const lines = text.slice(start, end);
    if (!lines.includes('"')) {
      const rows = unquotedRows(lines, delimiter, rowsBefore);
      yield rows;
      [start, rowsBefore] = [end, rowsBefore + rows.length];
      continue;
    }
    const { data, errors, meta } = split(lines, delimiter, end < text.length);
    if (errors.length > 0) {
      const row = rowsBefore + (errors[0].row ?? 0) + 1;
      throw new DataProblem(
        `has a quotation mark in row ${row} that is not closed at the end of its cell. Close or remove it.`,
      );
    }
    yield data.map((cells, index) => ({ number: rowsBefore + index + 1, cells }));
    rowsBefore += data.length;
    // No row ends in a batch that lies within one quoted cell.
    length = data.length > 0 ? BATCH_CHARACTERS : 2 * length;
    start = end < text.length ? start + meta.cursor : end;
  }
}

/** Twice as fast as `split`, which counts when three columns of a million rows are read. */
function unquotedRows(lines: string, delimiter: string, rowsBefore: number): Row[] {
  const rows: Row[] = [];
  let mark = lines.indexOf(delimiter);
  for (let start = 0; start < lines.length;) {
    const lineEnd = lines.indexOf("\n", start);
    const end = lineEnd < 0 ? lines.length : lineEnd;
    const cells: string[] = [];
    for (; mark >= 0 && mark < end; mark = lines.indexOf(delimiter, start)) {
      cells.push(lines.slice(start, mark));
      start = mark + 1;
    }
    cells.push(lines.slice(start, end));
    rows.push({ number: rowsBefore + rows.length + 1, cells });
    start = end + 1;
  }
  return rows;
}
