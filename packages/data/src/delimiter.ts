import type { ParseResult } from "papaparse";
import { isAmount, isUnit } from "./amount";
import { papaparse } from "./libraries";
import { DataProblem } from "./problem";
import { hasDigit, isBlank, type Decimal } from "./sheet";
import { countsUp, spacedTable, usualCount, widelySpacedCells, wordsOf, type SpacedTable } from "./spaced";
import { quote } from "./wording";

/** Stands for the delimiter of a file that has one column. Text never holds it. */
const NO_DELIMITER = "\0";
const COMMA_OUTSIDE_NUMBER = /(?<!\d),|,(?!\d)/;

export function split(text: string, delimiter: string, isPartial = false): ParseResult<string[]> {
  return new (papaparse().Parser)({ delimiter, newline: "\n" }).parse(text, 0, isPartial);
}

/** Counting delimiters is not enough: a comma or a space may also stand in numbers and in prose. */
export function chooseDelimiter(sample: string, decimal?: Decimal): string | SpacedTable {
  const rowsBy = (delimiter: string): string[][] =>
    split(sample, delimiter).data.filter((cells) => !cells.every(isBlank));
  const rowsWithNumbers = (rows: string[][]): number =>
    rows.filter((cells) => cells.length > 1 && cells.some(isAmount)).length;
  const byComma = rowsBy(",");
  for (const delimiter of ["\t", ";", "|"]) {
    const rows = rowsBy(delimiter);
    const count = rowsWithNumbers(rows);
    // Where the lines go on with spaces, their commas are those of numbers.
    const rivals = delimiter === "\t" ? byComma.filter((cells) => !cells.join().includes("  ")) : byComma;
    if (count > 0 ? count >= rowsWithNumbers(rivals) / 2 : rows.every(({ length }) => length > 1))
      return delimiter;
  }
  const spaced = bySpaces(sample, decimal);
  if (spaced) return spaced;

  const lines = rowsBy(NO_DELIMITER).map((cells) => cells.join(","));
  const first = lines.findIndex(isAmount);
  if (first < 0 || lines.filter(isAmount).length < (lines.length - first) / 2) return ",";
  // A line such as 12,5 is one number under a header of one cell, and two under a header of two.
  const header = byComma[first - 1];
  const hasWholeLines = byComma.slice(first).some((cells) => cells.length === 1 && isAmount(cells[0]));
  const isOneColumn =
    header?.length === 1 ||
    (header ? hasWholeLines && /, /.test(lines[first - 1]) : hasWholeLines || decimal === ",");
  return isOneColumn ? NO_DELIMITER : ",";
}

function bySpaces(sample: string, decimal?: Decimal): SpacedTable | undefined {
  // A rule such as `-----  ----` is no header.
  const lines = sample.split("\n").filter((line) => /[\p{L}\d]/u.test(line));
  const rows = lines.filter((line) => wordsOf(line).length > 1 && wordsOf(line).some(isAmount));
  if (rows.length === 0 || rows.length <= lines.filter(hasDigit).length / 2) return undefined;
  const isMost = (test: (line: string) => boolean): boolean => rows.filter(test).length > rows.length / 2;
  const isPadded = (line: string): boolean => widelySpacedCells(line).length > 1;

  // A title may hold a number too, such as a year.
  const usual = usualCount(rows.map(wordsOf)).count;
  const isTitle = (line: string): boolean =>
    isMost(isPadded) ? !isPadded(line) : wordsOf(line).length !== usual;
  const top = lines.slice(0, lines.indexOf(rows.find((line) => !isTitle(line)) ?? rows[0]));
  const header = top.findLast((line) => !rows.includes(line) && !wordsOf(line).every(isUnit));
  const body =
    header === undefined ? rows : rows.filter((line) => !top.slice(0, top.indexOf(header)).includes(line));

  const isOneAmount = (line: string): boolean => isAmount(line) || wordsOf(line).slice(1).every(isUnit);
  if (
    isMost((line) => !isPadded(line) && isOneAmount(line)) &&
    !countsUp(body.map((line) => wordsOf(line)[0]))
  )
    return undefined;
  if (header !== undefined && wordsOf(header).length === 1 && !isMost(isPadded)) return undefined;

  const commas = usualCount(body.map((line) => split(line, ",").data[0]));
  const named = header === undefined ? undefined : split(header, ",").data[0].length;
  if (named === commas.count && named > 1) return undefined;
  if (commas.count > 1 && named !== 1) {
    if (isMost((line) => COMMA_OUTSIDE_NUMBER.test(line))) return undefined;
    if (!isMost(isPadded) && decimal === undefined) {
      const hasCommaInNumber = (line: string): boolean =>
        wordsOf(line).some((word) => word.includes(",") && isAmount(word));
      if (!lines.filter(hasDigit).every(hasCommaInNumber)) return undefined;
      throw new DataProblem(
        `can be read in two ways: the cells of ${quote(body[0])} may be divided by the comma or by the space. Add a header row.`,
      );
    }
  }
  return spacedTable(body, header);
}
