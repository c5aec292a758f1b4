import type { Finding } from "../../catalog/entry";
import { RECURRENCES, type Recurrence } from "../../engines/appell/recurrences";
import { COST_OF_SECOND } from "../../engines/appell/terms/refine";
import type { Setting } from "../../engines/appell/terms/setting";
import { answerBySurvival, firstAim, hardestSetting, whyTooLong } from "../../engines/appell/terms/survival";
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

function choicesOf({ accuracy }: RuinProblem, { law }: Setting, spec: IgnatovKaishev): Choices {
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
    const fault = (name: string, message: string): Finding[] => [
      { code: "argument", severity: "error", message, path: [name] },
    ];
    if (refine !== undefined && terms !== undefined)
      return fault(
        "refine",
        "`refine` helps to choose the last term, which `terms` fixes. Give only one of them.",
      );
    if (formula !== "by_crossing") return [];
    if (refine !== undefined)
      return fault("refine", "`refine` applies only to `formula: by_count`. Leave it out.");
    return terms === 0 ? fault("terms", "`terms` is 0, but those of `by_crossing` count from 1.") : [];
  },
  whyChosen: "it reaches the accuracy for `serial` claims without simulating",
  suits(problem) {
    const setting = hardestSetting(problem);
    if (setting.dependence?.kind !== "serial") return false;
    const choices = choicesOf(problem, setting, { kind: "ignatov_kaishev" });
    const { cost } = countFormula.size(setting, choices, firstAim(problem.accuracy));
    const sums = new Set(problem.cells.map(({ capital, horizon }) => `${capital} ${horizon}`)).size;
    return cost <= QUICK_COST && sums * cost <= QUICK_SWEEP_COST;
  },
  takes: JOINT_LAWS,
  limit(problem, spec) {
    const setting = hardestSetting(problem);
    const lawless = whyNoJointLaw(setting);
    if (lawless || setting.load * setting.law.survival(0) === 0) return lawless;
    const { claims, cost } = formulaOf(spec).size(
      setting,
      choicesOf(problem, setting, spec),
      firstAim(problem.accuracy),
    );
    return whyTooLong(cost, claims);
  },
  ...inOneTask((problem, spec: IgnatovKaishev) =>
    answerBySurvival(problem, (setting, allowed) =>
      formulaOf(spec).survival(setting, choicesOf(problem, setting, spec), allowed),
    ),
  ),
};
