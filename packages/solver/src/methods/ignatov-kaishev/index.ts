// Ignatov and Kaishev's explicit formulas, as set out by Dimitrova, Kaishev and Zhao (2016). Use it as a second opinion
// on short horizons, and for `serial` claims, which the grid cannot take. engines/appell has the notation and the sums.
//
//   by_count, (4) and (6):     survival = Σ_k P(no ruin, and exactly k claims by the horizon)
//   by_crossing, (8) and (9):  survival = Σ_k P(no ruin, and claim k is the first that the final funds could not pay)
//
// The error is the bound on the terms left out, plus the last moves of the integrals, plus rounding.
// This file is the catalog entry. formulas.ts chooses the terms of each formula and shares out the error.

import { argumentError } from "../../catalog/findings";
import { RECURRENCES, type Recurrence } from "../../engines/appell/recurrences";
import type { CellRisk } from "../../engines/appell/terms/cell-risk";
import { COST_OF_SECOND } from "../../engines/appell/terms/refine";
import { answerBySurvival, firstAim, costliestRisk, whyTooLong } from "../../engines/appell/terms/survival";
import { JOINT_LAWS, DEFAULT_RECURRENCE, whyNoJointLaw } from "../../engines/appell/terms/terms";
import type { RuinProblem } from "../../process/ruin-problem";
import { inOneTask, type Method } from "../method";
import { countFormula, crossingFormula, type Choices, type Formula } from "./formulas";

export interface IgnatovKaishev {
  readonly kind: "ignatov_kaishev";
  readonly formula?: "by_count" | "by_crossing";
  readonly recurrence?: Recurrence;
  readonly refine?: number;
  readonly terms?: number;
}

/** `auto` leaves to simulation what would take longer. */
const QUICK_COST = 2 * COST_OF_SECOND;
const QUICK_SWEEP_COST = 10 * COST_OF_SECOND;

function formulaOf({ formula }: IgnatovKaishev): Formula {
  return formula === "by_crossing" ? crossingFormula : countFormula;
}

function choicesOf({ accuracy }: RuinProblem, { law }: CellRisk, spec: IgnatovKaishev): Choices {
  const { recurrence = DEFAULT_RECURRENCE, refine = 0, terms } = spec;
  const prescribed =
    accuracy.absolute !== undefined || accuracy.relative !== undefined || spec.refine !== undefined;
  return { recurrence, refine, terms, inFull: law.atomicMass === 1 && !prescribed };
}

export const ignatovKaishev: Method<IgnatovKaishev> = {
  name: "ignatov_kaishev",
  category: "method",
  doc:
    "The explicit formulas of Ignatov and Kaishev: a sum of expected Appell polynomials, cut off at both ends to " +
    "meet the accuracy (Dimitrova, Kaishev and Zhao, 2016). It takes any h(t), and any claims with a joint density " +
    "or mass function, `serial` ones included. It suits up to some tens of claims.",
  example: "ignatov_kaishev(recurrence: goncharov, refine: 2)",
  parameters: [
    {
      name: "formula",
      type: { oneOf: ["by_count", "by_crossing"] },
      optional: true,
      doc:
        "`by_count`, the default, has a term for each number of claims up to the horizon. " +
        "`by_crossing` has one for each claim that may be the first to exceed all the funds.",
    },
    {
      name: "recurrence",
      type: { oneOf: RECURRENCES },
      optional: true,
      doc: "How the Appell polynomials are computed. The default is `skip_zeros`.",
    },
    {
      name: "refine",
      type: "integer",
      range: { atLeast: 0 },
      optional: true,
      doc: "Bounds the terms left out by the chance of surviving this many claims, so that fewer are needed. The default is 0.",
    },
    {
      name: "terms",
      type: "integer",
      range: { atLeast: 0 },
      optional: true,
      doc: "Fixes the last term. The error of that partial sum is then unknown.",
    },
  ],
  check({ formula, refine, terms }) {
    if (refine !== undefined && terms !== undefined) {
      const message = "`refine` helps to choose the last term, which `terms` fixes. Give only one of them.";
      return [argumentError(["refine"], message)];
    }
    if (formula !== "by_crossing") return [];
    if (refine !== undefined)
      return [argumentError(["refine"], "`refine` applies only to `formula: by_count`. Leave it out.")];
    if (terms !== 0) return [];
    return [argumentError(["terms"], "`terms` is 0, but those of `by_crossing` count from 1.")];
  },
  whyChosen: "it reaches the accuracy for `serial` claims without simulating",
  suits(problem) {
    const risk = costliestRisk(problem);
    if (risk.dependence?.kind !== "serial") return false;
    const choices = choicesOf(problem, risk, { kind: "ignatov_kaishev" });
    const { cost } = countFormula.size(risk, choices, firstAim(problem.accuracy));
    const sums = new Set(problem.cells.map(({ capital, horizon }) => `${capital} ${horizon}`)).size;
    return cost <= QUICK_COST && sums * cost <= QUICK_SWEEP_COST;
  },
  takes: JOINT_LAWS,
  limit(problem, spec) {
    const risk = costliestRisk(problem);
    const lawless = whyNoJointLaw(risk);
    if (lawless || risk.meanCount * risk.law.survival(0) === 0) return lawless;
    const { claims, cost } = formulaOf(spec).size(
      risk,
      choicesOf(problem, risk, spec),
      firstAim(problem.accuracy),
    );
    return whyTooLong(cost, claims);
  },
  ...inOneTask((problem, spec: IgnatovKaishev) =>
    answerBySurvival(problem, (risk, allowed) =>
      formulaOf(spec).survival(risk, choicesOf(problem, risk, spec), allowed),
    ),
  ),
};
