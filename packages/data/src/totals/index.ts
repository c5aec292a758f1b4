// Tells totals from claims. A row is left out only if it holds the sum or another statistic of other rows,
// and either looks like a total or would be too great a coincidence. What stays in doubt is counted, with a warning.
import { DataProblem } from "../problem";
import type { Paced } from "../sheet";
import { listRows } from "../wording";
import { Arithmetic } from "./arithmetic";
import { footerOf, statisticsIn } from "./footer";
import { markedTotals, MOST_LEVELS, without } from "./marked";
import type { Marks } from "./marks";
import { suspectsAmong } from "./suspects";
import { grandTotal, unmarkedTotals } from "./unmarked";

/** `byFormula` are the numbers of the rows already known to be totals, which are not among the values. */
export function* separateTotals(
  values: number[],
  marks: Marks,
  byFormula: readonly number[],
): Paced<{ claims: number[]; rowNumbers: Int32Array; totals: number[]; warnings: string[] }> {
  const arithmetic = new Arithmetic(values);
  let rows: readonly number[] = values.map((_, position) => position);
  let found: readonly number[] = [];
  let doubtful: readonly number[] = [];
  // Taking out totals of one kind may uncover those of another.
  for (let round = 0; round < MOST_LEVELS; round++) {
    const unmarked = unmarkedTotals(rows, arithmetic, marks);
    yield;
    let totals = unmarked.isConclusive
      ? unmarked.totals
      : statisticsIn(footerOf(rows, marks), rows, arithmetic, marks);
    if (totals.length === 0) totals = markedTotals(rows, arithmetic, marks);
    if (totals.length === 0 && found.length > 1) totals = grandTotal(rows, arithmetic);
    if (totals.length === 0) ({ totals, doubtful } = unmarked);
    if (totals.length === 0) break;
    rows = without(rows, totals);
    found = found.concat(totals);
    yield;
  }

  const listed = (positions: readonly number[]): string =>
    listRows(positions.map((position) => marks.rowOf(position)).sort((a, b) => a - b));
  const suspects = suspectsAmong(rows, found, arithmetic, marks);
  if (suspects.stale.length > 0) {
    throw new DataProblem(
      `can be read in two ways: what it has in ${listed(suspects.stale)} looks like a total, but does not agree with the other rows. ` +
        "Delete it if it is a total, or make it look like the other rows if it is a claim.",
    );
  }

  const warnings: string[] = [];
  const leftOut = found.map((position) => marks.rowOf(position));
  const totals = [...byFormula, ...leftOut].sort((a, b) => a - b);
  if (totals.length === 1) warnings.push(`has a total in ${listRows(totals)}, which is left out.`);
  if (totals.length > 1) warnings.push(`has totals in ${listRows(totals)}, which are left out.`);
  const advice = "Such a row is counted as a claim: delete it if it is none.";
  if (doubtful.length > 0)
    warnings.push(`has the sum of other rows in ${listed(doubtful)}, perhaps by chance. ${advice}`);
  const odd = without(suspects.odd, doubtful);
  if (odd.length > 0)
    warnings.push(
      `has what looks like a total in ${listed(odd)}, but the other rows do not bear that out. ${advice}`,
    );
  const claims = found.length === 0 ? values : rows.map((position) => values[position]);
  return {
    claims,
    rowNumbers: new Int32Array(rows).map((position) => marks.rowOf(position)),
    totals,
    warnings,
  };
}
