// The premium up to a horizon, less the initial premiums of every treaty. Some of those are known only by solving.
import { netPremiumBy, refusalOf, type Answer, type Problem, type Question } from "@ruin/solver";
import { answerInTurn } from "./answer-questions";
import { isReinsured, without } from "./company";
import { SECONDS_FOR_CURVES, type Workplace } from "./curves";

export interface NetPremium {
  readonly value: number;
  readonly error: number;
}

/** Null where there is none, and undefined where it takes solving. */
export function evidentNetPremium({ model, horizon }: Problem): NetPremium | null | undefined {
  const value = netPremiumBy(model, horizon);
  if (value !== undefined) return { value, error: 0 };
  return isReinsured(model) && grossPremium({ model, horizon }) !== undefined ? undefined : null;
}

export async function findNetPremiums(
  problems: readonly Problem[],
  workplace: Workplace,
): Promise<(NetPremium | null)[]> {
  const premiums = problems.map(evidentNetPremium);
  const open = problems
    .flatMap((problem, place): { place: number; question: Question }[] =>
      premiums[place] === undefined
        ? [{ place, question: { ...problem, quantity: { kind: "reinsurance_cost" } } }]
        : [],
    )
    .filter(({ question }) => !refusalOf(question));
  const costs = await answerInTurn(
    open.map(({ question }) => question),
    { ...workplace, timeLimit: SECONDS_FOR_CURVES },
  );
  open.forEach(({ place, question }, index) => (premiums[place] = lessCost(question, costs[index])));
  return premiums.map((premium) => premium ?? null);
}

function grossPremium({ model, horizon }: Problem): number | undefined {
  return netPremiumBy(without(model, "reinsurance"), horizon);
}

function lessCost(problem: Problem, { value, error }: Answer): NetPremium | null {
  return value === null || error === null
    ? null
    : { value: (grossPremium(problem) as number) - value, error };
}
