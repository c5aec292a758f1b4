// What the checks know of covers with yearly terms. Their recoveries are found roughly, and only where that takes bounded
// work. Any other counts as free, so nothing is reported that is not sure, and the solver tests its price again.
import { runInPlace } from "../answers/steps";
import type { Finding } from "../catalog/entry";
import { limitError } from "../catalog/findings";
import { isIndependent } from "../laws/dependence";
import { FOR_TOTALS, quickExcess } from "../methods";
import { hasYearlyTerms, treatiesOf } from "../model/reinsurance";
import type { RiskModel } from "../model/risk-model";
import { formatNumber } from "../numerics/format";
import { sum } from "../numerics/lists";
import { memo } from "../numerics/memo";
import type { Integral } from "../numerics/quadrature";
import { inRealTime } from "../process/compile";
import { paidBandOf, reinstatedBandsOf } from "../process/covers";
import { steadyClaimsRate } from "../process/expected-claims";
import type { NetModel } from "../process/process";
import { accountsOf, isUnpriced, withCosts, type Placement } from "../process/reinsurance/accounts";
import { steadyTotal } from "../process/reinsurance/premium";
import { hasAlikeYears, totalFacing, totalOfLines, weightsOf } from "../process/reinsurance/yearly-total";

/** Years that differ are priced one by one. */
const MOST_PRICED_YEARS = 200;
/** Of the mean total. As a share of a small excess, it would take claims of a few sizes a second, at each keystroke. */
const ROUGHLY = 1e-4;

interface Range {
  readonly least: number;
  readonly most: number;
}

const UNKNOWN: Range = { least: 0, most: Infinity };

const roughExcess = memo(
  ({ model, retention }: { model: NetModel; retention: number }): Integral | undefined => {
    const mean = steadyClaimsRate(model) as number;
    if (retention === 0) return { value: mean, error: 0 };
    const problem = inRealTime({ model: { ...model, capital: retention }, horizon: 1 });
    const steps = quickExcess(problem, () => ROUGHLY * mean);
    const { value = null, error = null } = runInPlace(steps, ({ input }) => FOR_TOTALS.work(input)) ?? {};
    return value === null || error === null ? undefined : { value, error };
  },
  { capacity: 256 },
);

/** The expected recoveries of a year, and its reinstatements in initial premiums. */
function roughYear(placement: Placement): [recovered: Range, reinstated: Range] {
  const { treaty, incoming, after } = placement;
  const reinstatedBands = reinstatedBandsOf(treaty);
  const unknown: [Range, Range] = [UNKNOWN, UNKNOWN];
  if (!hasAlikeYears({ followed: [placement] })) return unknown;
  if (treaty.kind === "quota_share") {
    const [mean, earlier] = [steadyClaimsRate(totalOfLines(incoming)) as number, after.map(roughYear)];
    const left = (end: keyof Range): number =>
      (1 - treaty.retained) * Math.max(0, mean - sum(earlier.map(([recovered]) => recovered[end])));
    return mean < Infinity ? [{ least: left("most"), most: left("least") }, UNKNOWN] : unknown;
  }
  const model =
    after.length === 0 &&
    incoming.every(({ dependence }) => isIndependent(dependence)) &&
    totalFacing(placement, 0);
  if (!model || steadyClaimsRate(model) === Infinity) return unknown;
  const [recovered, reinstated] = [[paidBandOf(treaty)], reinstatedBands].map((bands): Range => {
    let [value, error] = [0, 0];
    for (const [retention, weight] of weightsOf(bands)) {
      const excess = roughExcess({ model, retention });
      if (!excess) return UNKNOWN;
      value += weight * excess.value;
      error += Math.abs(weight) * excess.error;
    }
    return { least: Math.max(0, value - error), most: value + error };
  });
  return [recovered, reinstated];
}

/** The model with the least that each cover can cost in place of its `loading`. */
export function withLeastCosts(model: RiskModel): RiskModel {
  if (!model.reinsurance && !model.lines) return model;
  const { placements } = accountsOf(model);
  const costs = placements.map((placement) => {
    if (!isUnpriced(placement)) return undefined;
    const [{ least }, reinstated] = roughYear(placement);
    const premiums = reinstatedBandsOf(placement.treaty).length > 0 ? 1 + reinstated.most : 1;
    return [((1 + (placement.treaty.loading as number)) * least) / premiums];
  });
  return costs.some(Boolean) ? withCosts(model, costs) : model;
}

/** The time up to which the claims must be valid. The last year is priced whole, wherever the horizon cuts it. */
export function pricedReach(model: RiskModel, horizon: number | undefined): number | undefined {
  return horizon && needsWholeYears(model) ? Math.ceil(horizon) : horizon;
}

function needsWholeYears(model: RiskModel): boolean {
  return treatiesOf(model).some(hasYearlyTerms) || (model.lines?.some(needsWholeYears) ?? false);
}

export function checkPricedYears(model: RiskModel, horizon: number = 0): Finding[] {
  if (horizon <= MOST_PRICED_YEARS || horizon === Infinity || hasAlikeYears(accountsOf(model))) return [];
  const message =
    `The years differ, so yearly covers are worked out for each, and the limit is ${MOST_PRICED_YEARS} years. ` +
    "Take a shorter horizon.";
  return [limitError(["horizon"], message)];
}

/** The warning of `net-profit`, for a model with covers that passes its checks. */
export function checkProfitUnderCovers(model: RiskModel): Finding[] {
  const { received, paid, retained, followed } = accountsOf(model);
  const [premium, cost] = [received, paid].map(steadyTotal);
  const claims = steadyClaimsRate(totalOfLines(retained));
  if (premium === undefined || cost === undefined || claims === undefined || claims === Infinity) return [];
  const gains = followed.map((placement) => {
    const [recovered, reinstated] = roughYear(placement);
    const { loading, cost: quoted = 0 } = placement.treaty;
    if (loading === undefined) return recovered.most - quoted * reinstated.least;
    return loading && -loading * (loading > 0 ? recovered.least : recovered.most);
  });
  const loss = claims + cost - premium - sum(gains);
  if (!(loss > 1e-12 * claims)) return [];
  const message =
    `The premium of ${formatNumber(premium)} per unit of time does not pay for the reinsurance and the expected retained claims. ` +
    `A year is expected to lose about ${formatNumber(loss, 3)} or more.`;
  return [{ code: "net-profit", severity: "warning", message, path: ["model", "premium"] }];
}
