// A cover with a `loading` has no price until its recoveries are known, and they have an error. So a question that needs
// the price is answered at both ends of that error.
import { allowedError, allowedHalfWidth, DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import { noValue, weakestKind, type Answer, type ErrorKind } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { checkCover } from "../../checks/cover";
import type { Recoveries } from "../../engines/paths/recoveries";
import { canCompute, hasFixedEffort } from "../../methods";
import type { RiskModel } from "../../model/risk-model";
import { afterShare } from "../../numerics/deadline";
import type { Problem } from "../../problem";
import { netOf, toRuinProblem } from "../../process/compile";
import { accountsOf, isUnpriced, withCosts } from "../../process/reinsurance/accounts";
import { hasAlikeYears } from "../../process/reinsurance/yearly-total";
import type { QuantityTraits } from "../quantity";
import { allowedShare } from "../search/aim";
import { expectRecoveries, type RecoveriesGoal } from "./recoveries";

/** A computed price gets this share of the answer's accuracy up to the usual one, and the second of a looser one. */
const [COMPUTED_SHARE, LOOSE_SHARE, USUAL_ACCURACY] = [0.2, 0.002, 1e-6];
/** A simulated one is good to this share of the accuracy, in standard deviations of the recovery. */
const SIMULATED_SHARE = 0.2;
/** What that leaves to the paths of the answer. */
const PATHS_SHARE = 0.85;
/** The share of the time that the prices may take. */
const TIME_SHARE = 1 / 3;
/** A relative error under this is rounding, which every answer allows for. */
const ROUNDING = 1e-13;
/** One under this would take far more paths to see than any run has. */
const UNSEEN_BY_PATHS = 1e-6;

const SIMULATED = "The price of the yearly covers is simulated, and its error is in this one.";
const IMPRECISE = "The price of the yearly covers could not be found accurately enough.";

/** With the expected reinstatement premiums, it is (1 + loading) times the expected recoveries (Sundt, 1991). */
export function initialPremium(loading: number, { recovered, reinstated }: Recoveries<Answer>): Answer {
  const unknown = [recovered, reinstated].find(({ value, error }) => value === null || error === null);
  if (unknown) return { ...unknown, value: null, converged: false };
  const [low, high] = [-1, 1].map((side) => {
    const [paid, premiums] = [endOf(recovered, side), endOf(reinstated, -side)];
    return ((1 + loading) * paid) / (1 + premiums);
  });
  const value = ((1 + loading) * endOf(recovered, 0)) / (1 + endOf(reinstated, 0));
  const errorKind = weakestKind([recovered.errorKind, reinstated.errorKind]);
  return { ...recovered, value, error: Math.max(high - value, value - low), errorKind };
}

function endOf({ value, error }: Answer, side: number): number {
  return Math.max(0, (value as number) + side * (error as number));
}

export interface Prices {
  /** The model with each price at the low end of its error (-1), at its value (0), or at the high end (1). */
  at(side: number): RiskModel;
  readonly errorKind: ErrorKind;
  /** The largest relative error. */
  readonly share: number;
}

/** The prices of a model's covers up to the horizon, or why there are none. */
export function* pricesOf(problem: Problem, deadline: number): Steps<Prices | string> {
  const { model, horizon, accuracy, relativeAccuracy, seed } = problem;
  const asked = Math.min(accuracy ?? relativeAccuracy ?? USUAL_ACCURACY, relativeAccuracy ?? 1);
  const accounts = accountsOf(model);
  const years = hasAlikeYears(accounts) || horizon === Infinity ? 1 : Math.max(1, Math.ceil(horizon));
  const spells = Array.from({ length: years }, (_, year) => ({ year, share: 1 }));
  const share = SIMULATED_SHARE * allowedShare({ relativeAccuracy }, "confidence");
  const goal: RecoveriesGoal = {
    share: Math.max(COMPUTED_SHARE * Math.min(asked, USUAL_ACCURACY), LOOSE_SHARE * asked),
    allowedIfSimulated: (mean, deviation) => share * Math.max(deviation, mean / 10),
    seed,
    deadline,
  };
  const found = yield* expectRecoveries(accounts, spells, goal, accounts.followed.filter(isUnpriced));
  const premiums = accounts.placements.map((placement) =>
    isUnpriced(placement)
      ? found.get(placement)?.map((year) => initialPremium(placement.treaty.loading as number, year))
      : undefined,
  );
  const all = premiums.flatMap((byYear) => byYear ?? []);
  const unknown = all.find(({ value }) => value === null);
  if (unknown)
    return `The price that a cover's \`loading\` gives was not found. ${unknown.notes[0]} A quoted \`cost\` needs no finding.`;
  const at = (side: number): RiskModel =>
    withCosts(
      model,
      premiums.map((byYear) => byYear?.map((premium) => endOf(premium, side))),
    );
  const [fault] = checkCover(at(1), horizon);
  if (fault) return fault.message;
  const shares = all.map(({ value, error }) => (error as number) / (value as number) || 0);
  return { at, errorKind: weakestKind(all.map(({ errorKind }) => errorKind)), share: Math.max(...shares) };
}

export function needsPrices(model: RiskModel): boolean {
  return (!!model.reinsurance || !!model.lines) && accountsOf(model).followed.some(isUnpriced);
}

/** Answers questions of one batch about a model that `needsPrices`, by a `solve` for one that does not. */
export function* atTruePrices<Question extends Problem>(
  questions: readonly Question[],
  model: RiskModel,
  traits: QuantityTraits,
  deadline: number,
  solve: (questions: readonly Question[], priced: RiskModel, deadline: number) => Steps<Answer[]>,
): Steps<Answer[]> {
  const [first] = questions;
  const horizon = questions.reduce((longest, question) => Math.max(longest, question.horizon), 0);
  const prices = yield* pricesOf({ ...first, model, horizon }, afterShare(TIME_SHARE, deadline));
  if (typeof prices === "string")
    return questions.map(() => ({ ...noValue(prices), method: first.method?.kind ?? "auto" }));
  const isSampled = (): boolean =>
    !canCompute(toRuinProblem({ ...first, horizon, model: netOf(prices.at(0), first) }), first.method);
  if (prices.share <= ROUNDING || (prices.share <= UNSEEN_BY_PATHS && isSampled()))
    return yield* solve(questions, prices.at(0), deadline);

  const isSimulated = prices.errorKind === "confidence";
  const asked = isSimulated ? questions.map(withRoomForPrices) : questions;
  const cheap = yield* solve(asked, prices.at(-1), afterShare(1 / 2, deadline));
  const dear = yield* solve(asked, prices.at(1), deadline);
  return questions.map((question, place) => {
    const answer = between(cheap[place], dear[place], prices.errorKind);
    const notes = isSimulated ? [...answer.notes, SIMULATED] : answer.notes;
    if (!answer.converged || isAccurate(question, traits, answer, dear[place])) return { ...answer, notes };
    return { ...answer, converged: false, notes: [IMPRECISE, ...notes] };
  });
}

function withRoomForPrices<Question extends Problem>(question: Question): Question {
  const { accuracy, relativeAccuracy = accuracy ? undefined : DEFAULT_SIMULATED_RELATIVE } = question;
  return {
    ...question,
    accuracy: accuracy && PATHS_SHARE * accuracy,
    relativeAccuracy: relativeAccuracy && PATHS_SHARE * relativeAccuracy,
  };
}

function between(cheap: Answer, dear: Answer, ofPrices: ErrorKind): Answer {
  const weaker = !cheap.converged && (dear.converged || cheap.value === null) ? cheap : dear;
  if (cheap.value === null || dear.value === null || cheap.error === null || dear.error === null)
    return [cheap, dear].find(({ value }) => value === null) ?? (cheap.error === null ? cheap : dear);
  const [spread, own] = [Math.abs(dear.value - cheap.value) / 2, Math.max(cheap.error, dear.error)];
  const kinds = [cheap.errorKind, dear.errorKind, ...(spread > 0 ? [ofPrices] : [])];
  // The paths of the prices are independent of those of the answer.
  const error = kinds.every((kind) => kind === "confidence") ? Math.hypot(spread, own) : spread + own;
  return { ...weaker, value: (cheap.value + dear.value) / 2, error, errorKind: weakestKind(kinds) };
}

/** `alone` is the answer at one price, which met the accuracy. */
function isAccurate(problem: Problem, { range }: QuantityTraits, answer: Answer, alone: Answer): boolean {
  const { value, error, errorKind } = answer;
  if (value === null || error === null || error <= (alone.error as number) || hasFixedEffort(problem.method))
    return true;
  if (range[1] !== 1) return error <= allowedShare(problem, errorKind) * Math.abs(value);
  const accuracy = { absolute: problem.accuracy, relative: problem.relativeAccuracy };
  return error <= (errorKind === "confidence" ? allowedHalfWidth : allowedError)(accuracy, value);
}
