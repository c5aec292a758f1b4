import type { Steps } from "../answers/steps";
import type { Answer } from "../answers/answer";
import { isInfinite } from "../engines/moments";
import { OUT_OF_TIME } from "../numerics/deadline";
import { meanRetained } from "./covers/expected";
import { momentSteps, pathsOnly, workOnMoments, type MomentOfTotal } from "./line-moments";
import type { QuantityEntry } from "./quantity";
import { answerEach, judged, lineByLine, OF_TOTAL_CLAIMS } from "./total-claims";

function momentOf(name: MomentOfTotal["kind"], label: string, doc: string): QuantityEntry<MomentOfTotal> {
  return {
    ...OF_TOTAL_CLAIMS,
    name,
    doc: `${doc} It comes from a formula wherever there is one, whatever the \`method\`.`,
    example: name,
    parameters: [],
    label,
    cells: undefined,
    steps: (questions, deadline) =>
      answerEach(questions, function* (asked, spec): Steps<Answer> {
        const [{ gross }] = questions;
        const problem = lineByLine(asked, gross);
        const { model, horizon, method } = problem;
        if (name === "sd_total" || !model.covers || isInfinite(model, horizon, 1))
          return yield* momentSteps(problem, spec, deadline);
        const mean = yield* meanRetained(problem, gross, deadline);
        return judged(
          { ...problem, method: pathsOnly(method) },
          mean,
          Date.now() >= deadline ? OUT_OF_TIME : undefined,
        );
      }),
    work: workOnMoments,
  };
}

export const meanTotal = momentOf(
  "mean_total",
  "Mean of the total",
  "The mean of the total retained claims up to the horizon.",
);
export const sdTotal = momentOf(
  "sd_total",
  "Standard deviation of the total",
  "The standard deviation of the total retained claims up to the horizon.",
);
