// Tells totals from claims. A row is left out only if it holds the sum or another statistic of other rows,
// and either looks like a total or would be too great a coincidence. What stays in doubt is counted, with a warning.
import { DataProblem } from "../problem";
import type { Paced } from "../sheet";
import { listRows } from "../wording";
import { Arithmetic } from "./arithmetic";
import { footerOf, staleTotals, statisticsIn } from "./footer";
import { markedTotals, MOST_LEVELS, without } from "./marked";
import { MARK, type Marks } from "./marks";
import { unmarkedTotals } from "./unmarked";

/** `byFormula` are the numbers of the rows already known to be totals, which are not among the values. */
export function* separateTotals(
  values: number[],
  marks: Marks,
  byFormula: readonly number[],
): Paced<{ claims: number[]; warnings: string[] }> {
  const arithmetic = new Arithmetic(values);
  const all = values.map((_, position) => position);
  let rows: readonly number[] = all;
  let doubtful: readonly number[] = [];
  // Taking out totals of one kind may uncover those of another.
  for (let round = 0; round < MOST_LEVELS; round++) {
    let totals: readonly number[] = statisticsIn(footerOf(rows, marks), rows, arithmetic, marks);
    if (totals.length === 0) totals = markedTotals(rows, arithmetic, marks);
    yield;
    if (totals.length === 0) ({ totals, doubtful } = unmarkedTotals(rows, arithmetic, marks));
    if (totals.length === 0) break;
    rows = without(rows, totals);
    yield;
  }

  const listed = (positions: readonly number[]): string =>
    listRows(positions.map((position) => marks.rowNumbers[position]).sort((a, b) => a - b));
  const footer = footerOf(rows, marks);
  const lastClaim = rows[rows.length - footer.length - 1];
  const unexplained = staleTotals(footer, rows, arithmetic, marks);
  if (unexplained.length > 0) {
    throw new DataProblem(
      `can be read in two ways: what it has in ${listed(unexplained)} looks like a total, but does not agree with the rows above. ` +
        "Delete it if it is a total, or make it look like the other rows if it is a claim.",
    );
  }

  const warnings: string[] = [];
  const leftOut = rows === all ? [] : without(all, rows).map((position) => marks.rowNumbers[position]);
  const totals = [...byFormula, ...leftOut].sort((a, b) => a - b);
  if (totals.length === 1) warnings.push(`has a total in ${listRows(totals)}, which is left out.`);
  if (totals.length > 1) warnings.push(`has totals in ${listRows(totals)}, which are left out.`);
  const advice = "Such a row is counted as a claim: delete it if it is none.";
  if (doubtful.length > 0)
    warnings.push(`has the sum of other rows in ${listed(doubtful)}, perhaps by chance. ${advice}`);
  const isSetOff = footer.length > 0 && marks.has(footer[0], MARK.followsBlankRow);
  const looksLikeTotal = (position: number): boolean =>
    footer.includes(position)
      ? marks.has(position, MARK.label) || (isSetOff && marks.isBarerThan(position, lastClaim))
      : marks.has(position, MARK.bareLabel);
  const odd = without(rows.filter(looksLikeTotal), doubtful);
  if (odd.length > 0)
    warnings.push(
      `has what looks like a total in ${listed(odd)}, but the other rows do not bear that out. ${advice}`,
    );
  return { claims: rows === all ? values : rows.map((position) => values[position]), warnings };
}
