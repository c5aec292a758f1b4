// Averaged over the hidden factor, the conditional law of a claim must be its marginal law. A quadrature that fails
// this is not integrating over the factor at all, however well its sums agree with each other.
import type { FactorLine, FactorNode, HiddenFactor } from "../../laws/dependence/factor";
import { overCounts } from "./line";
import { addWeighted, zeros, type Values } from "./values";

/** Chances of exceeding a claim size, from the body to both tails of the marginal. */
const CHECKED_CHANCES = [0.001, 0.05, 0.3, 0.5, 0.7, 0.95, 0.999];
/** Sound rules are under 1e-7 from their third level on, so this seldom costs a further level. */
const ALLOWED_DEFECT = 1e-6;
/** The densities along a line are already known at these steps, and the trapezoid rule is then right to 1e-8. */
const STEP_ALONG_A_LINE = 1 / 2;

/** For the nodes or lines of a quadrature that leaves out tails of the `negligible` mass. */
export function givesBackMarginal(
  factor: HiddenFactor,
  nodes: readonly (FactorNode | FactorLine)[],
  negligible: number,
): boolean {
  const scores = CHECKED_CHANCES.map((chance) => factor.score(1 - chance, chance));
  const total = zeros(scores.length);
  const add = (sum: Values, at: readonly number[], weight: number): Values => {
    for (let i = 0; i < scores.length; i++) sum.values[i] += weight * factor.survivalGiven(scores[i], at);
    return sum;
  };
  const addLine = ({ spread, isCount, at, weight }: FactorLine): void => {
    const tolerances = total.values.map(() => ALLOWED_DEFECT / 10);
    const { from, to, density } = spread(tolerances[0]);
    const valuesAt = (x: number): Values => add(zeros(scores.length), at(x), 1);
    if (isCount) return addWeighted(total, overCounts({ from, to, density, valuesAt }, tolerances), weight);
    for (let x = from; x <= to; x += STEP_ALONG_A_LINE)
      add(total, at(x), weight * STEP_ALONG_A_LINE * density(x));
  };
  nodes.forEach((node) => ("spread" in node ? addLine(node) : add(total, node.at, node.weight)));
  // Each of a factor's two variables has two tails.
  const allowed = ALLOWED_DEFECT + 4 * negligible;
  return CHECKED_CHANCES.every((chance, i) => Math.abs(total.values[i] - chance) <= allowed);
}
