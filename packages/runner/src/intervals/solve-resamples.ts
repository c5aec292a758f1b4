// Takes rows through their resamples, one resample to a task.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PlannedPoint } from "@ruin/language";
import { noValue, resampleTask, type Outcome } from "@ruin/solver";
import { mapSideBySide } from "../side-by-side";
import type { TaskRunner } from "../pool";
import { stopAfter } from "../stop-after";
import { withAims } from "./aim";
import { fewestCount } from "./ends";
import type { Evaluation, ResampledRow } from "./resampled-row";

export interface Work {
  readonly pool: TaskRunner;
  readonly signal?: AbortSignal;
  readonly deadline: number;
  /** The share of the resamples that is done. */
  readonly onProgress?: (share: number) => void;
}

/** So many resamples show the spread well enough to set the accuracy of the rest. */
const PILOT = 12;
/** Each may make the aim a hundred times sharper. */
const MOST_PILOTS = 3;
/** One resample may take this share of the time left, so that a hard one does not starve the others. */
const TURN_SHARE = 1 / 8;
const LEAST_TURN_MILLISECONDS = 1000;

/** Stops early, and leaves gaps, where it is cancelled or the time will not do. */
export async function solveResamples(rows: readonly ResampledRow[], work: Work): Promise<void> {
  const { pool, signal, deadline, onProgress } = work;
  const stop = stopAfter(deadline - Date.now(), signal);
  const most = rows.reduce((count, { wanted }) => Math.max(count, wanted), 0);
  const fewest = rows.reduce((count, { level }) => Math.min(count, fewestCount(level)), Infinity);
  const upTo = async (count: number): Promise<void> => {
    await mapSideBySide([...Array(count).keys()], pool.jobs, async (index) => {
      if (!rows.some((row) => row.lacks(index))) return;
      await solveResample(rows, index, { ...work, signal: stop.signal });
      onProgress?.((index + 1) / most);
    });
  };
  try {
    const width = Math.min(pool.jobs, PILOT / 2);
    await upTo(width);
    // The second round is timed, as the first has had to load and warm up the code.
    const start = Date.now();
    await upTo(2 * width);
    const roundsLeft = fewest / pool.jobs - 2;
    // It gives up only where half that pace would not do.
    if (Date.now() + ((Date.now() - start) * roundsLeft) / 2 > deadline) return;
    for (let pilot = 0; pilot < MOST_PILOTS; pilot++) {
      await upTo(PILOT);
      if (!rows.map((row) => row.sharpen()).includes(true)) break;
    }
    await upTo(most);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
  } finally {
    stop.release();
  }
}

async function solveResample(
  rows: readonly ResampledRow[],
  index: number,
  { pool, signal, deadline }: Work & { readonly signal: AbortSignal },
): Promise<void> {
  // Evaluating holds this thread, which must hear a cancellation.
  await nextTurn();
  signal.throwIfAborted();
  const evaluations = new Map<PlannedPoint, Evaluation>();
  const asked = rows.flatMap((row) => {
    if (!row.lacks(index)) return [];
    const evaluation = evaluations.get(row.point) ?? row.point.resampled?.(index) ?? "";
    evaluations.set(row.point, evaluation);
    const asking = row.ask(index, evaluation);
    return asking ? [{ row, asking }] : [];
  });
  if (asked.length === 0) return;
  const turn = Math.max(LEAST_TURN_MILLISECONDS, TURN_SHARE * (deadline - Date.now()));
  const task = resampleTask(withAims(asked.map(({ asking }) => asking)), Date.now() + turn);
  const outcomes = (await pool.run(task, signal).catch((error: Error) => {
    signal.throwIfAborted();
    return asked.map(() => ({ ...noValue(`The computation failed: ${error.message}`), method: "auto" }));
  })) as Outcome[];
  asked.forEach(({ row }, place) => (row.outcomes[index] = outcomes[place]));
}
