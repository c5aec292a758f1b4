import type { Entry, Spec } from "../catalog/entry";
import { DEPENDENCES } from "../laws/dependence";
import { DISTRIBUTIONS } from "../laws/distributions";
import { METHOD_ENTRIES } from "../methods";
import { ARRIVALS } from "../model/arrivals";
import { GAP_RULES } from "../model/claims";
import { PREMIUMS } from "../model/premium";
import { REINSURANCES } from "../model/reinsurance";
import { RUIN_CHECKS } from "../model/ruin-check";
import { QUANTITIES } from "../quantities";

export const CATALOG: readonly Entry[] = [
  ...PREMIUMS,
  ...ARRIVALS,
  ...DISTRIBUTIONS,
  ...GAP_RULES,
  ...DEPENDENCES,
  ...REINSURANCES,
  ...RUIN_CHECKS,
  ...METHOD_ENTRIES,
  ...QUANTITIES,
];

/** The entry of a value. Where two share a name, as the two `fit` do, its `family` chooses, and failing that the last is meant. */
export function entryFor(spec: Spec, among: readonly Entry[] = CATALOG): Entry | undefined {
  const named = among.filter(({ name }) => name === spec.kind);
  if (named.length < 2) return named[0];
  const { family } = spec as { family?: string };
  const takesFamily = ({ parameters: [{ type }] }: Entry): boolean =>
    typeof type === "object" && "oneOf" in type && type.oneOf.some((word) => word === family);
  return named.find(takesFamily) ?? named.at(-1);
}
