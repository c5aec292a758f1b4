import type { ChartView, ResultsView } from "@ruin/runner/view";
import { Figure } from "../charts/figure";
import { element, type Component, type Send } from "../dom";
import { onThemeChange, readTheme, type Theme } from "../theme";

/** The charts that `takes` picks. One lives as long as its id is in the view, so an update redraws it in place. */
export function createCharts(
  send: Send,
  takes: (chart: ChartView, view: ResultsView) => boolean,
): Component<ResultsView> {
  const container = element("section", "charts");
  const figures = new Map<string, Figure>();
  // It outlives the charts, which a model with an error takes away for a while.
  const switched = new Set<string>();
  let theme: Theme | undefined;
  let scenario: string | undefined;

  const show = (views: readonly ChartView[], title: string): void => {
    for (const [id, figure] of figures) {
      if (title === scenario && views.some((view) => view.id === id)) continue;
      figure.remove();
      figures.delete(id);
    }
    scenario = title;
    views.forEach((view, place) => {
      const figure = figures.get(view.id) ?? new Figure(title, switched, send);
      figures.set(view.id, figure);
      if (container.children[place] !== figure.element)
        container.insertBefore(figure.element, container.children[place] ?? null);
      figure.update(view, (theme ??= readTheme()));
    });
  };

  const followTheme = (): void => {
    const latest = readTheme();
    if (JSON.stringify(latest) === JSON.stringify(theme)) return;
    theme = latest;
    for (const figure of figures.values()) figure.setTheme(latest);
  };
  onThemeChange(followTheme);

  return {
    element: container,
    update: (view) => show(view.charts?.filter((chart) => takes(chart, view)) ?? [], view.title),
  };
}
