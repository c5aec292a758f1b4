import { answerCells } from "../methods";
import type { NetProblem } from "../problem";
import { toRuinProblem } from "../process/compile";
import { atAnyHorizon, PROGRAMME } from "../process/forms";
import type { Cell } from "../process/ruin-problem";
import type { QuantityEntry } from "./quantity";

export interface Probability {
  readonly kind: Cell["event"];
}

function cellOf({ model, horizon }: NetProblem, { kind }: Probability): Cell {
  return { capital: model.capital, horizon, event: kind };
}

function probabilityOf(event: Cell["event"], doc: string): QuantityEntry<Probability> {
  return {
    name: event,
    category: "quantity",
    doc,
    example: event,
    parameters: [],
    label: `Probability of ${event}`,
    range: [0, 1],
    dependsOnHorizon: true,
    better: event === "ruin" ? "lower" : "higher",
    group: "probability",
    takes: [atAnyHorizon(PROGRAMME)],
    cells: (problem, spec) => [cellOf(problem, spec)],
    steps(questions, deadline) {
      const cells = questions.map((question) => cellOf(question, question.quantity));
      return answerCells(toRuinProblem(questions[0], cells, deadline), questions[0].method);
    },
  };
}

export const ruin = probabilityOf("ruin", "The probability of ruin at any time up to the horizon.");
export const survival = probabilityOf("survival", "The probability of no ruin up to the horizon.");
