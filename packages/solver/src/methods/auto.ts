// Chooses a method for each cell. The candidates are those in `METHODS` that have a `whyChosen`, take the process within
// their limits, and suit it. The next is tried where one falls well short of the accuracy, or a simulation disputes it.
import { isRough, noValue, type Answer, type Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry } from "../catalog/entry";
import { simulatedError } from "../engines/hand-over";
import { TOO_SLOW } from "../numerics/deadline";
import type { RuinProblem } from "../process/ruin-problem";
import { crossChecked, DISAGREED, disputeIn } from "./cross-check";
import { applies, estimatesBy, featuresIn, type Method } from "./method";

export const auto: Entry = {
  name: "auto",
  category: "method",
  doc: "The first method that applies and reaches the accuracy, the quickest kinds first. The result names it, and a note says why.",
  example: "auto",
  parameters: [],
};

/** The share of the time left that a method may take while another could follow it. One that sees that it needs more hands over sooner. */
const TIME_SHARE = 0.9;

/** `solves` is how many times as much work is to be done by the deadline. */
export function earlierDeadline(deadline: number, solves: number = 1): number {
  const now = Date.now();
  return now + (TIME_SHARE * (deadline - now)) / solves;
}

/** Gives each cell to the first method that applies, and to the next only if that falls well short or is disputed. */
export function* chooseAndAnswer(problem: RuinProblem, methods: readonly Method[]): Steps<Answer[]> {
  const features = featuresIn(problem);
  const candidates = methods.filter(
    (method) => method.whyChosen && applies(method, problem, features) && (method.suits?.(problem) ?? true),
  );
  const unanswered: Answer = { ...noValue("No method applies."), method: auto.name };
  const answers = problem.cells.map(() => unanswered);
  let open = problem.cells.map((_, index) => index);
  // All the methods that do not sample share this time, so that a simulation is sure of the rest.
  const endOfTrial = earlierDeadline(problem.deadline, problem.solves);
  for (const [place, method] of candidates.entries()) {
    const isLast = place === candidates.length - 1;
    const ownTrial = method.isRoughInTime ? earlierDeadline(problem.deadline, problem.solves) : endOfTrial;
    const deadline = isLast ? problem.deadline : ownTrial;
    const only = (indices: readonly number[]): RuinProblem => ({
      ...problem,
      cells: indices.map((index) => problem.cells[index]),
      deadline,
      overtime: isLast ? undefined : problem.deadline,
    });
    const reasons = method.whereChosen
      ? yield* method.whereChosen(only(open))
      : open.map(() => method.whyChosen);
    const taken = open.map((index, i) => ({ index, own: reasons[i] })).filter(({ own }) => own);
    if (taken.length === 0) continue;
    const asked = only(taken.map(({ index }) => index));
    const found = yield* estimatesBy(method, asked, { kind: method.name });
    const estimates = yield* crossChecked({ ...asked, deadline: problem.deadline }, found, method);
    taken.forEach(({ index, own }, i) => {
      const earlier = answers[index];
      const isFirst = earlier.method === auto.name;
      if (!isFirst && !isBetter(estimates[i], earlier)) return;
      const addsReason = method.whereChosen && problem.cells[index].horizon < Infinity;
      const reason = isFirst
        ? own
        : `${earlier.method} ${failureOf(earlier)}${addsReason ? `, and ${own}` : ""}`;
      const estimate = withRoughValue(estimates[i], earlier);
      const notes = [...estimate.notes, `Chosen because ${reason}.`];
      // Far quicker than a spread that adds a key.
      answers[index] = Object.assign({}, estimate, { method: method.name, notes });
    });
    const handsOnAll =
      method.isQuick && candidates.slice(place + 1).some(({ isRoughInTime }) => !isRoughInTime);
    open = open.filter((index) =>
      handsOnAll ? !answers[index].converged : isWorthRetrying(answers[index], problem),
    );
    if (open.length === 0) break;
  }
  return answers;
}

/** Why a method was passed over. */
export function failureOf(estimate: Estimate): string {
  if (disputeIn(estimate)) return DISAGREED;
  return estimate.notes.includes(TOO_SLOW) ? "would have taken too long" : "fell short of the accuracy";
}

/** About the error of a coarse grid, as a share of the value. */
const VAGUE = 0.1;

/** A simulation that saw the rarer outcome too seldom gives little but a range. Inside that, a rough value says more. */
function withRoughValue(sampled: Estimate, rough: Answer): Estimate {
  const { errorKind, converged, notes } = sampled;
  if (errorKind !== "confidence" || converged || rough.value === null || disputeIn(rough)) return sampled;
  const [value, error] = [sampled.value as number, sampled.error as number];
  const [low, high] = [Math.max(0, value - error), Math.min(1, value + error)];
  if (error < VAGUE * Math.min(value, 1 - value) || rough.value < low || rough.value > high) return sampled;
  const note = `The value is a rough one by ${rough.method}, and the error is from the simulation.`;
  const reach = Math.max(rough.value - low, high - rough.value);
  return { ...sampled, value: rough.value, error: reach, notes: [...notes, note] };
}

/** Of two rough values the earlier is kept, as its method suits the problem better. */
function isBetter(latest: Estimate, earlier: Estimate): boolean {
  if (latest.value === null || earlier.value === null) return latest.value !== null;
  return !isRough(latest) && (latest.error ?? Infinity) < (earlier.error ?? Infinity);
}

function isWorthRetrying(estimate: Estimate, { accuracy }: RuinProblem): boolean {
  const { value, error, converged } = estimate;
  if (disputeIn(estimate)) return true;
  if (value === null || error === null) return !converged;
  return !converged && error > simulatedError(accuracy, value);
}
