// The law of a claim, alone or given the factor, also where it varies in time.
import { claimLawOf, lawsGiven, type ClaimLaw } from "../../laws/claim-law";
import type { HiddenFactor } from "../../laws/dependence/factor";
import { lawOf, type Law } from "../../laws/distributions";
import { memo } from "../../numerics/memo";
import { claimsAt, steadyClaims } from "../../process/claim-stream";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";

/** Each time has its own table of scores, of 2^10 slots or 16 kB, so together they take up to 32 MB. */
const MOST_TIMES_KEPT = 2000;
const SLOT_BITS_FOR_A_TIME = 10;

/** The law of a claim, or where that varies, the law in the middle of the horizon. */
export function typicalLaw(problem: RuinProblem): Law {
  return lawOf(steadyClaims(problem.process) ?? claimsAt(problem.process, longestHorizon(problem) / 2));
}

export function independentLaw(problem: RuinProblem): ClaimLaw {
  const typical = claimLawOf(typicalLaw(problem));
  return steadyClaims(problem.process)
    ? typical
    : { ...typical, at: (time) => claimLawOf(lawOf(claimsAt(problem.process, time))) };
}

/** The law at each value of the factor. The copula ties the claims' ranks, each within the law of its own time. */
export function conditionalLaws(
  problem: RuinProblem,
  factor: HiddenFactor,
): (at: readonly number[]) => ClaimLaw {
  const typical = lawsGiven(factor, typicalLaw(problem));
  if (steadyClaims(problem.process)) return typical;
  const lawsAt = memo(
    (time: number) => lawsGiven(factor, lawOf(claimsAt(problem.process, time)), SLOT_BITS_FOR_A_TIME),
    { capacity: MOST_TIMES_KEPT },
  );
  return (at) => ({ ...typical(at), at: (time) => lawsAt(time)(at) });
}
