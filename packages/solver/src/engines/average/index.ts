// Dependent claims, as an average of independent ones. Use it where one hidden variable V makes the claims independent:
// the factor of a copula (Marshall and Olkin, 1988), or a size that they share. The caller solves for a given V, and
//
//   ruin = E[ruin given V], which is about the sum over nodes v of weight(v) ruin(v).
//
// Take `clayton(theta)` by a finite horizon. V is gamma with shape 1 / theta (laws/dependence/clayton.ts), and given V
// a claim is at most x with chance exp(-V (F(x)^-theta - 1)), where F is the law of a single claim. With `rotated`,
// that is the chance of a claim over x, with 1 - F in place of F.
//
//   1. tolerance.ts turns the accuracy into an absolute tolerance for each cell, which is one capital and horizon.
//   2. rule.ts sums ruin(v) by the trapezoid rule in log V, on one coarse grid. thinning.ts skips the nodes that it can.
//   3. levels.ts halves the step, and reads the step's error from how the sums change. marginal.ts checks the nodes.
//   4. Once that error is small, engines/grid solves the weighted sum on finer and finer grids, and extrapolates it.
//      Where the nodes need no grid, or lie on a lattice of their own, the sum of step 3 is itself the answer.
//
//   error = the grids' error (numerics/refinement) + rounding
//         + `negligible`, the most mass that the rule may leave out in the tails of V
//         + 2 (`stepErrors`, from how the sums change + `gapErrors`, between neighbours too far apart to be resolved
//              + the coarse sum's own errors: the noise at its nodes, and the most that skipping nodes can cost).
//
// Over all time, engines/ladder/dependent puts an adaptive integral in place of 2 and 4: integral.ts cuts the range of V
// where the net profit ends, and line.ts and kronrod.ts integrate. Its error adds the panels', the nodes' and the tails'.
// shared-size.ts does the same over a shared size, for which staircase.ts and equal-claims.ts give ruin by a horizon.
// An engine without a grid takes a common shock by the rule too: see variable.ts. mean.ts averages the means given ruin.
// nodes.ts says what the caller supplies, varying.ts has the laws given V, and values.ts the sums with their errors.
import type { Estimate } from "../../answers/answer";
import { surely } from "../../laws/claim-law";
import { sharedChanceOf } from "../../laws/dependence";
import { byGroup } from "../../numerics/by-group";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { sumOverEqualClaims } from "./equal-claims";
import type { IndependentEngine } from "./nodes";
import { averageByRule } from "./rule";
import { averageOverSize } from "./staircase";
import { averageToAccuracy } from "./tolerance";
import { copulaVariable, shockVariable } from "./variable";
import { independentLaw, typicalLaw } from "./varying";

/** Ruin by a finite horizon. Independent claims go straight to the engine. */
export function averageOverDependence(problem: RuinProblem, engine: IndependentEngine): Estimate[] {
  const variable = copulaVariable(problem) ?? (engine.isGridless ? shockVariable(problem) : undefined);
  if (variable) return averageToAccuracy(problem, averageByRule(problem, variable, engine));
  const chance = sharedChanceOf(problem.process.dependence);
  if (chance === undefined) return engine.solve(problem, surely(independentLaw(problem)));
  const summed = engine.isGridFixed ? undefined : sumOverEqualClaims(problem);
  if (summed) return summed;
  const marginal = typicalLaw(problem);
  const shocks = chance < 1 ? engine.shockMixture?.(problem, marginal, chance) : undefined;
  if (shocks) return engine.solve(problem, shocks);
  // Equal claims share no work between cells, and each cell has kinks of its own.
  const groupOf = ({ capital, horizon }: Cell): string => (chance < 1 ? "" : `${capital} ${horizon}`);
  return byGroup(problem.cells, groupOf, (cells) => {
    const part = { ...problem, cells };
    return averageToAccuracy(part, averageOverSize(part, marginal, chance, engine));
  });
}
