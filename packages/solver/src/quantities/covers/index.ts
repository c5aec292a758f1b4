// The quantities of a programme. recoveries.ts has what each cover pays in a year, prices.ts what a loading makes of that,
// and expected.ts their sums up to the horizon.
import type { Answer } from "../../answers/answer";
import { linearSum } from "../../answers/linear";
import type { Finding } from "../../catalog/entry";
import { argumentError } from "../../catalog/findings";
import { simulateRecoveries, type RecoveriesInput } from "../../engines/paths/recoveries";
import type { Block } from "../../engines/paths/rounds";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { NetProblem } from "../../problem";
import { atAnyHorizon, PROGRAMME } from "../../process/forms";
import { hasPremium } from "../accounts";
import { BY_FORMULA, pathsOnly } from "../line-moments";
import type { QuantityEntry } from "../quantity";
import { answerEach, judged } from "../total-claims";
import { Expected, LEAST_SIZE } from "./expected";

export interface OfProgramme {
  readonly kind: "reinsurance_cost" | "mean_ceded" | "expected_profit";
}

function checkHorizon({ horizon }: NetProblem, { kind }: OfProgramme): Finding[] {
  const message = `\`${kind}\` is a sum up to the horizon, which must be finite, not infinity. For that of a year, set \`horizon = 1\`.`;
  return horizon < Infinity ? [] : [argumentError([], message)];
}

function sumOf(
  name: OfProgramme["kind"],
  amount: "cost" | "ceded" | "profit",
  words: Pick<QuantityEntry, "label" | "doc">,
): QuantityEntry<OfProgramme> {
  return {
    name,
    category: "quantity",
    ...words,
    example: name,
    parameters: [],
    range: [0, Infinity],
    dependsOnHorizon: true,
    isOfAccounts: true,
    takes: [atAnyHorizon(PROGRAMME)],
    findings: checkHorizon,
    steps: (questions, deadline) =>
      answerEach(questions, function* (problem) {
        const terms = yield* new Expected(problem, questions[0].gross, deadline)[amount]();
        const answer = linearSum(terms, BY_FORMULA);
        const sizes = terms.map(([weight, { value }]) => LEAST_SIZE * Math.abs(weight * (value ?? 0)));
        const size = Math.max(Math.abs(answer.value ?? 0), ...sizes);
        const stop = Date.now() >= deadline ? OUT_OF_TIME : undefined;
        const verdict: Answer = judged(
          { ...problem, method: pathsOnly(problem.method) },
          { ...answer, value: size },
          stop,
        );
        return answer.value === null ? answer : { ...verdict, value: answer.value };
      }),
  };
}

export const reinsuranceCost = sumOf("reinsurance_cost", "cost", {
  label: "Cost of the reinsurance",
  doc: "The initial premiums of all treaties up to the horizon, without reinstatement premiums.",
});

export const meanCeded: QuantityEntry<OfProgramme> = {
  ...sumOf("mean_ceded", "ceded", {
    label: "Mean of the ceded claims",
    doc: "What all treaties together are expected to pay up to the horizon.",
  }),
  work: (block) => simulateRecoveries(block as Block<RecoveriesInput>),
};

export const expectedProfit: QuantityEntry<OfProgramme> = {
  ...sumOf("expected_profit", "profit", {
    label: "Expected profit",
    doc:
      "The premium up to the horizon, less the retained claims and all reinsurance premiums that are expected, " +
      "as if ruin stopped nothing.",
  }),
  range: [-Infinity, Infinity],
  better: "higher",
  findings: (problem, spec, gross) => [
    ...checkHorizon(problem, spec),
    ...(hasPremium(gross)
      ? []
      : [argumentError([], "`expected_profit` needs a `premium` for all the claims.")]),
  ],
};
