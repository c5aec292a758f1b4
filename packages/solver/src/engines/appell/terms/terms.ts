import { sharedChanceOf } from "../../../laws/dependence";
import { pairOf } from "../../../laws/dependence/pair-copula";
import { TooManyAtoms } from "../../../laws/distributions/law";
import { TIE } from "../../../numerics/common-unit";
import { ANY_PREMIUM, finite, MIXED_INDEPENDENT, type Form } from "../../../process/forms";
import type { Cell, RuinProblem } from "../../../process/ruin-problem";
import { expectedAppell, stepsNeeded, type Recurrence, type Wanted } from "../recurrences";
import { riskAt, type CellRisk } from "./cell-risk";
import { continuousLaw } from "./continuous";
import { discreteLaw } from "./discrete";
import type { JointLaw } from "./joint-law";
import { refineTerms, usualCost, type Job, type RefinedTerms } from "./refine";

export const DEFAULT_RECURRENCE: Recurrence = "skip_zeros";

/** An endless list of amounts is not drawn up past this many times the smallest. */
const MOST_AMOUNTS = 2e4;

/** Poisson claims, of which `whyNoJointLaw` refuses those with neither a joint mass nor a joint density. */
export const JOINT_LAWS: readonly Form[] = [
  finite(
    ANY_PREMIUM,
    "poisson",
    ["exponentialClaims", "phaseTypeClaims", "continuousClaims", "discreteClaims"],
    MIXED_INDEPENDENT,
    "serial",
  ),
];

export function whyNoJointLaw({ law, dependence }: CellRisk): string | undefined {
  if (law.atomicMass === 1) return undefined;
  if (law.atomicMass > 0) return "the claims have both atoms and a density";
  const singular =
    dependence?.kind === "serial" ? !pairOf(dependence).logDensity : dependence && sharedChanceOf(dependence);
  return singular
    ? "one claim can fix the size of another, so continuous claims have no joint density"
    : undefined;
}

/** The joint law of up to `depth` claims. */
export function jointLawOf(risk: CellRisk, depth: number): JointLaw {
  return risk.law.atomicMass === 1 ? discreteLaw(risk, depth) : continuousLaw(risk);
}

/** The most claims that the funds could pay: n in (6) and (19). */
export function mostClaims({ law, funds }: CellRisk): number {
  if (law.atomicMass < 1 || law.cdf(0) > 0) return Infinity;
  return Math.floor((funds / law.quantile(Number.MIN_VALUE)) * (1 + 2 * TIE));
}

/** About how many multiplications `steps` steps on up to `depth` claims take, at the default accuracy. */
export function costOf(risk: CellRisk, depth: number, steps: number): number {
  const { law, funds } = risk;
  if (law.atomicMass === 1 && law.tail.kind !== "bounded") {
    const reach = Math.min(funds, law.upperQuantile(1e-300));
    if (reach > MOST_AMOUNTS * law.quantile(Math.min(1, law.cdf(0) + 1e-12))) return Infinity;
  }
  try {
    return usualCost(jointLawOf(risk, depth), steps);
  } catch (error) {
    if (error instanceof TooManyAtoms) return Infinity;
    throw error;
  }
}

/** The terms of (4) and (6). */
export function byCount(recurrence: Recurrence, wanted: Wanted): Job {
  return {
    steps: stepsNeeded(recurrence, wanted.last, false),
    run: (walk) => expectedAppell(walk, recurrence, wanted),
  };
}

/**
 * The first `crossings` terms of (8) and (9), gathered by the degree of their polynomials, up to `degree`.
 * One more entry follows: the chance that the claims have not yet crossed h(x), which bounds the terms left out.
 */
export function byCrossing(recurrence: Recurrence, crossings: number, degree: number): Job {
  return {
    steps: crossings + stepsNeeded(recurrence, degree, true),
    run(walk) {
      const closings = new Array<Float64Array>(degree + 1);
      let staying: Float64Array = new Float64Array(walk.size).fill(1);
      for (let i = crossings - 1; i >= 0; i--) {
        staying = walk.backward(staying);
        if (i <= degree) closings[i] = staying.map((chance) => 1 - chance);
      }
      const { values, rounding } = expectedAppell(walk, recurrence, { first: 0, last: degree, closings });
      return {
        values: Float64Array.of(...values, staying[0]),
        rounding: rounding + crossings * walk.roundingOf(0),
      };
    },
  };
}

/**
 * The terms of (4) or (6) for 0 to `last` claims: the chance of surviving with exactly that many. Their errors add
 * up to `tolerance` where that can be afforded. It needs a finite `countTermsCost`, and may throw `OutOfTime`.
 */
export function countTerms(
  problem: RuinProblem,
  cell: Omit<Cell, "event">,
  last: number,
  tolerance: number,
): RefinedTerms {
  const law = jointLawOf(riskAt(problem, cell), last);
  return refineTerms(law, byCount(DEFAULT_RECURRENCE, { first: 0, last }), tolerance);
}

/** About how many multiplications `countTerms` takes. Infinity without a joint law. Quick. */
export function countTermsCost(problem: RuinProblem, cell: Omit<Cell, "event">, last: number): number {
  const risk = riskAt(problem, cell);
  return whyNoJointLaw(risk) ? Infinity : costOf(risk, last, stepsNeeded(DEFAULT_RECURRENCE, last, false));
}
