import type { Finding } from "../catalog/entry";
import { argumentError } from "../catalog/findings";
import { courseOf } from "../laws/time/course";
import { evaluate } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { FaultError, orFault, type Fault } from "../laws/time/fault";
import { roundTimeBetween } from "../laws/time/times";
import { treatyOf, type Treaty } from "../model/reinsurance";
import type { RiskModel } from "../model/risk-model";
import { formatApart, formatNumber } from "../numerics/format";
import { expectedClaimsBy } from "../process/expected-claims";
import { whyNoShares } from "../process/gap-shares";
import { constantPremiumRate, incomeOf } from "../process/income";
import { exceeds } from "../process/net-profit";
import { cededStream } from "../process/reinsurance/arrivals";
import { netPremium, pricesPerClaim, steadyCost } from "../process/reinsurance/premium";
import { FIRST_MOMENTS, LONG_RUN } from "./premium-decreasing";
import { showTime, unusable } from "./time-findings";

const PATH = ["model", "reinsurance"];
const ADVICE = "Retain more, or raise the premium.";

/** Whether the reinsurance has a price, and the premium pays it at all times. For a gross model that is valid. */
export function checkCover(model: RiskModel, horizon: number | undefined): Finding[] {
  const treaty = treatyOf(model);
  if (!treaty) return [];
  const unshared = whyNoShares(model);
  if (unshared) {
    const message = `The price of the cover needs the long-run share of each stream of the gap rule. There is none, because ${unshared}.`;
    return [argumentError(PATH, message)];
  }

  const [premium, cost] = [constantPremiumRate(model, Infinity), steadyCost(model, treaty)];
  if (premium !== undefined && cost !== undefined) return tooDear(cost, premium, "per unit of time");
  const each = pricesPerClaim(model, treaty);
  if (each) return tooDear(each.cost, each.premium, "for each expected claim");

  const reach = horizon === Infinity ? LONG_RUN : (horizon ?? FIRST_MOMENTS);
  const findings = orFault(() => checkOverTime(model, treaty, reach));
  if (!(findings instanceof FaultError)) return findings;
  const { fault } = findings;
  if (fault.kind === "falls")
    return horizon === undefined && fault.start > 0 ? [] : [falls(model, treaty, fault)];
  return horizon === undefined || horizon === Infinity ? [] : [unusable(fault, ["reinsurance"])];
}

function tooDear(cost: number, premium: number, unit: string): Finding[] {
  if (!exceeds(cost, premium)) return [];
  const figures = `${formatApart(cost, premium)} ${unit}, which is more than the premium of ${formatApart(premium, cost)}`;
  return [error(`The cover costs ${figures}. ${ADVICE}`)];
}

/** Throws a `FaultError` where the net income falls. */
function checkOverTime(model: RiskModel, treaty: Treaty, horizon: number): Finding[] {
  const premium = netPremium(model, treaty);
  if (premium.kind === "rate" && model.premium.kind === "rate") {
    const findings = checkRate(premium.c, model.premium.c, horizon);
    if (findings.length > 0) return findings;
  }
  incomeOf({ ...model, premium }, horizon);
  return [];
}

function checkRate(net: Expression, gross: Expression, horizon: number): Finding[] {
  for (const { start, end, extrema } of courseOf(net, horizon)) {
    for (const { time, value, high } of extrema) {
      // At a jump, the rate that counts is the one inside the leg.
      const margin = Math.min(1e-12 * end, (end - start) / 2);
      const premium =
        high < 0 ? evaluate(gross, Math.min(Math.max(time, start + margin), end - margin)) : NaN;
      const when = time === end ? "just before" : "at";
      const findings = tooDear(premium - value, premium, `per unit of time ${when} t = ${showTime(time)}`);
      if (findings.length > 0) return findings;
    }
  }
  return [];
}

function falls(model: RiskModel, treaty: Treaty, { start, end, drop }: Fault & { kind: "falls" }): Finding {
  const paid = expectedClaimsBy(cededStream(model, treaty), end, 1 + treaty.loading);
  const cost = paid.at(end) - paid.at(start);
  const premium = exceeds(cost, drop * (1 + 1e-9)) ? cost - drop : 0;
  const time = formatNumber(roundTimeBetween(start, end), 17);
  return error(
    `Net of reinsurance, h(t) is falling at t = ${time}: from t = ${formatApart(start, end)} to ` +
      `t = ${formatApart(end, start)} the cover costs ${formatApart(cost, premium)}, which is more than the premium ` +
      `of ${formatApart(premium, cost)}. The cover is paid for continuously, so the premium must keep up at all times.`,
  );
}

function error(message: string): Finding {
  return { code: "premium-decreasing", severity: "error", message, path: PATH };
}
