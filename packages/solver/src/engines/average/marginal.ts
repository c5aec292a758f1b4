// Averaged over the hidden factor, the conditional law of a claim must be its marginal law. A quadrature that fails
// this is not integrating over the factor at all, however well its sums agree with each other.
import type { Quadrature } from "./quadratures";
import { zeros } from "./values";

/** Chances of exceeding a claim size, from the body to both tails of the marginal. */
const CHECKED_CHANCES = [0.001, 0.05, 0.3, 0.5, 0.7, 0.95, 0.999];
/** Sound rules are under 1e-7 from their third level on, so this seldom costs a further level. */
const ALLOWED_DEFECT = 1e-6;

export const MARGINAL_LOST = "The average over the dependence did not give back the law of a single claim.";

export function givesBackMarginal<Node>(quadrature: Quadrature<Node>, nodes: readonly Node[]): boolean {
  const { factor, negligible } = quadrature;
  const scores = CHECKED_CHANCES.map((chance) => factor.score(1 - chance, chance));
  const addChances = (total: Float64Array, at: readonly number[], weight: number): void => {
    for (let i = 0; i < scores.length; i++) total[i] += weight * factor.survivalGiven(scores[i], at);
  };
  const averages = zeros(scores.length);
  quadrature.addAverage(averages, nodes, addChances, ALLOWED_DEFECT / 10);
  // Each of a factor's two variables has two tails.
  const allowed = ALLOWED_DEFECT + 4 * negligible;
  return CHECKED_CHANCES.every((chance, i) => Math.abs(averages.values[i] - chance) <= allowed);
}
