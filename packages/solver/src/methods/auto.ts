// Chooses a method for each cell. The candidates are those in `METHODS` that have a `whyChosen`, take the process within
// their limits, and suit it. The next is tried where one falls well short of the accuracy, or a simulation disputes it.
import { allowedHalfWidth } from "../answers/accuracy";
import { noValue, type Answer, type Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry } from "../catalog/entry";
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

/** The share of the time left that a method may take while another could follow it. */
const TIME_SHARE = 0.7;

export function earlierDeadline(deadline: number): number {
  const now = Date.now();
  return now + TIME_SHARE * (deadline - now);
}

/** No simulation gets its error much under this share of the value in the time that people wait. */
const BEYOND_SIMULATION = 1e-4;

/** Gives each cell to the first method that applies, and to the next only if that falls well short or is disputed. */
export function* chooseAndAnswer(problem: RuinProblem, methods: readonly Method[]): Steps<Answer[]> {
  const features = featuresIn(problem);
  const candidates = methods.filter(
    (method) => method.whyChosen && applies(method, problem, features) && (method.suits?.(problem) ?? true),
  );
  const unanswered: Answer = { ...noValue("No method applies."), method: auto.name };
  const answers = problem.cells.map(() => unanswered);
  let open = problem.cells.map((_, index) => index);
  for (const [place, method] of candidates.entries()) {
    const isLast = place === candidates.length - 1;
    const deadline = isLast ? problem.deadline : earlierDeadline(problem.deadline);
    const only = (indices: readonly number[]): RuinProblem => ({
      ...problem,
      cells: indices.map((index) => problem.cells[index]),
      deadline,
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
      const failure = disputeIn(earlier) ? DISAGREED : "fell short of the accuracy";
      const reason = isFirst ? own : `${earlier.method} ${failure}${addsReason ? `, and ${own}` : ""}`;
      const notes = [...estimates[i].notes, `Chosen because ${reason}.`];
      // Far quicker than a spread that adds a key.
      answers[index] = Object.assign({}, estimates[i], { method: method.name, notes });
    });
    open = open.filter((index) =>
      method.isQuick ? !answers[index].converged : isWorthRetrying(answers[index], problem),
    );
    if (open.length === 0) break;
  }
  return answers;
}

function isBetter(latest: Estimate, earlier: Estimate): boolean {
  return (
    latest.value !== null &&
    (earlier.value === null || (latest.error ?? Infinity) < (earlier.error ?? Infinity))
  );
}

function isWorthRetrying(estimate: Estimate, { accuracy }: RuinProblem): boolean {
  const { value, error, converged } = estimate;
  if (disputeIn(estimate)) return true;
  if (value === null || error === null) return !converged;
  return !converged && error > Math.max(allowedHalfWidth(accuracy, value), BEYOND_SIMULATION * value);
}
