import type { Answer } from "../answers/answer";
import { constantPremiumRate } from "../process/income";
import { boundFactor } from "../process/lundberg/after-claim";
import { yearlyBoundOf } from "../process/lundberg/yearly";
import type { NetModel } from "../process/process";
import { OF_LUNDBERG, coefficientSteps } from "./adjustment-coefficient";
import type { QuantityEntry } from "./quantity";

export interface LundbergBound {
  readonly kind: "lundberg_bound";
}

const UNDERFLOW = 1e-300;
/** A loading is priced on a mean, which may be an integral. */
const PREMIUM_ROUNDING = 1e-11;

function boundAt(model: NetModel, coefficient: Answer): Answer {
  if (coefficient.value === null || coefficient.error === null) return coefficient;
  const [{ arrivals }, yearly] = [model, yearlyBoundOf(model)];
  const [capital, notes] = [model.capital - yearly.reserve, [...coefficient.notes, ...yearly.notes]];
  if (capital <= 0) return { ...coefficient, value: 1, error: 0, notes };
  const exponent = coefficient.value * capital;
  const factor =
    arrivals.kind === "after_claim"
      ? boundFactor(arrivals, constantPremiumRate(model, Infinity) as number, coefficient.value)
      : { value: 1, slope: 0 };
  const value = Math.min(1, factor.value * Math.exp(-exponent));
  const sensitivity = capital + factor.slope / factor.value;
  const ofReserve = PREMIUM_ROUNDING * coefficient.value * yearly.reserve;
  const slack = coefficient.error * sensitivity + 2 * Number.EPSILON * (1 + exponent) + ofReserve;
  const error = value === 0 ? 0 : Math.min(1, value * Math.expm1(slack));
  return { ...coefficient, value, error: error + UNDERFLOW, notes };
}

export const lundbergBound: QuantityEntry<LundbergBound> = {
  name: "lundberg_bound",
  category: "quantity",
  doc:
    "`exp(-R * capital)`, with `R` the adjustment coefficient. The probability of ruin is at most this, at any horizon. " +
    "Under `after_claim` it has a factor for the first wait, and is capped at 1. " +
    "Under yearly counts or terms, a year's premium comes off the capital, unless the checks are whole years apart.",
  example: "lundberg_bound",
  parameters: [],
  label: "Lundberg bound on the probability of ruin",
  range: [0, 1],
  dependsOnHorizon: false,
  better: "lower",
  ...OF_LUNDBERG,
  *steps(questions, deadline) {
    const coefficient = yield* coefficientSteps(questions[0].model, deadline);
    return questions.map(({ model }) => boundAt(model, coefficient));
  },
};
