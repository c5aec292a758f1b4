import type { FamilyView, FitView, ResultsView } from "@ruin/runner/view";
import { button, element, heading, noteList, prose, section, type Component, type Send } from "../dom";
import { createCharts } from "./charts";
import { renderFigure } from "./companies";

/** A part for each sample that is fitted. It outlives a view that lacks it, and so does whatever the reader has folded. */
export function createFits(send: Send): Component<ResultsView> {
  const container = element("section", "fits");
  const parts: Component<ResultsView>[] = [];
  let scenario: string | undefined;
  return {
    element: container,
    update(view) {
      if (view.title !== scenario) for (const part of parts.splice(0)) part.element.remove();
      scenario = view.title;
      const count = view.fits?.length ?? 0;
      while (parts.length < count) parts.push(createFit(parts.length, send));
      parts.forEach((part, place) => {
        if (place >= count) part.element.remove();
        else if (!part.element.parentNode) container.append(part.element);
        part.update(view);
      });
    },
  };
}

function createFit(place: number, send: Send): Component<ResultsView> {
  const title = element("h2");
  const verdict = section<string>("verdict", (text) => [element("p", "", prose(text))]);
  const table = section("families", renderTable);
  const notes = section<readonly string[]>("fit-notes", (texts) => [noteList(texts)]);
  const more = button("more", "", () => {
    more.ariaExpanded = String(evidence.classList.toggle("unfolded"));
  });
  more.ariaExpanded = "false";
  const evidence = element("div", "evidence", [verdict.element, table.element, more, notes.element]);
  const charts = createCharts(send, (chart, { fits }) => !!fits?.at(place)?.charts.includes(chart.id));
  const details = element("details", "fit", [element("summary", "", [title]), evidence, charts.element]);
  details.open = place === 0;
  let shown: FitView | undefined;

  const show = (fit: FitView): void => {
    // The answers come in one by one, and the charts under them are not to jump meanwhile.
    if (!fit.pending) evidence.style.minHeight = "";
    else if (shown && !shown.pending) evidence.style.minHeight = `${evidence.offsetHeight}px`;
    // The table of the run before holds the place of one that is still to come.
    const isHeld = fit.pending && fit.families.length === 0 && !!shown?.families.length;
    evidence.classList.toggle("held", isHeld);
    evidence.ariaBusy = String(fit.pending);
    title.textContent = fit.title;
    shown = isHeld ? { ...(shown as FitView), pending: true } : fit;
    verdict.update(shown.summary);
    table.update(shown.families.length > 0 ? shown : undefined);
    notes.update(shown.notes);
    more.textContent = shown.folded ?? "";
    more.hidden = !shown.folded;
  };
  return {
    element: details,
    update(view) {
      const fit = view.fits?.at(place);
      if (fit) show(fit);
      charts.update(view);
    },
  };
}

function renderTable({ headings, families }: FitView): HTMLElement[] {
  const head = element(
    "tr",
    "",
    headings.map((text) => heading("col", text)),
  );
  const table = element("table", "", [
    element("thead", "", [head]),
    element("tbody", "", families.map(renderFamily)),
  ]);
  table.style.setProperty("--figures", String(headings.length - 2));
  const scroller = element("div", "scroller", [table]);
  Object.assign(scroller, { tabIndex: 0, role: "region", ariaLabel: "Families" });
  return [scroller];
}

function renderFamily(family: FamilyView): HTMLElement {
  const { name, isOwn, isSupported, isFolded, figures, parameters, remark } = family;
  const title = heading("row", "");
  title.append(element("span", "source", [name]), ...(isOwn ? [" ", element("span", "tag", ["model"])] : []));
  const marks = [isOwn && "own", !isSupported && "poor", isFolded && "folded"];
  return element("tr", marks.filter(Boolean).join(" "), [
    title,
    ...figures.map(renderFigure),
    element("td", "parameters", [parameters, parameters && remark && ". ", ...prose(remark ?? "")]),
  ]);
}
