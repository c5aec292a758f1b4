import type { Arithmetic } from "./arithmetic";
import { footerOf, staleTotals } from "./footer";
import { lookalikesOf } from "./marked";
import { MARK, type Marks } from "./marks";

/** One claim is seldom within this share of the sum of so many others. */
const [NEAR_THE_SUM, FEWEST_SUMMED] = [0.2, 10];

/** The positions of rows that look like totals, but do not add up. */
export interface Suspects {
  /** More likely totals that were not brought up to date. */
  readonly stale: readonly number[];
  /** More likely claims. */
  readonly odd: readonly number[];
}

export function suspectsAmong(
  rows: readonly number[],
  totals: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
): Suspects {
  const footer = footerOf(rows, marks);
  const lastClaim = rows[rows.length - footer.length - 1];
  const lookalikes = lookalikesOf(totals, rows, marks);
  const isSetOff = footer.length > 0 && marks.has(footer[0], MARK.followsBlankRow);
  const claims = rows.slice(0, rows.length - footer.length);
  const sum =
    footer.length > 0 ? claims.reduce((total, position) => total + arithmetic.values[position], 0) : 0;
  const isOddFooter = (position: number): boolean =>
    totals.some((total) => lastClaim < total && total < position) ||
    (claims.length >= FEWEST_SUMMED && Math.abs(arithmetic.values[position] / sum - 1) < NEAR_THE_SUM) ||
    marks.has(position, MARK.label) ||
    (isSetOff && (footer.length === 1 || marks.isBarerThan(position, lastClaim))) ||
    (footer.length === 1 && marks.hasWordsFor(position, rows[0]) && marks.hasWordsFor(position, lastClaim));
  const isLabelled = (position: number): boolean =>
    marks.has(position, MARK.label) &&
    (marks.has(position, MARK.bareLabel | MARK.extendsLabel) ||
      (position > 0 && marks.hasWordsFor(position, position - 1)));
  const staleSubtotals = lookalikes.filter(
    (position) => marks.has(position, MARK.label) && !marks.has(position, MARK.identified),
  );
  return {
    stale: [...new Set([...staleTotals(footer, rows, arithmetic, marks), ...staleSubtotals])],
    odd: [...new Set([...rows.filter(isLabelled), ...footer.filter(isOddFooter), ...lookalikes])],
  };
}
