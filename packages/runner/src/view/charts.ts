import { checkCount, checkStepOf, type Answer } from "@ruin/solver";
import { isPricedOnTotal } from "../company";
import type { Comparison, Guide } from "../curve-companions";
import type { Curve, CurveFamily } from "../curves";
import { formatWithError, supportedDigits } from "../output/digits";
import type { ChartPoint, ChartView, LevelView, SeriesView } from "./model";

const WORDS = {
  time: { title: "Ruin against time", xLabel: "Time" },
  capital: { title: "Ruin against capital", xLabel: "Capital" },
};
const GUIDE_NAMES = { bound: "Lundberg bound", asymptote: "Asymptote" };
const PROBABILITY = { yLabel: "Probability of ruin", offersLog: true };
export const COMPARISON = { id: "independent", title: "Against independent claims" };

/** Ruin takes time, so every curve against time starts here. */
const ORIGIN: ChartPoint = { x: 0, y: 0, text: "0", marked: false };

/** Holds the place of a chart that is still to come. */
export function pendingChart({ id, title }: Pick<ChartView, "id" | "title">): ChartView {
  return { id, title, pending: true, xLabel: "", yLabel: "", series: [], caption: "" };
}

export function pendingCurves(axis: CurveFamily["axis"]): ChartView {
  return pendingChart({ id: axis, ...WORDS[axis] });
}

export function chartView(
  family: CurveFamily,
  targets: readonly LevelView[],
  guides: readonly Guide[] = [],
): ChartView {
  const isOverTime = family.axis === "time";
  const isChecked = isOverTime && family.curves.every(({ points }) => checkStepOf(points[0].question));
  const stairs = family.curves.map((curve) => isOverTime && hasEveryCheck(curve));
  const series = seriesOf(family.curves).map((line) => ({
    ...line,
    ...(stairs[line.colour ?? 0] && { stepped: true }),
    points: family.axis === "time" && line.points[0].x > 0 ? [ORIGIN, ...line.points] : line.points,
  }));
  const drawnGuides = guides
    .map((guide) => ({
      kind: guide.kind,
      view: guideSeries(guide, guides.length > 1, family.curves.length > 1),
    }))
    .filter(({ view }) => series.length > 0 && view.points.length > 1);
  const has = (wanted: Guide["kind"]): boolean => drawnGuides.some(({ kind }) => kind === wanted);
  return {
    id: family.axis,
    ...WORDS[family.axis],
    ...PROBABILITY,
    series: [...series, ...drawnGuides.map(({ view }) => view)],
    levels: targets.filter(({ y }) => y > 0 && y < 1),
    caption: sentences([
      isChecked &&
        (stairs.every(Boolean)
          ? "Ruin comes only at a check."
          : "Ruin comes only at a check, and the curve joins some of those."),
      caption(family.curves),
      series.length > 0 &&
        series.length < family.available &&
        `Showing ${series.length} of ${family.available} curves.`,
      has("bound") && "Lundberg's bound holds at every horizon.",
      has("asymptote") && "The asymptote is for large capital, and has no known error.",
    ]),
  };
}

export function comparisonChart(
  { dependent, independent, available }: Comparison,
  targets: readonly LevelView[],
): ChartView {
  const curves = [...dependent, ...independent];
  return {
    ...COMPARISON,
    ...PROBABILITY,
    xLabel: WORDS.capital.xLabel,
    series: seriesOf(curves),
    levels: targets.filter(({ y }) => y > 0 && y < 1),
    caption: sentences([
      "Only the dependence is taken away.",
      dependent.some(({ points }) => isPricedOnTotal(points[0].question.model)) &&
        "That also changes what a loading on yearly terms comes to.",
      caption(curves),
      dependent.length < available && `Showing ${dependent.length} of the curves with dependent claims.`,
    ]),
  };
}

/** None where there is no value. The band is cut to the range that the quantity can take. */
export function answerPoint(
  x: number,
  { value, error }: Pick<Answer, "value" | "error">,
  marked: boolean,
  [least, most]: readonly [number, number] = [0, 1],
): ChartPoint[] {
  if (value === null || !Number.isFinite(value)) return [];
  const band = error !== null && { low: Math.max(least, value - error), high: Math.min(most, value + error) };
  return [{ x, y: value, ...band, text: formatWithError(value, error), marked }];
}

export function sentences(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** Only then is the curve flat between its points. */
function hasEveryCheck({ points }: Curve): boolean {
  const step = checkStepOf(points[0].question);
  if (step === undefined || points.some(({ answer }) => answer.value === null)) return false;
  return points.length === checkCount(step, points[points.length - 1].x);
}

function seriesOf(curves: readonly Curve[]): SeriesView[] {
  return curves
    .map(({ label, points }, colour) => ({
      label,
      colour,
      points: points.flatMap(({ x, asked, answer }) => answerPoint(x, answer, asked)),
    }))
    .filter(({ points }) => points.length > 0);
}

function guideSeries(
  { kind, label, curve, points }: Guide,
  isColoured: boolean,
  isNamed: boolean,
): SeriesView {
  return {
    label: GUIDE_NAMES[kind] + (isColoured || (isNamed && kind === "asymptote") ? ` for ${label}` : ""),
    role: "guide",
    colour: isColoured ? curve : undefined,
    points: points.flatMap(({ x, answer }) => answerPoint(x, answer, false)),
  };
}

function caption(curves: readonly Curve[]): string {
  return describeAnswers(curves.flatMap(({ points }) => points.map(({ answer }) => answer)));
}

/** How the points of a chart were computed, and how far to trust them. */
export function describeAnswers(answers: readonly Answer[]): string {
  const found = answers.filter(({ value }) => value !== null);
  if (found.length === 0)
    return "These curves could not be computed in the few seconds that a chart is given.";

  const methods = [...new Set(found.map(({ method }) => method))].join(" and ");
  const worst = supportedDigits(0, Math.max(...found.map(({ error }) => error ?? Infinity))).error;
  const confidence = found.some(({ errorKind }) => errorKind === "confidence") ? " (95% intervals)" : "";
  return sentences([
    worst
      ? `By ${methods}, each point to ± ${worst} or better${confidence}.`
      : `By ${methods}, error unknown.`,
    found.length < answers.length && `${answers.length - found.length} points could not be computed.`,
  ]);
}
