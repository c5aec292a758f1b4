import { noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Parameter } from "../catalog/entry";
import { ruinFloor } from "../engines/ladder/dependent";
import { formatNumber } from "../numerics/format";
import type { NetProblem } from "../problem";
import { atAnyHorizon, PROGRAMME } from "../process/forms";
import { CERTAIN_RUIN, hasNetProfit } from "../process/net-profit";
import type { QuantityEntry } from "./quantity";
import { ruinAt, searchCapitals } from "./search/capitals";
import type { Search } from "./search/search";

export interface RequiredCapital {
  readonly kind: "required_capital";
  readonly target: number;
}

export const TARGET: Parameter = {
  name: "target",
  type: "number",
  range: { above: 0, below: 1 },
  doc: "The largest probability of ruin to accept, such as `0.5%`.",
};

/** For each target, the answer if no capital can reach it. */
function* refusals(problem: NetProblem, deadline: number): Steps<(target: number) => Answer | undefined> {
  if (problem.horizon < Infinity) return () => undefined;
  const method = problem.method?.kind ?? "auto";
  const certain = { ...noValue(`No capital is enough. ${CERTAIN_RUIN}`), method };
  const { value: floor, error } = ruinFloor(problem.model) ?? {};
  if (typeof floor === "number") {
    const reason =
      `No capital is enough: the dependence leaves a probability of ruin of ${formatNumber(floor, 4)} at any ` +
      "capital. A higher premium or a weaker dependence lowers this floor, and a finite horizon has none.";
    const refusal = floor === 1 ? certain : { ...noValue(reason), method };
    return (target) => (target <= floor + (error ?? 0) ? refusal : undefined);
  }
  const { covers } = problem.model;
  if (!covers && hasNetProfit(problem.model)) return () => undefined;
  // Constant claims and waits can break even and be safe.
  const cell = { capital: 0, horizon: Infinity, event: "ruin" } as const;
  const accuracy = covers ? { absolute: 1 } : {};
  const [{ value, notes }] = yield* ruinAt({ ...problem, ruinWhen: "negative" }, [cell], accuracy, deadline);
  // What covers leave of a year is known only to the method.
  if (covers) return () => (notes.includes(CERTAIN_RUIN) ? certain : undefined);
  return () => (value === 0 ? undefined : certain);
}

function capitalFrom(search: Search, { ruinWhen }: NetProblem): Answer {
  const answer = search.answer();
  const noting = (note: string): Answer => ({ ...answer, notes: [note, ...answer.notes] });
  const zeroIsRuin = ruinWhen === "nonpositive";
  if (answer.value === 0)
    return noting(
      zeroIsRuin ? "Any capital above 0 meets the target." : "The target is met without capital.",
    );
  return zeroIsRuin && answer.value !== null && search.goal.grain?.kind === "steps"
    ? noting("A surplus of 0 is ruin, so the capital must be more than this, by however little.")
    : answer;
}

export const requiredCapital: QuantityEntry<RequiredCapital> = {
  name: "required_capital",
  category: "quantity",
  doc: "The least capital at which the probability of ruin up to the horizon is at most `target`. The model's own capital plays no part.",
  example: "required_capital(target: 0.5%)",
  parameters: [TARGET],
  label: "Required capital",
  range: [0, Infinity],
  dependsOnHorizon: true,
  better: "lower",
  takes: [atAnyHorizon(PROGRAMME)],
  cells: ({ model, horizon }) => [{ capital: model.capital, horizon, event: "ruin" }],
  *steps(questions, deadline) {
    const [problem] = questions;
    const refuse = yield* refusals(problem, deadline);
    const wanted = questions
      .map(({ horizon, quantity }) => ({ horizon, target: quantity.target }))
      .filter(({ target }) => !refuse(target));
    const searches = yield* searchCapitals(problem, wanted, { noun: "capital", budget: 1 }, deadline);
    let next = 0;
    return questions.map(({ quantity }) => refuse(quantity.target) ?? capitalFrom(searches[next++], problem));
  },
};
