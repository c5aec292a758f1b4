// The ladder engine: ruin over an infinite horizon, at a constant premium rate, for any claims and any waits that do
// not vary in time. For a finite horizon, see ../grid, whose words (span, tilt, noise, ceiling) are used here too.
//
// Each record low of the surplus lies under the last by a ladder height, and ruin is the chance that these add up to
// more than the capital u. With p the chance of one more record, 1 - p the slack, and H the law of a height,
//
//   ruin(u) = (1 - p) sum over n >= 1 of p^n P(H_1 + ... + H_n > u)   (Pollaczek, 1930; Khinchine, 1932).
//
// One Fourier transform gives the sum at every point of a grid, and numerics/refinement extrapolates it to a span of 0.
//
//   risk.ts                          independent claims: the evident answers, and the choice of the next two
//   poisson.ts, geometric-sum.ts     Poisson arrivals: p P(H > x) is the stop loss at x over the premium per claim
//   walk.ts, window.ts, wiener-hopf.ts   other waits: the maximum of a random walk (Spitzer, 1956)
//   after-claim/                     waits that depend on the claim before them
//   dependent/                       the average over a hidden factor
//   bracket.ts                       proved bounds (Dufresne and Gerber, 1989)
//   penalty.ts                       the expected time of ruin and deficit (Gerber and Shiu, 1998)
//   phase-type.ts                    the law of a height for phase-type claims, without a grid
//   sizes.ts, grid.ts, curve.ts      stop losses, the coarsest grid, and reading a cell off the result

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
