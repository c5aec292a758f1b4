import { DEFAULT_AMOUNT_RELATIVE, DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import type { ErrorKind } from "../../answers/answer";
import type { Problem } from "../../problem";

const FIXED_EFFORT = ["paths", "samples", "span", "terms"];

/** Whether the method's arguments set the accuracy aside. */
export function hasFixedEffort({ method }: Problem): boolean {
  return Object.entries(method ?? {}).some(
    ([name, value]) => FIXED_EFFORT.includes(name) && value !== undefined,
  );
}

/** The relative error allowed in an amount that rests on probabilities with this kind of error. */
export function allowedShare(problem: Problem, kind: ErrorKind): number {
  const isOpenEnded = kind === "confidence" && !hasFixedEffort(problem);
  return problem.relativeAccuracy ?? (isOpenEnded ? DEFAULT_SIMULATED_RELATIVE : DEFAULT_AMOUNT_RELATIVE);
}
