// The gamma law of a year's Poisson rate, as nodes and weights.
//
// With y the logarithm of the rate over its mean, the density is exp(-score² / 2) up to a constant, where
// score² = 2 size (exp(y) - 1 - y). The rule is the trapezoid rule in a smooth function of y, which puts nodes at even
// steps of the score, and more of them around the rate that breaks even, where ruin changes fastest.
import type { ClaimTransform } from "../../laws/laplace";
import { sum } from "../../numerics/lists";
import { expRemainder } from "../../numerics/remainders";
import { findRoot } from "../../numerics/roots";

export interface GammaRate {
  readonly mean: number;
  readonly size: number;
}

export interface RateNode {
  readonly rate: number;
  readonly weight: number;
}

function scoreAt(size: number, y: number): number {
  return Math.sign(y) * Math.sqrt(2 * size * expRemainder(y));
}

/** The range of y that leaves out at most this chance, by Chernoff's bound. */
export function rangeOfLogs(size: number, negligible: number): [number, number] {
  const depth = Math.log(2 / negligible) / size;
  const excess = (y: number): number => expRemainder(y) - depth;
  const near = 2 * Math.sqrt(2 * depth);
  return [findRoot(excess, -near - 2 * depth, 0), findRoot(excess, 0, Math.min(near, 2 + Math.log1p(depth)))];
}

/** The rate at which a year's claims are as likely as not to use up the premium, and their spread as a share of it. */
export interface BreakEven {
  readonly rate: number;
  readonly spread: number;
}

/**
 * The rarest claims must count for neither, so both are read from the transform of the total, at the s where that is
 * e times what its mean alone would give. With under one claim, ruin changes on the scale of one.
 */
export function breakEvenOf(claims: ClaimTransform, premium: number): BreakEven {
  const rateAt = (s: number): number => (premium * s) / (claims.mean * s - claims.at(s));
  if (!(premium > 0 && claims.mean > 0)) return { rate: 1, spread: 1 };
  let s = 1 / premium;
  for (let factor = 4; factor > 1.05; factor = Math.sqrt(factor))
    while (rateAt(factor * s) * claims.at(factor * s) < 1) s *= factor;
  return { rate: Math.max(1, rateAt(s)), spread: 1 / (premium * s) };
}

/**
 * For each power in a year's series, the nodes to a unit of the score, to an e-fold of the distance from breaking even,
 * and besides to an e-fold of the loss. A losing year is ruined along a front, which passes each capital at a rate of its
 * own. The series leaves it no detail over 0.85 radians a power in an e-fold, and that takes 0.85 / 2 pi nodes.
 */
const [PER_SCORE, PER_DISTANCE, PER_LOSS] = [0.018, 0.025, 0.14];

export function rateNodes(
  { mean, size }: GammaRate,
  even: BreakEven,
  powers: number,
  negligible: number,
): RateNode[] {
  const centre = Math.log(even.rate / mean);
  const lossAt = (y: number): number => Math.expm1(y - centre) / even.spread;
  const placeAt = (y: number): number =>
    PER_SCORE * scoreAt(size, y) +
    PER_DISTANCE * Math.asinh((y - centre) / even.spread) +
    PER_LOSS * Math.log1p(Math.exp(Math.asinh(lossAt(y))));
  const slopeAt = (y: number): number =>
    PER_SCORE * (y === 0 ? Math.sqrt(size) : (size * Math.expm1(y)) / scoreAt(size, y)) +
    PER_DISTANCE / Math.hypot(even.spread, y - centre) +
    (PER_LOSS * Math.exp(y - centre)) /
      (even.spread * Math.hypot(1, lossAt(y)) * (1 + Math.exp(-Math.asinh(lossAt(y)))));

  const [low, high] = rangeOfLogs(size, negligible);
  const [first, last] = [placeAt(low), placeAt(high)];
  const count = Math.ceil(powers * (last - first));
  const nodes = Array.from({ length: count }, (_, k) => {
    const y = findRoot((at) => placeAt(at) - first - ((k + 0.5) * (last - first)) / count, low, high);
    return { rate: mean * Math.exp(y), weight: Math.exp(-size * expRemainder(y)) / slopeAt(y) };
  });
  const total = sum(nodes.map(({ weight }) => weight));
  return nodes.map(({ rate, weight }) => ({ rate, weight: weight / total }));
}
