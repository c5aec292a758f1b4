// What each point's cover costs, and the profit that it leaves.
import { contentKey, refusalOf, type Answer, type Question } from "@ruin/solver";
import { answerInTurn, type AnswerOptions } from "../answer-questions";
import { groupBy } from "../group-by";
import type { Trade } from "../results";
import { reportedAt, type SolvedPoint } from "../solved-points";

export type Account = Omit<Trade, "marks">;

const QUANTITIES = [{ kind: "reinsurance_cost" }, { kind: "expected_profit" }] as const;

/** Amounts over all time are infinite, and those over none say nothing. The first year stands in for both. */
function spanOf({ problem: { horizon } }: SolvedPoint): number {
  return horizon > 0 && horizon < Infinity ? horizon : 1;
}

/** One for each point. Points that differ only in their capital or their method share the work. */
export async function accountsOf(points: readonly SolvedPoint[], options: AnswerOptions): Promise<Account[]> {
  const wanted = points.flatMap((point) => {
    const { model, horizon, seed } = point.problem;
    const problem = { model: { ...model, capital: 0 }, horizon: spanOf(point), seed };
    return QUANTITIES.map((quantity): { question: Question; answer?: Answer } => ({
      question: { ...problem, quantity },
      answer: problem.horizon === horizon ? reportedAt(point, quantity) : undefined,
    }));
  });
  const open = groupBy(
    wanted.filter(({ answer }) => !answer),
    ({ question }) => contentKey(question),
  ).map((same) => ({ same, question: same[0].question, refusal: refusalOf(same[0].question) }));
  const found = await answerInTurn(
    open.filter(({ refusal }) => !refusal).map(({ question }) => question),
    options,
  );
  let next = 0;
  for (const { same, refusal } of open) {
    const answer = refusal ?? found[next++];
    for (const one of same) one.answer = answer;
  }
  return points.map((point, place) => {
    const [cost, profit] = [0, 1].map((which) => bare(wanted[2 * place + which].answer as Answer));
    return { horizon: spanOf(point), cost, profit };
  });
}

/** Without what else a row holds. */
function bare({ value, error, errorKind, converged, method, notes }: Answer): Answer {
  return { value, error, errorKind, converged, method, notes };
}
