// Warnings that judge the process as a whole. Each says nothing of a process that it does not take, since a new
// feature can make it untrue: with interest, say, ruin is not certain without a net profit.
import type { Finding } from "../catalog/entry";
import { LADDER_TAKES } from "../engines/ladder/risk";
import type { Feature } from "../process/features";
import { atAnyHorizon, fits, COMPANY, type Form } from "../process/forms";
import type { Process } from "../process/process";
import { checkNetProfit } from "./net-profit";
import { checkRuinFloor } from "./ruin-floor";

export interface ProcessCheck {
  readonly code: Finding["code"];
  readonly takes: readonly Form[];
  /** A model that no scenario uses has no horizon. */
  run(process: Process, horizon: number | undefined, isReinsured: boolean): Finding[];
}

export const PROCESS_CHECKS: readonly ProcessCheck[] = [
  { code: "net-profit", takes: [atAnyHorizon(COMPANY)], run: checkNetProfit },
  { code: "ruin-floor", takes: [LADDER_TAKES], run: checkRuinFloor },
];

export function checkProcess(
  process: Process,
  features: readonly Feature[],
  horizon: number | undefined,
  isReinsured: boolean,
): Finding[] {
  return PROCESS_CHECKS.flatMap(({ takes, run }) =>
    fits(takes, features) ? run(process, horizon, isReinsured) : [],
  );
}
