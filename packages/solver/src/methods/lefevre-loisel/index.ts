// Formula (4.9) of Lefèvre and Loisel (2007), for discrete claims. It runs only by name, as a second opinion: it is the
// sum of `ignatov_kaishev` in another order, by the total n of the claims and then by their number j.
//
//   survival = Σ_(n ≤ capital) Σ_j P(S_j = n) P(j claims)  +  Σ_(n > capital) Σ_j exp(-λx) λ^j E[A_j; S_j = n]
//
// S_j is the sum of j claims. engines/appell defines the polynomials A_j, and does all but this order of summing.

import { Monomials, Polynomials } from "../../engines/appell/polynomials";
import { stepsNeeded } from "../../engines/appell/recurrences";
import type { CellRisk } from "../../engines/appell/terms/cell-risk";
import { refineTerms, type Job } from "../../engines/appell/terms/refine";
import {
  answerBySurvival,
  costliestRisk,
  survivalFrom,
  UNDER_ROUNDING,
  whyTooLong,
} from "../../engines/appell/terms/survival";
import { costOf, jointLawOf, mostClaims } from "../../engines/appell/terms/terms";
import { termsKept, truncationPoints } from "../../engines/appell/truncation";
import { total } from "../../engines/appell/walk";
import { ANY_PREMIUM, finite, MIXED_INDEPENDENT } from "../../process/forms";
import { inOneTask, type Method } from "../method";

export interface LefevreLoisel {
  readonly kind: "lefevre_loisel";
}

/** The formula is a finite sum, so a hidden factor is integrated at least this closely. */
const FACTOR_ERROR = 1e-10;

/** More claims than this cannot be paid, or are too unlikely to show in the digits. */
function lastCount(risk: CellRisk): number {
  return Math.max(0, Math.min(truncationPoints(risk.meanCount, UNDER_ROUNDING).last, mostClaims(risk)));
}

/** The two sums of (4.9): over the totals that the capital covers, and over those that need premium. */
function byTotalClaims(last: number): Job {
  return {
    steps: stepsNeeded("coefficients", last, false),
    run(walk) {
      const monomials = new Monomials(walk, last);
      const polynomials = new Polynomials(monomials);
      const covered = walk.delays.findLastIndex((delay) => delay === 0) + 1;
      const byTotal = new Float64Array(walk.size);
      for (let claims = 0; claims <= last; claims++) {
        // (4.16), and then (4.15). The leading coefficient is P(S_j = n).
        if (claims > 0) polynomials.extend(covered);
        const [masses, appell] = [polynomials.coefficients[0] as Float64Array, polynomials.atHorizon()];
        for (let n = 0; n < covered; n++) byTotal[n] += masses[n] * monomials.atHorizon[claims];
        for (let n = covered; n < walk.size; n++) byTotal[n] += appell[n];
      }
      return {
        values: Float64Array.of(total(byTotal.subarray(0, covered)), total(byTotal.subarray(covered))),
        rounding: walk.roundingOf(last) * (1 + polynomials.magnitude),
      };
    },
  };
}

export const lefevreLoisel: Method<LefevreLoisel> = {
  name: "lefevre_loisel",
  category: "method",
  doc:
    "Formula (4.9) of Lefèvre and Loisel (2007): a finite sum over the total of the claims and their number. " +
    "It takes discrete claims with any dependence, and any h(t). It suits up to some tens of claims.",
  example: "lefevre_loisel",
  parameters: [],
  takes: [finite(ANY_PREMIUM, "poisson", "discreteClaims", MIXED_INDEPENDENT, "serial")],
  limit(problem) {
    const risk = costliestRisk(problem);
    const last = lastCount(risk);
    return whyTooLong(costOf(risk, last, byTotalClaims(last).steps), last);
  },
  ...inOneTask<LefevreLoisel>((problem) =>
    answerBySurvival(problem, (risk, allowed) => {
      const last = lastCount(risk);
      const sums = refineTerms(
        jointLawOf(risk, last),
        byTotalClaims(last),
        Math.min(allowed / 2, FACTOR_ERROR),
      );
      return survivalFrom(sums, UNDER_ROUNDING, termsKept({ first: 0, last }));
    }),
  ),
};
