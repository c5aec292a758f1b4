import { stepsNeeded, type Recurrence } from "../../engines/appell/recurrences";
import type { CellRisk } from "../../engines/appell/terms/cell-risk";
import { MOST_COST, refineTerms } from "../../engines/appell/terms/refine";
import { survivalFrom, UNDER_ROUNDING, type Survival } from "../../engines/appell/terms/survival";
import { byCount, byCrossing, costOf, jointLawOf, mostClaims } from "../../engines/appell/terms/terms";
import { termsKept, truncationPoints, type Truncation } from "../../engines/appell/truncation";
import { poissonMass } from "../../numerics/special";

export interface Choices {
  readonly recurrence: Recurrence;
  readonly refine: number;
  readonly terms: number | undefined;
  /** Whether to keep every term that rounding would not hide. */
  readonly inFull: boolean;
}

/** One of the two ways to sum. */
export interface Formula {
  /** The most claims in a term, and the multiplications to expect. Quick. */
  size(risk: CellRisk, choices: Choices, allowed: number): { claims: number; cost: number };
  survival(risk: CellRisk, choices: Choices, allowed: number): Survival;
}

/** The integrals of a partial sum are taken this closely, or to the accuracy if that is finer. */
const PARTIAL_SUM_ERROR = 1e-7;
/** The least share of the allowed error that truncation must leave for integration and rounding. */
const LEAST_SPARE = 0.02;

function lastUsefulTerm(risk: CellRisk, negligible: number): number {
  return Math.max(0, Math.min(truncationPoints(risk.meanCount, negligible).last, mostClaims(risk)));
}

function countsToKeep(
  risk: CellRisk,
  choices: Choices,
  allowed: number,
  survivalGiven?: number[],
): Truncation {
  if (choices.terms !== undefined)
    return { first: 0, last: Math.min(choices.terms, lastUsefulTerm(risk, UNDER_ROUNDING)), bound: 0 };
  const options = { mostClaims: mostClaims(risk), survivalGiven };
  const kept = truncationPoints(risk.meanCount, choices.inFull ? UNDER_ROUNDING : allowed, options);
  return kept.bound <= (1 - LEAST_SPARE) * allowed
    ? kept
    : truncationPoints(risk.meanCount, allowed / 2, options);
}

/** Upper bounds on the chance of survival given 0 to k* claims. */
function survivalGivenCounts(
  risk: CellRisk,
  { recurrence, refine }: Choices,
  last: number,
  allowed: number,
): number[] {
  const count = Math.min(refine, last);
  if (count <= 0) return [1];
  const job = byCount(recurrence, { first: 0, last: count });
  const { values, errors, rounding } = refineTerms(
    jointLawOf(risk, count),
    job,
    Math.min(allowed, PARTIAL_SUM_ERROR),
  );
  let least = 1;
  return Array.from(values, (value, k) => {
    const bound = (value + errors[k] + rounding) / poissonMass(k, risk.meanCount);
    return (least = bound < least ? Math.max(0, bound) : least);
  });
}

/** Formulas (4) and (6), truncated by (18) and (19). */
export const countFormula: Formula = {
  size(risk, choices, allowed) {
    const claims = Math.max(0, countsToKeep(risk, choices, allowed).last);
    return { claims, cost: costOf(risk, claims, stepsNeeded(choices.recurrence, claims, false)) };
  },
  survival(risk, choices, allowed) {
    const fixed = choices.terms !== undefined;
    let kept = countsToKeep(risk, choices, allowed);
    if (!fixed)
      kept = countsToKeep(risk, choices, allowed, survivalGivenCounts(risk, choices, kept.last, allowed));
    const note = termsKept(kept);
    if (kept.last < kept.first)
      return {
        value: 0,
        truncation: kept.bound,
        integration: 0,
        rounding: Number.EPSILON,
        exact: true,
        note,
      };
    const tolerance = fixed ? Math.min(allowed, PARTIAL_SUM_ERROR) : 0.9 * (allowed - kept.bound);
    const terms = refineTerms(jointLawOf(risk, kept.last), byCount(choices.recurrence, kept), tolerance);
    return { ...survivalFrom(terms, kept.bound, note), fixed };
  },
};

/** So many claims almost surely exceed the funds if they are independent. Dependent ones may take far more. */
function likelyCrossing(risk: CellRisk): number {
  const { law, funds } = risk;
  const claims = funds / Math.max(law.quantile(0.5), law.quantile(0.9) / 4, law.quantile(0.999) / 500);
  return Math.min(Math.ceil(claims + 6 * Math.sqrt(claims) + 8) || 1, mostClaims(risk) + 1);
}

function crossingPlan(
  risk: CellRisk,
  choices: Choices,
  allowed: number,
  crossings: number,
): { degree: number; negligible: number; cost: number } {
  const negligible = choices.inFull || choices.terms !== undefined ? UNDER_ROUNDING : allowed / 100;
  // Leaving out the high degrees alone spends no more than `negligible`.
  const degree = Math.min(crossings - 1, lastUsefulTerm(risk, negligible));
  const { steps } = byCrossing(choices.recurrence, crossings, degree);
  return { degree, negligible, cost: costOf(risk, crossings, steps) };
}

function firstCrossings(risk: CellRisk, { terms }: Choices): number {
  const all = mostClaims(risk) + 1;
  if (terms !== undefined) return Math.max(1, Math.min(terms, all));
  return all < Infinity ? all : likelyCrossing(risk);
}

/** Ends the search where claims that are very dependent, or often 0, may never exceed the funds. */
const MOST_CROSSINGS = 1e4;

/** Formulas (8) and (9). They have no truncation rule, so terms are added until the claims have surely crossed. */
export const crossingFormula: Formula = {
  size(risk, choices, allowed) {
    const claims = firstCrossings(risk, choices);
    return {
      claims,
      cost: claims === Infinity ? Infinity : crossingPlan(risk, choices, allowed, claims).cost,
    };
  },
  survival(risk, choices, allowed) {
    const fixed = choices.terms !== undefined;
    const tolerance = fixed ? Math.min(allowed, PARTIAL_SUM_ERROR) : allowed / 2;
    for (let crossings = firstCrossings(risk, choices); ; crossings *= 4) {
      const { degree, negligible } = crossingPlan(risk, choices, allowed, crossings);
      const job = byCrossing(choices.recurrence, crossings, degree);
      const terms = refineTerms(jointLawOf(risk, crossings), job, tolerance);
      const uncrossed = Math.abs(terms.values[degree + 1]);
      const isLast =
        fixed ||
        !(uncrossed > Math.max(choices.inFull ? 0 : allowed / 4, terms.rounding)) ||
        4 * crossings > MOST_CROSSINGS ||
        crossingPlan(risk, choices, allowed, 4 * crossings).cost > MOST_COST;
      if (!isLast) continue;
      const note = `Kept the terms in which claim 1 to ${crossings} is the first to exceed the funds.`;
      const sum = { ...terms, values: terms.values.subarray(0, degree + 1) };
      return { ...survivalFrom(sum, uncrossed + negligible, note), fixed };
    }
  },
};
