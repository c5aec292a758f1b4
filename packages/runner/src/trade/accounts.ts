// What each point's cover costs, and the profit that it leaves.
import { setImmediate as nextTurn } from "node:timers/promises";
import { contentKey, refusalOf, type Answer, type Question } from "@ruin/solver";
import { answerInTurn, type AnswerOptions } from "../answer-questions";
import { groupBy } from "../group-by";
import type { Trade } from "../results";
import { reportedAt, type SolvedPoint } from "../solved-points";

export type Account = Omit<Trade, "marks">;

const QUANTITIES = [{ kind: "reinsurance_cost" }, { kind: "expected_profit" }] as const;
/** Checking holds this thread, which must hear a cancellation. */
const CHECKS_AT_ONCE = 50;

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
  const unknown = wanted.filter(({ answer }) => !answer);
  const open: (typeof wanted)[] = [];
  for (const [place, same] of groupBy(unknown, ({ question }) => contentKey(question)).entries()) {
    if (place % CHECKS_AT_ONCE === CHECKS_AT_ONCE - 1) await nextTurn();
    const refusal = options.signal?.aborted ? undefined : refusalOf(same[0].question);
    if (refusal) for (const one of same) one.answer = refusal;
    else open.push(same);
  }
  const found = await answerInTurn(
    open.map(([{ question }]) => question),
    options,
  );
  open.forEach((same, place) => same.forEach((one) => (one.answer = found[place])));
  return points.map((point, place) => {
    const [cost, profit] = [0, 1].map((which) => bare(wanted[2 * place + which].answer as Answer));
    return { horizon: spanOf(point), cost, profit };
  });
}

/** Without what else a row holds. */
function bare({ value, error, errorKind, converged, method, notes }: Answer): Answer {
  return { value, error, errorKind, converged, method, notes };
}
