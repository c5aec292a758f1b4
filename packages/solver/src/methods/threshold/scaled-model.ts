import { exponentialRate, type Distribution } from "../../laws/distributions";
import type { AfterClaim } from "../../model/arrivals";
import { steadyClaims } from "../../process/claim-stream";
import { constantPremiumRate } from "../../process/income";
import type { RuinProblem } from "../../process/ruin-problem";
import { firstSide } from "../../process/threshold";

/** Kwan and Yang's model with money counted in mean claims, and time in the premium that comes in. */
export interface ScaledModel {
  /** One over the mean claim, in the user's money. */
  readonly claimRate: number;
  readonly threshold: number;
  /** The rates of the wait after a claim under the threshold, and after any other. */
  readonly below: number;
  readonly above: number;
  readonly first: "below" | "above";
}

/** No claim reaches this, to far within the least double. */
const FARTHEST_THRESHOLD = 2000;

export function scaledModelOf({ process }: RuinProblem): ScaledModel {
  const arrivals = process.arrivals as AfterClaim & { threshold: number };
  const { threshold, rate_below, rate_above } = arrivals;
  const claimRate = exponentialRate(steadyClaims(process) as Distribution) as number;
  const premium = constantPremiumRate(process, Infinity) as number;
  return {
    claimRate,
    threshold: Math.min(threshold * claimRate, FARTHEST_THRESHOLD),
    below: rate_below / (premium * claimRate),
    above: rate_above / (premium * claimRate),
    first: firstSide(arrivals),
  };
}

/** Beyond this ratio, rounding can hide a root of the characteristic equation. */
const WIDEST_RATIO = 1e9;

export function scaleObstacle({ below, above }: ScaledModel): string | undefined {
  return [below, above].every((rate) => rate >= 1 / WIDEST_RATIO && rate <= WIDEST_RATIO)
    ? undefined
    : "the premium of a mean wait is over a billion mean claims, or under a billionth of one";
}
