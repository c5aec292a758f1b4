// Slips are told from how a value was written, which the solver's checks never see: `loading(20)` is one, and
// `loading(2000%)` is not. Each comes with its remedies, which the editor offers as quick fixes.
import type { Environment } from "../../evaluation/environment";
import type { Questions } from "../../evaluation/questions";
import type { Use } from "../../evaluation/value";
import type { Readings } from "../findings";
import { slipsInClaimCount } from "./claim-count";
import { slipsInComparison, slipsInLoading, slipsInTargetOfHalf } from "./missing-percent";
import type { Slip } from "./slip";
import { slipsInTail } from "./wrong-tail";

/** The settings that can hold a slip. */
export const SLIP_SETTINGS: readonly string[] = ["premium", "reinsurance", "arrivals", "claims"];

function argumentsNamed(name: string, calls: readonly (Use | undefined)[]): Use[] {
  return calls.flatMap((call) => (call?.value.type === "spec" && call.value.args.get(name)) || []);
}

/** At one point of one model. A model by itself has no questions. */
export function findSlips(environment: Environment, readings: Readings, questions?: Questions): Slip[] {
  const [premium, reinsurance, arrivals, claims] = SLIP_SETTINGS.map((name) => readings.get(name));
  const loadings = [...argumentsNamed("x", [premium]), ...argumentsNamed("loading", [reinsurance])];
  const targets = argumentsNamed("target", questions?.quantities ?? []);
  const levels = argumentsNamed("level", questions?.quantities ?? []);
  const isAmong = (others: readonly Use[], { value }: Use): boolean =>
    others.some((other) => other.value.origin === value.origin);
  return [
    ...loadings.flatMap(slipsInLoading),
    ...(arrivals && claims ? slipsInClaimCount(arrivals, claims, environment) : []),
    ...targets.flatMap(slipsInTargetOfHalf),
    ...targets.flatMap((target) => slipsInTail("target", target, isAmong(levels, target))),
    ...levels.flatMap((level) => slipsInTail("level", level, isAmong(targets, level))),
    ...(questions?.comparisons ?? []).flatMap(slipsInComparison),
  ];
}

export function checkSlips(environment: Environment, readings: Readings, questions?: Questions): void {
  for (const { warning } of findSlips(environment, readings, questions)) environment.report(warning);
}
