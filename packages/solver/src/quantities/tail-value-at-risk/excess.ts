// E max(total claims - threshold, 0): by the method's own `excess` or `limited`, as an area under its probabilities, or by simulation.
import type { Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { findMethod, LAST_RESORT, namedMethod, settledMethod, type MethodSpec } from "../../methods";
import { earlierDeadline } from "../../methods/auto";
import type { Excess } from "../../methods/method";
import { inRealTime } from "../../process/compile";
import { integratedExcess, type ExcessGoal } from "./integrated-excess";
import { limitedExcess } from "./limited-excess";

export interface FoundExcess {
  /** The caller judges its accuracy. */
  readonly excess: Answer;
  /** Whether the time ran out. */
  readonly isLate: boolean;
  /** Whether its notes say how it was found, and not only what went wrong. */
  readonly hasOwnNotes: boolean;
}

/** Under this chance above the threshold, plain paths see too little of the tail. */
const RAREST_SIMULATED = 1e-4;

/** `chance` is about that of a total above the threshold, and `reading` shows which method could tell so. */
export function* excessOver(goal: ExcessGoal, chance: number, reading: Answer): Steps<FoundExcess> {
  const { problem, threshold, deadline, allowed } = goal;
  const isAutomatic = (problem.method?.kind ?? "auto") === "auto";
  const turnsToPaths = isAutomatic && reading.errorKind === "confidence" && chance >= RAREST_SIMULATED;
  const isQuick = isAutomatic && namedMethod(reading.method)?.isQuick;
  const spec = turnsToPaths
    ? LAST_RESORT
    : isQuick
      ? ({ kind: reading.method } as MethodSpec)
      : problem.method;
  const method = namedMethod(spec?.kind);
  const asked = inRealTime(
    problem,
    [{ capital: threshold, horizon: problem.horizon, event: "ruin" }],
    deadline,
  );
  const own = spec &&
    method?.excess && { ...(yield* method.excess.steps(asked, spec, allowed)), method: spec.kind };
  if (own && (own.converged || !method?.isQuick))
    return { excess: own, isLate: Date.now() >= deadline, hasOwnNotes: !method?.isQuick };

  const settled = { ...problem, method: settledMethod(problem.method, [reading], chance) };
  const canSimulate = isAutomatic && chance >= RAREST_SIMULATED;
  const limit = canSimulate ? earlierDeadline(deadline) : deadline;
  const timed = { ...goal, problem: settled, deadline: limit };
  // Exact probabilities come quickly, and follow jumps of the total that a grid would smooth.
  const direct = reading.errorKind === "estimate" ? yield* limitedExcess(timed) : undefined;
  let excess = direct && (direct.converged || Date.now() >= limit) ? direct : yield* integratedExcess(timed);
  const isVague = excess.value === null || (excess.error ?? 0) > excess.value;
  if (canSimulate && isVague && Date.now() >= limit) {
    const paths = findMethod(LAST_RESORT.kind).excess as Excess;
    const sampled = yield* paths.steps(asked, LAST_RESORT, allowed);
    if ((sampled.error ?? Infinity) < (excess.error ?? Infinity))
      excess = { ...sampled, method: LAST_RESORT.kind };
  }
  return { excess, isLate: Date.now() >= limit, hasOwnNotes: false };
}
