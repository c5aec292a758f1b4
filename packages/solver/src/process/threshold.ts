import { claimLawOf, type ClaimLaw } from "../laws/claim-law";
import { lawOf, type Distribution, type Law } from "../laws/distributions";
import { jointTails } from "../laws/threshold-tails";
import type { AfterClaim, Side, Threshold } from "../model/arrivals";
import { TIE } from "../numerics/common-unit";
import { distinctAscending } from "../numerics/lists";
import { memo } from "../numerics/memo";

/** The claims on one side of the threshold. */
export interface ClaimsOnSide {
  /** Its survival function is the chance that a claim is over a size and on this side. So are its atoms' masses. */
  readonly law: ClaimLaw;
  readonly chance: number;
}

export const SIDES: readonly Side[] = ["below", "above"];

export function thresholdLaw(threshold: Threshold): Law {
  return lawOf(typeof threshold === "number" ? { kind: "constant", x: threshold } : threshold);
}

/** A claim at the threshold counts as above, also where only rounding parts them. */
export function isBelow(claim: number, threshold: number): boolean {
  return claim < threshold * (1 - TIE);
}

/** The chance that a claim of this size is on each side of a threshold with the given law. */
export function chanceOfSide(threshold: Law, side: Side, claim: number): number {
  const size = threshold.atomicMass > 0 ? claim / (1 - TIE) : claim;
  return side === "below" ? threshold.survival(size) : threshold.cdf(size);
}

/** The rate of the wait after a claim on one side. */
export function rateAfter(arrivals: AfterClaim, side: Side): number {
  return side === "below" ? arrivals.rate_below : arrivals.rate_above;
}

export function firstSide({ first = "below" }: AfterClaim): Side {
  return first;
}

/** Splits claims at the threshold. It asks only for their survival function, so they may be given a hidden factor. */
export function splitAtThreshold(threshold: Threshold, claims: ClaimLaw): Record<Side, ClaimsOnSide> {
  const limit = thresholdLaw(threshold);
  const tails = jointTails(limit, claims);
  const isDiscrete = claims.atomicMass === 1;
  const breaks = [...limit.atoms(limit.upperQuantile(1e-20)).map(({ value }) => value), ...limit.kinks];
  const felt = isDiscrete ? [] : breaks.filter((x) => x > 0 && claims.marginal.survival(x) > 0);
  const kinks = distinctAscending([...claims.kinks, ...felt]);
  const products = isDiscrete
    ? []
    : limit.originPowers.flatMap((power) => [1, ...claims.originPowers].map((other) => power + other));
  const originPowers = distinctAscending([
    ...claims.originPowers,
    ...products.filter((power) => power % 1 !== 0),
  ]);
  const on = (side: Side): ClaimsOnSide => ({
    chance: tails[side].chance,
    law: {
      marginal: claims.marginal,
      atomicMass: claims.atomicMass,
      repeats: claims.repeats,
      kinks,
      originPowers,
      survival: (x) => (x < 0 ? tails[side].chance : tails[side].beyond(x)),
      atoms: (end) =>
        claims
          .atoms(end)
          .map(({ value, mass }) => ({ value, mass: mass * chanceOfSide(limit, side, value) }))
          .filter(({ mass }) => mass > 0),
    },
  });
  return { below: on("below"), above: on("above") };
}

/** The chance of each side. A random threshold is drawn afresh for each claim. */
export function chancesOf(threshold: Threshold, law: Law): Record<Side, number> {
  if (typeof threshold === "number") {
    if (threshold === 0) return { below: 0, above: 1 };
    const edge = law.atomicMass > 0 ? threshold * (1 - TIE) : threshold;
    return { below: law.cdf(edge), above: law.survival(edge) };
  }
  const { below, above } = jointTails(lawOf(threshold), claimLawOf(law));
  return { below: below.chance, above: above.chance };
}

/** The law of the size that is held against the threshold. */
export function comparedLaw(arrivals: AfterClaim, claims: Law): Law {
  return arrivals.seesGross && claims.gross ? comparedLaw(arrivals, claims.gross) : claims;
}

/** The mean wait after a claim of this law. */
export function meanWaitAfter(arrivals: AfterClaim, law: Law): number {
  const { below, above } = chancesOf(arrivals.threshold, comparedLaw(arrivals, law));
  return below / arrivals.rate_below + above / arrivals.rate_above;
}

/** The same for a distribution, remembered along a sweep. */
export const longRunWait = memo(
  ({ arrivals, claims }: { arrivals: AfterClaim; claims: Distribution }): number =>
    meanWaitAfter(arrivals, lawOf(claims)),
);
