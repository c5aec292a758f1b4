import { noValue, type Answer } from "./answers/answer";
import type { Round, Steps, Task } from "./answers/steps";
import { batchesOf } from "./batches";
import { findMethod } from "./methods";
import type { Problem, Question } from "./problem";
import { dataNotes, withFitsResolved } from "./process/from-data";
import { netOf } from "./process/rewrites/cede";
import { findQuantity, QUANTITIES } from "./quantities";
import { SURPLUS_PATHS, surplusFanOf } from "./quantities/surplus-paths";
import { checkProblem } from "./validation";

/** Plans the answers to valid questions of one `batchKey`. The caller runs the tasks with `runTask`, anywhere. */
export function* solveSteps(questions: readonly Question[], deadline: number): Steps<Answer[]> {
  const notes = dataNotes(questions[0].model);
  if (notes.length === 0) return yield* quantitySteps(questions, deadline);
  const resolved = withFitsResolved(questions[0].model);
  const answers = yield* quantitySteps(
    questions.map((question) => ({ ...question, model: { ...resolved, capital: question.model.capital } })),
    deadline,
  );
  return answers.map((answer) =>
    answer.value === null ? answer : { ...answer, notes: [...new Set([...answer.notes, ...notes])] },
  );
}

function quantitySteps(questions: readonly Question[], deadline: number): Steps<Answer[]> {
  const entry = findQuantity(questions[0].quantity.kind);
  if (entry.takesGross || !questions[0].model.reinsurance) return entry.steps(questions, deadline);
  const net = netOf(questions[0].model);
  return entry.steps(
    questions.map((question) => ({ ...question, model: { ...net, capital: question.model.capital } })),
    deadline,
  );
}

export function runTask({ method, input }: Task): unknown {
  if (method === SURPLUS_PATHS) return surplusFanOf(input as Problem);
  const quantity = QUANTITIES.find(({ name }) => name === method);
  return quantity?.work ? quantity.work(input) : findMethod(method).work(input);
}

const DEFAULT_SECONDS = 60;

/** Answers questions on the calling thread. An invalid one gets no value, and its errors as notes. */
export function solveAll(questions: readonly Question[], seconds: number = DEFAULT_SECONDS): Answer[] {
  const refusals = questions.map(refusalOf);
  const solved = solveChecked(
    questions.filter((_, index) => !refusals[index]),
    seconds,
  );
  let next = 0;
  return refusals.map((refusal) => refusal ?? solved[next++]);
}

function refusalOf(question: Question): Answer | undefined {
  // A horizon may be missing from a model that is only checked, but not from one that is solved.
  const findings = checkProblem({ ...question, horizon: question.horizon ?? NaN }, [question.quantity]);
  const errors = findings.filter(({ severity }) => severity === "error").map(({ message }) => message);
  return errors.length > 0
    ? { ...noValue(errors.join(" ")), method: question.method?.kind ?? "auto" }
    : undefined;
}

/** The same for questions that are known to pass their checks. */
export function solveChecked(questions: readonly Question[], seconds: number = DEFAULT_SECONDS): Answer[] {
  const deadline = Date.now() + 1000 * seconds;
  const answers = new Array<Answer>(questions.length);
  for (const batch of batchesOf(questions)) {
    const steps = solveSteps(
      batch.map((index) => questions[index]),
      deadline,
    );
    runHere(steps).forEach((answer, place) => (answers[batch[place]] = answer));
  }
  return answers;
}

export function solve(question: Question, seconds?: number): Answer {
  return solveAll([question], seconds)[0];
}

function runHere<Result>(steps: Steps<Result>): Result {
  let step: IteratorResult<Round, Result> = steps.next();
  while (!step.done) step = steps.next(step.value.tasks.map(runTask));
  return step.value;
}
