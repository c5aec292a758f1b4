import type { PlannedPoint, ScenarioPlan } from "@ruin/language";
import { batchKey, traitsOf } from "@ruin/solver";
import { isReinsured, partsOf, without } from "./company";
import { groupBy } from "./group-by";
import type { Ranking, Row } from "./results";

/** What a treaty covers, without its price: of two prices, the lower is no discovery. */
function termsOf({ problem }: PlannedPoint): string {
  return JSON.stringify(
    partsOf(problem.model).map(({ reinsurance }) => ({ ...reinsurance, loading: undefined })),
  );
}

function placeWithout({ model, point }: PlannedPoint, names: readonly string[]): string {
  return JSON.stringify([model, Object.entries(point).filter(([name]) => !names.includes(name))]);
}

function riskOf({ problem }: PlannedPoint): string {
  const model = without(problem.model, "reinsurance");
  return `${model.capital} ${problem.horizon} ${batchKey({ ...problem, model, quantity: { kind: "ruin" } })}`;
}

function offersChoice(points: readonly PlannedPoint[]): boolean {
  return new Set(points.map(termsOf)).size > 1;
}

/** The sets of points that differ only in their treaty. */
function choicesOf({ points, sweeps }: ScenarioPlan): PlannedPoint[][] {
  if (!points.some(({ problem }) => isReinsured(problem.model))) return [];
  const along = (names: readonly string[]): PlannedPoint[][] =>
    groupBy(points, (point) => placeWithout(point, names)).filter(offersChoice);
  const isOneRisk = (choice: PlannedPoint[]): boolean => new Set(choice.map(riskOf)).size === 1;
  return along(sweeps.filter((name) => along([name]).some(isOneRisk))).filter(isOneRisk);
}

/** The rows, by their place among all of a scenario's, that are best along a sweep over the reinsurance. */
export function rankTreaties(plan: ScenarioPlan, rows: readonly Row[]): Ranking {
  const firstRows = new Map<PlannedPoint, number>();
  let count = 0;
  for (const point of plan.points) {
    firstRows.set(point, count);
    count += point.quantities.length;
  }
  const ranking: Record<number, Ranking[number]> = {};
  if (rows.length < count) return ranking;
  for (const choice of choicesOf(plan)) {
    const places = choice.flatMap((point) => point.quantities.map((_, i) => (firstRows.get(point) ?? 0) + i));
    const byQuantity = groupBy(places, (place) =>
      JSON.stringify([rows[place].quantity, rows[place].arguments]),
    );
    for (const rivals of byQuantity) {
      const leaders = leadersAmong(rivals, rows);
      for (const place of leaders) ranking[place] = leaders.length === 1 ? "best" : "undecided";
    }
  }
  return ranking;
}

/** Those that no other beats by more than both their errors. */
function leadersAmong(places: readonly number[], rows: readonly Row[]): number[] {
  const better = traitsOf(rows[places[0]].quantity)?.better;
  const ranges = places.flatMap((place) => {
    const { value, error } = rows[place];
    return value === null ? [] : [{ place, cost: better === "lower" ? value : -value, error: error ?? NaN }];
  });
  if (!better || ranges.length < 2) return [];
  // An unknown error makes this NaN, and so decides nothing.
  const assured = ranges.reduce((least, { cost, error }) => Math.min(least, cost + error), Infinity);
  return ranges.filter(({ cost, error }) => cost - error <= assured).map(({ place }) => place);
}
