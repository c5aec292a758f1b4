import { inverse, minus, scaled, times, type Complex } from "../../numerics/complex";
import { findRoot } from "../../numerics/roots";
import type { Exponent } from "./exponent";

/** The secant method takes three or four steps from the last root. */
const MOST_STEPS = 40;

/**
 * The roots of k(s) = q, for q = damping + i j step and j = 0, 1, ... There is just one with Re s > 0 for each (Kyprianou,
 * 2014, section 8.1), so any that is found there is right. They end if one is lost.
 */
export function* rootsAlong(
  exponent: Exponent,
  damping: number,
  step: number,
): Generator<Complex, undefined> {
  // There, the premium alone makes k(s) more than q.
  const top = (2 * (damping + exponent.rate)) / exponent.premium;
  const first = findRoot((s) => exponent.at(s) - damping, 0, top);
  let root: Complex = { re: first, im: 0 };
  // Of s against q. It is followed along the line, since k has no derivative at hand.
  let slope: Complex = { re: (1e-6 * first) / (exponent.at(first * (1 + 1e-6)) - damping), im: 0 };
  let slopeBefore = slope;
  for (let j = 1; ; j++) {
    yield root;
    const ahead = minus(scaled(slope, 1.5), scaled(slopeBefore, 0.5));
    const guess = minus(root, times(ahead, { re: 0, im: -step }));
    const found = rootNear(
      exponent,
      { re: damping, im: j * step },
      guess,
      minus(scaled(slope, 2), slopeBefore),
    );
    if (!found) return undefined;
    [root, slope, slopeBefore] = [found.root, found.slope, slope];
  }
}

/** By the secant method, from a guess at the root and at the slope of s against q. */
export function rootNear(
  exponent: Exponent,
  q: Complex,
  start: Complex,
  slope: Complex,
): { root: Complex; slope: Complex } | undefined {
  const missAt = ({ re, im }: Complex): Complex => {
    exponent.evaluate(re, im);
    return { re: exponent.re - q.re, im: exponent.im - q.im };
  };
  let [root, miss, sizeBefore] = [start, missAt(start), 1];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    let move = times(miss, slope);
    const size = Math.sqrt((move.re ** 2 + move.im ** 2) / (root.re ** 2 + root.im ** 2));
    // Under a small premium, k is a difference of far larger terms.
    const rounding = Number.EPSILON * (1 + 4 * Math.abs(exponent.drift) * Math.hypot(slope.re, slope.im));
    // The error after a step is about the product of the last two.
    if (size * sizeBefore < Number.EPSILON || size < rounding)
      return root.re > move.re ? { root: minus(root, move), slope } : undefined;
    if (move.re > 0.9 * root.re) move = scaled(move, (0.9 * root.re) / move.re);
    const next = minus(root, move);
    const nextMiss = missAt(next);
    // Over a shorter step, rounding would spoil the slope.
    if (size > 1e4 * rounding) slope = times(move, inverse(minus(miss, nextMiss)));
    [root, miss, sizeBefore] = [next, nextMiss, size];
  }
  return undefined;
}
