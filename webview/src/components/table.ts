import type { TableView } from "@ruin/runner/view";
import { element, noteList, section, type Component } from "../dom";

export function createTable(): Component<TableView | undefined> {
  return section("table", (view) => {
    const scroller = element("div", "scroller", [renderTable(view)]);
    Object.assign(scroller, { tabIndex: 0, role: "region", ariaLabel: "Results" });
    return [scroller, noteList(view.notes)];
  });
}

function renderTable({ headings, valueColumn, hasMarks, rows }: TableView): HTMLElement {
  const line = (tag: "th" | "td", cells: readonly string[], className = ""): HTMLElement => {
    const children = cells.map((cell, column) => element(tag, column === valueColumn ? "value" : "", [cell]));
    return element("tr", className, children);
  };
  const body = rows.map(({ cells, flagged, best }) =>
    line("td", cells, flagged ? "flagged" : best ? "best" : ""),
  );
  return element("table", hasMarks ? "marked" : "", [
    element("thead", "", [line("th", headings)]),
    element("tbody", "", body),
  ]);
}
