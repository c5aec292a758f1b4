import type { Estimate } from "../../answers/answer";
import { isIndependent } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { poissonRate } from "../../process/claim-stream";
import { isConstant } from "../../process/net-profit";
import type { RuinProblem } from "../../process/ruin-problem";
import { onFixedGrid } from "../grid/limits";
import { solveAfterClaim } from "./after-claim";
import { ultimateBracket } from "./bracket";
import { solveDependent } from "./dependent";
import { claimsOf, earningsOf, solveGiven } from "./risk";
import { sizesOf } from "./sizes";

/** For a process that fits `LADDER_TAKES`, or has independent claims under `after_claim`. */
export function solveUltimate(problem: RuinProblem, span?: number, bracket: boolean = false): Estimate[] {
  const { process } = problem;
  const { arrivals } = process;
  if (arrivals.kind === "after_claim") {
    if (arrivals.rate_below !== arrivals.rate_above) return solveAfterClaim(problem, arrivals, span, bracket);
    const poisson = { kind: "poisson", rate: arrivals.rate_below } as const;
    return solveUltimate({ ...problem, process: { ...process, arrivals: poisson } }, span, bracket);
  }
  const earnings = earningsOf(process);
  if (poissonRate(process) === 0)
    return solveGiven(problem, earnings, sizesOf(lawOf({ kind: "constant", x: 0 })));
  if (bracket) return ultimateBracket(problem, span);
  const marginal = lawOf(claimsOf(process));
  // A constant is independent of everything.
  const estimates =
    isIndependent(process.dependence) || isConstant(marginal)
      ? solveGiven(problem, earnings, sizesOf(marginal), span)
      : solveDependent(problem, span);
  return span === undefined
    ? estimates
    : estimates.map((estimate) => (estimate.error === 0 ? estimate : onFixedGrid(estimate)));
}
