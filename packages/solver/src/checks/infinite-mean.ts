import type { Finding } from "../catalog/entry";
import { argumentError } from "../catalog/findings";
import type { Distribution } from "../laws/distributions";
import { FaultError, orFault } from "../laws/time/fault";
import { gapRuleOf } from "../model/claims";
import {
  cedesNothing,
  hasYearlyTerms,
  isUnlimited,
  takesTheTail,
  treatiesOf,
  type Treaty,
} from "../model/reinsurance";
import { formatNumber } from "../numerics/format";
import { claimsAt, steadyClaims, streamsOf } from "../process/claim-stream";
import { expectedClaimsBy, meanAndTail } from "../process/expected-claims";
import { extremeTimes } from "../process/extreme-times";
import { longRunShares, whyNoShares } from "../process/gap-shares";
import type { Book } from "../process/process";
import { atTime, unusable } from "./time-findings";

const USE_A_RATE = "so give the premium as rate(...) instead.";
const UNPRICED =
  "Nor have the ceded claims, so the cover has no price. Use `excess_of_loss` with a finite `limit`.";

export function checkInfiniteMean(model: Book, horizon: number | undefined): Finding[] {
  const reach = horizon === Infinity ? 0 : (horizon ?? 0);
  const findings = [...checkWaits(model, horizon), ...checkClaims(model, reach)];
  if (findings.length > 0 || model.premium.kind !== "loading") return findings;

  const unshared = whyNoShares(model);
  if (unshared) {
    const message = `A loading needs the long-run share of each stream of the gap rule. There is none, because ${unshared}, ${USE_A_RATE}`;
    return [argumentError(["model", "premium"], message)];
  }
  const factor = 1 + model.premium.x;
  const premium = orFault(() => expectedClaimsBy(model, reach, factor));
  if (!(premium instanceof FaultError)) return [];
  const { fault } = premium;
  if (!("time" in fault)) return [unusable(fault, ["premium"])];
  return [atTime(fault.time, aboutClaims("The expected claims are infinite.", model))];
}

function checkClaims(model: Book, horizon: number): Finding[] {
  const rule = gapRuleOf(model);
  const shares = rule && longRunShares(model.arrivals, rule);
  for (const stream of streamsOf(model).filter((_, place) => shares?.[place] !== 0)) {
    const steady = steadyClaims(stream);
    const subject = [...stream.path.map((name) => `\`${name}\``), "claims"].join(" ");
    for (const time of steady ? [0] : extremeTimes(stream.claims, horizon)) {
      const cause = whyNoMean(subject, steady ?? claimsAt(stream, time));
      if (!cause || isCededAtACost(model)) continue;
      const finding = { ...aboutClaims(cause, model), path: ["model", "claims", ...stream.path] };
      return [steady ? finding : atTime(time, finding)];
    }
  }
  return [];
}

function activeTreaties(model: Book): Treaty[] {
  return treatiesOf(model).filter((treaty) => !cedesNothing(treaty));
}

/** Whether a reinsurer's loading is on claims of any size. */
function loadsTheTail(model: Book): boolean {
  const treaties = activeTreaties(model);
  const last = treaties.findIndex(takesTheTail);
  return treaties
    .slice(0, last < 0 ? undefined : last + 1)
    .some((treaty) => isUnlimited(treaty) && treaty.loading !== undefined);
}

/** Then no price needs the mean, and the retained claims have one. */
function isCededAtACost(model: Book): boolean {
  return model.premium.kind !== "loading" && activeTreaties(model).some(takesTheTail) && !loadsTheTail(model);
}

function aboutClaims(cause: string, model: Book): Finding {
  const refusal =
    model.premium.kind === "loading"
      ? `A loading is a share of the mean, ${USE_A_RATE}`
      : loadsTheTail(model) && UNPRICED;
  const uncovered = activeTreaties(model).some((treaty) => !isUnlimited(treaty))
    ? "What lies over the `limit` leaves the retained claims none either. No net premium"
    : "No premium";
  const effect =
    refusal ||
    `${uncovered} covers them in the long run, though ruin within a finite horizon still makes sense.`;
  const severity = refusal ? "error" : "warning";
  return { code: "infinite-mean", severity, message: `${cause} ${effect}`, path: ["model", "claims"] };
}

function checkWaits(model: Book, horizon: number | undefined): Finding[] {
  const { arrivals, premium } = model;
  const cause = arrivals.kind === "renewal" && whyNoMean("waits", arrivals.wait);
  if (!cause) return [];
  const refusal =
    premium.kind === "loading"
      ? `A loading needs the mean wait, ${USE_A_RATE}`
      : activeTreaties(model).some((treaty) => treaty.loading !== undefined && !hasYearlyTerms(treaty))
        ? "The price of the reinsurance needs the mean wait."
        : horizon === Infinity && "An infinite horizon needs the mean wait, so use a finite one.";
  const effect =
    refusal || "Claims thin out in the long run, though ruin within a finite horizon still makes sense.";
  const severity = refusal ? "error" : "warning";
  return [
    { code: "infinite-mean", severity, message: `${cause} ${effect}`, path: ["model", "arrivals", "wait"] },
  ];
}

function whyNoMean(subject: string, distribution: Distribution): string | undefined {
  const { mean, tail } = meanAndTail(distribution);
  if (mean < Infinity) return undefined;
  return tail.kind === "power" && tail.index <= 1
    ? `The ${subject} have no finite mean: their tail index is ${formatNumber(tail.index)}, and a mean needs more than 1.`
    : `The mean of the ${subject} is too large to hold in a number.`;
}
