// Ruin by a finite horizon at each size that the claims may share, as the average over that size needs it.
import type { Estimate } from "../../answers/answer";
import { claimLawOf, justUnder, surely } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions/law";
import { claimsAt } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import { largestFunds, longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { ruinByEqualClaims } from "./equal-claims";
import { exhaustingSizes, mostClaims, rateRange } from "./exhausting-sizes";
import { NodeCache, type IndependentEngine } from "./nodes";
import { integralOverSize, lawGivenSize } from "./shared-size";
import type { Averager } from "./tolerance";
import { scaled, type Values } from "./values";

/** Equal claims are quick to solve, and each size of a shock takes a whole grid. */
const MOST_ATOMS = { comonotonic: 20_000, shocks: 200 };
/** Steps under this share of the tolerance are left to the rule. Together they cannot move it by more. */
const NEGLIGIBLE_STEP = 0.01;
const ROUNDING = 1e-16;

/** `chance` is that of a claim having the shared size. */
export function averageOverSize(
  problem: RuinProblem,
  marginal: Law,
  chance: number,
  { solve, isGridFixed }: IndependentEngine,
): Averager {
  const { process } = problem;
  const { arrivals } = process;
  // All sizes over the funds are alike: the first such claim is ruin.
  const funds = largestFunds(problem) * (1 + 1e-9);
  const cache = new NodeCache(problem);
  // Only the lattice is exact, which a sum over atoms should be, whatever was asked for.
  const isExactSum = chance === 1 && marginal.atomicMass === 1;
  const solveAt = (size: number, part: RuinProblem): Estimate[] => {
    const law = lawGivenSize(claimsAt(process, 0), chance, size);
    if (chance < 1) return solve(part, surely(claimLawOf(law, marginal)));
    return solveEqualClaims(part, size, isGridFixed || isExactSum, (cut) =>
      solve(cut, surely(claimLawOf(law))),
    );
  };
  const threshold = arrivals.kind === "after_claim" ? arrivals.threshold : undefined;

  return (goal) => {
    const aims = isExactSum ? goal.tolerances.map((aim) => Math.min(aim, ROUNDING)) : goal.tolerances;
    const valuesAt = (size: number, share: number): Values =>
      cache.get(size, scaled(aims, share), (part) => solveAt(size, part));
    return integralOverSize(
      marginal,
      {
        valuesAt,
        alike: { over: funds, values: () => valuesAt(2 * funds || 1, 0.1) },
        mostAtoms: MOST_ATOMS[chance === 1 ? "comonotonic" : "shocks"],
        jumps: typeof threshold === "number" ? [justUnder(threshold)] : [],
        staircase: () => ({
          steps: exhaustingSizes(
            problem,
            chance,
            NEGLIGIBLE_STEP * goal.tolerances.reduce((a, b) => Math.min(a, b)),
          ),
          stepsJump: incomeOf(process, longestHorizon(problem)).pieces.every(({ shape }) => shape === "flat"),
        }),
      },
      goal,
    );
  };
}

/** Once the funds cover all the claims that can be expected, nothing more happens. That keeps tiny sizes cheap. */
function solveEqualClaims(
  problem: RuinProblem,
  size: number,
  needsLattice: boolean,
  solve: (problem: RuinProblem) => Estimate[],
): Estimate[] {
  const horizon = longestHorizon(problem);
  if (horizon === Infinity || size === 0) return solve(problem);
  const income = incomeOf(problem.process, horizon);
  return problem.cells.map((cell: Cell) => {
    const bySeal = needsLattice ? undefined : ruinByEqualClaims(problem, cell, size);
    if (bySeal) return bySeal;
    const neglected = (cell.tolerance ?? ROUNDING) / 100;
    const covered = (mostClaims(rateRange(problem)[1] * cell.horizon, neglected) + 1) * size - cell.capital;
    const end = Math.min(cell.horizon, covered <= 0 ? 0 : income.timeToReach(covered));
    const [estimate] = solve({ ...problem, cells: [{ ...cell, horizon: end }] });
    return estimate.error === null ? estimate : { ...estimate, error: estimate.error + neglected };
  });
}
