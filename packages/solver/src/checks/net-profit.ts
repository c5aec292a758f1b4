import type { Finding } from "../catalog/entry";
import { FaultError, orFault } from "../laws/time/fault";
import { formatApart, formatNumber } from "../numerics/format";
import { expectedClaimsBy, steadyClaimsRate } from "../process/expected-claims";
import { whyNoShares } from "../process/gap-shares";
import { constantPremiumRate, incomeOf } from "../process/income";
import { exceeds } from "../process/net-profit";
import type { Process } from "../process/process";

export function checkNetProfit(model: Process, horizon: number | undefined, isReinsured: boolean): Finding[] {
  const [income, outgo] = isReinsured ? ["net premium", "retained claims"] : ["premium", "claims"];
  if (whyNoShares(model)) return [];
  const claimsRate = steadyClaimsRate(model);
  // An infinite mean has a diagnostic of its own.
  if (claimsRate === 0 || claimsRate === Infinity || Number.isNaN(claimsRate)) return [];

  // A horizon of 0 shows nothing of a schedule's rate.
  const rate = constantPremiumRate(model, horizon || Infinity);
  if (rate !== undefined && claimsRate !== undefined) {
    if (exceeds(rate, claimsRate)) return [];
    const [premium, claims] = quote(rate, claimsRate);
    const loading = model.premium.kind === "loading" && !isReinsured ? ", which is a loading of 0" : "";
    return warning(
      `The ${income} of ${premium} per unit of time does not exceed the expected ${outgo} of ${claims}. ` +
        `For a net profit, it must be above the break-even rate of ${claims}${loading}.`,
    );
  }

  if (!horizon || horizon === Infinity) return [];
  const expected = orFault(() => expectedClaimsBy(model, horizon).at(horizon));
  if (expected instanceof FaultError || expected === 0) return [];
  const received = incomeOf(model, horizon).at(horizon);
  if (exceeds(received, expected)) return [];
  const [premium, claims] = quote(received, expected);
  return warning(
    `The ${income} of ${premium} received by t = ${formatNumber(horizon)} does not exceed the expected ${outgo} ` +
      `of ${claims}. For a net profit, it must average more than the break-even rate of ` +
      `${formatNumber(expected / horizon)} per unit of time.`,
  );
}

function quote(premium: number, claims: number): [string, string] {
  if (!exceeds(claims, premium)) return [formatNumber(claims), formatNumber(claims)];
  return [formatApart(premium, claims), formatApart(claims, premium)];
}

function warning(message: string): Finding[] {
  return [{ code: "net-profit", severity: "warning", message, path: ["model", "premium"] }];
}
