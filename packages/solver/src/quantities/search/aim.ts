import { DEFAULT_AMOUNT_RELATIVE, DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import type { ErrorKind } from "../../answers/answer";
import { hasFixedEffort, namedMethod } from "../../methods";
import type { NetProblem } from "../../problem";

export type Aim = Pick<NetProblem, "method" | "relativeAccuracy">;

/** A little over what rounding lets a search reach. */
const ALL_DIGITS = 1e-13;

/** The relative error allowed in an amount that rests on probabilities with this kind of error. */
export function allowedShare(problem: Aim, kind: ErrorKind): number {
  if (namedMethod(problem.method?.kind)?.isFormula) return ALL_DIGITS;
  const isOpenEnded = kind === "confidence" && !hasFixedEffort(problem.method);
  return problem.relativeAccuracy ?? (isOpenEnded ? DEFAULT_SIMULATED_RELATIVE : DEFAULT_AMOUNT_RELATIVE);
}
