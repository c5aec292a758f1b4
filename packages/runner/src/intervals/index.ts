// `data_interval`: the range that the limited data leave open for each row, by solving it again on resamples.
import type { PlannedPoint, ScenarioPlan } from "@ruin/language";
import { dataDistributionsIn, rangeNotes, withRealPrices, type RiskModel } from "@ruin/solver";
import { CANCELLED, runSteps } from "../answer-questions";
import type { Row, ScenarioResult } from "../results";
import { solvedPoints } from "../solved-points";
import { endsOf, fewestCount, type Ends } from "./ends";
import { ResampledRow } from "./resampled-row";
import { solveResamples, type Work } from "./solve-resamples";

export interface IntervalOptions extends Omit<Work, "deadline"> {
  /** Whether a point that reads data gets a range without asking for one. */
  readonly isOnByDefault?: boolean;
}

const DEFAULT_LEVEL = 0.9;
/** For ranges that nobody asked for. */
const DEFAULT_SECONDS = 15;
const MOST_DEFAULT_POINTS = 200;
/** The share of the time that the prices of a point's yearly covers may take. */
const PRICES_SHARE = 1 / 3;

/** A file of yearly figures has fewer, and its resamples show little of what other years might bring. */
const FEWEST_ROWS = 30;

const NO_ENDS: Ends = { low: null, high: null };
const NO_FILE = "The range is from the rows of data files, and this model reads none.";

/** The level of each point's range, where it is to have one. */
export function levelsOf({ points }: ScenarioPlan, isOnByDefault = false): (number | undefined)[] {
  const isOn = isOnByDefault && points.length <= MOST_DEFAULT_POINTS;
  return points.map(
    ({ dataInterval, resampled }) => dataInterval ?? (isOn && resampled ? DEFAULT_LEVEL : undefined),
  );
}

/** The plan's points are those of the rows, so under `optimise` it is the settled one. */
export async function withIntervals(
  plan: ScenarioPlan,
  result: ScenarioResult,
  options: IntervalOptions,
): Promise<ScenarioResult> {
  const start = performance.now();
  const isAsked = plan.points.some(({ dataInterval }) => dataInterval !== undefined);
  const seconds = Math.min(plan.timeLimit - result.seconds, isAsked ? Infinity : DEFAULT_SECONDS);
  const work = { ...options, deadline: Date.now() + 1000 * seconds };
  const levels = levelsOf(plan, options.isOnByDefault);

  const rows: (Row | ResampledRow)[] = [];
  for (const [place, point] of solvedPoints(plan, result.rows).entries()) {
    const level = levels[place];
    const real = level === undefined ? undefined : await pricedModel(point, point.rows, work);
    for (const [index, row] of point.rows.entries()) {
      if (level === undefined) rows.push(row);
      else if (row.value === null) rows.push(withEnds(row, level, NO_ENDS, []));
      else if (!point.resampled) rows.push(withEnds(row, level, endsWithoutFile(point, row), [NO_FILE]));
      else if (typeof real !== "object")
        rows.push(withEnds(row, level, NO_ENDS, [`There is no range. ${real}`]));
      else rows.push(new ResampledRow(row, point, index, level, real));
    }
  }
  await solveResamples(
    rows.filter((row) => row instanceof ResampledRow),
    work,
  );

  const advice = isAsked
    ? "Raise time_limit."
    : "With data_interval = 90% in the scenario, they get its whole time_limit.";
  const stop = options.signal?.aborted ? CANCELLED : `The resamples take too long. ${advice}`;
  const fewestRows = Math.min(...(plan.data ?? []).map(({ count }) => count));
  const caveats =
    fewestRows < FEWEST_ROWS
      ? [`The range may be far too narrow, since a file has only ${fewestRows} rows.`]
      : [];
  return {
    ...result,
    seconds: result.seconds + Math.round(1000 * (performance.now() - start)) / 1e6,
    rows: rows.map((row) => (row instanceof ResampledRow ? concluded(row, stop, caveats) : row)),
  };
}

/** Or why it has no prices. */
async function pricedModel(
  point: PlannedPoint,
  rows: readonly Row[],
  work: Work,
): Promise<RiskModel | string> {
  const quantities = point.quantities.filter((_, place) => rows[place].value !== null);
  if (!point.resampled || quantities.length === 0) return "";
  const milliseconds = PRICES_SHARE * (work.deadline - Date.now());
  const steps = withRealPrices(point.problem, quantities, Date.now() + milliseconds);
  return runSteps(steps, (2 * milliseconds) / 1000, work).catch((error: Error) =>
    work.signal?.aborted ? CANCELLED : `The prices were not found: ${error.message}`,
  );
}

/** Data that are written into the model leave a range open too, which is then not known. */
function endsWithoutFile({ problem }: PlannedPoint, { value }: Row): Ends {
  return dataDistributionsIn(problem.model).length > 0 ? NO_ENDS : { low: value, high: value };
}

function withEnds(row: Row, level: number, ends: Ends, notes: readonly string[]): Row {
  return { ...row, notes: [...row.notes, ...notes], interval: { level, ...ends } };
}

/** `stop` says why resamples are missing, if they are. */
function concluded(resampled: ResampledRow, stop: string, caveats: readonly string[]): Row {
  const { row, point, level, wanted } = resampled;
  const outcomes = resampled.found();
  const count = outcomes.length.toLocaleString("en");
  if (outcomes.length < fewestCount(level))
    return withEnds(row, level, NO_ENDS, [`There is no range. ${stop}`]);
  const ends = endsOf(outcomes, level);
  const missing = outcomes.filter(
    ({ value, error, converged }) => value === null || (error === null && !converged),
  );
  const isOpen = ends.low === null || ends.high === null;
  return withEnds(row, level, ends, [
    ...(outcomes.length < wanted ? [`The range is rough, from only ${count} resamples. ${stop}`] : []),
    ...(isOpen
      ? [`Of ${count} resamples, ${missing.length} have no value. In one: ${missing[0].notes[0]}`]
      : []),
    ...(ends.low === ends.high ? [] : [...rangeNotes(point.problem.model), ...caveats]),
  ]);
}
