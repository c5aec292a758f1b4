// The chance of surviving a finite horizon, as a sum of expected Appell polynomials. It is for Poisson arrivals, any
// premium income, and claims with a joint mass or density. The sums alternate in sign, so it suits tens of claims.
//
// With rate λ, horizon x, and ν_i the time from which the funds can pay the first i claims,
//
//   survival = exp(-λx) Σ_k λ^k E[A_k(x; ν_1, ..., ν_k)],  where A_0 = 1, A_k' = A_(k-1) and A_k(ν_k) = 0.
//
// The formula is Ignatov and Kaishev's. Numbers such as (12) are those of Dimitrova, Kaishev and Zhao (2016).
// Time is counted in expected claims, so λ is 1 and a `delay` is λν. A `cost` is a number of multiplications.
//
//   walk.ts              the partial sums of the claims as a Markov chain, over which the expectations are taken
//   polynomials.ts       a polynomial for each state of a walk, with a running measure of its rounding
//   recurrences.ts       five ways from a walk to the terms of the sum
//   truncation.ts        which terms to keep, and a bound on the others
//   ordered-arrivals.ts  one polynomial without subtraction, for sampling
//   terms/               from a model to an answer:
//     cell-risk.ts       the model at one capital and horizon
//     terms.ts           what to sum on each walk, and what that costs
//     joint-law.ts       the claims as a mixture of walks: discrete.ts (with sums.ts) or continuous.ts (with panels.ts
//                        and kernel.ts). Both take their copulas from dependence.ts.
//     refine.ts          refines the walks until the terms stop moving, which gives the error
//     survival.ts        turns the sum and its errors into estimates, and aims closer if the probability is small

export { orderedArrivalsChance } from "./ordered-arrivals";
export { termsKept, truncationPoints, type Truncation, type TruncationOptions } from "./truncation";
export { RECURRENCES, type Recurrence } from "./recurrences";
