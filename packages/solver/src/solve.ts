// The way from questions to answers: check them, put those that can share work in a batch, compile the batch's model to
// a process, and let the quantity plan. Planning yields its heavy work as tasks, which may run here or on other threads.
import { noValue, type Answer } from "./answers/answer";
import { runInPlace, type Steps, type Task } from "./answers/steps";
import { batchesOf } from "./batches";
import { findMethod } from "./methods";
import type { RiskModel } from "./model/risk-model";
import { netOf, retainedOf } from "./process/compile";
import { dataNotes, withFitsResolved } from "./process/from-data";
import { findQuantity, needFunds, QUANTITIES, type Question } from "./quantities";
import { atTruePrices, needsPrices } from "./quantities/covers/prices";
import { familyEvidenceOf, FIT_EVIDENCE, LOSS_PLOTS, lossPlotsOf } from "./quantities/fit-evidence";
import { refusalBy } from "./quantities/quantity";
import { SURPLUS_PATHS, surplusFanOf } from "./quantities/surplus-paths";
import { outcomesOf, RESAMPLE } from "./resamples";
import { checkProblem } from "./validation";

/** Plans the answers to valid questions of one `batchKey`. The caller runs the tasks with `runTask`, anywhere. */
export function* solveSteps(questions: readonly Question[], deadline: number): Steps<Answer[]> {
  const [{ model, quantity }] = questions;
  const [notes, gross] = [dataNotes(model), withFitsResolved(model)];
  const answers =
    needFunds([quantity]) && needsPrices(gross)
      ? yield* atTruePrices(questions, gross, findQuantity(quantity.kind), deadline, solvePriced)
      : yield* solvePriced(questions, gross, deadline);
  if (notes.length === 0) return answers;
  return answers.map((answer) =>
    answer.value === null ? answer : { ...answer, notes: [...new Set([...answer.notes, ...notes])] },
  );
}

function* solvePriced(questions: readonly Question[], gross: RiskModel, deadline: number): Steps<Answer[]> {
  const [{ quantity, method }] = questions;
  const entry = findQuantity(quantity.kind);
  const net = needFunds([quantity]) ? netOf(gross, questions[0]) : retainedOf(gross, method);
  // Far quicker than a spread that adds a key.
  const asked = questions.map((question) =>
    Object.assign({}, question, { model: { ...net, capital: question.model.capital ?? 0 }, gross }),
  );
  const refused = refusalBy(entry, asked[0]);
  if (refused) return asked.map(() => ({ ...noValue(refused.message), method: method?.kind ?? "auto" }));
  return yield* entry.steps(asked, deadline);
}

export function runTask({ method: owner, input }: Task): unknown {
  if (owner === SURPLUS_PATHS) return runInPlace(surplusFanOf(input), runTask);
  if (owner === FIT_EVIDENCE) return familyEvidenceOf(input);
  if (owner === LOSS_PLOTS) return lossPlotsOf(input);
  if (owner === RESAMPLE) return outcomesOf(input, solveChecked);
  const [name, part] = owner.split(".") as [string, ("means" | "excess" | "limited" | "parts")?];
  const worker =
    QUANTITIES.find((quantity) => quantity.name === name) ??
    (part ? findMethod(name)[part] : findMethod(name));
  return worker?.work?.(input);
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

/** No value, with the errors as notes, for a question that fails its checks. */
export function refusalOf(question: Question): Answer | undefined {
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
    runInPlace(steps, runTask).forEach((answer, place) => (answers[batch[place]] = answer));
  }
  return answers;
}

export function solve(question: Question, seconds?: number): Answer {
  return solveAll([question], seconds)[0];
}
