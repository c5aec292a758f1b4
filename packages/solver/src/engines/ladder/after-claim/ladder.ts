import type { ClaimLaw } from "../../../laws/claim-law";
import { narrowPeaksOf, pointsAcross } from "../../../laws/distributions/peaks";
import { RARE_THRESHOLD } from "../../../laws/threshold-tails";
import type { AfterClaim, Side } from "../../../model/arrivals";
import { findRoot } from "../../../numerics/roots";
import { chancesOf, firstSide, rateAfter, splitAtThreshold, thresholdLaw } from "../../../process/threshold";
import type { Sizes } from "../sizes";
import { DiscountedTail } from "./discounted-tail";

/** Something of all the claims, and of those whose side is not that of the first wait. */
export interface Parts<T> {
  readonly all: T;
  readonly other: T;
}

/**
 * The record lows of the surplus under `after_claim`, each with the side of the claim that set it.
 *
 * Let P_j be the stop loss of the claims on side j, W_j their `DiscountedTail` at the rate `root`, and H_ij(x) the
 * chance, from a wait of side i, of a record over x set by a claim of side j. Equation (1) of Kwan and Yang, integrated
 * plainly and against that discount, gives sum_i income_i H_ij = P_j and sum_i weight_i H_ij = W_j.
 */
export interface Ladder {
  /** The positive root of the determinant in their (2) and (3). */
  readonly root: number;
  /** The chance of a side times the mean premium over its wait. The side of the first wait comes first. */
  readonly incomes: readonly [number, number];
  readonly weights: readonly [number, number];
  /** The mean gain from one claim to the next. */
  readonly margin: number;
  /** The other side's income less P(0), and its weight less W(0). */
  readonly plainGap: number;
  readonly discountedGap: number;
  /** The chance that no record ever comes, from each side. */
  readonly escapes: readonly [number, number];
  /** By how much subtractions magnify the relative errors of P and W. */
  readonly cancellation: number;
  /** The claims under the threshold, whose kinks a grid has to fit. */
  readonly below: ClaimLaw;
  /** Reads P, at a rate of 0, or W of the claims, and takes the parts apart with `minus`. */
  parts<T>(read: (tail: DiscountedTail) => T, minus: (all: T, below: T) => T): Parts<T>;
}

/** The chance of a record of some size from the first wait, given P and W at that size. */
export function recordChance(
  { incomes, weights }: Pick<Ladder, "incomes" | "weights">,
  plain: number,
  discounted: number,
): number {
  return (weights[1] * plain - incomes[1] * discounted) / determinantOf({ incomes, weights });
}

/** The weights have opposite signs, so nothing cancels. */
export function determinantOf({ incomes, weights }: Pick<Ladder, "incomes" | "weights">): number {
  return incomes[0] * weights[1] - incomes[1] * weights[0];
}

const NEAREST_END = 2 ** -52;

/** For two different rates, and a net profit. */
export function ladderOf(arrivals: AfterClaim, claims: Sizes, premium: number): Ladder {
  const { threshold } = arrivals;
  const below = splitAtThreshold(threshold, claims).below.law;
  const thresholds = thresholdLaw(threshold);
  const end = Math.min(thresholds.upperQuantile(RARE_THRESHOLD), 1e300);
  const peaks = pointsAcross(narrowPeaksOf(claims.marginal));
  const [ofAll, ofBelow] = [
    new DiscountedTail(claims, claims, Infinity, peaks),
    new DiscountedTail(below, claims, end, [...peaks, ...pointsAcross(narrowPeaksOf(thresholds))]),
  ];
  const bySide = (rate: number): Record<Side, number> => {
    const under = ofBelow.at(0, rate);
    return { below: under, above: ofAll.at(0, rate) - under };
  };
  const chances = chancesOf(threshold, claims.marginal);
  const [slow, fast]: Side[] =
    arrivals.rate_below < arrivals.rate_above ? ["below", "above"] : ["above", "below"];
  const least = rateAfter(arrivals, slow) / premium;
  const range = (rateAfter(arrivals, fast) - rateAfter(arrivals, slow)) / premium;

  // The root lies between the two rates for each unit of premium, and `share` is how far along.
  const stateAt = (share: number): { tails: Record<Side, number>; rising: number; falling: number } => {
    const rate = least + share * range;
    const tails = bySide(rate);
    const transform = (side: Side): number => Math.max(0, chances[side] - rate * tails[side]) / range;
    return { tails, rising: transform(fast) / (1 - share), falling: transform(slow) / share };
  };
  const balance = (share: number): number => {
    const { tails, rising, falling } = stateAt(share);
    return (rising - falling - tails.below - tails.above) * share * (1 - share);
  };
  const [low, high] = [NEAREST_END ** 2, 1 - NEAREST_END];
  const share = balance(low) >= 0 ? low : balance(high) <= 0 ? high : findRoot(balance, low, high);
  const { tails, rising, falling } = stateAt(share);
  const discounted = tails.below + tails.above;
  // The weights add up to W(0). That gives the one whose pole is near the root.
  const slowWeight = share < 0.5 ? discounted - rising : -falling;
  const slowGap = slowWeight - tails[slow];

  const first = firstSide(arrivals);
  const other: Side = first === "below" ? "above" : "below";
  const pair = (of: (side: Side) => number): [number, number] => [of(first), of(other)];
  const incomes = pair((side) => (chances[side] * premium) / rateAfter(arrivals, side));
  const weights = pair((side) => (side === slow ? slowWeight : discounted - slowWeight));
  const margin = incomes[0] + incomes[1] - claims.mean;
  const determinant = determinantOf({ incomes, weights });
  const terms = (Math.abs(weights[1]) * claims.mean + incomes[1] * discounted) / Math.abs(determinant);
  return {
    root: least + share * range,
    incomes,
    weights,
    margin,
    plainGap: incomes[1] - bySide(0)[other],
    discountedGap: other === slow ? slowGap : -slowGap,
    escapes: [(weights[1] * margin) / determinant, (-weights[0] * margin) / determinant],
    cancellation:
      Math.max(1, terms / Math.abs(recordChance({ incomes, weights }, claims.mean, discounted))) *
      Math.max(1, discounted / Math.abs(slowGap)),
    below,
    parts(read, minus) {
      const [all, under] = [read(ofAll), read(ofBelow)];
      return { all, other: other === "below" ? under : minus(all, under) };
    },
  };
}
