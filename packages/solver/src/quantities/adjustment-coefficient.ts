import type { Answer, Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Finding } from "../catalog/entry";
import type { RiskModel } from "../model/risk-model";
import type { Problem } from "../problem";
import { whyNoCoefficient } from "../process/lundberg/equation";
import { adjustmentCoefficientOf } from "../process/lundberg/root";
import type { QuantityEntry } from "./quantity";

export interface AdjustmentCoefficient {
  readonly kind: "adjustment_coefficient";
}

export function checkCoefficientExists({ model }: Problem): Finding[] {
  const reason = whyNoCoefficient(model);
  if (reason === undefined) return [];
  const message = `There is no adjustment coefficient, and so no Lundberg bound, because ${reason}.`;
  return [{ code: "no-adjustment-coefficient", severity: "error", message, path: [] }];
}

export function* coefficientSteps(model: RiskModel): Steps<Answer> {
  const [estimate] = yield { tasks: [{ method: adjustmentCoefficient.name, input: model }] };
  return { ...(estimate as Estimate), method: "lundberg_equation" };
}

export const adjustmentCoefficient: QuantityEntry<AdjustmentCoefficient> = {
  name: "adjustment_coefficient",
  category: "quantity",
  doc:
    "The rate `R` at which ultimate ruin falls with the capital: the positive root of " +
    "`E exp(R (claim - premium rate * wait)) = 1`. It needs a light tail and a net profit. " +
    "Under `after_claim`, the wait is the one after the claim.",
  example: "adjustment_coefficient",
  parameters: [],
  label: "Adjustment coefficient",
  range: [0, Infinity],
  dependsOnHorizon: false,
  better: "higher",
  findings: checkCoefficientExists,
  *steps(questions) {
    const answer = yield* coefficientSteps(questions[0].model);
    return questions.map(() => answer);
  },
  work: (model) => adjustmentCoefficientOf(model as RiskModel),
};
