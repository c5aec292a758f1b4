// Averaged over the hidden factor, the conditional law of a claim must be its marginal law. A quadrature rule that
// fails this is not integrating over the factor at all, however well its sums agree with each other.
import type { FactorNode, HiddenFactor } from "./factor";

/** Chances of exceeding a claim size, from the body to both tails of the marginal. */
export const CHECKED_CHANCES: readonly number[] = [0.001, 0.05, 0.3, 0.5, 0.7, 0.95, 0.999];

/** Sound rules are under 1e-7 from their third level on, so this seldom costs a further level. */
export const ALLOWED_DEFECT = 1e-6;

export const MARGINAL_LOST = "The average over the dependence did not give back the law of a single claim.";

/** The chances of exceeding the sizes that have the `CHECKED_CHANCES`, at each value of the factor. */
export function checkedChancesGiven(factor: HiddenFactor): (at: readonly number[]) => Float64Array {
  const scores = Float64Array.from(CHECKED_CHANCES, (chance) => factor.score(1 - chance, chance));
  return (at) => scores.map((score) => factor.survivalGiven(score, at));
}

/** Whether averages of `checkedChancesGiven` are right, for a rule that leaves out tails of the `negligible` mass. */
export function areCheckedChances(averages: Float64Array, negligible: number): boolean {
  // Each of a factor's two variables has two tails.
  const allowed = ALLOWED_DEFECT + 4 * negligible;
  return CHECKED_CHANCES.every((chance, i) => Math.abs(averages[i] - chance) <= allowed);
}

export function givesBackMarginal(
  factor: HiddenFactor,
  nodes: readonly FactorNode[],
  negligible: number,
): boolean {
  const averages = Float64Array.from(CHECKED_CHANCES, (chance) => {
    const score = factor.score(1 - chance, chance);
    return nodes.reduce((sum, { weight, at }) => sum + weight * factor.survivalGiven(score, at), 0);
  });
  return areCheckedChances(averages, negligible);
}
