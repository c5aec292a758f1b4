import type { Estimate } from "../../answers/answer";
import { surely } from "../../laws/claim-law";
import { hiddenFactorOf, sharedChanceOf } from "../../laws/dependence";
import { byGroup } from "../../numerics/by-group";
import type { RuinProblem } from "../../process/ruin-problem";
import { shockMixture } from "../grid/shared-size";
import { sumOverEqualClaims } from "./equal-claims";
import type { IndependentEngine } from "./nodes";
import { averageByRule } from "./rule";
import { averageOverSize } from "./staircase";
import { averageToAccuracy } from "./tolerance";
import { independentLaw, typicalLaw } from "./varying";

/** Given one hidden variable the claims are independent, so the answer is an average of those of `solve`. */
export function averageOverDependence(problem: RuinProblem, engine: IndependentEngine): Estimate[] {
  const { solve } = engine;
  const { dependence } = problem.process;
  const marginal = typicalLaw(problem);
  const factor = hiddenFactorOf(dependence);
  const chance = sharedChanceOf(dependence);
  if (factor) return averageToAccuracy(problem, averageByRule(problem, factor, engine));
  if (chance === undefined) return solve(problem, surely(independentLaw(problem)));
  const summed = engine.isGridFixed ? undefined : sumOverEqualClaims(problem);
  if (summed) return summed;
  const shocks = chance < 1 ? shockMixture(problem, marginal, chance) : undefined;
  if (shocks) return solve(problem, shocks);
  // Equal claims share no work between cells, and each cell has kinks of its own.
  return byGroup(
    problem.cells,
    ({ capital, horizon }) => chance < 1 || `${capital} ${horizon}`,
    (cells) =>
      averageToAccuracy(
        { ...problem, cells },
        averageOverSize({ ...problem, cells }, marginal, chance, engine),
      ),
  );
}
