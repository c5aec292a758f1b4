import type { Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Finding, Parameter, Spec } from "../catalog/entry";
import { argumentError } from "../catalog/findings";
import { checkInfiniteMean } from "../checks/infinite-mean";
import { hasFixedEffort } from "../methods";
import { NO_PREMIUM } from "../model/premium";
import type { RiskModel } from "../model/risk-model";
import { contentKey } from "../numerics/fixed-list";
import type { NetProblem } from "../problem";
import { claimsCanCome } from "../process/claim-stream";
import { exposedLinesOf, withoutReinstatementPremiums } from "../process/covers";
import { atAnyHorizon, PROGRAMME } from "../process/forms";
import { accountsOf } from "../process/reinsurance/accounts";
import { coversIn } from "../process/rewrites/cede";
import { sideBySide } from "../process/rewrites/join-lines";
import type { Asking, QuantityEntry } from "./quantity";
import { allowedShare, type Aim } from "./search/aim";
import { searchCapitals } from "./search/capitals";
import type { Goal, Search } from "./search/search";

/** A quantity of the total of the claims up to the horizon. */
export interface AtLevel {
  readonly kind: string;
  readonly level: number;
}

/** Without premium, ruin at a capital is a total of claims above it. */
export function withoutPremium(problem: NetProblem): NetProblem {
  const covers = withoutReinstatementPremiums(problem.model.covers);
  return {
    ...problem,
    model: { ...problem.model, premium: NO_PREMIUM, ruinCheck: undefined, ...(covers && { covers }) },
    ruinWhen: "negative",
  };
}

/** The problem with no lines pooled, so that each keeps its own total. */
export function lineByLine(problem: NetProblem, gross: RiskModel): NetProblem {
  const accounts = accountsOf(gross);
  const model = {
    ...problem.model,
    dependence: undefined,
    ...sideBySide(accounts.retained),
    ...coversIn(accounts, false),
    capital: 0,
  };
  return withoutPremium({ ...problem, model });
}

/** Whether claims without a mean can come by the horizon, in any line, and no cover takes their tail. */
export function hasInfiniteMean({ model, horizon }: Pick<NetProblem, "model" | "horizon">): boolean {
  return exposedLinesOf(model).some(
    ({ arrivals, claims }) =>
      horizon > 0 &&
      claimsCanCome({ arrivals, claims }, horizon) &&
      checkInfiniteMean({ arrivals, claims, premium: NO_PREMIUM }, horizon).some(
        ({ path }) => path[1] === "claims",
      ),
  );
}

/** 1 - level as it was meant: 1 - 0.995 is not 0.005 in binary. */
export function chanceAbove(level: number): number {
  const rounded = Number((1 - level).toFixed(15));
  return rounded > 0 && rounded < 1 ? rounded : 1 - level;
}

/** The finished search for each question's value at risk. */
export function searchQuantiles(
  questions: readonly Asking<AtLevel>[],
  purpose: Pick<Goal, "budget" | "isForMinimum">,
  deadline: number,
): Steps<Search[]> {
  const wanted = questions.map(({ horizon, quantity }) => ({ horizon, target: chanceAbove(quantity.level) }));
  return searchCapitals(withoutPremium(questions[0]), wanted, { noun: "amount", ...purpose }, deadline);
}

export const LEVEL: Parameter = {
  name: "level",
  type: "number",
  range: { above: 0, below: 1 },
  doc: "The probability that the total claims are at most the value at risk, such as `99.5%`.",
};

export function checkHorizon({ horizon }: NetProblem, { kind }: Spec): Finding[] {
  if (horizon < Infinity) return [];
  const message = `\`${kind}\` is of the total claims up to the horizon, which must be finite, not infinity.`;
  return [argumentError([], message)];
}

export const OF_TOTAL_CLAIMS = {
  category: "quantity",
  parameters: [LEVEL],
  range: [0, Infinity],
  dependsOnHorizon: true,
  isOfTotal: true,
  takes: [atAnyHorizon(PROGRAMME)],
  findings: checkHorizon,
  recast: withoutPremium,
  cells: ({ model, horizon }) =>
    horizon < Infinity ? [{ capital: model.capital || 1, horizon, event: "ruin" }] : [],
} satisfies Partial<QuantityEntry>;

/** For questions that share no work. Those that differ only in their capital are answered once. */
export function* answerEach<S extends Spec>(
  questions: readonly Asking<S>[],
  answer: (problem: NetProblem, spec: S) => Steps<Answer>,
): Steps<Answer[]> {
  const keys = questions.map(({ horizon, quantity }) => contentKey([horizon, quantity]));
  const found = new Map<string, Answer>();
  for (const [index, question] of questions.entries())
    if (!found.has(keys[index]))
      found.set(keys[index], yield* answer(withoutPremium(question), question.quantity));
  return keys.map((key) => found.get(key) as Answer);
}

/** Holds an amount to the relative accuracy. `stop` says why it was refined no further, if the time ran out. */
export function judged(problem: Aim, answer: Answer, stop?: string): Answer {
  const { value, error, errorKind, notes } = answer;
  if (value === null || error === null) return answer;
  const converged =
    error <= allowedShare(problem, errorKind) * value || (hasFixedEffort(problem.method) && !stop);
  if (converged) return { ...answer, converged };
  return {
    ...answer,
    converged,
    notes: [...new Set([stop ?? "It could not be found any more accurately.", ...notes])],
  };
}
