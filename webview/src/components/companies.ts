import type { CompanyView, FigureView } from "@ruin/runner/view";
import { element, heading, noteList, section, type Component } from "../dom";

export function createCompanies(): Component<readonly CompanyView[] | undefined> {
  return section("companies", (companies) => companies.map(renderCompany));
}

function renderCompany({ title, summary, headings, lines, totals, notes }: CompanyView): HTMLElement {
  const rows = (part: "tbody" | "tfoot", members: CompanyView["lines"]): HTMLElement =>
    element(
      part,
      "",
      members.map(({ name, cells }) => element("tr", "", [heading("row", name), ...cells.map(renderFigure)])),
    );
  const head = element(
    "tr",
    "",
    headings.map((text) => heading("col", text)),
  );
  const table = element("table", "", [
    element("thead", "", [head]),
    rows("tbody", lines),
    rows("tfoot", totals),
  ]);
  const scroller = element("div", "scroller", [table]);
  Object.assign(scroller, { tabIndex: 0, role: "region", ariaLabel: "Lines" });
  return element("div", "company", [
    element("h2", "", [title]),
    element("p", "saving", [summary]),
    scroller,
    noteList(notes),
  ]);
}

export function renderFigure({ value, error }: FigureView): HTMLElement {
  return element("td", "", [value, error && " ", error && element("span", "margin", [error])]);
}
