import { lawOf, type Distribution } from "../laws/distributions";
import { compileFormula, evaluate } from "../laws/time/evaluate";
import { compileData, variesInTime } from "../laws/time/varying";
import { areYearly, claimDriven, type Arrivals } from "../model/arrivals";
import { gapRuleOf, type GapRule, type LineClaims, type PlainClaims } from "../model/claims";
import { momentsOfCount } from "../model/yearly-counts";
import { TIE } from "../numerics/common-unit";
import { chancesOf, comparedLaw } from "./threshold";

type Model = Pick<LineClaims, "arrivals" | "claims">;

/** Stands for a chance that underflows: claims without a mean count however rare they are. */
const RARE = 1e-300;

/** The chances that the wait after a claim of one stream is long and short, at time 0. */
function waitChances(
  arrivals: Arrivals,
  threshold: number,
  claims: PlainClaims,
): Record<GapRule["run"], number> {
  switch (arrivals.kind) {
    case "renewal": {
      const wait = lawOf(arrivals.wait);
      const edge = wait.atomicMass > 0 ? threshold * (1 + TIE) : threshold;
      return {
        long: Math.max(wait.survival(edge), wait.tail.kind === "bounded" ? 0 : RARE),
        short: wait.cdf(edge),
      };
    }
    // Only for want of better: see `whyNoShares`.
    case "negative_binomial":
    case "binomial":
    case "counts":
      return exponentialChances(threshold, () => [[1, momentsOfCount(arrivals).mean]]);
    case "superposed":
      throw new RangeError("A gap rule belongs to one line.");
    case "poisson":
      return exponentialChances(threshold, () => [[1, evaluate(arrivals.rate, 0)]]);
    case "after_claim":
      return exponentialChances(threshold, () => {
        const law = lawOf(compileData<Distribution>(claims, compileFormula)(0));
        const { below, above } = chancesOf(arrivals.threshold, comparedLaw(arrivals, law));
        return [
          [below, arrivals.rate_below],
          [above, arrivals.rate_above],
        ];
      });
  }
}

/** The same for a mixture of exponential waits, which a threshold of 0 does not need to know. */
function exponentialChances(
  threshold: number,
  mixture: () => [chance: number, rate: number][],
): Record<GapRule["run"], number> {
  if (threshold === 0) return { long: 1, short: 0 };
  const waits = mixture();
  return {
    long: waits.reduce((sum, [chance, rate]) => sum + chance * Math.exp(-rate * threshold), RARE),
    short: waits.reduce((sum, [chance, rate]) => sum - chance * Math.expm1(-rate * threshold), RARE),
  };
}

/**
 * The shares of usual and severe claims in the long run. One is 0 only if that stream never comes, or stops coming.
 * Where `whyNoShares` has a reason, they are those that the rate and the claims of time 0 would give.
 */
export function longRunShares(arrivals: Arrivals, rule: GapRule): [usual: number, severe: number] {
  const { run, count, threshold } = rule;
  const [afterUsual, afterSevere] = rule.streams.map((claims) => waitChances(arrivals, threshold, claims));
  const [goesOn, ends] = [afterUsual[run], afterUsual[run === "long" ? "short" : "long"]];
  if (goesOn === 0 || (run === "short" && ends === 0)) return [1, 0];
  const logGoesOn = ends < 0.5 ? Math.log1p(-ends) : Math.log(goesOn);
  const waitsForRun = (length: number): number =>
    ends === 0 ? length : Math.expm1(-length * logGoesOn) / ends;
  const usualPerSevere =
    run === "long"
      ? (afterSevere.short + waitsForRun(count - 1)) / goesOn
      : afterSevere.short / ends + waitsForRun(count);
  return [1 / (1 + 1 / usualPerSevere), Math.max(1 / (1 + usualPerSevere), RARE)];
}

/** Why a gap rule's streams have no lasting shares, as a clause. */
export function whyNoShares(model: Model): string | undefined {
  const { arrivals, claims } = model;
  if (claims.kind === "by_line") return claims.lines.map(whyNoShares).find(Boolean);
  if (!gapRuleOf(model)?.threshold) return undefined;
  if (areYearly(arrivals)) return "the waits follow from the count of each year";
  if (variesInTime(arrivals)) return "the rate of arrivals varies in time";
  return claimDriven(arrivals) && variesInTime(claims)
    ? "the waits follow claims that vary in time"
    : undefined;
}

/** A claim picked at random in the long run. It has a gap rule's mean, but not its probability of ruin. */
export function longRunClaims(model: Model): PlainClaims {
  const rule = gapRuleOf(model);
  if (!rule) return model.claims as PlainClaims;
  const weights = longRunShares(model.arrivals, rule);
  if (weights.includes(0)) return rule.streams[1 - weights.indexOf(0)];
  // The treaties stay outermost, so that the gross claims can still be read.
  const mixed = (usual: PlainClaims, severe: PlainClaims): PlainClaims =>
    usual.kind === "part" && severe.kind === "part"
      ? { ...usual, gross: mixed(usual.gross, severe.gross) }
      : { kind: "mixture", weights, parts: [usual, severe] };
  return mixed(...rule.streams);
}
