// What pricing a model anew by a loading needs to know of its claims and its covers.
import { checkCover } from "../checks/cover";
import { checkInfiniteMean } from "../checks/infinite-mean";
import type { PremiumLoading } from "../model/premium";
import { cedesNothing, treatiesOf } from "../model/reinsurance";
import { asPriced, type RiskModel } from "../model/risk-model";
import type { Scenario } from "../model/scenario";
import { linesOf } from "../process/claim-stream";
import { grossOf } from "../process/compile";
import type { Book } from "../process/process";
import { accountsOf, grossLinesOf } from "../process/reinsurance/accounts";
import { pricesPerClaim, steadyTotal } from "../process/reinsurance/premium";

export const COVER_PRECISION = 1e-8;
const LARGEST_LOADING = 1e6;

export function loaded<Model extends RiskModel | Book>(
  model: Model,
  x: number,
): Model & { premium: PremiumLoading } {
  return { ...model, premium: { kind: "loading", x } };
}

/** Why the claims of a gross model, or of a process, cannot bear a loading. */
export function whyUnpriced({ model, horizon }: Scenario<Omit<RiskModel, "premium">>): string | undefined {
  const fault = grossLinesOf(asPriced(model))
    .flatMap(linesOf)
    .flatMap((line) => checkInfiniteMean(loaded(line, 0), horizon))
    .find(({ severity }) => severity === "error");
  return fault?.message.replace(/, so give the premium as .*/, ".");
}

/** The highest loading of any reinsurer, with 0 for a quoted cost. Undefined without any cover. */
export function dearestCover(model: RiskModel): number | undefined {
  const own = treatiesOf(model).filter((treaty) => treaty.cost || !cedesNothing(treaty));
  const loadings = [...own.map(({ loading = 0 }) => loading), ...(model.lines ?? []).map(dearestCover)];
  const given = loadings.filter((loading) => loading !== undefined);
  return given.length > 0 ? Math.max(...given) : undefined;
}

/** The least gross loading that pays for the reinsurance at all times: -1 without any, and Infinity if none does. */
export function leastLoading({ model, horizon }: Scenario): number {
  const dearest = dearestCover(model);
  if (dearest === undefined) return -1;
  const { received, paid } = accountsOf(loaded(model, 0));
  const each = model.lines ? undefined : pricesPerClaim(grossOf(loaded(asPriced(model), 0)), paid);
  const { premium = steadyTotal(received), cost = steadyTotal(paid) } = each ?? {};
  if (premium !== undefined && cost !== undefined) return cost === 0 ? -1 : cost / premium - 1;
  const pays = (x: number): boolean => checkCover(loaded(model, x), horizon).length === 0;
  // The dearest loading pays for all that follows the claims. A premium for the year does not, and may need more.
  let [low, high] = [-1, dearest];
  for (; !pays(high); high = 2 * high + 3) if (high > LARGEST_LOADING) return Infinity;
  while (high - low > COVER_PRECISION) {
    const middle = (low + high) / 2;
    if (pays(middle)) high = middle;
    else low = middle;
  }
  return high;
}
