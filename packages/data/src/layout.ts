import { isAmount, isDate, isMissing, isUnit, isYear } from "./amount";
import { DataProblem } from "./problem";
import { filledCells, isBlank, letterOf, looseName, named, UNCALCULATED, type Cell, type Row } from "./sheet";
import { countsUp } from "./spaced";
import { listNames, quote } from "./wording";

/** The layout is judged from this many rows. */
export const SAMPLE_ROWS = 1000;
const MOST_TITLE_ROWS = 50;
/** Low, so that claims with much text among them are not passed over for a column of policy numbers. */
const NUMERIC_SHARE = 0.1;
/** Neither a value nor a header, beside what `isMissing` knows. */
const NO_VALUE = /^(?:[-+]?inf(?:inity)?|nil|none|unknown|[-–—?.]+|#.+[!?a])$/;

export interface Heading {
  /** The header's text, or the column's letter where it has none. */
  readonly name: string;
  /** From 0. */
  readonly index: number;
  readonly isNumeric: boolean;
}

export interface Layout {
  readonly header?: Row;
  /** The row under the header, where it holds units such as `£000`. */
  readonly units?: Row;
  /** The first rows under those. */
  readonly body: readonly Row[];
  readonly titles: readonly Row[];
  readonly headings: readonly Heading[];
}

/** `column` helps to find a header that does not stand out, such as one of years. */
export function layoutOf(sample: readonly Row[], column?: string): Layout {
  const at = headerIndex(sample, column);
  const header: Row | undefined = sample[at];
  const units = header && isUnitsRow(sample, at + 1) ? sample[at + 1] : undefined;
  const body = sample.slice(at + (units ? 2 : 1));
  const headings = columnsOf(sample.slice(Math.max(at, 0))).map((index): Heading => {
    const cells = filledCells(body, index).filter((cell) => !isMissing(cell));
    const title = String(header?.cells[index] ?? "")
      .replace(/\s+/g, " ")
      .trim();
    // R and pandas save the numbers of the rows under a blank header.
    const isRowNumbers =
      header && index === 0 && title === "" && cells.every((cell) => /^\d+$/.test(`${cell}`));
    const isNumeric = !isRowNumbers && cells.filter(isNumber).length > NUMERIC_SHARE * cells.length;
    return { name: title || letterOf(index), index, isNumeric };
  });
  return { header, units, body, titles: sample.slice(0, Math.max(at, 0)), headings };
}

/** The columns that a request may mean. A pivot table renames `Paid` to `Sum of Paid`. */
export function candidates({ headings }: Layout, column?: string): readonly Heading[] {
  if (column === undefined)
    return headings.length === 1 ? headings : headings.filter(({ isNumeric }) => isNumeric);
  const byName = named(headings, column);
  if (byName.length > 0) return byName;
  return headings.filter(
    ({ name, index }) => letterOf(index) === column || looseName(name) === looseName(`Sum of ${column}`),
  );
}

export function chooseColumn(layout: Layout, column?: string): Heading {
  const found = candidates(layout, column);
  if (found.length === 1) return found[0];
  if (layout.headings.length === 0) throw new DataProblem("is empty.");
  const existing = `Its columns are ${listNames(layout.headings)}.`;
  if (column !== undefined) {
    const letters = listNames(found.map(({ index }) => ({ name: letterOf(index) })));
    const message =
      found.length === 0
        ? `has no column ${quote(column)}. ${existing}`
        : `has several columns ${quote(column)}. Choose one by its letter: they are ${letters}.`;
    throw new DataProblem(message, "column");
  }
  if (found.length === 0) throw new DataProblem(`has no column of numbers. ${existing}`);
  const advice = layout.header
    ? ""
    : ' If each line is one number with a decimal comma, add `decimal: ","` instead.';
  throw new DataProblem(
    `has several columns of numbers: ${listNames(found)}. Choose one with \`column: "…"\`.${advice}`,
  );
}

/** Where no column is named: the only one of those that were found to hold a `kind` of value, such as "dates". */
export function onlyOne(found: readonly Heading[], kind: string, { headings }: Layout): Heading {
  if (found.length === 1 || headings.length === 1) return found[0] ?? headings[0];
  if (headings.length === 0) throw new DataProblem("is empty.");
  throw new DataProblem(
    found.length === 0
      ? `has no column that looks like ${kind}. Choose one with \`column: "…"\`: its columns are ${listNames(headings)}.`
      : `has several columns of ${kind}: ${listNames(found)}. Choose one with \`column: "…"\`.`,
  );
}

/** A first claim that is all text looks just like a header under a title. */
export function headerDoubts({ header, titles }: Layout, { index }: Heading): string[] {
  const above = titles.at(-1);
  if (!header || above?.number !== header.number - 1 || !isWord(above.cells[index])) return [];
  if (columnsOf([above]).length < columnsOf([header]).length) return [];
  const [lower, upper] = [header, above].map(({ cells }) => quote(cells[index] ?? ""));
  return [
    `is read with ${lower} in row ${header.number} as its header, and ${upper} above it as a title. Name the header with \`column\`.`,
  ];
}

/** -1 where the numbers start with no header. */
function headerIndex(sample: readonly Row[], column?: string): number {
  const usual = columnsOf(sample).filter((index) => filledCells(sample, index).length > sample.length / 2);
  const ofValues = usual.filter(
    (index) => filledCells(sample, index).filter(isValue).length >= sample.length / 3,
  );
  // A title leaves most columns blank, and a header at most the first, or a few of many.
  const isWide = ({ cells }: Row): boolean => {
    const blanks = usual.filter((index) => isBlank(cells[index]) && (index > 0 || usual.length === 1));
    return blanks.length <= (usual.length - 1) / 3;
  };
  const isWords = (row: Row): boolean =>
    isWide(row) && row.cells.every((cell) => isBlank(cell) || isWord(cell));

  const top = sample.slice(0, MOST_TITLE_ROWS);
  const firstWide = top.findIndex(isWide);
  let at = top.findIndex((row, index) => isWords(row) && (index <= firstWide || index < sample.length - 1));
  if (at >= 0) {
    while (ofValues.length > 0 && at + 1 < top.length && isWords(top[at + 1])) at++;
  } else if (firstWide >= 0 && ofValues.some((index) => isWord(top[firstWide].cells[index]))) at = firstWide;
  else if (firstWide >= 0 && isYears(top[firstWide], top[firstWide + 1])) at = firstWide;

  const likeliest = at > 0 && isWide(top[at - 1]) && isUnitsRow(sample, at) ? at - 1 : at;
  if (column === undefined) return likeliest;
  const namesColumn = ({ cells }: Row): boolean =>
    cells.some((cell) => looseName(cell) === looseName(column));
  const naming = top.slice(0, Math.max(at, firstWide) + 1).findLastIndex(namesColumn);
  return naming >= 0 ? naming : likeliest;
}

/** As in `Line,2023,2024`. */
function isYears({ cells }: Row, next?: Row): boolean {
  const values = cells.filter(isValue);
  return values.every(isYear) && countsUp(values) && !next?.cells.filter(isValue).every(isYear);
}

function isUnitsRow(sample: readonly Row[], at: number): boolean {
  const [header, row, next] = [sample[at - 1], sample.at(at), sample.at(at + 1)];
  if (!row || row.cells.some((cell) => isMissing(cell) || (isValue(cell) && !isUnit(cell)))) return false;
  // A lone letter, or `000` beside a claim's name, is no unit without more to show for it.
  const isTelling = (cell: Cell): boolean => isUnit(cell) && !/^\s*(?:[a-z]|000)\s*$/i.test(String(cell));
  const isAlone = row.cells.filter((cell) => !isBlank(cell)).every(isUnit);
  // In a column of currencies, the next row has one too.
  return row.cells.some(
    (cell, index) =>
      !isBlank(header.cells[index]) &&
      !isUnit(next?.cells[index]) &&
      (isAlone ? isUnit(cell) : isTelling(cell)),
  );
}

function isNumber(cell: Cell): boolean {
  return cell === UNCALCULATED || isAmount(cell);
}

function isValue(cell: Cell): boolean {
  return isNumber(cell) || isDate(cell);
}

function isWord(cell: Cell): boolean {
  return !isBlank(cell) && !isValue(cell) && !isMissing(cell) && !NO_VALUE.test(looseName(cell));
}

/** Those that hold anything. */
function columnsOf(rows: readonly Row[]): number[] {
  const indexes = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, index) => isBlank(cell) || indexes.add(index));
  return [...indexes].sort((a, b) => a - b);
}
