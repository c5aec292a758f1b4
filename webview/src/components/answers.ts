import type { AnswerView } from "@ruin/runner/view";
import { element, noteList, prose, section, type Component } from "../dom";

interface Answers {
  readonly answers: readonly AnswerView[];
  readonly independent?: readonly AnswerView[];
}

export function createAnswers(): Component<Answers | undefined> {
  return section("answers", ({ answers, independent }) =>
    answers.map(({ lead, value, error, odds, range, detail, warning, notes, truth }, place) =>
      element("div", "answer", [
        element("p", "figure", [
          element("span", "lead", [`${lead} `]),
          element("span", "value", [value]),
          error && " ",
          element("span", "margin", [error]),
          range && " ",
          range && element("span", "range", [`(${range})`]),
          odds && ", ",
          odds && element("span", "odds", [`${odds}.`]),
          " ",
          warning && element("strong", "shortfall", [warning]),
        ]),
        element("p", "detail", [detail]),
        noteList(notes),
        truth &&
          element("p", "truth", [
            "The true value is ",
            element("strong", "", [truth.value]),
            truth.remark && ". ",
            ...prose(truth.remark),
          ]),
        independent && comparison(independent.at(place)),
      ]),
    ),
  );
}

/** The line is there before its value, so that the charts under it do not jump. */
function comparison(twin?: AnswerView): HTMLElement {
  if (!twin) return element("p", "independent", ["With independent claims: …"]);
  const { value, error, odds, warning } = twin;
  return element("p", "independent", [
    "With independent claims: ",
    element("strong", "", [value]),
    `${error && ` ${error}`}${odds ? `, ${odds}` : ""}${warning ? ` (${warning})` : ""}.`,
  ]);
}

export function createSummary(): Component<readonly string[] | undefined> {
  return section("overview", (sentences) => sentences.map((sentence) => element("p", "", [sentence])));
}
