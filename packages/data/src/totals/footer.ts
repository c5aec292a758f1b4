// The rows under a table, such as `Average,4376.08` or `Records,12`.
import type { Arithmetic } from "./arithmetic";
import { MARK, type Marks } from "./marks";

/** A longer run of odd rows is a table of its own. */
const LONGEST_FOOTER = 10;
/** A total that missed the last few claims is still near their sum, and a claim of that size would rule the result. */
const STALE_SHARE = 0.8;

/** The last rows, as far up as each is labelled, is barer than the first claims, or lies under the only blank row. */
export function footerOf(rows: readonly number[], marks: Marks): readonly number[] {
  const isAfterBlank = (position: number): boolean => marks.has(position, MARK.followsBlankRow);
  const blank = rows.findIndex((position, at) => at > 0 && isAfterBlank(position));
  const isOnlyBlank =
    blank > 0 && blank === rows.findLastIndex(isAfterBlank) && rows.length - blank <= LONGEST_FOOTER;
  const middle = rows[Math.floor(rows.length / 3)];
  const isOdd = (at: number): boolean =>
    marks.has(rows[at], MARK.label) ||
    marks.isBarerThan(rows[at], middle) ||
    (isOnlyBlank && at >= blank && marks.hasOtherCells(rows[at]));
  let start = rows.length;
  while (
    start > 2 &&
    rows.length - start < LONGEST_FOOTER &&
    isOdd(start - 1) &&
    !marks.has(rows[start - 1], MARK.identified)
  )
    start--;
  return rows.slice(start);
}

/** The rows of a footer that hold a statistic of the claims above it. */
export function statisticsIn(
  footer: readonly number[],
  rows: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
): number[] {
  // Totals alone are for the search among marked rows, which need not sort the claims.
  if (
    footer.every((position) => marks.has(position, MARK.label) && !marks.has(position, MARK.statisticLabel))
  )
    return [];
  const claims = new Float64Array(
    rows.slice(0, -footer.length).map((position) => arithmetic.values[position]),
  ).sort();
  const size = claims.length;
  const sum = claims.reduce((total, claim) => total + claim, 0);
  const squares = claims.reduce((total, claim) => total + (claim - sum / size) ** 2, 0);
  const median = (claims[Math.floor((size - 1) / 2)] + claims[Math.floor(size / 2)]) / 2;
  const figures = [
    sum / size,
    median,
    claims[0],
    claims[size - 1],
    Math.sqrt(squares / (size - 1)),
    Math.sqrt(squares / size),
  ];
  // Rows without a value may or may not have been counted.
  const counts = [size, marks.rowOf(rows[size - 1]) - marks.rowOf(rows[0]) + 1];
  const isStatistic = (position: number): boolean => {
    const value = arithmetic.values[position];
    if (marks.has(position, MARK.label) && !marks.has(position, MARK.statisticLabel))
      return arithmetic.isSum(value, { size, sum, isVaried: true }, true);
    return counts.includes(value) || [sum, ...figures].some((figure) => arithmetic.shows(value, figure));
  };
  const isSetOff = marks.has(footer[0], MARK.followsBlankRow);
  const matching = footer.filter(isStatistic);
  // The last claims may lack a cell or follow a blank row, and may well repeat the least or the largest.
  const looksLikeNoClaim = (position: number): boolean => {
    if (marks.has(position, MARK.label)) return true;
    const isCaptioned = marks.hasWordsFor(position, rows[size - 1]);
    if (isCaptioned && isSetOff) return true;
    if (claims.includes(arithmetic.values[position]) || !marks.hasOtherCells(position)) return false;
    return isCaptioned || (isSetOff && matching.length === footer.length);
  };
  return matching.filter(looksLikeNoClaim);
}

/** The rows of a footer that are labelled as totals, and are like no claim, but are no statistic either. */
export function staleTotals(
  footer: readonly number[],
  rows: readonly number[],
  { values }: Arithmetic,
  marks: Marks,
): number[] {
  const labelled = footer.filter((position) => marks.has(position, MARK.bareLabel));
  if (labelled.length === 0) return [];
  const claims = rows.slice(0, -footer.length);
  const isTypeOfClaim = claims.some((position) => marks.has(position, MARK.bareLabel));
  const sum = claims.reduce((total, position) => total + values[position], 0);
  return labelled.filter(
    (position) =>
      marks.isBarerThan(position, claims.at(-1)) ||
      (!isTypeOfClaim && Math.abs(values[position]) >= STALE_SHARE * Math.abs(sum)),
  );
}
