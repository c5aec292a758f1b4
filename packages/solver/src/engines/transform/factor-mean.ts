// The expected penalty at ruin under a copula: the average over its factor of that for independent claims.
import type { Measure } from "../../answers/mean";
import type { ClaimLaw } from "../../laws/claim-law";
import type { HiddenFactor } from "../../laws/dependence/factor";
import { checkDeadline } from "../../numerics/deadline";
import type { Integral } from "../../numerics/quadrature";
import type { RuinProblem } from "../../process/ruin-problem";
import { factorTail } from "../../process/tails";
import { ruleForMean } from "../average/rule";
import { conditionalLaws, typicalLaw } from "../average/varying";

/** Each node of a factor takes some milliseconds. */
const MOST_NODES = 2000;
/** The shares of the tolerance for the rule over a factor, and for the values at its nodes. */
const [RULE_SHARE, NODES_SHARE] = [0.6, 0.1];
/** The mean time of ruin is guessed to be this share of the horizon, and the mean deficit to be a mean claim. */
const GUESSED_TIME = 0.2;

export interface WantedPenalty {
  readonly measure: Measure;
  /** Relative. */
  readonly tolerance: number;
  /** The probability. */
  readonly ruin: number;
}

/** The penalty for one law. `scale` is a guess at the size of the average. */
type PenaltyGiven = (law: ClaimLaw, scale: number, allowed: (value: number) => number) => Integral;

/** For the one cell of a problem. */
export function penaltyOverFactor(
  problem: RuinProblem,
  factor: HiddenFactor,
  { measure, tolerance, ruin }: WantedPenalty,
  given: PenaltyGiven,
): Integral {
  const [{ horizon }] = problem.cells;
  const scale = ruin * (measure === "time" ? GUESSED_TIME * horizon : typicalLaw(problem).mean);
  const lawAt = conditionalLaws(problem, factor);
  const errors = new Map<string, number>();
  const solveAt = (at: readonly number[], relativeWeight: number): number => {
    // A light node may be rough, as long as all of them together are not.
    const allowed = (value: number): number =>
      NODES_SHARE * tolerance * Math.max(value, scale / Math.min(1, relativeWeight));
    checkDeadline(problem.deadline);
    const { value, error } = given(lawAt(at), scale, allowed);
    errors.set(String(at), error);
    return error < Infinity ? value : 0;
  };
  const tail = factorTail(problem.process, horizon, measure, tolerance * ruin);
  const limits = { tolerance: RULE_SHARE * tolerance, negligible: tail.mass, mostNodes: MOST_NODES };
  const rule = ruleForMean(factor, solveAt, limits);
  if (!rule) return { value: 0, error: Infinity };
  const atNodes = rule.all.reduce(
    (sum, { weight, at }) => sum + weight * (errors.get(String(at)) as number),
    0,
  );
  return { value: rule.total, error: rule.relativeError * rule.total + atNodes + tail.penalty };
}
