import type { PlannedPoint, ScenarioPlan } from "@ruin/language";
import { noValue, type Answer, type Quantity } from "@ruin/solver";
import { answerQuestions } from "./answer-questions";
import { rankTreaties } from "./best-treaty";
import { judgeExpectations } from "./expectations";
import type { TaskRunner } from "./pool";
import type { Row, ScenarioResult } from "./results";

export interface RunOptions {
  readonly pool: TaskRunner;
  /** Stops the run at once. It still resolves, with the finished rows and the others marked. */
  readonly signal?: AbortSignal;
  /** Called once for each row, as it finishes, with its place in the result and the work that it took. */
  readonly onRow?: (index: number, row: Row, seconds: number) => void;
  /** The share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export async function runScenario(plan: ScenarioPlan, options: RunOptions): Promise<ScenarioResult> {
  const { pool, signal, onRow, onProgress } = options;
  const asked = plan.points.flatMap((point) =>
    point.quantities.map((quantity, place) => ({ point, quantity, refusal: point.refusals?.[place] })),
  );
  const rows = new Array<Row>(asked.length);
  const finish = (index: number, answer: Answer, seconds: number): void => {
    rows[index] = toRow(asked[index].point, asked[index].quantity, answer);
    onRow?.(index, rows[index], seconds);
  };
  const solvable: number[] = [];
  asked.forEach(({ point, refusal }, index) => {
    if (refusal === undefined) solvable.push(index);
    else finish(index, { ...noValue(refusal), method: point.problem.method?.kind ?? "auto" }, 0);
  });

  if (!signal?.aborted) await pool.warmUp();
  const start = performance.now();
  await answerQuestions(
    solvable.map((index) => ({ ...asked[index].point.problem, quantity: asked[index].quantity })),
    {
      pool,
      signal,
      onProgress,
      timeLimit: plan.timeLimit,
      onAnswer: (place, answer, seconds) => finish(solvable[place], answer, seconds),
    },
  );
  const seconds = Math.round(1000 * (performance.now() - start)) / 1e6;
  return {
    file: plan.file,
    name: plan.name,
    seconds,
    rows,
    expectations: judgeExpectations(plan, rows),
    ...(plan.data?.length ? { data: plan.data } : {}),
    ranking: rankTreaties(plan, rows),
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
