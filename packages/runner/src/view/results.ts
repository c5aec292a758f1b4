import { basename } from "node:path";
import type { ScenarioPlan, SourceDiagnostic } from "@ruin/language";
import { checkStepOf } from "@ruin/solver";
import type { Timing } from "../check-dates";
import { describeInterval } from "../output/interval";
import { describePoint, formatSeconds } from "../output/labels";
import { printAnswer, tabulate } from "../output/table";
import type { Row } from "../results";
import type { TrueValues } from "../true-values";
import { isLossMark } from "../trade/marks";
import { isReason } from "./computation";
import type { AnswerView, ProblemView, ResultsView, TableView } from "./model";
import { circumstances, odds, period, quantityLabel, subject, summarise } from "./sentence";
import { describeTrade, summariseTrade } from "./trade-summary";
import { truthView, withTrueValues } from "./truth";

const MOST_ROWS = 2000;
const MOST_PROBLEMS = 100;

/** The rows finished so far, with the seconds of each: sentences for a single point, and a table for several. */
export function rowsView(
  plan: ScenarioPlan,
  finished: readonly Row[],
  seconds: readonly number[],
  truths: TrueValues = new Map(),
): Pick<ResultsView, "answers" | "summary" | "table"> {
  if (finished.length === 0) return {};
  const timing: Timing = plan.points[0].problem;
  // The reasons have their own place, under the charts.
  const rows = finished.map((row) => ({ ...row, notes: row.notes.filter((note) => !isReason(note)) }));
  if (plan.points.length === 1) {
    const answers = rows.map((row, place) => {
      const truth = truths.get(place);
      return { ...answerView(row, timing), ...(truth !== undefined && { truth: truthView(row, truth) }) };
    });
    return { answers, summary: describeTrade(rows[0]) };
  }

  const isTimedAlike = plan.points.every(
    ({ problem }) => problem.horizon === timing.horizon && checkStepOf(problem) === checkStepOf(timing),
  );
  const summary = [...summarise(rows, isTimedAlike ? timing : undefined), ...summariseTrade(rows)];
  const asked = plan.points.reduce((count, { quantities }) => count + quantities.length, 0);
  const found = rows.filter(({ value }) => value !== null).length;
  if (found < asked) summary.push(`Rows with a value: ${found} of ${asked}.`);
  const plain = tabulate(rows.slice(0, MOST_ROWS));
  const timed = plan.sweeps.includes("method") ? withTimes(plain, seconds) : plain;
  const table = truths.size > 0 ? withTrueValues(timed, rows, truths) : timed;
  if (rows.length <= MOST_ROWS) return { summary, table };
  const cut = `Showing the first ${MOST_ROWS} of ${rows.length} rows. The command line writes them all.`;
  return { summary, table: { ...table, notes: [cut, ...table.notes] } };
}

function withTimes(table: TableView, seconds: readonly number[]): TableView {
  const column = table.valueColumn + 2;
  const meaning =
    "time: the work of all threads together. Rows that were solved in one pass each show its whole time.";
  return {
    ...table,
    headings: table.headings.toSpliced(column, 0, "time"),
    rows: table.rows.map((row, place) => ({
      ...row,
      cells: row.cells.toSpliced(column, 0, formatSeconds(seconds[place])),
    })),
    notes: [meaning, ...table.notes],
  };
}

/** Errors come first. */
export function problemsView(diagnostics: readonly SourceDiagnostic[]): ProblemView[] {
  return diagnostics
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .slice(0, MOST_PROBLEMS)
    .map(({ severity, message, file, line, column }) => {
      return { severity, message, file, line, column, place: `${basename(file)}:${line}:${column}` };
    });
}

/** Least risk at a loss is no advice, so it is not called the best. */
function optimumIn({ converged, optimum, point, trade }: Row): string {
  if (!converged || !optimum) return "";
  const [{ name }, loss] = [optimum, trade?.marks.find(isLossMark)];
  return loss
    ? `The optimum, with ${name} at about ${point[name]}, ${loss}. `
    : `The best ${name} is about ${point[name]}. `;
}

export function answerView(row: Row, timing: Timing): AnswerView {
  const { value, error, errorKind, warning } = printAnswer(row);
  return {
    label: quantityLabel(row) + period(row, timing.horizon),
    lead: `${optimumIn(row)}${subject(row)}${circumstances(row, timing)} ${row.value === null ? "has" : "is"}`,
    value,
    error,
    odds: odds(row),
    ...(row.interval && row.value !== null && { range: describeInterval(row.interval) }),
    detail: [describePoint(row), `method: ${row.method}`, errorKind && `error: ${errorKind}`]
      .filter(Boolean)
      .join(" · "),
    warning,
    notes: row.notes,
  };
}
