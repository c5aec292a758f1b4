import type { Finding } from "../catalog/entry";
import { argumentError } from "../catalog/findings";
import { courseOf } from "../laws/time/course";
import { evaluate } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { FaultError, orFault, type Fault } from "../laws/time/fault";
import { roundTimeBetween } from "../laws/time/times";
import { asPriced, type GrossModel, type RiskModel } from "../model/risk-model";
import { formatApart, formatNumber } from "../numerics/format";
import { grossOf } from "../process/compile";
import { whyNoShares } from "../process/gap-shares";
import { constantPremiumRate, incomeOf } from "../process/income";
import { exceeds } from "../process/net-profit";
import type { NetPremium, Price } from "../process/process";
import { accountsOf } from "../process/reinsurance/accounts";
import { netIncome, totalOf } from "../process/reinsurance/net-income";
import { netPremium, pricesPerClaim, steadyTotal } from "../process/reinsurance/premium";
import { FIRST_MOMENTS, LONG_RUN } from "./premium-decreasing";
import { showTime, unusable } from "./time-findings";

const PATH = ["model", "reinsurance"];
const ADVICE = "Retain more, or raise the premium.";
const UNLIMITED =
  "The ceded claims have no finite mean, so the cover has no price. Use `excess_of_loss` with a finite `limit`.";

/** Whether the reinsurance has a price, and the premium pays it at all times. For a valid model, none of whose covers `isUnpriced`. */
export function checkCover(model: RiskModel, horizon: number | undefined): Finding[] {
  if (!model.lines && !model.reinsurance) return [];
  const { received, paid } = accountsOf(model);
  if (paid.length === 0) return [];
  if (!model.lines) return checkOneBook(grossOf(asPriced(model)), paid, horizon);
  // One line's premium may pay for another's cover.
  const findings = checkCovers({ kind: "net", received, paid }, horizon);
  return model.reinsurance ? findings : findings.map((finding) => ({ ...finding, path: ["model", "lines"] }));
}

function checkCovers(net: NetPremium, horizon: number | undefined): Finding[] {
  const unshared = net.paid.map(whyNoShares).find(Boolean);
  if (unshared) return withoutShares(unshared);
  const [premium, cost] = [net.received, net.paid].map(steadyTotal);
  if (cost === Infinity) return [argumentError(PATH, UNLIMITED)];
  if (premium !== undefined && cost !== undefined) return tooDear(cost, premium, "per unit of time");
  return checkUpTo(horizon, net.paid, (reach) => {
    netIncome(net, reach);
    return [];
  });
}

function withoutShares(reason: string): Finding[] {
  const message = `The price of the cover needs the long-run share of each stream of the gap rule. There is none, because ${reason}.`;
  return [argumentError(PATH, message)];
}

function checkOneBook(model: GrossModel, paid: readonly Price[], horizon: number | undefined): Finding[] {
  const unshared = paid.map(whyNoShares).find(Boolean);
  if (unshared) return withoutShares(unshared);

  const [premium, cost] = [constantPremiumRate(model, Infinity), steadyTotal(paid)];
  if (premium !== undefined && cost !== undefined) return tooDear(cost, premium, "per unit of time");
  const each = pricesPerClaim(model, paid);
  if (each) return tooDear(each.cost, each.premium, "for each expected claim");
  return checkUpTo(horizon, paid, (reach) => checkOverTime(model, paid, reach));
}

/** `check` throws a `FaultError` where the net income falls. */
function checkUpTo(
  horizon: number | undefined,
  paid: readonly Price[],
  check: (reach: number) => Finding[],
): Finding[] {
  const findings = orFault(() => check(horizon === Infinity ? LONG_RUN : (horizon ?? FIRST_MOMENTS)));
  if (!(findings instanceof FaultError)) return findings;
  const { fault } = findings;
  if (fault.kind === "falls") return horizon === undefined && fault.start > 0 ? [] : [falls(paid, fault)];
  return horizon === undefined || horizon === Infinity ? [] : [unusable(fault, ["reinsurance"])];
}

function tooDear(cost: number, premium: number, unit: string): Finding[] {
  if (!exceeds(cost, premium)) return [];
  const figures = `${formatApart(cost, premium)} ${unit}, which is more than the premium of ${formatApart(premium, cost)}`;
  return [error(`The cover costs ${figures}. ${ADVICE}`)];
}

function checkOverTime(model: GrossModel, paid: readonly Price[], horizon: number): Finding[] {
  const premium = netPremium(model, paid);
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

function falls(covers: readonly Price[], { start, end, drop }: Fault & { kind: "falls" }): Finding {
  const paid = totalOf(covers, end);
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
