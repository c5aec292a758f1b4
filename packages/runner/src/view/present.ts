import { basename } from "node:path";
import type { ScenarioPlan, SourceDiagnostic } from "@ruin/language";
import { describeData, formatSeconds } from "../output/labels";
import type { Row, ScenarioResult } from "../results";
import { answerScenario, type RunOptions } from "../run-scenario";
import { findTrueValues, openTrueValues } from "../true-values";
import { computationView } from "./computation";
import { illustrate } from "./illustrate";
import { planIntervals } from "./intervals";
import type { AnswerView, ChartView, CompanyView, FitView, ResultsView, TowerView } from "./model";
import { answerView, problemsView, rowsView } from "./results";

const UPDATE_MILLISECONDS = 100;
/** A slider that is still moving cancels the run in this time, and so finds the threads idle. */
const EXTRAS_AFTER_MILLISECONDS = 120;

export interface PresentOptions extends Pick<RunOptions, "pool" | "signal" | "onProgress"> {
  /** Receives the whole view again as rows and charts come in. The last view is returned instead. */
  readonly onView?: (view: ResultsView) => void;
  /** Receives the rows with all their digits before the charts are drawn, and again with their ranges from the data. */
  readonly onResult?: (result: ScenarioResult) => void;
  /** Whether a model that reads data gets its ranges without `data_interval`. By default it does. */
  readonly findsRanges?: boolean;
}

/**
 * Runs a scenario for the panel: its rows, then the two main curves, then the other charts.
 * Where the rows and those curves are quick, they come together in the first view.
 */
export async function presentScenario(
  plan: ScenarioPlan,
  warnings: readonly SourceDiagnostic[],
  { pool, signal, onView, onResult, onProgress, findsRanges = true }: PresentOptions,
): Promise<ResultsView> {
  const heading = (status: string, state: ResultsView["state"] = "running"): ResultsView => ({
    title: plan.name,
    subtitle: `${basename(plan.file)} · ${status}`,
    state,
    problems: problemsView(warnings),
    data: plan.data?.map(describeData),
  });

  const finished: Row[] = [];
  const seconds: number[] = [];
  let progress: number | undefined;
  // `flat` closes the gaps that unfinished rows leave.
  let current = (): ResultsView => ({
    ...heading("solving"),
    progress,
    ...rowsView(plan, finished.flat(), seconds.flat()),
  });
  let changed = true;
  const show = (): void => {
    if (changed) onView?.(current());
    changed = false;
  };
  const timer = setInterval(show, UPDATE_MILLISECONDS);
  try {
    const result = await answerScenario(plan, {
      pool,
      signal,
      onRow(index, row, spent) {
        [finished[index], seconds[index], changed] = [row, spent, true];
      },
      onSettled(settled) {
        plan = settled;
      },
      onProgress(share) {
        [progress, changed] = [share, true];
        onProgress?.(share);
      },
    });
    onResult?.(result);

    const { rows, expectations } = result;
    const extrasAfter = onView ? EXTRAS_AFTER_MILLISECONDS : 0;
    let truths = openTrueValues(rows);
    const intervals = planIntervals(plan, result, { pool, signal, isOnByDefault: findsRanges }, (ranged) => {
      Object.assign(results, rowsView(plan, ranged.rows, seconds, truths));
      changed = true;
      onResult?.(ranged);
    });
    const results = {
      ...rowsView(plan, intervals.pending, seconds, truths),
      expectations,
      computation: computationView(plan, rows),
    };
    const charts = new Map<string, ChartView>();
    const fits: FitView[] = [];
    const companies: CompanyView[] = [];
    const towers: TowerView[] = [];
    let independent: AnswerView[] | undefined;
    current = () => ({
      ...heading("drawing charts"),
      ...results,
      independent,
      fits: [...fits],
      companies: [...companies],
      towers: [...towers],
      charts: [...charts.values()],
    });
    changed = true;
    if (truths.size > 0) {
      truths = await findTrueValues(plan, truths, { pool, signal });
      Object.assign(results, rowsView(plan, intervals.pending, seconds, truths));
      changed = true;
    }
    if (!signal?.aborted) {
      await illustrate(plan, rows, {
        pool,
        signal,
        extrasAfter,
        onCurves() {
          show();
          // A failure comes out where it is awaited.
          intervals.fill(extrasAfter).catch(() => undefined);
        },
        ranges: () => intervals.fill(extrasAfter),
        draw(chart) {
          charts.set(chart.id, chart);
          changed = true;
        },
        judge(place, fit) {
          fits[place] = fit;
          changed = true;
        },
        tabulate(place, company) {
          companies[place] = company;
          changed = true;
        },
        stack(place, tower) {
          towers[place] = tower;
          changed = true;
        },
        compare(twins) {
          independent = twins.map((row) => answerView(row, plan.points[0].problem));
          changed = true;
        },
      });
    }
    await intervals.fill(extrasAfter);
    const ending = signal?.aborted
      ? heading("cancelled", "cancelled")
      : heading(`ran in ${formatSeconds(result.seconds)}`, "finished");
    return {
      ...ending,
      ...results,
      independent: independent?.length ? independent : undefined,
      fits: fits.filter(({ pending }) => !pending),
      companies: companies.filter(({ pending }) => !pending),
      towers: towers.filter(({ pending }) => !pending),
      charts: [...charts.values()].filter(({ pending }) => !pending),
    };
  } finally {
    clearInterval(timer);
  }
}
