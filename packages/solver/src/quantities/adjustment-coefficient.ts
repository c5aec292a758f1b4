import { noValue, type Answer, type Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Finding } from "../catalog/entry";
import { programmeOf } from "../engines/periods/covers/programme";
import { coveredCoefficient, profitUnderCovers } from "../engines/periods/under-covers";
import { exposedLinesOf } from "../process/covers";
import {
  LUNDBERG_TAKES,
  LUNDBERG_UNDER_COVERS,
  NO_COST,
  whyNoCoefficient,
  whyTooHeavy,
} from "../process/lundberg/equation";
import { adjustmentCoefficientOf } from "../process/lundberg/root";
import { countedLines } from "../process/lundberg/yearly";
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
  takes: [...LUNDBERG_TAKES, LUNDBERG_UNDER_COVERS],
  refuse: noCoefficient,
  findings({ model }) {
    const reason = model.covers ? whyNoneUnderCovers(model) : whyNoCoefficient(model);
    return reason === undefined ? [] : [noCoefficient(reason)];
  },
};

/** What can be told without solving. */
function whyNoneUnderCovers(model: Process): string | undefined {
  if (countedLines(model).length === 0) return NO_COST;
  const exposed = exposedLinesOf(model).flatMap((line) => countedLines({ ...model, ...line }));
  const programme = programmeOf(model);
  return (
    exposed.map(({ claims }) => whyTooHeavy(claims)).find(Boolean) ??
    (typeof programme === "string" ? `${programme}, which only a simulation follows` : undefined)
  );
}

/** On a grid, each digit beyond these would about double the work. */
const COVERED_ACCURACY = 1e-6;

const WITHOUT = {
  sure: "a year's premium covers the most that it can cost, so the surplus never ends a year under the capital",
  none: "there is no net profit: the premium does not exceed the retained claims and reinstatement premiums that are expected",
};

function coefficientUnderCovers(model: Process, deadline: number): Estimate {
  const profit = profitUnderCovers(model, deadline);
  if (profit.kind === "unknown") return noValue(profit.reason);
  if (profit.kind !== "expected")
    return noValue(`There is no adjustment coefficient, because ${WITHOUT[profit.kind]}.`);
  const root = coveredCoefficient(model, COVERED_ACCURACY, deadline);
  if (typeof root === "string") return noValue(root);
  const { value, error } = root;
  const converged = error <= COVERED_ACCURACY * value;
  const notes = converged ? [] : ["It could not be found any more accurately."];
  return { value, error, errorKind: "estimate", converged, notes };
}

export function* coefficientSteps(model: Process, deadline: number): Steps<Answer> {
  const [estimate] = yield { tasks: [{ method: adjustmentCoefficient.name, input: [model, deadline] }] };
  return { ...(estimate as Estimate), method: "lundberg_equation" };
}

export const adjustmentCoefficient: QuantityEntry<AdjustmentCoefficient> = {
  name: "adjustment_coefficient",
  category: "quantity",
  doc:
    "The rate `R` at which ultimate ruin falls with the capital: the positive root of " +
    "`E exp(R (claim - premium rate * wait)) = 1`. It needs a light tail and a net profit. " +
    "Under `after_claim`, the wait is the one after the claim. For yearly counts, lines and yearly terms, the claims and the premium are those of a year.",
  example: "adjustment_coefficient",
  parameters: [],
  label: "Adjustment coefficient",
  range: [0, Infinity],
  dependsOnHorizon: false,
  better: "higher",
  ...OF_LUNDBERG,
  *steps(questions, deadline) {
    const answer = yield* coefficientSteps(questions[0].model, deadline);
    return questions.map(() => answer);
  },
  work(input) {
    const [model, deadline] = input as [Process, number];
    return model.covers ? coefficientUnderCovers(model, deadline) : adjustmentCoefficientOf(model);
  },
};
