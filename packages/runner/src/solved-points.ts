import type { PlannedPoint, ScenarioPlan } from "@ruin/language";
import {
  checkProblem,
  hasPremium,
  needFunds,
  traitsOf,
  type Answer,
  type Quantity,
  type Question,
} from "@ruin/solver";
import { groupBy } from "./group-by";
import { describePoint } from "./output/labels";
import type { Row } from "./results";

const MOST_MODELS = 2;

/** A point of the scenario, with the rows found for it. */
export interface SolvedPoint extends PlannedPoint {
  readonly rows: readonly Row[];
}

export function solvedPoints(plan: ScenarioPlan, rows: readonly Row[]): SolvedPoint[] {
  let next = 0;
  return plan.points.map((point) => ({ ...point, rows: point.quantities.map(() => rows[next++]) }));
}

/** The scenario's own answer, so that no quantity is shown with two values. */
export function reportedAt(point: SolvedPoint, quantity: Quantity): Answer | undefined {
  const isSame = (other: Quantity): boolean =>
    Object.entries(quantity).every(([key, value]) => other[key as keyof Quantity] === value);
  // A method that is asked for by name may round the claims, or be an approximation.
  const isAutomatic = (point.problem.method?.kind ?? "auto") === "auto";
  return point.rows.find(
    ({ converged }, place) => isAutomatic && converged && isSame(point.quantities[place]),
  );
}

/** A quantity that ignores the horizon needs no method, and so says nothing of whether ruin can be drawn. */
export function concernsRuinCurve({ value, quantity }: Row): boolean {
  return value !== null && traitsOf(quantity)?.dependsOnHorizon !== false;
}

export function isDrawable({ rows, problem: { model, horizon } }: SolvedPoint): boolean {
  return rows.some(concernsRuinCurve) && horizon > 0 && model.capital !== undefined && hasPremium(model);
}

/** The funds of a point that only asks about the total have not been checked: its cover may cost more than its premium. */
export function hasSoundFunds(point: PlannedPoint): boolean {
  return (
    needFunds(point.quantities) ||
    checkProblem(ruinQuestion(point)).every(({ severity }) => severity !== "error")
  );
}

/** The first point of each of the first models, for what shows one point at a time. */
export function firstOfModels(points: readonly SolvedPoint[]): SolvedPoint[] {
  return groupBy(points, ({ model }) => model)
    .slice(0, MOST_MODELS)
    .map(([point]) => point);
}

/** The end of the title of what shows one point, as in `: Motor, theta = 2`. Empty where there is no other. */
export function whichPoint({ model, point }: SolvedPoint, all: readonly SolvedPoint[]): string {
  const values = Object.entries(point).filter(([name]) => name !== "method");
  return all.length > 1 ? `: ${describePoint({ model, point: Object.fromEntries(values) })}` : "";
}

/** By whichever method is fastest: the scenario's own may be slow on purpose. */
export function ruinQuestion({
  problem: { model, horizon, ruinWhen, ruinCheck, seed },
}: PlannedPoint): Question {
  return { model, horizon, ruinWhen, ruinCheck, seed, quantity: { kind: "ruin" } };
}
