import { noValue, type Estimate } from "../../answers/answer";
import type { ClaimLaw } from "../../laws/claim-law";
import type { RuinProblem } from "../../process/ruin-problem";
import { averageOverDependence } from "../average";
import { NOT_SMOOTH } from ".";

/** Unwinds an average of which too many nodes are rough. */
class TooRough extends Error {}

/** A rough node is the dearest kind. A few may be light enough not to matter, but more mean that the lattice is needed. */
const MOST_ROUGH_NODES = 3;
/** A node is asked for a fiftieth of the tolerance. */
const ROUGH = 50;

/** The average over any hidden variable of what `solveFor` gives for independent claims. */
export function averaged(
  problem: RuinProblem,
  solveFor: (part: RuinProblem, law: ClaimLaw) => Estimate[],
): Estimate[] {
  let roughNodes = 0;
  try {
    return averageOverDependence(problem, {
      solve(part, { shape }) {
        const estimates = solveFor(part, shape);
        const isRough = ({ error }: Estimate, i: number): boolean =>
          (error ?? 1) > ROUGH * (part.cells[i].tolerance ?? 1);
        if (estimates.some(isRough) && ++roughNodes > MOST_ROUGH_NODES) throw new TooRough();
        return estimates;
      },
      isGridless: true,
    });
  } catch (error) {
    if (error instanceof TooRough) return problem.cells.map(() => noValue(NOT_SMOOTH));
    throw error;
  }
}
