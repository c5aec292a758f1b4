import type { PlannedPoint, ScenarioPlan } from "@ruin/language";
import { noValue, type Answer, type Quantity } from "@ruin/solver";
import { answerQuestions } from "./answer-questions";
import { judgeExpectations } from "./expectations";
import { withIntervals } from "./intervals";
import { settle, type SettledPlan } from "./optimise";
import type { TaskRunner } from "./pool";
import type { Row, ScenarioResult } from "./results";
import { withTrades } from "./trade";

/** Under `optimise`, the share of the time limit that the search leaves to the other quantities, if there are any. */
const TIME_FOR_OTHERS = 0.15;
/** The same share of the progress bar. */
const WORK_OF_OTHERS = 0.05;
/** Under `data_interval`, the share of it that the rows themselves take. */
const WORK_OF_ROWS = 0.2;

export interface RunOptions {
  readonly pool: TaskRunner;
  /** Stops the run at once. It still resolves, with the finished rows and the others marked. */
  readonly signal?: AbortSignal;
  /** Called once for each row, as it finishes, with its place in the result and the work that it took. */
  readonly onRow?: (index: number, row: Row, seconds: number) => void;
  /** The share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
  /** Under `optimise`, receives the plan with each point at its optimum, which the rows then follow. */
  readonly onSettled?: (plan: SettledPlan) => void;
}

export async function runScenario(given: ScenarioPlan, options: RunOptions): Promise<ScenarioResult> {
  if (given.points.every(({ dataInterval }) => dataInterval === undefined))
    return answerScenario(given, options);
  let plan: SettledPlan = given;
  const { onProgress, onSettled } = options;
  const result = await answerScenario(given, {
    ...options,
    onProgress: (done) => onProgress?.(WORK_OF_ROWS * done),
    onSettled(settled) {
      plan = settled;
      onSettled?.(settled);
    },
  });
  return withIntervals(plan, result, {
    ...options,
    onProgress: (done) => onProgress?.(WORK_OF_ROWS + (1 - WORK_OF_ROWS) * done),
  });
}

/** The same without the ranges of `data_interval`. */
export async function answerScenario(given: ScenarioPlan, options: RunOptions): Promise<ScenarioResult> {
  const { pool, signal, onRow, onProgress, onSettled } = options;
  if (!signal?.aborted) await pool.warmUp();
  const start = performance.now();
  const { timeLimit } = given;
  const deadline = Date.now() + 1000 * timeLimit;
  let plan: SettledPlan = given;
  let searched = 0;
  if (given.points.some(({ search }) => search)) {
    const share = given.points.some(({ quantities }) => quantities.length > 1) ? 1 - TIME_FOR_OTHERS : 1;
    searched = 1 - WORK_OF_OTHERS;
    plan = await settle(given, {
      pool,
      signal,
      timeLimit,
      deadline: Date.now() + 1000 * timeLimit * share,
      onProgress: (done) => onProgress?.(searched * done),
    });
    onSettled?.(plan);
  }

  const asked = plan.points.flatMap((point) =>
    point.quantities.map((quantity, place) => ({
      point,
      quantity,
      refusal: point.refusals?.[place],
      verdict: place === 0 ? point.verdict : undefined,
    })),
  );
  const rows = new Array<Row>(asked.length);
  const finish = (index: number, answer: Answer, seconds: number): void => {
    const { point, quantity, verdict } = asked[index];
    rows[index] = toRow(point, quantity, answer);
    if (verdict) rows[index] = { ...rows[index], optimum: verdict.optimum };
    onRow?.(index, rows[index], seconds);
  };
  const solvable: number[] = [];
  asked.forEach(({ point, refusal, verdict }, index) => {
    if (verdict) finish(index, verdict.answer, point.seconds ?? 0);
    else if (refusal === undefined) solvable.push(index);
    else finish(index, { ...noValue(refusal), method: point.problem.method?.kind ?? "auto" }, 0);
  });

  await answerQuestions(
    solvable.map((index) => ({ ...asked[index].point.problem, quantity: asked[index].quantity })),
    {
      pool,
      signal,
      timeLimit,
      deadline,
      onProgress: (done) => onProgress?.(searched + (1 - searched) * done),
      onAnswer: (place, answer, seconds) => finish(solvable[place], answer, seconds),
    },
  );
  const elapsed = (): number => Math.round(1000 * (performance.now() - start)) / 1e6;
  const traded = await withTrades(plan, rows, { pool, signal, timeLimit: plan.timeLimit - elapsed() });
  return {
    file: plan.file,
    name: plan.name,
    seconds: elapsed(),
    rows: traded,
    expectations: judgeExpectations(plan, rows),
    ...(plan.data?.length ? { data: plan.data } : {}),
  };
}

/** Whether every row has a value to the accuracy asked for, and every expectation holds. */
export function succeeded({ rows, expectations }: ScenarioResult): boolean {
  return (
    rows.every((row) => row.value !== null && row.converged) && expectations.every(({ passed }) => passed)
  );
}

function toRow({ model, point }: PlannedPoint, { kind, ...given }: Quantity, answer: Answer): Row {
  const { value, error, errorKind, converged, method, notes } = answer;
  const quantity = { quantity: kind, ...(Object.keys(given).length > 0 && { arguments: given }) };
  return { model, point, ...quantity, value, error, errorKind, converged, method, notes };
}
