import { noValue, type Estimate } from "../../answers/answer";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import { inOneTask, type Method } from "../method";
import { cramerLundberg } from "./cramer-lundberg";
import type { Formula } from "./formula";
import { heavyTail } from "./heavy-tail";

export interface Asymptotic {
  readonly kind: "asymptotic";
}

/** The first that applies is used. */
const FORMULAS: readonly Formula[] = [heavyTail, cramerLundberg];

function obstacle(problem: RuinProblem): string | undefined {
  const reasons = FORMULAS.map((formula) => formula.obstacle(problem));
  return reasons.includes(undefined) ? undefined : reasons.join(", and ");
}

function compute(problem: RuinProblem): Estimate[] {
  const formula = FORMULAS.find((candidate) => !candidate.obstacle(problem));
  if (!formula) return problem.cells.map(() => noValue(`No formula applies, because ${obstacle(problem)}.`));
  const ruinAt = unlessOutOfTime(() => formula.ruin(problem)) ?? OUT_OF_TIME;
  const notes = [`${formula.name} is an approximation for large capital, and has no known error.`];
  return problem.cells.map((cell) => {
    if (typeof ruinAt === "string") return noValue(ruinAt);
    const ruin = ruinAt(cell);
    if (!(ruin >= 0 && ruin <= 1))
      return noValue(`${formula.name} gives no probability at so small a capital.`);
    return {
      value: cell.event === "ruin" ? ruin : 1 - ruin,
      error: null,
      errorKind: "none",
      converged: true,
      notes,
    };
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
  obstacle,
  ...inOneTask<Asymptotic>(compute),
};
