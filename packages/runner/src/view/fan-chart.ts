import {
  checkCount,
  checkStepOf,
  DEFAULT_SEED,
  surplusPathsTask,
  type SurplusFan,
  type SurplusPath,
} from "@ruin/solver";
import { checkDates } from "../check-dates";
import { isReinsured, paysReinstatements } from "../company";
import { MOST_CHECKS_DRAWN, type Workplace } from "../curves";
import {
  firstOfModels,
  hasSoundFunds,
  isDrawable,
  ruinQuestion,
  whichPoint,
  type SolvedPoint,
} from "../solved-points";
import { stopAfter } from "../stop-after";
import { sentences } from "./charts";
import type { ChartPoint, ChartView, SeriesView } from "./model";

const LONGEST_MILLISECONDS = 5000;
/** The axis gives h(t) at most this many times the height of the paths, and a deficit this share of it. */
const [HEADROOM, DEPTH] = [2, 0.2];

export interface PlannedFan extends Pick<ChartView, "id" | "title"> {
  readonly point: SolvedPoint;
}

export function planFans(points: readonly SolvedPoint[]): PlannedFan[] {
  return firstOfModels(points.filter(isDrawable))
    .filter(hasSoundFunds)
    .map((point, place) => ({
      id: `paths-${place + 1}`,
      title: `Surplus paths${whichPoint(point, points)}`,
      point,
    }));
}

export async function fanChart(
  { id, title, point }: PlannedFan,
  { pool, signal }: Workplace,
): Promise<ChartView> {
  const frame = { id, title, xLabel: "Time", yLabel: "Surplus" };
  const stop = stopAfter(LONGEST_MILLISECONDS, signal);
  try {
    const task = surplusPathsTask(ruinQuestion(point));
    if (!task) return { ...frame, series: [], caption: "The paths of this model cannot be drawn." };
    const fan = (await pool.run(task, stop.signal)) as SurplusFan | undefined;
    if (!fan) return { ...frame, series: [], caption: "The paths cannot be drawn, as a cover has no price." };
    if (fan.paths.length > 0) return { ...frame, ...drawing(fan, point) };
    return { ...frame, series: [], caption: "A path of this model has too many claims to draw." };
  } catch (error) {
    const cause = stop.signal.aborted && !signal?.aborted ? "they took too long" : (error as Error).message;
    return { ...frame, series: [], caption: `The paths could not be drawn: ${cause}` };
  } finally {
    stop.release();
  }
}

function drawing(
  fan: SurplusFan,
  { problem }: SolvedPoint,
): Pick<ChartView, "series" | "yRange" | "levels" | "marks" | "caption"> {
  const { end, funds, paths, picked, searched } = fan;
  const survivors = paths.filter(({ ruined }) => !ruined);
  const ruined = [...paths.filter((path) => path.ruined), ...picked];
  const highest = Math.max(...[...paths, ...picked].map(({ line }) => peak(line)));
  const top = Math.min(peak(funds), HEADROOM * highest || Infinity) || 1;
  const bottom = Math.max(
    -DEPTH * top,
    Math.min(0, ...[...paths, ...picked].map(({ line }) => trough(line))),
  );
  const step = checkStepOf(problem);
  const showsChecks = step !== undefined && checkCount(step, end) <= MOST_CHECKS_DRAWN;

  const bundle = (label: string, role: SeriesView["role"], members: readonly SurplusPath[]): SeriesView => ({
    label,
    role,
    lines: members.map(({ line }) => line.map((value) => Math.max(bottom, Number(value.toPrecision(7))))),
    points: members.map((path) => lastPoint(path, bottom)).sort((a, b) => a.x - b.x || a.y - b.y),
  });
  const ceiling = funds.flatMap((x, place) =>
    place % 2 ? [] : [{ x, y: funds[place + 1], text: rounded(funds[place + 1]), marked: false }],
  );
  return {
    series: [
      { label: "h(t), capital and premium", role: "ceiling" as const, points: ceiling },
      bundle("Not ruined", "paths", survivors),
      bundle("Ruined", "ruined", ruined),
    ].filter(({ points }) => points.length > 0),
    yRange: [bottom, top],
    levels: [{ y: 0, label: "" }],
    marks: showsChecks ? checkDates(step, end, MOST_CHECKS_DRAWN).map((x) => ({ x, label: "" })) : undefined,
    caption: sentences([
      `${paths.length} simulated paths from seed ${problem.seed ?? DEFAULT_SEED}, ${paths.length - survivors.length || "none"} of them ruined.`,
      picked.length > 0 &&
        `Also shown: ${picked.length} ruined, picked out of the next ${searched.toLocaleString("en")}.`,
      step !== undefined &&
        `Only a shortfall at a check is ruin: ${showsChecks ? "the upright lines are the checks" : `there is one every ${rounded(step)}`}.`,
      isReinsured(problem.model) && "Net of reinsurance.",
      paysReinstatements(problem.model) && "A fall includes the reinstatement premium of its claim.",
      problem.horizon === Infinity && `They stop at time ${rounded(end)}, and ruin may still come later.`,
      top < peak(funds) && "h(t) goes on above the chart.",
    ]),
  };
}

function lastPoint({ line, ruined }: SurplusPath, bottom: number): ChartPoint {
  const [x, y] = line.slice(-2);
  const text = ruined ? `a deficit of ${rounded(Math.max(0, -y))}` : `ends at ${rounded(y)}`;
  return { x, y: Math.max(bottom, y), text, marked: ruined };
}

function peak(line: readonly number[]): number {
  return line.reduce((most, value, place) => (place % 2 ? Math.max(most, value) : most), 0);
}

function trough(line: readonly number[]): number {
  return Math.min(...line.filter((_, place) => place % 2));
}

function rounded(x: number): string {
  return String(Number(x.toPrecision(4)));
}
