// The exponential of a generator A from one resolvent, as a series of Laguerre functions (Weeks, 1966):
//
//   exp(t A) = sum over n of (-1)^n exp(-p t) (L(n, 2 p t) - L(n - 1, 2 p t)) ((p + A) / (p - A))^n,   for a pole p.
//
// No power grows, however stiff A is. The series converges slowly, so a smooth filter ends it. What turns faster than
// the terms can follow is then damped.
import { sum } from "../../numerics/lists";
import { normalCdf } from "../../numerics/special";

/**
 * The pole times the time, and the middle of the filter, as shares of the terms; and the filter's width, as a share of
 * their root. They were tuned for the least error on the negative axis and the near part of the imaginary one. That is
 * 2e-5 with 28 terms, 5e-7 with 40, 4e-9 with 56 and 5e-12 with 80.
 */
const [POLE, MIDDLE, WIDTH] = [0.55, 0.65, 0.525];

/** The pole with which a time takes so many terms. A longer time takes more in proportion. */
export function poleFor(time: number, terms: number): number {
  return (POLE * terms) / time;
}

/** The weight of each power. They add up to 1, so that what is at rest stays so. */
export function weightsOfPowers(pole: number, time: number): number[] {
  const terms = (pole * time) / POLE;
  const weights: number[] = [];
  for (let n = 0, [before, value] = [0, Math.exp(-pole * time)]; n < terms + 0.5; n++) {
    const filter = normalCdf((MIDDLE * terms - n) / (WIDTH * Math.sqrt(terms)));
    weights.push((n % 2 === 0 ? filter : -filter) * (value - before));
    [before, value] = [value, ((2 * n + 1 - 2 * pole * time) * value - n * before) / (n + 1)];
  }
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}
