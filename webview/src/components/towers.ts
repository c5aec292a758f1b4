import type { BandView, ChanceView, StageView, TowerView } from "@ruin/runner/view";
import { element, heading, noteList, section, type Component } from "../dom";

const HEADINGS = ["From", "Layer", "Is hit", "Runs out"];

export function createTowers(): Component<readonly TowerView[] | undefined> {
  return section("towers", (towers) => towers.map(renderTower));
}

/** A table, so that it can be read aloud and copied. The style sheet makes blocks of its layers. */
function renderTower({ title, stages, notes }: TowerView): HTMLElement {
  const head = element(
    "tr",
    "",
    HEADINGS.map((text) => heading("col", text)),
  );
  return element("div", "tower", [
    element("h2", "", [title]),
    element("table", "", [element("thead", "", [head]), ...stages.map(renderStage)]),
    noteList(notes),
  ]);
}

function renderStage(stage: StageView): HTMLElement {
  const title = Object.assign(heading("rowgroup", stage.heading), { colSpan: HEADINGS.length });
  return element("tbody", "", [element("tr", "stage", [title]), ...stage.bands.map(renderBand)]);
}

function renderBand({ name, terms, from, ceded, height, hit, runsOut }: BandView): HTMLElement {
  const block = heading("row", "");
  block.append(element("span", "name", [name]), element("span", "terms", [terms]));
  block.style.setProperty("--ceded", String(ceded));
  block.style.setProperty("--height", String(height));
  return element("tr", ceded > 0 ? "ceded" : "kept", [
    element("td", "edge", [from]),
    block,
    renderChance(hit),
    renderChance(runsOut),
  ]);
}

function renderChance(chance?: ChanceView): HTMLElement {
  if (!chance) return element("td");
  const { value, error, odds, share } = chance;
  const bar = element("span", share === undefined ? "bar absent" : "bar");
  bar.style.setProperty("--share", String(share ?? 0));
  return element("td", "chance", [
    element("strong", "", [value]),
    error && " ",
    element("span", "margin", [error]),
    bar,
    element("span", "often", [odds]),
  ]);
}
