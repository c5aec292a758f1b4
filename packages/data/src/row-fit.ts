// In a text file, a cell too many or too few shifts all the cells after it, and a neighbour's value takes the claim's place.
import { isAmount, isDate, isMissing } from "./amount";
import type { Heading, Layout } from "./layout";
import { DataProblem } from "./problem";
import { hasDigit, isBlank, type Cell, type Row, type Sheet } from "./sheet";
import { isTotalLabel } from "./totals/marks";
import { quote } from "./wording";

type Kind = "amount" | "date" | "text";

/** The two halves of `1,200.50` or `1200,50`. */
const SPLIT_NUMBER = /^[\p{Sc}\s]*(?:[1-9]\d{0,2},\d{3}(?:\.\d+)?|\d+(?:\.\d{3})*,\d\d?)\D*$/u;
const SPLIT_BEFORE_ZERO = /^[\p{Sc}\s]*[1-9]\d{0,2},0\d\d(?:\.\d+)?\D*$/u;
const OTHER_DELIMITERS = [/\t/, /;/, /\|/, /,/, / {2,}/];

export function requireNoSurplus({ delimiter }: Sheet, { header }: Layout, row: Row): void {
  if (!delimiter || !header || row.number < header.number) return;
  const width = header.cells.length;
  if (row.cells.length > width && !row.cells.slice(width).every(isBlank))
    throw tooMany(row, header, "its header");
}

function tooMany(row: Row, model: Row, name: string): DataProblem {
  return new DataProblem(
    `has ${row.cells.length} cells in row ${row.number}, but ${model.cells.length} in ${name} in row ${model.number}. ` +
      "Give every column a header, and put quotation marks around a cell that holds the delimiter.",
  );
}

function kindOf(cell: Cell): Kind | undefined {
  if (isBlank(cell) || isMissing(cell)) return undefined;
  return isAmount(cell) ? "amount" : isDate(cell) ? "date" : "text";
}

/** Refuses a row whose length leaves in doubt which of its cells is the claim. */
export class RowFit {
  /** The header, or without one the row whose length most have. */
  private readonly model?: Row;
  /** What each column holds in the rows of full length. */
  private readonly kinds: ReadonlySet<Kind | undefined>[];
  /** The fewest cells in a row with a claim. Some programs leave off the empty cells at the end. */
  private readonly shortest: number;
  /** Whether those rows too have a number right after the claim. */
  private readonly isFollowedByNumber: boolean;

  constructor(
    private readonly sheet: Sheet,
    private readonly layout: Layout,
    private readonly heading: Heading,
  ) {
    const byLength = layout.body
      .filter(({ cells }) => isAmount(cells[heading.index]) && !cells.some(isTotalLabel))
      .sort((a, b) => a.cells.length - b.cells.length);
    this.model = layout.header ?? byLength.at(Math.floor(byLength.length / 2));
    const width = sheet.delimiter ? (this.model?.cells.length ?? 0) : 0;
    const full = layout.body.filter(({ cells }) => cells.length >= width);
    const witnesses = full.length > 0 ? full : byLength;
    this.kinds = Array.from(
      { length: width },
      (_, index) => new Set(witnesses.map(({ cells }) => kindOf(cells[index]))),
    );
    // The fault is laid on the rows that are the exception.
    const isMostlyFull = 2 * full.length > layout.body.length;
    const claims = byLength.filter(
      (row) => !isMostlyFull || row.cells.length >= width || !this.isInDoubt(row, false),
    );
    this.shortest = claims.at(0)?.cells.length ?? width;
    this.isFollowedByNumber = claims.some(
      ({ cells }) => cells.length === this.shortest && isAmount(cells[heading.index + 1]),
    );
    for (const row of byLength) this.requireWholeNumber(row);
  }

  require(row: Row, followsGap: boolean): void {
    const { model, sheet, layout, kinds } = this;
    const { length } = row.cells;
    if (!sheet.delimiter || !model || (length === kinds.length && length === this.shortest)) return;
    requireNoSurplus(sheet, layout, row);
    this.requireWholeNumber(row);
    if (length > Math.max(kinds.length, this.shortest) && this.mayBeShifted(row))
      throw tooMany(row, model, layout.header ? "its header" : "the others, as");
    if (length >= kinds.length || !this.isInDoubt(row, followsGap)) return;
    throw new DataProblem(
      `has ${length === 1 ? "1 cell" : `${length} cells`} in row ${row.number}, but ${kinds.length} in row ${model.number}, ` +
        `so that row can be read in more than one way. Give it every cell, empty or not, and the same delimiter.`,
    );
  }

  private requireWholeNumber({ number, cells }: Row): void {
    if (this.sheet.delimiter !== ",") return;
    const hasSurplus = cells.length > this.kinds.length;
    const isLonger = cells.length > this.shortest && (hasSurplus || !this.isFollowedByNumber);
    if (!isLonger && !hasSurplus) return;
    const { index } = this.heading;
    const pairs = cells.slice(1, index + 2).map((cell, at) => `${cells[at]},${cell}`);
    const joined = pairs
      .slice(hasSurplus ? 0 : index)
      .find((pair) => (isLonger ? SPLIT_NUMBER : SPLIT_BEFORE_ZERO).test(pair));
    if (joined === undefined) return;
    throw new DataProblem(
      `can be read in two ways: ${quote(joined)} in row ${number} may be one number or two cells. ` +
        "Put quotation marks around a number that holds a comma, and give every row the same number of cells.",
    );
  }

  /** Whether the claim could as well be one of the cells after its place. */
  private mayBeShifted({ cells }: Row): boolean {
    const { index } = this.heading;
    return index > 0 && cells.slice(index + 1, index + 1 + cells.length - this.kinds.length).some(isAmount);
  }

  private isInDoubt({ cells }: Row, followsGap: boolean): boolean {
    const { index } = this.heading;
    const lacking = this.kinds.length - cells.length;
    if (cells.some(isTotalLabel)) return false;
    if (cells.length === 1 && !isAmount(cells[0]))
      return this.hasOtherDelimiter(String(cells[0]), followsGap);
    if (!cells.some(isAmount)) return false;
    // A footer, which has no claim to give.
    const isLabelAndFigure = lacking > 1 && cells.length <= 2 && !isAmount(cells[0]);
    if (cells.length <= index && (followsGap || isLabelAndFigure)) return false;
    const kinds = cells.map(kindOf);
    const fitsWithGapAt = (gap: number): boolean =>
      kinds.every((kind, at) => !kind || this.kinds[at < gap ? at : at + lacking].has(kind));
    // An unforeseen remark after the claim does not move it.
    if (kinds.some((kind, at) => kind && at < index && !this.kinds[at].has(kind))) return true;
    for (let gap = 0; gap <= index && gap < cells.length; gap++) if (fitsWithGapAt(gap)) return true;
    return false;
  }

  private hasOtherDelimiter(line: string, followsGap: boolean): boolean {
    const [first, ...rest] = line.trim().split(/[\s;|,]+/);
    if (isDate(first) && rest.some(isAmount)) return true;
    const isSpaced = this.sheet.delimiter?.trim() === "";
    if (isAmount(rest.at(-1)) && (hasDigit(first) || (isSpaced && !followsGap))) return true;
    return OTHER_DELIMITERS.map((delimiter) => line.split(delimiter)).some(
      (cells) => cells.length === this.kinds.length && isAmount(cells[this.heading.index]),
    );
  }
}
