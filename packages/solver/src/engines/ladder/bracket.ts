import type { Estimate } from "../../answers/answer";
import { lawOf } from "../../laws/distributions";
import { largestCapital, type RuinProblem } from "../../process/ruin-problem";
import { asBound, narrowBracket } from "../grid/bracket";
import { MOST_POINTS } from "../grid/limits";
import { bySizeOfCapital } from "./curve";
import { ownLattice, poissonBounds } from "./poisson";
import { claimsOf, earningsOf, evidentAnswers, solveGiven } from "./risk";
import { sizesOf } from "./sizes";
import { walkBounds, walkLattice } from "./walk";
import { claimScaleOf, WIDEST_WINDOW } from "./window";

/** A window takes about so many claims beyond the capital, and as much again to show that it is wide enough. */
const WINDOW_CLAIMS = 32;

/** A proved bracket of ultimate ruin, for independent claims. */
export function ultimateBracket(whole: RuinProblem, span?: number): Estimate[] {
  const claims = sizesOf(lawOf(claimsOf(whole.process)));
  const earnings = earningsOf(whole.process);
  const evident = evidentAnswers(whole, earnings, claims);
  if (evident) return evident;
  const { perClaim, premiums } = earnings;
  return bySizeOfCapital(whole.cells, claims.mean, span, (cells) => {
    const problem = { ...whole, cells };
    const step = premiums && { claims, premiums };
    const own = step ? walkLattice(cells, step) : ownLattice(cells, claims);
    if (span === undefined && own !== undefined) return solveGiven(problem, earnings, claims).map(asBound);
    if (!step) {
      const grids = { span, extent: largestCapital(cells) || claims.mean, mostPoints: MOST_POINTS };
      return narrowBracket(problem, grids, (open, fine) => poissonBounds({ claims, perClaim }, open, fine));
    }
    const extent = largestCapital(cells) + WINDOW_CLAIMS * claimScaleOf(step);
    return narrowBracket(problem, { span, extent, mostPoints: WIDEST_WINDOW / 4 }, (open, fine) =>
      walkBounds({ ...problem, cells: open }, step, fine),
    );
  });
}
