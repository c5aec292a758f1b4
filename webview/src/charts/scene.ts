import type { ChartPoint, ChartView, SeriesView } from "@ruin/runner/view";
import type { Theme } from "../theme";

/** A chart as it is to be drawn. */
export interface Scene {
  readonly view: ChartView;
  readonly theme: Theme;
  /** Whether the reader has put the values on a logarithmic scale. */
  readonly isLog: boolean;
  /** The view's series, with the points that the scale can hold. */
  readonly series: readonly SeriesView[];
}

export function sceneOf(view: ChartView, theme: Theme, wantsLog: boolean): Scene {
  const isLog = wantsLog && canBeLog(view);
  const series =
    isLog && !view.heat
      ? view.series.map((line) => ({ ...line, points: line.points.filter(isPositive) }))
      : view.series;
  return { view, theme, isLog, series };
}

export function canBeLog({ offersLog, heat, series }: ChartView): boolean {
  return (
    !!offersLog && (!!heat || series.some(({ role, points }) => role !== "guide" && points.some(isPositive)))
  );
}

/** A value that its error cannot tell from 0 has no place on a logarithmic axis. */
function isPositive({ y, low }: ChartPoint): boolean {
  return (low ?? y) > 0;
}

/** The series that a legend lists. A heat map has its scale instead. */
export function legendOf({ view }: Scene): readonly SeriesView[] {
  return view.heat ? [] : view.series;
}

export function describePlace(
  { xLabel, yLabel, xNames, yNames }: ChartView,
  { x, y, place }: ChartPoint,
): string {
  return place ?? `${xLabel} ${xNames?.[x] ?? shortNumber(x)}${yNames ? `, ${yLabel} ${yNames[y]}` : ""}`;
}

export function shortNumber(x: number): string {
  const rounded = Number(x.toPrecision(6));
  if (rounded !== 0 && Math.abs(rounded) < 1e-4) return rounded.toExponential();
  if (Math.abs(rounded) >= 1e15) return rounded.toExponential();
  // Making a formatter costs more than drawing a curve, so there are just these two.
  return (Math.abs(rounded) < 1e6 ? PLAIN : COMPACT).format(rounded);
}

const PLAIN = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });
const COMPACT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6, notation: "compact" });
