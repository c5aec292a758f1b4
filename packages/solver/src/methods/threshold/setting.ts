import { isIndependent } from "../../laws/dependence";
import { exponentialRate } from "../../laws/distributions";
import { steadyClaims } from "../../process/claim-stream";
import { constantPremiumRate } from "../../process/income";
import type { RuinProblem } from "../../process/ruin-problem";

/** Kwan and Yang's model with money counted in mean claims, and time in the premium that comes in. */
export interface Setting {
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

/** The setting, or why the problem has none. */
export function settingOf({ process, cells }: RuinProblem): Setting | string {
  const { arrivals } = process;
  if (arrivals.kind !== "after_claim") return "the arrivals are not `after_claim`";
  if (cells.some(({ horizon }) => horizon < Infinity)) return "the horizon is finite";
  const { threshold, rate_below, rate_above, first = "below" } = arrivals;
  if (typeof threshold !== "number") return "the threshold is not a fixed number";
  const claims = steadyClaims(process);
  const claimRate = claims && exponentialRate(claims);
  if (claimRate === undefined) return "the claims do not have one exponential distribution";
  if (!isIndependent(process.dependence)) return "the claims are not independent";
  const premium = constantPremiumRate(process, Infinity);
  if (premium === undefined) return "the premium does not come in at a constant rate";
  return {
    claimRate,
    threshold: Math.min(threshold * claimRate, FARTHEST_THRESHOLD),
    below: rate_below / (premium * claimRate),
    above: rate_above / (premium * claimRate),
    first,
  };
}

/** Beyond this ratio, rounding can hide a root of the characteristic equation. */
const WIDEST_RATIO = 1e9;

export function scaleObstacle({ below, above }: Setting): string | undefined {
  return [below, above].every((rate) => rate >= 1 / WIDEST_RATIO && rate <= WIDEST_RATIO)
    ? undefined
    : "the premium of a mean wait is over a billion mean claims, or under a billionth of one";
}
