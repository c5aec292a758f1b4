import { setTimeout as delay } from "node:timers/promises";
import type { ScenarioPlan } from "@ruin/language";
import { needFunds } from "@ruin/solver";
import { answerQuestions } from "../answer-questions";
import {
  compareWithIndependence,
  computeGuides,
  dependentCurves,
  hasDependentClaims,
  sharpenTails,
  withIndependentClaims,
} from "../curve-companions";
import { answerCurves, planCurves, SECONDS_FOR_CURVES, type CurveFamily, type Workplace } from "../curves";
import type { Row } from "../results";
import { solvedPoints, type SolvedPoint } from "../solved-points";
import { chartView, COMPARISON, comparisonChart, pendingChart, pendingCurves } from "./charts";
import { fanChart, planFans } from "./fan-chart";
import { planFits, type FitsCanvas } from "./illustrate-fits";
import { planTotals, type TotalsCanvas } from "./illustrate-totals";
import { planTowers } from "./illustrate-towers";
import type { ChartView, TowerView } from "./model";
import { optimumCharts } from "./optimum-charts";
import { sweepCharts } from "./sweep-charts";
import { fixedLevels, ruinTargets } from "./targets";
import { tradeCharts } from "./trade-chart";

export interface Canvas extends Workplace, TotalsCanvas, FitsCanvas {
  /** The rows of a single point, with its claims made independent. None while they are still to come. */
  compare(rows: readonly Row[]): void;
  stack(place: number, tower: TowerView): void;
  /** The main charts are drawn, and only the extras are left. */
  onCurves(): void;
  readonly extrasAfter: number;
}

/** Draws all the charts of a scenario that has been run. Each takes its place at once, and is filled in later. */
export async function illustrate(plan: ScenarioPlan, rows: readonly Row[], canvas: Canvas): Promise<void> {
  const { pool, signal } = canvas;
  const workplace = { pool, signal };
  const draw = (chart: ChartView): void => (signal?.aborted ? undefined : canvas.draw(chart));
  const tabulate: Canvas["tabulate"] = (...table) =>
    signal?.aborted ? undefined : canvas.tabulate(...table);
  const stack: Canvas["stack"] = (...tower) => (signal?.aborted ? undefined : canvas.stack(...tower));
  const judge: Canvas["judge"] = (...fit) => (signal?.aborted ? undefined : canvas.judge(...fit));
  const points = solvedPoints(plan, rows);
  const targets = fixedLevels(points.flatMap(ruinTargets));
  const planned = (["time", "capital"] as const)
    .map((axis) => planCurves(axis, points))
    .filter(({ curves }) => curves.length > 0);
  const againstCapital = planned.find(({ axis }) => axis === "capital");
  const isCompared = againstCapital !== undefined && dependentCurves(againstCapital).length > 0;
  const fans = planFans(points);
  const totals = planTotals(points, { draw, tabulate }, workplace);
  const fillTowers = planTowers(points, stack, workplace);
  const fits = planFits(points, { draw, judge, ranges: canvas.ranges }, workplace);
  const curves = planned.map(({ axis }) => pendingCurves(axis));
  // A company's curves may take a simulation of seconds, which a question about its total should not wait for.
  const totalsLead =
    !againstCapital ||
    points.every(({ problem, quantities }) => problem.model.lines && !needFunds(quantities));
  [
    ...tradeCharts(points),
    ...optimumCharts(points),
    ...sweepCharts(plan, points),
    ...(totalsLead ? [...totals.pending, ...curves] : [...curves, ...totals.pending]),
    ...[...(isCompared ? [COMPARISON] : []), ...fans].map(pendingChart),
  ].forEach(draw);
  fits.show();
  if (!againstCapital && totals.pending.length === 0) return void (await fits.fill().then(fillTowers));
  const hasTwin = points.length === 1 && hasDependentClaims(points[0].problem);
  if (hasTwin) canvas.compare([]);

  const endMainCharts = async (): Promise<void> => {
    canvas.onCurves();
    if (canvas.extrasAfter > 0) await delay(canvas.extrasAfter, undefined, { signal }).catch(() => undefined);
  };
  if (totalsLead) {
    await totals.drawCharts();
    await endMainCharts();
    await fits.fill();
    await fillTowers();
    await totals.fillTables();
  }
  const [families, guides] = await Promise.all([
    answerFamilies(
      planned,
      rows.every(({ errorKind }) => errorKind === "confidence"),
      workplace,
    ),
    computeGuides(againstCapital?.curves ?? [], workplace),
  ]);
  const drawFamily = (family: CurveFamily): void =>
    draw(chartView(family, targets, family.axis === "capital" ? guides : []));
  families.forEach(drawFamily);
  if (!totalsLead) await endMainCharts();

  if (signal?.aborted) return;
  await Promise.all([
    !totalsLead && totals.drawCharts(),
    !totalsLead && fits.fill(),
    ...fans.map(async (fan) => draw(await fanChart(fan, workplace))),
    hasTwin && independentRows(points[0], workplace).then(canvas.compare),
  ]);
  if (!totalsLead) {
    await fillTowers();
    await totals.fillTables();
  }
  const sharpened = await Promise.all(families.map((family) => sharpenTails(family, workplace)));
  sharpened.forEach(drawFamily);
  const capital = sharpened[sharpened.length - 1];
  if (!isCompared) return;
  const comparison = await compareWithIndependence(capital, workplace);
  draw(comparisonChart(comparison, targets));
  const sharper = await sharpenTails({ ...capital, curves: comparison.independent }, workplace);
  draw(comparisonChart({ ...comparison, independent: sharper.curves }, targets));
}

/** One set of simulated paths serves both axes. A lattice is quicker with a pass for each, side by side. */
async function answerFamilies(
  planned: readonly CurveFamily<unknown>[],
  isSimulated: boolean,
  workplace: Workplace,
): Promise<CurveFamily[]> {
  const batches = planned.map(({ curves }) => curves);
  const answered = await Promise.all(
    (isSimulated ? [batches.flat()] : batches).map((batch) => answerCurves(batch, workplace)),
  );
  const curves = answered.flat();
  return planned.map((family) => ({ ...family, curves: curves.splice(0, family.curves.length) }));
}

async function independentRows(
  { problem, quantities, rows }: SolvedPoint,
  workplace: Workplace,
): Promise<Row[]> {
  const answers = await answerQuestions(
    quantities.map((quantity) => withIndependentClaims({ ...problem, method: undefined, quantity })),
    { ...workplace, timeLimit: SECONDS_FOR_CURVES },
  );
  return workplace.signal?.aborted ? [] : rows.map((row, place) => ({ ...row, ...answers[place] }));
}
