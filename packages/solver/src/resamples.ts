// A question about a resample of the data. Its risk is the resample's, but the insurer has set its premiums and bought
// its treaties on the real data: prices that followed each resample would hide most of what the data leave open.
import { noValue, type Answer } from "./answers/answer";
import type { Steps, Task } from "./answers/steps";
import type { Finding } from "./catalog/entry";
import type { RiskModel } from "./model/risk-model";
import type { Problem } from "./problem";
import { withFitsAtLimits, withFitsResolved } from "./process/from-data";
import { accountsOf, initialPremiumsOf, withCosts } from "./process/reinsurance/accounts";
import { findQuantity, type Quantity, type Question } from "./quantities";
import { needsPrices, pricesOf } from "./quantities/covers/prices";
import { checkWithValidSettings, isError } from "./validation";
import { checkSettings } from "./validation/settings";

export const RESAMPLE = "resample";

export interface Resampled {
  readonly question: Question;
  /** From `withRealPrices`. */
  readonly real: RiskModel;
}

export interface Outcome extends Answer {
  /** Without a value: the way in which it lies past every value, where the risk is too great for it to have one. */
  readonly beyond?: "above" | "below";
}

interface Input {
  readonly resampled: readonly Resampled[];
  readonly deadline: number;
}

/** The model of a valid problem with every price that the quantities need, or why there is none. */
export function* withRealPrices(
  problem: Problem,
  quantities: readonly Quantity[],
  deadline: number,
): Steps<RiskModel | string> {
  const model = withFitsResolved(problem.model);
  const isWanted = quantities.some(({ kind }) => !findQuantity(kind).isOfTotal) && needsPrices(model);
  const prices = isWanted ? yield* pricesOf({ ...problem, model }, deadline) : undefined;
  if (typeof prices === "string") return prices;
  const priced = prices?.at(0) ?? model;
  // A treaty that the real claims cannot reach is free, even if those of a resample can.
  const costs = accountsOf(priced).placements.map(({ role, treaty }) =>
    role === "idle" && !initialPremiumsOf(treaty) ? [0] : undefined,
  );
  return costs.some(Boolean) ? withCosts(priced, costs) : priced;
}

/** For two models with the same lines. */
function atPricesOf<Model extends RiskModel>(model: Model, real: RiskModel): Model {
  const { premium, reinsurance, arrivals, claims, lines } = real;
  const held = { ...model, premium, reinsurance };
  return lines
    ? { ...held, lines: model.lines?.map((line, place) => atPricesOf(line, lines[place])) }
    : { ...held, pricedOn: { arrivals, claims } };
}

function haveSameLines({ lines: one = [] }: RiskModel, { lines: other = [] }: RiskModel): boolean {
  return (
    one.length === other.length &&
    one.every((line, place) => line.name === other[place].name && haveSameLines(line, other[place]))
  );
}

/** One task checks, fits and solves, since each takes only milliseconds. It gives an `Outcome` for each question. */
export function resampleTask(resampled: readonly Resampled[], deadline: number): Task {
  return { method: RESAMPLE, input: { resampled, deadline } satisfies Input };
}

type Solve = (questions: readonly Question[], seconds: number) => Answer[];

export function outcomesOf(input: unknown, solve: Solve): Outcome[] {
  const { resampled, deadline } = input as Input;
  const checked = resampled.map(check);
  const open = checked.flatMap(({ question, findings }) => (findings.some(isError) ? [] : [question]));
  const answers = solve(open, Math.max(0, deadline - Date.now()) / 1000);
  return checked.map(({ question, findings }) => {
    const refusal = findings.find(isError);
    const answer = refusal
      ? { ...noValue(refusal.message), method: "auto" }
      : answers[open.indexOf(question)];
    return answer.value === null ? { ...answer, beyond: sideOf(question, findings) } : answer;
  });
}

function check({ question: given, real }: Resampled): { question: Question; findings: Finding[] } {
  const first = checkSettings(given, [given.quantity]);
  const lacksFit = first.length > 0 && first.every(({ unanswerable }) => unanswerable);
  const question = lacksFit ? { ...given, model: withFitsAtLimits(given.model) } : given;
  const findings = lacksFit ? checkSettings(question, [question.quantity]) : first;
  if (findings.some(isError)) return { question, findings };
  if (!haveSameLines(question.model, real)) {
    const message = "The company has other lines than with the real data.";
    return { question, findings: [{ code: "argument", severity: "error", message, path: [] }] };
  }
  const held = { ...question, model: atPricesOf(withFitsResolved(question.model), real) };
  return { question: held, findings: checkWithValidSettings(held, [held.quantity]) };
}

function sideOf({ quantity, horizon }: Question, findings: readonly Finding[]): Outcome["beyond"] {
  const { better, isOfTotal, isOfAccounts, dependsOnHorizon } = findQuantity(quantity.kind);
  const isLasting = horizon === Infinity || !dependsOnHorizon;
  const isTooRisky = findings.some(
    ({ code }) => code === "infinite-mean" || (code === "net-profit" && isLasting),
  );
  // The time of ruin, for one, may go either way.
  if (!isTooRisky || !(better || isOfTotal || isOfAccounts)) return undefined;
  return better === "higher" ? "below" : "above";
}
