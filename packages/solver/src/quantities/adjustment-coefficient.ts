import type { Answer, Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Finding } from "../catalog/entry";
import { LUNDBERG_TAKES, whyNoCoefficient } from "../process/lundberg/equation";
import { adjustmentCoefficientOf } from "../process/lundberg/root";
import type { Process } from "../process/process";
import type { QuantityEntry } from "./quantity";

export interface AdjustmentCoefficient {
  readonly kind: "adjustment_coefficient";
}

function noCoefficient(reason: string): Finding {
  const message = `There is no adjustment coefficient, and so no Lundberg bound, because ${reason}.`;
  return { code: "no-adjustment-coefficient", severity: "error", message, path: [] };
}

/** What the quantities share that rest on Lundberg's equation. */
export const OF_LUNDBERG: Pick<QuantityEntry, "takes" | "refuse" | "findings"> = {
  takes: LUNDBERG_TAKES,
  refuse: noCoefficient,
  findings({ model }) {
    const reason = whyNoCoefficient(model);
    return reason === undefined ? [] : [noCoefficient(reason)];
  },
};

export function* coefficientSteps(model: Process): Steps<Answer> {
  const [estimate] = yield { tasks: [{ method: adjustmentCoefficient.name, input: model }] };
  return { ...(estimate as Estimate), method: "lundberg_equation" };
}

export const adjustmentCoefficient: QuantityEntry<AdjustmentCoefficient> = {
  name: "adjustment_coefficient",
  category: "quantity",
  doc:
    "The rate `R` at which ultimate ruin falls with the capital: the positive root of " +
    "`E exp(R (claim - premium rate * wait)) = 1`. It needs a light tail and a net profit. " +
    "Under `after_claim`, the wait is the one after the claim. For yearly counts and lines, the claims and the premium are those of a year.",
  example: "adjustment_coefficient",
  parameters: [],
  label: "Adjustment coefficient",
  range: [0, Infinity],
  dependsOnHorizon: false,
  better: "higher",
  ...OF_LUNDBERG,
  *steps(questions) {
    const answer = yield* coefficientSteps(questions[0].model);
    return questions.map(() => answer);
  },
  work: (model) => adjustmentCoefficientOf(model as Process),
};
