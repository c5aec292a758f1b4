import { isIndependent } from "../laws/dependence";
import { lawOf, type Law, type Distribution } from "../laws/distributions";
import { timesInside } from "../laws/time/course";
import { compileFormula, type TimeFunction } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { sumOfTerms } from "../laws/time/sum-of-terms";
import { breaksOf } from "../laws/time/spells";
import { compileData, expressionsIn, steadyValue, variesInTime } from "../laws/time/varying";
import { claimDriven, type Arrivals } from "../model/arrivals";
import { gapRuleOf, isGapRule, type Claims, type LineClaims, type PlainClaims } from "../model/claims";
import { momentsOfCount } from "../model/yearly-counts";
import { memo } from "../numerics/memo";
import { integralOf } from "./accumulate";
import { longRunClaims } from "./gap-shares";
import { layerCrossings } from "./moving-edges";
import { longRunWait } from "./threshold";

/** When the claims come, and how large they are. Everything here is for a model that passes its checks. */
export interface ClaimStream {
  readonly arrivals: Arrivals;
  readonly claims: Claims;
}

export const NO_CLAIMS = {
  arrivals: { kind: "poisson", rate: 0 },
  claims: { kind: "constant", x: 0 },
} as const;

/** A company's lines, or else the model itself, as a line without a name. */
export function linesOf(model: Omit<LineClaims, "names">): readonly LineClaims[] {
  const { arrivals, claims, dependence } = model;
  return claims.kind === "by_line" ? claims.lines : [{ names: [], arrivals, claims, dependence }];
}

/** The rate, if the arrivals are Poisson and it is constant. */
export function poissonRate({ arrivals }: Pick<ClaimStream, "arrivals">): number | undefined {
  return arrivals.kind === "poisson" ? steadyValue(arrivals.rate) : undefined;
}

/** For what takes neither a gap rule nor lines. Throws rather than ignore them. */
export function plainClaims({ claims }: Pick<ClaimStream, "claims">): PlainClaims {
  if (isGapRule(claims)) throw new RangeError("A gap rule has two distributions, not one.");
  if (claims.kind === "by_line") throw new RangeError("Each line has a distribution of its own.");
  return claims;
}

/** The one stream of plain claims, or the usual and the severe one of a gap rule, for each line in turn. `path` starts inside its `claims`. */
export function streamsOf(model: Pick<ClaimStream, "claims">): { claims: PlainClaims; path: string[] }[] {
  if (model.claims.kind === "by_line") return model.claims.lines.flatMap(streamsOf);
  const rule = gapRuleOf(model);
  if (!rule) return [{ claims: plainClaims(model), path: [] }];
  return rule.streams.map((claims, stream) => ({ claims, path: [rule.names[stream]] }));
}

/** The distribution of the claims, if it is the same at all times and after any waits. */
export function steadyClaims(model: Pick<ClaimStream, "claims">): Distribution | undefined {
  if (isGapRule(model.claims) || model.claims.kind === "by_line") return undefined;
  if (expressionsIn(model.claims).length === 0) return model.claims as Distribution;
  return variesInTime(model.claims) ? undefined : claimsAt(model, 0);
}

/** The distribution of a claim at a time. At a jump of a parameter, it may be that of either side. Throws for a gap rule. */
export function claimsAt(model: Pick<ClaimStream, "claims">, time: number): Distribution {
  return compileData<Distribution>(plainClaims(model), compileFormula)(time);
}

/** Infinity where there is none. */
export const meanWait = memo((wait: Distribution): number => lawOf(wait).mean);

/** The Poisson rate, or one over the mean wait. For `after_claim`, that is the wait after a claim of time 0. */
export function longRunRate(model: ClaimStream): Expression {
  const { arrivals } = model;
  switch (arrivals.kind) {
    case "poisson":
      return arrivals.rate;
    case "renewal":
      return 1 / meanWait(arrivals.wait);
    case "after_claim": {
      const claims = steadyClaims(model) ?? claimsAt({ claims: longRunClaims(model) }, 0);
      return 1 / longRunWait({ arrivals, claims });
    }
    case "negative_binomial":
    case "binomial":
    case "counts":
      return momentsOfCount(arrivals).mean;
    case "superposed":
      return sumOfTerms(linesOf(model).map(longRunRate));
  }
}

/**
 * The number of claims expected by each time up to a horizon. For renewal arrivals it is the time over the mean
 * wait, which is right only in the long run: use that for sizing alone. So is it for `after_claim`, where the claims at
 * time 0 set the mean wait.
 */
export function expectedCount(model: ClaimStream, horizon: number): TimeFunction {
  const rate = longRunRate(model);
  const steady = steadyValue(rate);
  if (steady !== undefined) return (time) => (steady === 0 ? 0 : steady * time);
  const count = integralOf(rate, horizon);
  return (time) => count.at(time);
}

/** False where it is certain that no claim comes by the horizon. */
export function claimsCanCome(model: ClaimStream, horizon: number): boolean {
  switch (model.arrivals.kind) {
    case "poisson":
    case "negative_binomial":
    case "binomial":
    case "counts":
      return expectedCount(model, horizon)(horizon) > 0;
    case "superposed":
      return linesOf(model).some((line) => claimsCanCome(line, horizon));
    case "after_claim":
      return horizon > 0;
    case "renewal":
      // A cdf of 0 may be an underflow, so the least wait decides.
      return lawOf(model.arrivals.wait).quantile(Number.MIN_VALUE) <= horizon * (1 + 4 * Number.EPSILON);
  }
}

/** The times inside a finite horizon, ascending, between which the rate and every claim parameter are monotone and gentle. */
export function streamBreaks({ arrivals, claims }: ClaimStream, horizon: number): number[] {
  const expressions = expressionsIn([arrivals, claims]).map(({ expression }) => expression);
  const crossings = streamsOf({ claims }).flatMap((stream) => layerCrossings(stream.claims, horizon));
  return timesInside([...breaksOf(expressions, horizon), ...crossings], 0, horizon);
}

/** For what takes only Poisson arrivals and steady claims. Throws rather than ignore anything else. */
export function classicalStream(model: ClaimStream): {
  readonly rate: number;
  readonly claims: Distribution;
} {
  const [rate, claims] = [poissonRate(model), steadyClaims(model)];
  if (rate !== undefined && claims) return { rate, claims };
  throw new RangeError("The model is not the classical one.");
}

/** The laws of each stream of claims, in the middle of the horizon where they vary. */
export function typicalLaws(model: ClaimStream, horizon: number): Law[] {
  return streamsOf(model).map((stream) => lawOf(steadyClaims(stream) ?? claimsAt(stream, horizon / 2)));
}

/** Whether a claim's size tells nothing of whether it comes by the horizon, so that Wald's identity holds. */
export function sizesIgnoreTiming(model: Omit<LineClaims, "names">): boolean {
  return linesOf(model).every(
    ({ arrivals, dependence }) => !claimDriven(arrivals) || isIndependent(dependence),
  );
}
