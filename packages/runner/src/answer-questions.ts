import { batchesOf, noValue, solveSteps, type Answer, type Question, type Steps } from "@ruin/solver";
import type { TaskRunner } from "./pool";
import { mapSideBySide } from "./side-by-side";
import { stopAfter } from "./stop-after";

/** How long after the deadline a method may take to hand in its best so far. */
const GRACE_MILLISECONDS = 1000;
/** Where many batches wait, a turn is this many even shares of the time, since most need far less than one. */
const EVEN_SHARES = 3;
/** Loading and warming up the code of a method may take a good part of this. */
const LEAST_TURN_SECONDS = 1;

export const CANCELLED = "Cancelled before it finished.";

export function outOfTime(timeLimit: number): string {
  return `Not finished within the time limit of ${timeLimit} s. Raise time_limit.`;
}

export interface AnswerOptions {
  readonly pool: TaskRunner;
  /** Seconds for all the questions together. */
  readonly timeLimit: number;
  /** When that time is up, where some of it has gone to other questions. */
  readonly deadline?: number;
  readonly signal?: AbortSignal;
  /** `seconds` is the work on all the questions that were solved together, summed over the threads. */
  readonly onAnswer?: (index: number, answer: Answer, seconds: number) => void;
  /** The share of the work that is done, from 0 to 1. It never falls. */
  readonly onProgress?: (share: number) => void;
}

/** Answers every question. One that fails, runs out of time or is cancelled gets no value, and a note. */
export async function answerQuestions(
  questions: readonly Question[],
  { pool, timeLimit, deadline = Date.now() + 1000 * timeLimit, signal, onAnswer, onProgress }: AnswerOptions,
): Promise<Answer[]> {
  const { signal: stop, release } = stopAfter(deadline - Date.now() + GRACE_MILLISECONDS, signal);

  const whyUnfinished = (error: unknown): string => {
    if (signal?.aborted) return CANCELLED;
    if (stop.aborted) return outOfTime(timeLimit);
    return `The computation failed: ${error instanceof Error ? error.message : String(error)}`;
  };

  const answers = new Array<Answer>(questions.length);
  let questionsDone = 0;

  const answerBatch = async (indices: readonly number[]): Promise<void> => {
    const batch = indices.map((index) => questions[index]);
    let batchShare = 0;
    const advance = (share: number): void => {
      if (!(share > batchShare)) return;
      questionsDone += (share - batchShare) * batch.length;
      batchShare = share;
      onProgress?.(Math.min(1, questionsDone / questions.length));
    };
    let found: Answer[];
    let seconds = 0;
    try {
      if (stop.aborted) throw stop.reason;
      found = await drive(solveSteps(batch, deadline), pool, stop, advance, (spent) => (seconds += spent));
    } catch (error) {
      found = batch.map(({ method }) => ({
        ...noValue(whyUnfinished(error)),
        method: method?.kind ?? "auto",
      }));
    }
    indices.forEach((index, place) => {
      answers[index] = found[place];
      onAnswer?.(index, found[place], seconds);
    });
    if (!stop.aborted) advance(1);
  };

  try {
    await mapSideBySide(batchesOf(questions), pool.jobs, answerBatch);
    return answers;
  } finally {
    release();
  }
}

/** No batch may take more than half of the time left, or one that has to be simulated would leave the others none. */
export async function answerInTurn(
  questions: readonly Question[],
  { pool, signal, timeLimit }: AnswerOptions,
): Promise<Answer[]> {
  const waiting = batchesOf(questions);
  const deadline = Date.now() + 1000 * timeLimit;
  const answers = new Array<Answer>(questions.length);
  while (waiting.length > 0) {
    const left = Math.max(0, deadline - Date.now()) / 1000;
    const usual = (EVEN_SHARES * left * pool.jobs) / waiting.length;
    const places = waiting.splice(0, pool.jobs).flat();
    const found = await answerQuestions(
      places.map((place) => questions[place]),
      {
        pool,
        signal,
        timeLimit: waiting.length > 0 ? Math.min(left / 2, Math.max(LEAST_TURN_SECONDS, usual)) : left,
      },
    );
    places.forEach((place, index) => (answers[place] = found[index]));
  }
  return answers;
}

/** For work that is no question. It rejects if that fails, is cancelled or takes more than `seconds`. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  seconds: number,
  { pool, signal }: Pick<AnswerOptions, "pool" | "signal">,
): Promise<Result> {
  const stop = stopAfter(1000 * seconds, signal);
  const ignore = (): void => undefined;
  try {
    stop.signal.throwIfAborted();
    return await drive(steps, pool, stop.signal, ignore, ignore);
  } catch (error) {
    throw stop.signal.aborted ? new Error("it took too long.") : error;
  } finally {
    stop.release();
  }
}

/** Plans on this thread and works on the pool's. Results go back in the order of their tasks. */
async function drive<Result>(
  steps: Steps<Result>,
  pool: TaskRunner,
  signal: AbortSignal,
  onProgress: (share: number) => void,
  onTime: (seconds: number) => void,
): Promise<Result> {
  const plan = (results: readonly unknown[]): ReturnType<typeof steps.next> => {
    const start = performance.now();
    const next = steps.next(results);
    onTime((performance.now() - start) / 1000);
    return next;
  };
  let step = plan([]);
  while (!step.done) {
    const { tasks, progress } = step.value;
    const results = await mapSideBySide(tasks, pool.jobs, (task) => pool.run(task, signal, onTime));
    if (progress !== undefined) onProgress(Math.min(1, progress));
    step = plan(results);
  }
  return step.value;
}
