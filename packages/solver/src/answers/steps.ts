/** Heavy work as plain data. Its result does not depend on the thread that runs it. */
export interface Task {
  /** Whose `work` runs it: a quantity, a method, or a part of one such as `lattice.means`. */
  readonly method: string;
  readonly input: unknown;
}

/** Tasks that may run side by side. */
export interface Round {
  readonly tasks: readonly Task[];
  /** The share of the whole computation that will be done after this round, where that is known. */
  readonly progress?: number;
}

/** A computation that only plans: it yields its heavy work, and is sent the results in the same order. */
export type Steps<Result> = Generator<Round, Result, readonly unknown[]>;

/** Runs the tasks on the calling thread. */
export function runInPlace<Result>(steps: Steps<Result>, run: (task: Task) => unknown): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.tasks.map(run));
  return step.value;
}
