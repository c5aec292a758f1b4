import type { Steps } from "../answers/steps";
import type { Finding, Parameter } from "../catalog/entry";
import { argumentError } from "../catalog/findings";
import { NO_PREMIUM } from "../model/premium";
import type { NetProblem } from "../problem";
import { atAnyHorizon, COMPANY } from "../process/forms";
import type { Asking, QuantityEntry } from "./quantity";
import { searchCapitals } from "./search/capitals";
import type { Goal, Search } from "./search/search";

/** A quantity of the total of the claims up to the horizon. */
export interface AtLevel {
  readonly kind: string;
  readonly level: number;
}

/** Without premium, ruin at a capital is a total of claims above it. */
export function withoutPremium(problem: NetProblem): NetProblem {
  return {
    ...problem,
    model: { ...problem.model, premium: NO_PREMIUM, ruinCheck: undefined },
    ruinWhen: "negative",
  };
}

/** 1 - level as it was meant: 1 - 0.995 is not 0.005 in binary. */
function chanceAbove(level: number): number {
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

const LEVEL: Parameter = {
  name: "level",
  type: "number",
  range: { above: 0, below: 1 },
  doc: "The probability that the total claims are at most the value at risk, such as `99.5%`.",
};

function checkHorizon({ horizon }: NetProblem, { kind }: AtLevel): Finding[] {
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
  takes: [atAnyHorizon(COMPANY)],
  findings: checkHorizon,
  recast: withoutPremium,
  cells: ({ model, horizon }) =>
    horizon < Infinity ? [{ capital: model.capital || 1, horizon, event: "ruin" }] : [],
} satisfies Partial<QuantityEntry<AtLevel>>;
