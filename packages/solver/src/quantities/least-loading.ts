// What pricing a model anew by a loading needs to know of its claims and its covers.
import { checkCover } from "../checks/cover";
import { checkInfiniteMean } from "../checks/infinite-mean";
import type { PremiumLoading } from "../model/premium";
import { treatyOf } from "../model/reinsurance";
import type { RiskModel } from "../model/risk-model";
import type { Scenario } from "../model/scenario";
import { linesOf } from "../process/claim-stream";
import { grossOf } from "../process/compile";
import type { Book } from "../process/process";
import { pricesPerClaim } from "../process/reinsurance/premium";
import { accountsOf, grossLinesOf, steadyTotal } from "../process/rewrites/join-lines";

export const COVER_PRECISION = 1e-8;

export function loaded<Model extends RiskModel | Book>(
  model: Model,
  x: number,
): Model & { premium: PremiumLoading } {
  return { ...model, premium: { kind: "loading", x } };
}

/** Why the claims of a gross model, or of a process, cannot bear a loading. */
export function whyUnpriced({ model, horizon }: Scenario<Omit<RiskModel, "premium">>): string | undefined {
  const fault = grossLinesOf(model)
    .flatMap(linesOf)
    .flatMap((line) => checkInfiniteMean(loaded(line, 0), horizon))
    .find(({ severity }) => severity === "error");
  return fault?.message.replace(/, so give the premium as .*/, ".");
}

/** The highest loading of any reinsurer, at which the premium is sure to pay for all covers. Undefined without one. */
export function dearestCover(model: RiskModel): number | undefined {
  const loadings = [treatyOf(model)?.loading, ...(model.lines ?? []).map(dearestCover)];
  const given = loadings.filter((loading) => loading !== undefined);
  return given.length > 0 ? Math.max(...given) : undefined;
}

/** The least gross loading that pays for the reinsurance at all times: -1 where there is none. */
export function leastLoading({ model, horizon }: Scenario): number {
  const [dearest, treaty] = [dearestCover(model), treatyOf(model)];
  if (dearest === undefined) return -1;
  const { received, paid } = accountsOf(loaded(model, 0));
  const each = treaty && !model.lines ? pricesPerClaim(grossOf(loaded(model, 0)), treaty) : undefined;
  const { premium = steadyTotal(received), cost = steadyTotal(paid) } = each ?? {};
  if (premium !== undefined && cost !== undefined) return cost === 0 ? -1 : cost / premium - 1;
  let [low, high] = [-1, dearest];
  while (high - low > COVER_PRECISION) {
    const middle = (low + high) / 2;
    if (checkCover(loaded(model, middle), horizon).length === 0) high = middle;
    else low = middle;
  }
  return high;
}
