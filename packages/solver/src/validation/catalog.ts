import type { Entry } from "../catalog/entry";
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
