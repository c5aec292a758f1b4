import { checkCount, checkStepOf, isOnStep, type Problem } from "@ruin/solver";

export type Timing = Pick<Problem, "horizon" | "ruinCheck">;

/** Whether the surplus is looked at only at the horizon. */
export function hasSingleCheck(timing: Timing): boolean {
  const step = checkStepOf(timing);
  return step !== undefined && checkCount(step, timing.horizon) === 1;
}

/** The dates of the checks up to a finite horizon, or of every so many where there are more than `most`. The horizon is the last. */
export function checkDates(step: number, horizon: number, most: number): number[] {
  const count = checkCount(step, horizon);
  const stride = Math.ceil(count / most);
  const inner = Array.from(
    { length: Math.ceil(count / stride) - 1 },
    (_, place) => (place + 1) * stride * step,
  );
  return [...inner, horizon];
}

/** Dates for a curve through the `asked` horizons. One between two checks is a check of its own, so only the longest may be. */
export function datesThrough(step: number, asked: readonly number[], most: number): number[] {
  const horizon = Math.max(...asked);
  const dates = [...checkDates(step, horizon, most), ...asked.filter((date) => isOnStep(step, date))];
  // Rounding may give one check two dates, of which the scenario's own comes later in the list.
  return [...new Map(dates.map((date) => [checkCount(step, date), date])).values()].sort((a, b) => a - b);
}
