import type { Entry } from "../catalog/entry";
import { positive } from "../catalog/parameters";

export interface Every {
  readonly kind: "every";
  readonly step: number;
}

/** When the surplus is looked at. */
export type RuinCheck = { readonly kind: "always" } | Every;

export const MOST_CHECKS = 100_000;

/** The share by which a sum or a multiple of steps may miss the date that it is meant to fall on. */
export const DATE_ROUNDING = 4 * Number.EPSILON;

/** The step between the checks. Undefined where the surplus is watched all the time. */
export function checkStepOf({ ruinCheck }: { readonly ruinCheck?: RuinCheck }): number | undefined {
  switch (ruinCheck?.kind) {
    case undefined:
    case "always":
      return undefined;
    case "every":
      return ruinCheck.step;
  }
}

/** How many checks there are up to a horizon, which is the date of the last. */
export function checkCount(step: number, horizon: number): number {
  return Math.ceil((horizon / step) * (1 - DATE_ROUNDING));
}

/** Whether a horizon is a date that any longer one would check too. */
export function isOnStep(step: number, horizon: number): boolean {
  return checkCount(step, horizon) * step <= horizon * (1 + DATE_ROUNDING);
}

export const RUIN_CHECKS: readonly Entry<RuinCheck>[] = [
  {
    name: "always",
    category: "ruin_check",
    doc: "The surplus is watched all the time, so any claim can bring ruin.",
    example: "always",
    parameters: [],
  },
  {
    name: "every",
    category: "ruin_check",
    doc: "The surplus is looked at only at the multiples of `step`, and at the horizon. A shortfall that is made good in between is no ruin.",
    example: "every(1)",
    parameters: [{ ...positive("step", "The time between two checks: 1 for year ends."), unnamed: true }],
  },
];
