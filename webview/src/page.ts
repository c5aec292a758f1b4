import type { ResultsView } from "@ruin/runner/view";
import { createAnswers, createSummary } from "./components/answers";
import { createCharts } from "./components/charts";
import { createCompanies } from "./components/companies";
import { createComputation } from "./components/computation";
import { createDataRead } from "./components/data-read";
import { createExpectations } from "./components/expectations";
import { createFits } from "./components/fits";
import { createHeader } from "./components/header";
import { createProblems } from "./components/problems";
import { createTable } from "./components/table";
import { createTowers } from "./components/towers";
import { element, type Component, type Send } from "./dom";

/** The whole of the results. It knows its host only through `send`. */
export function createPage(send: Send): Component<ResultsView> {
  const parts = [
    part(createHeader(send), (view) => view),
    part(createAnswers(), ({ answers, independent }) => answers && { answers, independent }),
    part(createSummary(), (view) => view.summary),
    part(createTable(), (view) => view.table),
    part(createExpectations(), (view) => view.expectations),
    part(createDataRead(), (view) => view.data),
    part(createProblems(send), (view) => view.problems),
    createFits(send),
    part(createCompanies(), (view) => view.companies),
    part(createTowers(), (view) => view.towers?.filter(({ leads }) => leads)),
    createCharts(send, ({ id }, { fits }) => !fits?.some(({ charts }) => charts.includes(id))),
    part(createTowers(), (view) => view.towers?.filter(({ leads }) => !leads)),
    part(createComputation(), (view) => view.computation),
  ];
  const main = element("main");
  main.append(...parts.map((component) => component.element));
  return {
    element: main,
    update(view) {
      main.dataset.state = view.state;
      for (const component of parts) component.update(view);
    },
  };
}

function part<View>(component: Component<View>, select: (view: ResultsView) => View): Component<ResultsView> {
  return { element: component.element, update: (view) => component.update(select(view)) };
}
