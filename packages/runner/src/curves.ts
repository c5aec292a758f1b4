import type { PlannedPoint } from "@ruin/language";
import {
  batchKey,
  checkStepOf,
  claimsAt,
  grossLinesOf,
  lawOf,
  streamsOf,
  type Answer,
  type Problem,
  type Question,
  type RiskModel,
} from "@ruin/solver";
import { answerInTurn, answerQuestions } from "./answer-questions";
import { datesThrough, hasSingleCheck } from "./check-dates";
import { hasYearlyCovers } from "./company";
import { groupBy } from "./group-by";
import { describePoint } from "./output/labels";
import type { RunOptions } from "./run-scenario";
import {
  concernsRuinCurve,
  hasSoundFunds,
  isDrawable,
  ruinQuestion,
  type SolvedPoint,
} from "./solved-points";
import { spreadEvenly } from "./spread-evenly";

const MOST_CURVES = 6;
const STEPS = 40;
/** Five years of months. */
export const MOST_CHECKS_DRAWN = 60;
export const SECONDS_FOR_CURVES = 4;
const CHART_ACCURACY = 1e-4;
const SIMULATED_CHART_ACCURACY = 3e-3;
/** Of the height of a chart, which a small probability makes low. */
const SHARE_OF_HEIGHT = 0.02;
/** About a pixel of a tall curve. Finer work would only slow a slider. */
const UNSEEN_SHARE = 0.005;
const COARSEST_ACCURACY = 1e-3;

export type Axis = "time" | "capital";

export type Workplace = Pick<RunOptions, "pool" | "signal">;

export interface CurvePoint {
  readonly x: number;
  /** Whether the scenario itself has the point. */
  readonly asked: boolean;
  readonly question: Question;
}

/** A `Curve<unknown>` is planned, and may not have its answers yet. */
export interface Curve<Found = { readonly answer: Answer }> {
  readonly label: string;
  /** Ascending. */
  readonly points: readonly (CurvePoint & Found)[];
}

export interface CurveFamily<Found = { readonly answer: Answer }> {
  readonly axis: Axis;
  readonly curves: readonly Curve<Found>[];
  /** How many curves the scenario has. Only a few are computed, spread evenly among them. */
  readonly available: number;
}

interface AxisRules {
  position(point: SolvedPoint): number;
  /** The point's question about ruin, moved to `x`. */
  at(question: Question, x: number): Question;
  grid(points: readonly SolvedPoint[]): number[];
}

const AXES: Readonly<Record<Axis, AxisRules>> = {
  time: {
    position: ({ problem }) => problem.horizon,
    at: (question, horizon) => ({ ...question, horizon }),
    grid: (points) => evenSteps(largest(points, ({ problem }) => problem.horizon)).slice(1),
  },
  capital: {
    position: ({ problem }) => problem.model.capital ?? 0,
    at: (question, capital) => ({ ...question, model: { ...question.model, capital } }),
    grid(points) {
      const capital = largest(points, ({ problem }) => problem.model.capital ?? 0);
      const swept = points.some(({ problem }) => (problem.model.capital ?? 0) !== capital);
      // With little or no capital, the claims give the scale.
      const fewClaims = sizeOfFewClaims(points[0].problem.model);
      const usual = swept ? capital : Math.max(2 * capital, Number(fewClaims.toPrecision(1)));
      const required = largest(
        points.flatMap(({ rows }) => rows),
        ({ quantity, value }) => (quantity === "required_capital" && value !== Infinity ? (value ?? 0) : 0),
      );
      // The curve should be seen to cross its target.
      const end = Math.max(usual, Number((1.2 * required).toPrecision(2)));
      return evenSteps(end > 0 && end < Infinity ? end : 1);
    },
  },
};

/** Ruin along an axis, through the points of a scenario that has been run, to the accuracy of a chart. */
export function planCurves(axis: Axis, points: readonly SolvedPoint[]): CurveFamily<unknown> {
  const { position, at, grid } = AXES[axis];
  const drawable = points.filter((point) => isDrawable(point) && Number.isFinite(position(point)));
  // Points that differ only along the axis lie on one curve.
  const groups = groupBy(
    drawable,
    (point) => `${point.model} ${curveKey(at(ruinQuestion(point), 1))}`,
  ).filter((group) => axis !== "time" || !group.every(({ problem }) => hasSingleCheck(problem)));
  const chosen = spreadEvenly(groups, MOST_CURVES).filter((group) =>
    hasSoundFunds(group.reduce((a, b) => (b.problem.horizon > a.problem.horizon ? b : a))),
  );
  const farthest = largest(chosen, (group) => grid(group)[STEPS] ?? 0);
  const curves = chosen.map((group) => {
    const asked = new Set(spreadEvenly(group, STEPS + 1).map(position));
    // A model is checked only up to its own horizon, but any capital suits it.
    const steps = axis === "capital" ? evenSteps(farthest) : grid(group);
    const step = axis === "time" ? checkStepOf(group[0].problem) : undefined;
    const xs =
      step === undefined
        ? [...new Set([...steps, ...asked])].sort((a, b) => a - b)
        : datesThrough(step, [...asked, largest(group, position)], MOST_CHECKS_DRAWN);
    const question = { ...ruinQuestion(group[0]), accuracy: chartAccuracy(axis, group) };
    return {
      label: commonLabel(group),
      points: xs.map((x) => ({ x, asked: asked.has(x), question: at(question, x) })),
    };
  });
  return { axis, curves, available: groups.length };
}

export async function answerCurves(
  curves: readonly Curve<unknown>[],
  workplace: Workplace,
): Promise<Curve[]> {
  const answer = curves.some(({ points }) => needsPaths(points[0].question)) ? answerInTurn : answerQuestions;
  const answers = await answer(
    curves.flatMap(({ points }) => points.map(({ question }) => question)),
    { ...workplace, timeLimit: SECONDS_FOR_CURVES },
  );
  let next = 0;
  return curves.map(({ label, points }) => ({
    label,
    points: points.map((point) => ({ ...point, answer: answers[next++] })),
  }));
}

export function sizeOfFewClaims(model: RiskModel): number {
  const laws = grossLinesOf(model)
    .flatMap(streamsOf)
    .map((stream) => lawOf(claimsAt(stream, 0)));
  return 4 * Math.max(...laws.map((law) => law.upperQuantile(0.25)));
}

/** The same only for the same question. */
export function curveKey(question: Question): string {
  return [question.model.capital, question.horizon, batchKey(question)].join(" ");
}

/** Ruin at any time under yearly terms is simulated, though the scenario's own rows may not have been. */
function needsPaths(problem: Problem): boolean {
  return checkStepOf(problem) === undefined && hasYearlyCovers(problem.model);
}

function chartAccuracy(axis: Axis, points: readonly SolvedPoint[]): number {
  const rows = points.flatMap((point) => point.rows.filter(concernsRuinCurve));
  const simulated =
    needsPaths(points[0].problem) || rows.every(({ errorKind }) => errorKind === "confidence");
  const height = largest(rows, ({ quantity, value }) =>
    value === null ? 0 : quantity === "ruin" ? value : quantity === "survival" ? 1 - value : 0,
  );
  const unseen = Math.min(COARSEST_ACCURACY, Math.max(CHART_ACCURACY, UNSEEN_SHARE * height));
  const accuracy = simulated ? SIMULATED_CHART_ACCURACY : unseen;
  return axis === "time" && height > 0 ? Math.min(accuracy, SHARE_OF_HEIGHT * height) : accuracy;
}

/** Names only the swept values that stay the same along the curve. */
function commonLabel(points: readonly PlannedPoint[]): string {
  const [{ model, point }] = points;
  const common = Object.entries(point).filter(([name, value]) =>
    points.every((p) => p.point[name] === value),
  );
  return describePoint({ model, point: Object.fromEntries(common) });
}

function largest<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

function evenSteps(end: number): number[] {
  const inner = Array.from({ length: STEPS }, (_, step) => Number(((end * step) / STEPS).toPrecision(12)));
  return [...inner, end];
}
