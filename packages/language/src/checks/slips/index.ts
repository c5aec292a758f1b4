// Slips are told from how a value was written, which the solver's checks never see: `loading(20)` is one, and
// `loading(2000%)` is not. Each comes with its remedies, which the editor offers as quick fixes.
import { flattened } from "../../evaluation/conform";
import type { Questions } from "../../evaluation/questions";
import type { Use } from "../../evaluation/value";
import { withLines, type Readings } from "../readings";
import { slipsInClaimCount } from "./claim-count";
import {
  slipsInComparison,
  slipsInLoading,
  slipsInReinstatementPremium,
  slipsInTargetOfHalf,
} from "./missing-percent";
import type { Slip } from "./slip";
import { slipsInTreaties } from "./treaty-terms";
import { slipsInTail } from "./wrong-tail";

/** The settings that can hold a slip. */
export const SLIP_SETTINGS: readonly string[] = ["premium", "reinsurance", "arrivals", "claims"];

function argumentsNamed(name: string, calls: readonly (Use | undefined)[]): Use[] {
  return calls.flatMap((call) => (call?.value.type === "spec" && call.value.args.get(name)) || []);
}

/** At one point of one model, without its lines. A model by itself has no questions. */
export function findSlips({ environment, settings }: Readings, questions?: Questions): Slip[] {
  const [premium, reinsurance, arrivals, claims] = SLIP_SETTINGS.map((name) => settings.get(name));
  const treaties = reinsurance ? flattened(reinsurance) : [];
  const loadings = [...argumentsNamed("x", [premium]), ...argumentsNamed("loading", treaties)];
  const targets = argumentsNamed("target", questions?.quantities ?? []);
  const levels = argumentsNamed("level", questions?.quantities ?? []);
  const isAmong = (others: readonly Use[], { value }: Use): boolean =>
    others.some((other) => other.value.origin === value.origin);
  return [
    ...loadings.flatMap(slipsInLoading),
    ...argumentsNamed("reinstatement_premium", treaties).flatMap(slipsInReinstatementPremium),
    ...slipsInTreaties(treaties),
    ...(arrivals && claims ? slipsInClaimCount(arrivals, claims, environment) : []),
    ...targets.flatMap(slipsInTargetOfHalf),
    ...targets.flatMap((target) => slipsInTail("target", target, isAmong(levels, target))),
    ...levels.flatMap((level) => slipsInTail("level", level, isAmong(targets, level))),
    ...(questions?.comparisons ?? []).flatMap(slipsInComparison),
  ];
}

export function checkSlips(readings: Readings, questions?: Questions): void {
  for (const part of withLines(readings)) {
    const slips = findSlips(part, part === readings ? questions : undefined);
    for (const { warning } of slips) part.environment.report(warning);
  }
}
