// What each point's cover costs, and the profit that it leaves.
import { setImmediate as nextTurn } from "node:timers/promises";
import { contentKey, DEFAULT_AMOUNT_RELATIVE, refusalOf, type Answer, type Question } from "@ruin/solver";
import { answerInTurn, type AnswerOptions } from "../answer-questions";
import { groupBy } from "../group-by";
import type { Trade } from "../results";
import { reportedAt, type SolvedPoint } from "../solved-points";

export type Account = Omit<Trade, "marks">;

const QUANTITIES = [{ kind: "reinsurance_cost" }, { kind: "expected_profit" }] as const;
/** Checking holds this thread, which must hear a cancellation. */
const CHECKS_AT_ONCE = 50;
/** Under yearly terms this takes a small part of the default's time, and mostly gives four digits all the same. */
const ROUGH_ACCURACY = 0.01;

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
  const found = await roughThenSharp(
    open.map(([{ question }]) => question),
    options,
  );
  open.forEach((same, place) => same.forEach((one) => (one.answer = found[place])));
  return points.map((point, place) => {
    const [cost, profit] = [0, 1].map((which) => bare(wanted[2 * place + which].answer as Answer));
    return { horizon: spanOf(point), cost, profit };
  });
}

/** Every point gets a rough figure before any gets its last digits, since a missing profit hides a loss. */
async function roughThenSharp(questions: readonly Question[], options: AnswerOptions): Promise<Answer[]> {
  const deadline = Date.now() + 1000 * options.timeLimit;
  const rough = await answerInTurn(
    questions.map((question) => ({ ...question, relativeAccuracy: ROUGH_ACCURACY })),
    options,
  );
  // A simulation has no finer default.
  const blunt = [...rough.keys()].filter((place) => {
    const { value, error, errorKind } = rough[place];
    return errorKind !== "confidence" && (error ?? 0) > DEFAULT_AMOUNT_RELATIVE * Math.abs(value ?? 0);
  });
  const timeLimit = (deadline - Date.now()) / 1000;
  const sharp =
    timeLimit > 0
      ? await answerInTurn(
          blunt.map((place) => questions[place]),
          { ...options, timeLimit },
        )
      : [];
  const found = [...rough];
  blunt.forEach((place, index) => {
    const isSharper = (sharp[index]?.error ?? Infinity) <= (rough[place].error ?? Infinity);
    found[place] = isSharper ? sharp[index] : { ...rough[place], converged: false };
  });
  return found;
}

/** Without what else a row holds. */
function bare({ value, error, errorKind, converged, method, notes }: Answer): Answer {
  return { value, error, errorKind, converged, method, notes };
}
