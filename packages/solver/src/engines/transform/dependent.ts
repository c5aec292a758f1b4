import type { Estimate } from "../../answers/answer";
import type { ClaimLaw } from "../../laws/claim-law";
import { expectedCount } from "../../process/claim-stream";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { averageOverDependence } from "../average";
import { GivenUp } from "../average/levels";
import { NOT_SMOOTH } from ".";

/** A rough node is the dearest kind. A few may be light enough not to matter, but more mean that the lattice is needed. */
const MOST_ROUGH_NODES = 3;
/** With more claims the lattice would take minutes, and rough nodes are the best that there is. */
const MOST_CLAIMS_ON_A_GRID = 10_000;
/** A node is asked for about a seventh of the tolerance. */
const ROUGH = 7;

/** Whether the lattice could take over in good time. */
export function hasGrid(problem: RuinProblem): boolean {
  const horizon = longestHorizon(problem);
  return expectedCount(problem.process, horizon)(horizon) <= MOST_CLAIMS_ON_A_GRID;
}

/** The average over any hidden variable of what `solveFor` gives for independent claims. */
export function averaged(
  problem: RuinProblem,
  solveFor: (part: RuinProblem, law: ClaimLaw) => Estimate[],
): Estimate[] {
  const handsOver = hasGrid(problem);
  let roughNodes = 0;
  return averageOverDependence(problem, {
    solve(part, { shape }) {
      const estimates = solveFor(part, shape);
      const isRough = ({ error }: Estimate, i: number): boolean =>
        (error ?? 1) > ROUGH * (part.cells[i].tolerance ?? 1);
      if (handsOver && estimates.some(isRough) && ++roughNodes > MOST_ROUGH_NODES)
        throw new GivenUp(NOT_SMOOTH);
      return estimates;
    },
    isGridless: true,
  });
}
