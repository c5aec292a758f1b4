// The ranges from the data in the panel, where they are on by default and fill in beside the answers.
import { setTimeout as delay } from "node:timers/promises";
import type { ScenarioPlan } from "@ruin/language";
import { levelsOf, withIntervals, type IntervalOptions } from "../intervals";
import { PENDING_ENDS } from "../output/interval";
import type { Row, ScenarioResult } from "../results";
import { solvedPoints } from "../solved-points";

export interface PlannedIntervals {
  /** The rows, each with a place for its range. */
  readonly pending: readonly Row[];
  /** Starts the work at its first call, after `wait` milliseconds. */
  fill(wait: number): Promise<void>;
}

export function planIntervals(
  plan: ScenarioPlan,
  result: ScenarioResult,
  options: IntervalOptions,
  onFound: (result: ScenarioResult) => void,
): PlannedIntervals {
  const levels = levelsOf(plan, options.isOnByDefault);
  if (levels.every((level) => level === undefined))
    return { pending: result.rows, fill: async () => undefined };
  const pending = solvedPoints(plan, result.rows).flatMap(({ rows }, place) => {
    const level = levels[place];
    return level === undefined ? rows : rows.map((row) => ({ ...row, interval: { level, ...PENDING_ENDS } }));
  });
  const find = async (wait: number): Promise<void> => {
    await delay(wait, undefined, { signal: options.signal }).catch(() => undefined);
    onFound(await withIntervals(plan, result, options));
  };
  let work: Promise<void> | undefined;
  return { pending, fill: (wait) => (work ??= find(wait)) };
}
