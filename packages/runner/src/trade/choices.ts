// Which points of a scenario differ only in their treaties.
import type { PlannedPoint } from "@ruin/language";
import { batchKey, contentKey, treatiesOf, type RiskModel } from "@ruin/solver";
import { isReinsured, partsOf, without } from "../company";
import { groupBy } from "../group-by";
import type { SettledPlan, SettledPoint } from "../optimise";

/** The scenario's models are compared like the values of a sweep. No sweep can have this name. */
const MODELS = "";
const UNPRICED = { loading: undefined, cost: undefined, reinstatement_premium: undefined };

/** The same for points with the same treaties at the same prices. */
export function programmeOf({ problem }: PlannedPoint): string {
  return contentKey(partsOf(problem.model).map(treatiesOf));
}

/** What the treaties cover, without their prices: of two prices, the lower is no discovery. */
function termsOf({ problem }: PlannedPoint): string {
  return contentKey(
    partsOf(problem.model).map((part) => treatiesOf(part).map((treaty) => ({ ...treaty, ...UNPRICED }))),
  );
}

/** A line with another treaty is another model, and so has another name. */
function unnamed(model: RiskModel): RiskModel {
  return { ...model, lines: model.lines?.map((line) => ({ ...unnamed(line), name: "" })) };
}

function riskOf({ problem }: PlannedPoint): string {
  const model = unnamed(without(problem.model, "reinsurance"));
  return `${model.capital} ${problem.horizon} ${batchKey({ ...problem, model, quantity: { kind: "ruin" } })}`;
}

function differ(points: readonly PlannedPoint[], keyOf: (point: PlannedPoint) => string): boolean {
  const first = keyOf(points[0]);
  return points.some((point) => keyOf(point) !== first);
}

/** Whether a sweep moves the terms or the price of a treaty, a search may have, or two models differ in nothing else. */
export function comparesTreaties({ points }: SettledPlan): boolean {
  if (!points.some(({ problem }) => isReinsured(problem.model))) return false;
  if (points.some(({ tried }) => tried)) return true;
  return [({ model }: PlannedPoint): string => model, riskOf].some((keyOf) =>
    groupBy(points, keyOf).some((group) => differ(group, programmeOf)),
  );
}

/** The sets of points that cover one risk on different terms. Optima are no rivals: their terms follow from all else. */
export function choicesOf<Point extends SettledPoint>(points: readonly Point[]): Point[][] {
  const risks = groupBy(
    points.filter(({ tried }) => !tried),
    riskOf,
  ).filter((risk) => differ(risk, termsOf));
  const along = (names: readonly string[]): Point[][] =>
    risks
      .flatMap((risk) =>
        groupBy(risk, ({ model, point }) =>
          JSON.stringify(
            [[MODELS, model], ...Object.entries(point)].filter(([name]) => !names.includes(name)),
          ),
        ),
      )
      .filter((choice) => differ(choice, termsOf));
  const names = [MODELS, ...Object.keys(points[0]?.point ?? {})];
  return along(names.filter((name) => along([name]).length > 0));
}
