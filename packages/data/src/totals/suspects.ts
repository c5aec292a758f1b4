import type { Arithmetic } from "./arithmetic";
import { footerOf, staleTotals } from "./footer";
import { lookalikesOf } from "./marked";
import { MARK, type Marks } from "./marks";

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
  const isOddFooter = (position: number): boolean =>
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
