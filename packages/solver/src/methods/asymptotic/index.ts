// Approximations for a large capital u. They have no known error, so they run only by name: to compare with a paper, or
// to see from what capital they hold.
//
//   cramer-lundberg.ts  light tails, over all time: ruin ≈ C exp(-Ru), with R the adjustment coefficient
//   heavy-tail.ts       power tails, to a finite horizon: ruin ≈ E[q(J)] P(claim > the funds at the horizon), with J the
//                       number of claims (Lefèvre and Loisel, 2007; Biard, Lefèvre, Loisel and Nagaraja for gap rules)
//   tail-factor.ts      E[q(J)], which is where the dependence enters
//   severe-claims.ts    the law of J under a gap rule, from that of the long waits in long-waits.ts
//   formula.ts          what the two approximations have in common

import { noValue, type Estimate } from "../../answers/answer";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { ANY_PREMIUM, ANY_SIZES, finite, infinite, MIXED_INDEPENDENT, RENEWAL } from "../../process/forms";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { inOneTask, type Method } from "../method";
import { cramerLundberg } from "./cramer-lundberg";
import type { Formula } from "./formula";
import { heavyTail } from "./heavy-tail";

export interface Asymptotic {
  readonly kind: "asymptotic";
}

function formulaFor(problem: RuinProblem): Formula {
  return longestHorizon(problem) < Infinity ? heavyTail : cramerLundberg;
}

function compute(problem: RuinProblem): Estimate[] {
  const formula = formulaFor(problem);
  const ruinAt = unlessOutOfTime(() => formula.ruin(problem)) ?? OUT_OF_TIME;
  const notes = [`${formula.name} is an approximation for large capital, and has no known error.`];
  return problem.cells.map((cell) => {
    if (typeof ruinAt === "string") return noValue(ruinAt);
    const ruin = ruinAt(cell);
    if (!(ruin >= 0 && ruin <= 1))
      return noValue(`${formula.name} gives no probability at so small a capital.`);
    const value = cell.event === "ruin" ? ruin : 1 - ruin;
    return { value, error: null, errorKind: "none", converged: true, notes };
  });
}

export const asymptotic: Method<Asymptotic> = {
  name: "asymptotic",
  category: "method",
  doc:
    "An approximation for large capital `u`, with no error: Cramér and Lundberg's `C exp(-Ru)` " +
    "for light tails and an infinite horizon, and a multiple of P(claim > h(horizon)) for regularly varying tails " +
    "and a finite horizon, also under a gap rule.",
  example: "asymptotic",
  parameters: [],
  isRoughInTime: true,
  isForTail: true,
  takes: [
    finite(ANY_PREMIUM, "poisson", ANY_SIZES, "gapRule", MIXED_INDEPENDENT),
    infinite("constantPremium", RENEWAL, ANY_SIZES, "independent"),
  ],
  limit: (problem) => formulaFor(problem).obstacle(problem),
  ...inOneTask<Asymptotic>(compute),
};
