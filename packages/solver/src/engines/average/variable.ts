// The hidden variable of a rule: the factor of a copula, or the rank of the size that claims share.
import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import { hiddenFactorOf, sharedChanceOf } from "../../laws/dependence";
import { FINEST_LEVEL, type FactorNode, type HiddenFactor } from "../../laws/dependence/factor";
import { normalFactor } from "../../laws/dependence/gaussian";
import { lawOf } from "../../laws/distributions";
import { normalCdf } from "../../numerics/special";
import { claimsAt, steadyClaims } from "../../process/claim-stream";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { extremeLaws } from "../../process/tails";
import type { Quadrature } from "./levels";
import { lawGivenSize } from "./shared-size";
import { conditionalLaws } from "./varying";

export interface HiddenVariable {
  /** For its rules. */
  readonly factor: HiddenFactor;
  readonly quadrature: Quadrature<FactorNode>;
  lawAt(at: readonly number[]): ClaimLaw;
}

export const TRAPEZOID: Quadrature<FactorNode> = {
  finestLevel: FINEST_LEVEL,
  // Bounds the memory, as the answers at the nodes are kept.
  mostNodes: 200_000,
  errorFloor: 0,
  nodes: (factor, level, negligible) => factor.rule(level, negligible),
  isComplete: (nodes) => nodes.every(({ isAtom }) => isAtom),
};

/** Ruin has kinks in a shared size, at which a rule's error only falls by 4 a level, however fast it fell before. */
const FLOOR_AT_KINKS = 1 / 8;

export function copulaVariable(problem: RuinProblem): HiddenVariable | undefined {
  const factor = hiddenFactorOf(problem.process.dependence);
  return factor && { factor, quadrature: TRAPEZOID, lawAt: conditionalLaws(problem, factor) };
}

/** Whether the claims are under a common shock whose size has a density. The other claims then round off its steps. */
export function hasSmoothShock(problem: RuinProblem): boolean {
  const { process } = problem;
  const chance = sharedChanceOf(process.dependence) ?? 1;
  return (
    chance < 1 && extremeLaws(process, longestHorizon(problem)).every(({ atomicMass }) => atomicMass < 1)
  );
}

/** The normal score of the shared rank. Each claim that has that rank takes its size from the law of its own time. */
export function shockVariable(problem: RuinProblem): HiddenVariable | undefined {
  if (!hasSmoothShock(problem)) return undefined;
  const { process } = problem;
  const chance = sharedChanceOf(process.dependence) as number;
  const lawAt = ([score]: readonly number[]): ClaimLaw => {
    const at = (time: number): ClaimLaw => {
      const claims = claimsAt(process, time);
      const marginal = lawOf(claims);
      const size =
        score < 0 ? marginal.quantile(normalCdf(score)) : marginal.upperQuantile(normalCdf(-score));
      return claimLawOf(lawGivenSize(claims, chance, size));
    };
    return steadyClaims(process) ? at(0) : { ...at(longestHorizon(problem) / 2), at };
  };
  // At this correlation, the factor is a standard normal variable in steps of its own unit.
  return { factor: normalFactor(0.5), quadrature: { ...TRAPEZOID, errorFloor: FLOOR_AT_KINKS }, lawAt };
}
