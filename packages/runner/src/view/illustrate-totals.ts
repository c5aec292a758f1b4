import type { Workplace } from "../curves";
import { fillFigures, openFigures } from "../line-figures";
import { firstOfModels, whichPoint, type SolvedPoint } from "../solved-points";
import { showsTotal, totalDistribution, totalSubject } from "../totals";
import { pendingChart } from "./charts";
import { companyView } from "./company-table";
import type { ChartView, CompanyView } from "./model";
import { totalCharts, totalHeadings } from "./total-charts";

/** Each adds a part of the page, or replaces an earlier form of it. */
export interface TotalsCanvas {
  draw(chart: ChartView): void;
  tabulate(place: number, company: CompanyView): void;
}

export interface PlannedTotals {
  /** They hold the places of the charts. */
  readonly pending: readonly ChartView[];
  drawCharts(): Promise<unknown>;
  fillTables(): Promise<unknown>;
}

/** The charts of the total and the tables of lines, for the points that have them. The tables take their places at once. */
export function planTotals(
  points: readonly SolvedPoint[],
  canvas: TotalsCanvas,
  workplace: Workplace,
): PlannedTotals {
  const subjects = firstOfModels(points.filter(showsTotal)).map((point, place) => {
    const [subject, which] = [totalSubject(point), whichPoint(point, points)];
    return { subject, which, headings: totalHeadings(subject, place, which) };
  });
  const tables = subjects
    .filter(({ subject }) => subject.problem.model.lines)
    .map(({ subject, which }, place) => {
      const open = openFigures(subject);
      const show = (figures: typeof open, isPending = true): void =>
        canvas.tabulate(place, companyView(subject, figures, which, isPending));
      show(open);
      return async () => show(await fillFigures(subject, open, workplace, show), false);
    });
  return {
    pending: subjects.flatMap(({ headings }) => headings.map(pendingChart)),
    drawCharts: () =>
      Promise.all(
        subjects.map(async ({ subject, headings }) =>
          totalCharts(subject, headings, await totalDistribution(subject, workplace)).forEach(canvas.draw),
        ),
      ),
    fillTables: () => Promise.all(tables.map((fill) => fill())),
  };
}
