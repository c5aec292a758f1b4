import { traitsOf } from "@ruin/solver";
import type { SettledPoint } from "../optimise";
import { describePoint } from "../output/labels";
import type { SolvedPoint } from "../solved-points";
import { spreadEvenly } from "../spread-evenly";
import { answerPoint, sentences } from "./charts";
import type { ChartView, SeriesView } from "./model";
import { quantityLabel } from "./sentence";

const MOST_LINES = 6;
/** A required capital grows without bound toward no profit. Past so many times the middle value, it would flatten the rest. */
const TALLEST = 5;

/** The first quantity against the optimised name, from the values that the search tried. None without `optimise`. */
export function optimumCharts(points: readonly (SolvedPoint & SettledPoint)[]): ChartView[] {
  const found = points.flatMap(({ verdict, tried, rows: [row] }) =>
    verdict && tried ? [{ name: verdict.optimum.name, tried, row }] : [],
  );
  if (found.length === 0) return [];
  const [{ name, row: first }] = found;
  const shown = spreadEvenly(found, MOST_LINES);
  const { range = [-Infinity, Infinity], better } = traitsOf(first.quantity) ?? {};
  const label = quantityLabel(
    found.every(({ row }) => quantityLabel(row) === quantityLabel(first))
      ? first
      : { ...first, arguments: undefined },
  );

  let leftOut = 0;
  const series = shown.map(({ tried, row: { model, point } }, colour): SeriesView => {
    const { [name]: best, ...others } = point;
    const all = tried.flatMap(({ x, answer }) => answerPoint(x, answer, x === best, range));
    const ceiling = better === "lower" && range[1] === Infinity ? ceilingOf(all) : Infinity;
    const kept = all.filter(({ y }) => y <= ceiling);
    leftOut += all.length - kept.length;
    return { label: describePoint({ model, point: others }), colour, points: kept };
  });
  const lacksSome = shown.some(({ tried }) => tried.some(({ answer }) => answer.value === null));
  return [
    {
      id: "optimum",
      title: `${label} by ${name}`,
      xLabel: name,
      yLabel: label,
      offersLog: range[0] >= 0,
      fitsData: true,
      series,
      marks:
        found.length === 1 ? [{ x: first.point[name] as number, label: `best: ${first.point[name]}` }] : [],
      caption: sentences([
        "The values that the search tried, with their errors. The optimum has a marker.",
        lacksSome && "Those without an answer are left out.",
        leftOut > 0 && `So that the rest can be seen, ${leftOut} far larger are not drawn.`,
        shown.length < found.length && `Showing ${shown.length} of ${found.length} lines.`,
      ]),
    },
  ];
}

/** The middle value is that at the middle of the range, since the trials crowd around the optimum. */
function ceilingOf(points: SeriesView["points"]): number {
  const middle = (points[0].x + points[points.length - 1].x) / 2;
  const { y } = points.find(({ x }) => x >= middle) ?? points[0];
  return y > 0 ? TALLEST * y : Infinity;
}
