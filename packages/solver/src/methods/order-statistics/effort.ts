import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../laws/dependence";
import type { SampledTerms } from "./integrand";

/** Effort stands in for time, which differs between runs. Its unit is about a nanosecond of one core. */
export const SECOND = 1e9;

/** Up to here, the masses of all the sets of amounts are soon remembered. */
const FEW_UNITS = 30;

/** Before the joint mass function is built, a guess at how many products it adds up. */
function likelyLawTerms({ process: { dependence }, grid }: SampledTerms): number {
  if (!grid) return 1;
  if (sharedChanceOf(dependence) !== undefined) return grid.top;
  return hiddenFactorOf(dependence) ? 100 : 1;
}

/** One sample of every term, with its share of a control path. */
export function effortPerSample(terms: SampledTerms, lawTerms: number = likelyLawTerms(terms)): number {
  const { process, grid, first, last } = terms;
  const products = grid && grid.top <= FEW_UNITS ? Math.min(lawTerms, 100) : lawTerms;
  const perClaim = grid ? 60 + 2 * products : isIndependent(process.dependence) ? 150 : 500;
  const sumOfPowers = (power: number): number =>
    ((last + 0.5) ** (power + 1) - (first - 0.5) ** (power + 1)) / (power + 1);
  const perTerm = 500 + 10 * products + 5 * (grid?.top ?? 0);
  return perTerm * sumOfPowers(0) + perClaim * sumOfPowers(1) + 5 * sumOfPowers(2) + sumOfPowers(3) / 4;
}
