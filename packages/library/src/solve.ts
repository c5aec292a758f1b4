import { checkProblem, PROBLEM_SETTINGS, solveChecked, type Question } from "@ruin/solver";
import type * as Api from "./api";
import { isRecord, requireOptions, type Rule } from "./options";
import { snapshot } from "./snapshot";

type Asked = Api.Question<Api.Book | Api.Company>;

const FIELDS = ["model", "quantity", ...PROBLEM_SETTINGS.map(({ key }) => key)];

const OPTIONS: Record<keyof Api.SolveOptions, Rule> = {
  timeLimit: [
    "a finite number of seconds above 0",
    (value) => typeof value === "number" && value > 0 && value < Infinity,
  ],
};

export const check: typeof Api.check = (question) => findingsOf(snapshot(question));

export const solve: typeof Api.solve = (question, options = {}) =>
  answer([question], options, () => "The question")[0];

export const solveAll: typeof Api.solveAll = (questions, options = {}) => {
  if (!Array.isArray(questions)) throw new TypeError("solveAll takes a list of questions.");
  return answer(questions, options, (index) => `The question at index ${index}`);
};

function answer(
  given: readonly Asked[],
  options: Api.SolveOptions,
  nameOf: (index: number) => string,
): Api.Answer[] {
  requireOptions(options, OPTIONS);
  const questions = snapshot(given);
  // An answer without a value would not do here: in arithmetic, null is a probability of 0.
  for (const [index, question] of questions.entries()) {
    const errors = findingsOf(question).filter(({ severity }) => severity === "error");
    if (errors.length > 0)
      throw new TypeError(`${nameOf(index)} is not valid. ${errors.map(located).join(" ")}`);
  }
  return solveChecked(questions.map(completed), options.timeLimit).map(
    ({ value, error, errorKind, converged, method, notes }) => ({
      value,
      error,
      errorKind,
      converged,
      method,
      notes: [...notes],
    }),
  );
}

function completed({ quantity = { kind: "ruin" }, ...problem }: Asked): Question {
  // The catalog's types say which arguments go together, and the solver's own leave that to the checks.
  return { ...problem, quantity } as Question;
}

function findingsOf(question: unknown): Api.Finding[] {
  if (!isRecord(question)) return [fault("type", "A question must be an object with a model and a horizon.")];
  const faults = Object.keys(question)
    .filter((key) => !FIELDS.includes(key))
    .map((key) =>
      fault("argument", `A question has no field named ${key}. It has ${FIELDS.join(", ")}.`, key),
    );
  if (question.horizon === undefined) {
    faults.push(fault("argument", "The horizon is missing. Give a time, or Infinity.", "horizon"));
  }
  if (faults.length > 0) return faults;
  const { quantity, ...problem } = completed(question as unknown as Asked);
  return checkProblem(problem, [quantity]).map(({ severity, code, message, path }) => ({
    severity,
    code,
    message,
    path: path[0] === "quantities" ? ["quantity", ...path.slice(2)] : [...path],
  }));
}

function fault(code: string, message: string, ...path: string[]): Api.Finding {
  return { severity: "error", code, message, path };
}

function located({ path, message }: Api.Finding): string {
  return path.length > 0 ? `At ${path.join(".")}: ${message}` : message;
}
