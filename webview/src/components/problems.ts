import type { ProblemView } from "@ruin/runner/view";
import { button, element, prose, section, type Component, type Send } from "../dom";

/** More than these are folded away, or they would push the charts out of sight. */
const WARNINGS_IN_VIEW = 2;

export function createProblems(send: Send): Component<readonly ProblemView[] | undefined> {
  return section("problems", (problems) => {
    const items = problems.map((problem) =>
      element("div", `problem ${problem.severity}`, [
        element("strong", "", [problem.severity === "error" ? "Error" : "Warning"]),
        " at ",
        button("link", problem.place, () => send({ type: "reveal", problem })),
        element("p", "", prose(problem.message)),
      ]),
    );
    if (items.length <= WARNINGS_IN_VIEW || problems.some(({ severity }) => severity === "error"))
      return items;
    const summary = element("summary", "", [`${items.length} warnings`]);
    return [element("details", "", [summary, ...items])];
  });
}
