import type { ScenarioPlan } from "@ruin/language";
import type { Answer } from "@ruin/solver";
import type { Workplace } from "./curves";
import type { Row } from "./results";
import { answerInTime } from "./totals";

/** By a row's place, for those that are approximations. Null while it is still to come. */
export type TrueValues = ReadonlyMap<number, Answer | null>;

export function openTrueValues(rows: readonly Row[]): TrueValues {
  return new Map(
    rows.flatMap(({ method, value }, place) =>
      method === "approximation" && value !== null ? [[place, null]] : [],
    ),
  );
}

/** The same questions, put to `auto`. */
export async function findTrueValues(
  plan: ScenarioPlan,
  open: TrueValues,
  workplace: Workplace,
): Promise<TrueValues> {
  const questions = plan.points.flatMap(({ problem, quantities }) =>
    quantities.map((quantity) => ({ ...problem, method: undefined, quantity })),
  );
  const places = [...open.keys()];
  const answers = await answerInTime(
    places.map((place) => questions[place]),
    workplace,
  );
  return new Map(places.map((place, index) => [place, answers[index]]));
}
