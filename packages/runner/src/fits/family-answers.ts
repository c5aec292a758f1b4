// The scenario's first question, put to the same model with each other family.
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  isCountFit,
  isProbability,
  needFunds,
  noValue,
  refusalOf,
  treatiesOf,
  withLooserAim,
  type Answer,
  type Problem,
  type Question,
  type RiskModel,
} from "@ruin/solver";
import { answerQuestions } from "../answer-questions";
import { partsOf } from "../company";
import type { Workplace } from "../curves";
import { evidentNetPremium, findNetPremiums } from "../net-premium";
import { isAboutTime, NOT_IN_TIME } from "../output/labels";
import type { Candidate } from "./ranking";
import type { FitSubject } from "./subjects";

/** Half a unit in the third digit of any amount. */
const THREE_DIGITS = 5e-4;
/** Half a unit in the third digit of a probability of at least `SMALL_PROBABILITY`. A smaller one is asked again. */
const [ROUGH_PROBABILITY, SMALL_PROBABILITY] = [5e-5, 0.01];
/** Times the error that a simulation is usually allowed. */
const SIMULATED_LOOSENESS = 2;
/** No family may take more than this share of the time left, or one that has to be simulated would leave the others none. */
const MOST_OF_TIME_LEFT = 1 / 3;
/** A search that has less hands in only its first bracket. */
const LEAST_SECONDS = 0.5;

export const NOT_FOUND: Answer = { ...noValue(NOT_IN_TIME), method: "auto" };

/** Fills in the answers and the premiums, the best supported first. A model that is refused has its errors as its notes. */
export async function answerFamilies(
  subject: FitSubject,
  candidates: readonly Candidate[],
  deadline: number,
  workplace: Workplace,
  onChange: () => void,
): Promise<void> {
  const { problem, quantities, rows } = subject.point;
  const isLoaded = Object.values(loadedOn(subject)).includes(true);
  const open = candidates.filter(({ model }) => model);
  for (const [place, candidate] of open.entries()) {
    // The checks hold this thread, which must hear a slider.
    await nextTurn();
    if (workplace.signal?.aborted) return;
    const question = { ...plainly(problem), model: candidate.model as RiskModel, quantity: quantities[0] };
    const share = Math.max(MOST_OF_TIME_LEFT, 1 / (open.length - place));
    const ask = async (asked: Question): Promise<Answer> => {
      const left = (deadline - Date.now()) / 1000;
      if (left < LEAST_SECONDS) return NOT_FOUND;
      const timeLimit = Math.max(LEAST_SECONDS, share * left);
      const [answer] = await answerQuestions([asked], { ...workplace, timeLimit });
      return isVague(answer) ? NOT_FOUND : answer;
    };
    candidate.answer ??=
      refusalOf(question) ??
      (await (rows[0].errorKind === "confidence"
        ? ask(withLooserAim(question, SIMULATED_LOOSENESS))
        : toThreeDigits(question, ask)));
    if (isLoaded) {
      const priced = { ...question, horizon: premiumHorizon(subject), relativeAccuracy: THREE_DIGITS };
      candidate.premium =
        Date.now() < deadline
          ? (await findNetPremiums([priced], workplace))[0]
          : (evidentNetPremium(priced) ?? null);
    }
    onChange();
  }
}

/** Cut short so early that it would only mislead a comparison. */
function isVague({ converged, value, error, notes }: Answer): boolean {
  if (value === null) return notes.some(isAboutTime);
  return !converged && (error === null || error > Math.abs(value) / 3);
}

/** By whichever method is fastest: the scenario's own may take only its own family. */
function plainly(problem: Problem): Problem {
  return { ...problem, method: undefined, accuracy: undefined, relativeAccuracy: undefined };
}

async function toThreeDigits(
  question: Question,
  ask: (question: Question) => Promise<Answer>,
): Promise<Answer> {
  if (!isProbability(question.quantity.kind)) return ask({ ...question, relativeAccuracy: THREE_DIGITS });
  const rough = await ask({ ...question, accuracy: ROUGH_PROBABILITY });
  const { value, error, converged } = rough;
  if (!converged || value === null || error === null) return rough;
  if (value >= SMALL_PROBABILITY || error <= THREE_DIGITS * value) return rough;
  const sharp = await ask(question);
  return (sharp.error ?? Infinity) < error ? sharp : rough;
}

/** What a `loading` prices by the fitted family, where that bears on the answer. */
export function loadedOn({ point, fit, line }: FitSubject): { premium: boolean; cover: boolean } {
  const [quantity] = point.quantities;
  // The families of counts share their mean, and `required_loading` sets the model's premium aside.
  const isPriced =
    !isCountFit(fit) &&
    quantity.kind !== "required_loading" &&
    (needFunds([quantity]) || quantity.kind === "expected_profit");
  const holders = isPriced ? partsOf(point.problem.model).filter((part) => partsOf(part).includes(line)) : [];
  return {
    premium: holders.find(({ premium }) => premium)?.premium?.kind === "loading",
    cover: holders.flatMap(treatiesOf).some(({ loading }) => loading !== undefined),
  };
}

/** The time up to which the premiums are compared. */
export function premiumHorizon({ point: { problem } }: FitSubject): number {
  return problem.horizon > 0 && problem.horizon < Infinity ? problem.horizon : 1;
}
