import { lawOf, type Distribution } from "../laws/distributions";
import type { Law } from "../laws/distributions/law";
import { courseOf, legAt, tilesOf } from "../laws/time/course";
import { FaultError } from "../laws/time/fault";
import { steadyValue } from "../laws/time/varying";
import { claimDriven, type AfterClaim } from "../model/arrivals";
import { isGapRule } from "../model/claims";
import { sum } from "../numerics/lists";
import { memo } from "../numerics/memo";
import { accumulate, flowsOf, withCuts, type Flow } from "./accumulate";
import { claimPeriods, type ClaimPeriod } from "./claim-periods";
import { longRunRate, steadyClaims, streamBreaks, type ClaimStream } from "./claim-stream";
import { longRunClaims, whyNoShares } from "./gap-shares";
import { memoIncome, steadyIncome, type PiecewiseIncome } from "./piecewise-income";
import { sumOfIncomes } from "./sum-of-incomes";
import { meanWaitAfter } from "./threshold";

export const meanAndTail = memo((claims: Distribution): Pick<Law, "mean" | "tail"> => {
  const { mean, tail } = lawOf(claims);
  return { mean, tail };
});

/**
 * The expected amount of claims per unit of time, in the long run unless the arrivals are Poisson. Infinity if claims come and
 * have no mean. Throws if it varies in time: see `steadyClaimsRate`.
 */
export function expectedClaimsRate(model: ClaimStream): number {
  const rate = steadyClaimsRate(model);
  if (rate === undefined) throw new RangeError("The expected claims vary in time.");
  return rate;
}

/** The expected amount of claims per unit of time, unless it varies in time. */
export function steadyClaimsRate(model: ClaimStream): number | undefined {
  if (model.claims.kind === "by_line") {
    const rates = model.claims.lines.map(steadyClaimsRate);
    return rates.includes(undefined) ? undefined : sum(rates as number[]);
  }
  const rate = steadyValue(longRunRate(model));
  if (rate === 0 || rate === undefined) return rate;
  const claims = whyNoShares(model) ? undefined : steadyClaims({ claims: longRunClaims(model) });
  return claims && rate * meanAndTail(claims).mean;
}

/** The steps of a `Budget` that the mean of a law takes. */
const MEAN_COST = 40;
const RANDOM_THRESHOLD_COST = 4000;

/** `factor` times the claims expected by each time. Throws a `FaultError` where a claim has no mean. */
export function expectedClaimsBy(model: ClaimStream, horizon: number, factor: number = 1): PiecewiseIncome {
  const steady = factor === 0 ? 0 : steadyClaimsRate(model);
  if (steady !== undefined) return steadyIncome(factor * steady, horizon);
  if (horizon === Infinity) throw new RangeError("Claims that vary in time need a finite horizon.");
  const unshared = whyNoShares(model);
  if (unshared) throw new RangeError(`The expected claims of a gap rule are not known, because ${unshared}.`);
  const { arrivals, claims } = model;
  if (claims.kind === "by_line")
    return sumOfIncomes(
      claims.lines.map((line) => expectedClaimsBy(line, horizon, factor)),
      horizon,
    );
  if (isGapRule(claims)) return expectedClaimsBy({ arrivals, claims: longRunClaims(model) }, horizon, factor);
  return varyingTotal({ arrivals, claims }, horizon, factor);
}

const varyingTotal = memoIncome((model: ClaimStream, horizon: number, factor: number) =>
  accumulate(claimFlows(model, horizon, factor)),
);

function claimFlows(model: ClaimStream, horizon: number, factor: number): Flow[] {
  if (horizon === 0) return [];
  const driven = claimDriven(model.arrivals);
  // Under `after_claim` the claims set the pace, so it goes with their law.
  const rate = driven ? 1 : longRunRate(model);
  const counts = courseOf(rate, horizon)
    .flatMap(flowsOf)
    .map((flow) => ({ start: flow.times[0], flow }));
  const periods = claimPeriods(model, horizon);
  const starts = [...counts, ...periods].map(({ start }) => start);
  const turns = streamBreaks(model, horizon);
  return tilesOf(starts, horizon).map(({ start, middle, end }) => {
    const times = withCuts([start, end], turns);
    const [count, period] = [legAt(counts, middle).flow, legAt(periods, middle)];
    return { times, ...amountFlow(count, period, middle, factor, driven) };
  });
}

function amountFlow(
  count: Flow,
  period: ClaimPeriod,
  middle: number,
  factor: number,
  driven: AfterClaim | undefined,
): Omit<Flow, "times"> {
  if (count.level === 0) return { level: 0, valueAt: () => 0, noiseAt: () => 0, cost: 0 };
  const weightOf = (law: Law): number => factor / (driven ? meanWaitAfter(driven, law) : 1);
  const perClaim = (time: number): number => {
    const law = period.lawAt(time);
    if (!Number.isFinite(law.mean)) throw new FaultError({ kind: "infinite", time });
    return weightOf(law) * law.mean;
  };
  const noisePerClaim = (time: number): number => {
    const law = period.lawAt(time);
    // A claim that just reaches a layer cedes a small difference of large amounts, with the rounding of those.
    const retained = law.uncut ? law.survival(0) * law.uncut.upperQuantile(law.survival(0)) || 0 : 0;
    return weightOf(law) * (law.mean + retained) * period.roundingAt(time);
  };
  const steady = period.isSteady ? perClaim(middle) : undefined;
  const isRandom = typeof driven?.threshold === "object";
  return {
    level: steady !== undefined && count.level !== undefined ? count.level * steady : undefined,
    valueAt: (time) => count.valueAt(time) * (steady ?? perClaim(time)),
    noiseAt: (time) =>
      (count.noiseAt(time) && count.noiseAt(time) * (steady ?? perClaim(time))) +
      (period.isSteady ? 0 : count.valueAt(time) * noisePerClaim(time)),
    cost: count.cost + (period.isSteady ? 0 : isRandom ? RANDOM_THRESHOLD_COST : MEAN_COST),
  };
}
