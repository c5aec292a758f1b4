// Less risk is bought with profit. Where a scenario compares treaties, each row gets its side of that trade:
// `choices` finds the rivals, `accounts` their cost and profit, and `marks` what each is best at.
import type { ScenarioPlan } from "@ruin/language";
import type { AnswerOptions } from "../answer-questions";
import type { Row } from "../results";
import { solvedPoints, type SolvedPoint } from "../solved-points";
import { accountsOf, type Account } from "./accounts";
import { comparesTreaties } from "./choices";
import { markRows } from "./marks";

/** Formulas take far less. A simulation would take all that it is given, while the user waits for the rows. */
const [USUAL_SECONDS, SECONDS_FOR_EACH_POINT] = [4, 0.25];
/** Even after the time limit, since a mark without the profit beside it would mislead. */
const LEAST_SECONDS = 1;

/** All the rows of a scenario, each with its `trade` if treaties are compared. `timeLimit` is what is left of the scenario's. */
export async function withTrades(
  plan: ScenarioPlan,
  rows: readonly Row[],
  { pool, signal, timeLimit: left }: AnswerOptions,
): Promise<readonly Row[]> {
  if (signal?.aborted || !comparesTreaties(plan)) return rows;
  const points = solvedPoints(plan, rows);
  const timeLimit = Math.max(
    LEAST_SECONDS,
    Math.min(left, USUAL_SECONDS + SECONDS_FOR_EACH_POINT * points.length),
  );
  const found = await accountsOf(points, { pool, signal, timeLimit });
  if (signal?.aborted) return rows;
  const accounts = new Map(points.map((point, place) => [point, found[place]]));
  const accountOf = (point: SolvedPoint): Account => accounts.get(point) as Account;
  const marks = markRows(points, (point) => accountOf(point).profit);
  return points.flatMap((point) =>
    point.rows.map((row) => ({ ...row, trade: { ...accountOf(point), marks: marks.get(row) ?? [] } })),
  );
}
