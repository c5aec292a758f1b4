// The tasks of the means given ruin, for an engine that finds the probability along with the penalty.
import { noValue, type Estimate } from "../answers/answer";
import {
  estimateOf,
  meanGivenRuin,
  toleranceOf,
  UNRESOLVED,
  whyNoCondition,
  type Measure,
} from "../answers/mean";
import type { Steps } from "../answers/steps";
import type { Spec } from "../catalog/entry";
import { averagedMean, type MeanEngine, type MeanParts } from "../engines/average/mean";
import { TooManyAtoms } from "../laws/distributions/law";
import { inOperationalTime } from "../process/rewrites/change-clock";
import type { Cell, RuinProblem } from "../process/ruin-problem";
import type { RuinSource } from "./method";

export interface MeanTask {
  /** With one cell. */
  readonly problem: RuinProblem;
  readonly measure: Measure;
}

/** A change of clock keeps the deficit, but not the time. */
export function meanTask(problem: RuinProblem, cell: Cell, measure: Measure): MeanTask {
  const one = { ...problem, cells: [cell] };
  return { problem: measure === "time" ? one : inOperationalTime(one), measure };
}

/** The `steps` of `Means` whose `work` is `meanParts`. */
export function* meansInOneTask(
  problem: RuinProblem,
  measure: Measure,
  spec: Spec,
  source: RuinSource,
): Steps<Estimate[]> {
  const tasks = problem.cells.map((cell) => ({
    method: `${spec.kind}.means`,
    input: meanTask(problem, cell, measure),
  }));
  const parts = (yield { tasks }) as MeanParts[];
  const ruins = yield* source.checked(
    parts.map(({ ruin, penalty: { stop } }): Estimate => {
      const notes = stop ? [stop] : [];
      return ruin.error < 1
        ? { ...ruin, errorKind: "estimate", converged: true, notes }
        : noValue(stop ?? UNRESOLVED);
    }),
  );
  return ruins.map((ruin, i) => {
    const { value, stop } = parts[i].penalty;
    const tolerance = toleranceOf(problem.accuracy);
    // A sum that was cut short before its error was known still has a rough value.
    if (ruin.value === null && parts[i].ruin.value > 0)
      return estimateOf({ value: value / parts[i].ruin.value, error: Infinity, stop }, tolerance);
    // A dispute is then the reason.
    const penalty = ruin.converged ? parts[i].penalty : { ...parts[i].penalty, stop: undefined };
    return whyNoCondition(ruin) ?? meanGivenRuin(penalty, ruin, tolerance);
  });
}

export function meanParts({ problem, measure }: MeanTask, engine: MeanEngine): MeanParts {
  try {
    return averagedMean(problem, measure, toleranceOf(problem.accuracy), engine);
  } catch (error) {
    if (!(error instanceof TooManyAtoms)) throw error;
    const unknown = { value: 0, error: Infinity };
    return { ruin: unknown, penalty: { ...unknown, stop: error.message } };
  }
}
