import { exactEstimate } from "../answers/answer";
import { answerCells } from "../methods";
import type { NetProblem } from "../problem";
import { toRuinProblem } from "../process/compile";
import type { Cell } from "../process/ruin-problem";
import type { QuantityEntry } from "./quantity";
import { OF_TOTAL_CLAIMS, withoutPremium } from "./total-claims";

export interface TotalAbove {
  readonly kind: "total_above";
  readonly amount: number;
}

/** No total is under 0, so an amount that is needs no method. */
function cellsOf({ horizon }: NetProblem, { amount }: TotalAbove): Cell[] {
  return amount >= 0 && horizon < Infinity ? [{ capital: amount, horizon, event: "ruin" }] : [];
}

export const totalAbove: QuantityEntry<TotalAbove> = {
  ...OF_TOTAL_CLAIMS,
  name: "total_above",
  doc: "The probability that the total retained claims up to the horizon are more than `amount`. Capital and premium play no part.",
  example: "total_above(45)",
  parameters: [
    { name: "amount", type: "number", unnamed: true, doc: "A total of exactly this does not count." },
  ],
  label: "Probability of a total above",
  range: [0, 1],
  cells: cellsOf,
  *steps(questions, deadline) {
    const problem = withoutPremium(questions[0]);
    const cells = questions.flatMap((question) => cellsOf(question, question.quantity));
    const answers =
      cells.length > 0 ? yield* answerCells(toRuinProblem(problem, cells, deadline), problem.method) : [];
    const certain = { ...exactEstimate(1), method: problem.method?.kind ?? "auto" };
    let next = 0;
    return questions.map(({ quantity }) => (quantity.amount < 0 ? certain : answers[next++]));
  },
};
