// The mean and the standard deviation of the total. The lines' moments add up, and each is found by formula if it can be.
import { noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import { activeLines, isInfinite, momentOfTotal } from "../engines/moments";
import type { Effort } from "../engines/moments/correlation";
import { simulatedMoment, simulateMoments, type MomentInput } from "../engines/paths/moments";
import type { Block } from "../engines/paths/rounds";
import { coveredVariance } from "../engines/periods/under-covers";
import { findMethod, LAST_RESORT, takesTotal, type MethodSpec } from "../methods";
import { earlierDeadline } from "../methods/auto";
import { obstacleTo } from "../methods/method";
import { OUT_OF_TIME, unlessOutOfTime } from "../numerics/deadline";
import { sum } from "../numerics/lists";
import type { Integral } from "../numerics/quadrature";
import type { NetProblem } from "../problem";
import { sizesIgnoreTiming } from "../process/claim-stream";
import { inRealTime } from "../process/compile";
import type { Process } from "../process/process";
import { allowedShare } from "./search/aim";
import { stopLossOf } from "./stop-loss-premium";
import { judged } from "./total-claims";

export interface MomentOfTotal {
  readonly kind: "mean_total" | "sd_total";
}

const ORDERS = { mean_total: 1, sd_total: 2 } as const;
export const BY_FORMULA = "moment_formula";
const INFINITE = {
  mean_total: "The mean of the total is infinite, because the claims have no finite mean.",
  sd_total: "The standard deviation of the total is infinite, because the claims have no finite variance.",
};

interface FormulaTask {
  readonly lines: readonly Process[];
  readonly horizon: number;
  readonly order: 1 | 2;
  readonly effort: Effort;
}

export function workOnMoments(input: unknown): unknown {
  const task = input as FormulaTask | Block<MomentInput>;
  if ("input" in task) return simulateMoments(task);
  const { lines, horizon, order, effort } = task;
  return lines.map((line) =>
    unlessOutOfTime(() =>
      line.covers && order === 2
        ? coveredVariance({ process: line, horizon, deadline: effort.deadline }, effort.share)
        : momentOfTotal(line, horizon, order, effort),
    ),
  );
}

/** The moment of a line without a formula. `known` is what each such line may count on from the others. */
function* estimated(
  line: NetProblem,
  { kind }: MomentOfTotal,
  place: number,
  known: number,
  deadline: number,
): Steps<Answer> {
  const order = ORDERS[kind];
  // Such paths would have no true error, but the probabilities can still be integrated.
  if (order === 1 && !sizesIgnoreTiming(line.model) && isInfinite(line.model, line.horizon, 2))
    return yield* stopLossOf(line, 0, deadline);
  const asked = inRealTime(line, undefined, deadline);
  const method = LAST_RESORT.kind;
  const obstacle = obstacleTo(findMethod(method), asked);
  if (obstacle)
    return { ...noValue(`No formula gives it here, and no simulation, because ${obstacle}.`), method };
  // A variance may have twice the share of error that its root has.
  const share = 0.95 * order * allowedShare(line, "confidence");
  const paths = line.method && "paths" in line.method ? line.method.paths : undefined;
  const goal = { order, place, paths, allowed: (moment: number): number => share * (moment + known) };
  return { ...(yield* simulatedMoment(asked, goal, kind)), method };
}

function rootOf({ value, error }: Integral): Integral {
  const root = Math.sqrt(value);
  return {
    value: root,
    error:
      error < value
        ? error / (root + Math.sqrt(value - error))
        : Math.max(root, Math.sqrt(value + error) - root),
  };
}

/** Of the scenario's method, only a number of paths has a say in a moment. */
export function pathsOnly(method: MethodSpec | undefined): MethodSpec | undefined {
  return method?.kind === LAST_RESORT.kind ? method : undefined;
}

/** For a problem without premium. Tasks go under the name of the quantity. */
export function* momentSteps(asked: NetProblem, spec: MomentOfTotal, deadline: number): Steps<Answer> {
  const { model, horizon } = asked;
  const order = ORDERS[spec.kind];
  if (isInfinite(model, horizon, order)) return { ...noValue(INFINITE[spec.kind]), method: BY_FORMULA };
  const problem = { ...asked, method: pathsOnly(asked.method) };
  // A cover may tie its lines together.
  const lines = model.covers && horizon > 0 ? [model] : activeLines(model, horizon);
  // A grid that takes too long leaves time for a simulation.
  const effort = {
    share: allowedShare(problem, "estimate") / 2,
    deadline: model.covers ? earlierDeadline(deadline) : deadline,
  };
  const input: FormulaTask = { lines, horizon, order, effort };
  const hasFormulas = !model.covers || horizon === 0 || takesTotal(inRealTime(problem));
  const [formulas = []] = (hasFormulas ? yield { tasks: [{ method: spec.kind, input }] } : []) as (
    Integral | undefined
  )[][];
  const open = lines.filter((_, place) => !formulas[place]);
  const wasLate = Date.now() >= effort.deadline;
  const parts = formulas.flatMap((part) => part ?? []);
  const known = sum(parts.map(({ value }) => value)) / open.length;
  let weakest: Answer = {
    value: 0,
    error: 0,
    errorKind: "estimate",
    converged: true,
    notes: [],
    method: BY_FORMULA,
  };
  for (const [place, line] of open.entries()) {
    const limit = Date.now() + (deadline - Date.now()) / (open.length - place);
    const answer = yield* estimated(
      { ...problem, model: { ...line, capital: 0 } },
      spec,
      place,
      known,
      limit,
    );
    if (answer.value === null && wasLate) return { ...answer, notes: [OUT_OF_TIME] };
    if (answer.value === null || answer.error === null) return answer;
    parts.push({ value: answer.value, error: answer.error });
    if (weakest.errorKind !== "confidence") weakest = answer;
  }
  const moment = { value: sum(parts.map(({ value }) => value)), error: sum(parts.map(({ error }) => error)) };
  const answer = { ...weakest, ...(order === 1 ? moment : rootOf(moment)) };
  return judged(problem, answer, Date.now() >= deadline ? OUT_OF_TIME : undefined);
}
