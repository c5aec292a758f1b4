import type { ResultsView } from "@ruin/runner/view";

/** What the panel holds. While a scenario runs again, parts of it are from the run before. */
export interface Display {
  readonly view: ResultsView;
  /** The run that found the rows, and the sliders' values in it. */
  readonly run: number;
  readonly drawn: string;
}

export function hasRows({ answers, table }: ResultsView): boolean {
  return answers !== undefined || table !== undefined;
}

/** The curve against capital is the last of the main ones. Where those of the total stand before it, they are the main ones. */
export function hasMainCharts({ state, charts = [] }: ResultsView): boolean {
  const last = charts.find(({ id }) => id === "capital" || id === "total-1");
  return state !== "running" || (last !== undefined && !last.pending);
}

export function withoutPending(view: ResultsView): ResultsView {
  const isDone = ({ pending }: { readonly pending?: boolean }): boolean => !pending;
  const { charts, fits, companies, towers } = view;
  return {
    ...view,
    charts: charts?.filter(isDone),
    fits: fits?.filter(isDone),
    companies: companies?.filter(isDone),
    towers: towers?.filter(isDone),
  };
}

/** Complete results, shown in place of those of a cancelled run that would have brought them up to date. */
export function outdated(complete: Display): Display {
  return { ...complete, view: { ...complete.view, state: "cancelled" } };
}

/** Old results stay until new ones take their place, so that the page neither blinks nor jumps. */
export function advance(before: Display | undefined, view: ResultsView, run: number, drawn: string): Display {
  if (before && before.run !== run && hasRows(before.view) && !hasRows(view) && view.state !== "finished") {
    const { subtitle, state, progress, message, problems } = view;
    const kept = state === "running" ? (problems ?? before.view.problems) : problems;
    return { ...before, view: { ...before.view, subtitle, state, progress, message, problems: kept } };
  }
  // The comparison comes late. Its line is held open, without its old number.
  const blank = { value: "…", error: "", odds: undefined, warning: undefined };
  const heldOpen =
    view.state === "running" ? before?.view.independent?.map((old) => ({ ...old, ...blank })) : undefined;
  return { view: { ...view, independent: view.independent ?? heldOpen }, run, drawn };
}
