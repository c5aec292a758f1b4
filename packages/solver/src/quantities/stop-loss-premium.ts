import { exactEstimate, noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import { nonNegative } from "../catalog/parameters";
import { OUT_OF_TIME } from "../numerics/deadline";
import type { NetProblem } from "../problem";
import { typicalLaws } from "../process/claim-stream";
import type { QuantityEntry } from "./quantity";
import { allowedShare } from "./search/aim";
import { ruinAt } from "./search/capitals";
import { grainOf } from "./search/scale";
import { excessOver } from "./tail-value-at-risk/excess";
import { singleExcess } from "./tail-value-at-risk/integrated-excess";
import { answerEach, hasInfiniteMean, judged, OF_TOTAL_CLAIMS } from "./total-claims";

export interface StopLossPremium {
  readonly kind: "stop_loss_premium";
  readonly retention: number;
}

/** The chance above the retention only chooses the method, and sizes the error that is allowed. */
const ROUGHLY = { relative: 0.1 };
/** Beside a known amount, a tiny chance needs no digits. */
const FAR_OUT = { absolute: 1e-4 };
/** The first try rests on a guess of the premium, and the second on the first's value. */
const MOST_TRIES = 2;
/** Of the allowed error. A method may need some before it knows anything of the premium. */
const GUESSED_SHARE = 0.1;

const UNSEEN = "Too few simulated totals were above the retention for a true error.";
const INFINITE = "The stop-loss premium is infinite, because the claims have no finite mean.";

/** E max(total - retention, 0), for a problem without premium. The accuracy is relative to that and `known` together. */
export function* stopLossOf(
  problem: NetProblem,
  retention: number,
  deadline: number,
  known: number = 0,
): Steps<Answer> {
  const { model, horizon } = problem;
  const cell = { capital: retention, horizon, event: "ruin" } as const;
  const [reading] = yield* ruinAt(
    problem,
    [cell],
    known > 0 ? FAR_OUT : ROUGHLY,
    (Date.now() + deadline) / 2,
  );
  const { value: chance, error: doubt } = reading;
  if (chance === null) return reading;
  if (chance === 0 && doubt === 0) return { ...exactEstimate(0), method: reading.method };
  if (reading.errorKind === "confidence" && chance <= (doubt ?? 0))
    return { ...noValue(UNSEEN), method: reading.method };

  const grain = grainOf(problem, retention);
  const claim = Math.max(...typicalLaws(model, horizon).map((law) => law.upperQuantile(law.survival(0) / 2)));
  let guess = Math.max(chance * claim, singleExcess(problem, retention));

  for (let tries = 1; ; tries++) {
    const share = 0.9 * allowedShare(problem, reading.errorKind);
    const least = guess / 2;
    const allowed = (excess: number): number =>
      share * (known + GUESSED_SHARE * least + (1 - GUESSED_SHARE) * excess);
    const goal = { problem, threshold: retention, grain, deadline, allowed };
    const { excess, isLate, hasOwnNotes } = yield* excessOver(goal, chance, reading);
    const method = excess.method || reading.method;
    if (excess.errorKind === "confidence" && excess.value === 0) return { ...noValue(UNSEEN), method };
    const answer = judged(problem, { ...excess, method }, isLate ? OUT_OF_TIME : undefined);
    const notes = reading.converged && method === reading.method ? reading.notes : [];
    if (answer.converged) return hasOwnNotes ? answer : { ...answer, notes };
    if (isLate || tries === MOST_TRIES || !excess.value || known + excess.value >= least) return answer;
    guess = excess.value;
  }
}

export const stopLossPremium: QuantityEntry<StopLossPremium> = {
  ...OF_TOTAL_CLAIMS,
  name: "stop_loss_premium",
  doc:
    "The mean of what the total retained claims up to the horizon have above `retention`: the price of a stop-loss cover, " +
    "without a loading. It is infinite if the claims have no mean.",
  example: "stop_loss_premium(retention: 30)",
  parameters: [nonNegative("retention", "The total above which the cover pays.")],
  label: "Stop-loss premium",
  cells: ({ horizon }, { retention }) =>
    horizon < Infinity ? [{ capital: retention, horizon, event: "ruin" }] : [],
  steps: (questions, deadline) =>
    answerEach(questions, function* (problem, { retention }) {
      if (hasInfiniteMean(problem)) return { ...noValue(INFINITE), method: problem.method?.kind ?? "auto" };
      return yield* stopLossOf(problem, retention, deadline);
    }),
};
