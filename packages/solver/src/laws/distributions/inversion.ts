import { firstIndex } from "../../numerics/lists";
import { findRoot, findThreshold } from "../../numerics/roots";
import type { Law } from "./law";

type Tails = Pick<Law, "cdf" | "survival">;
type Quantiles = Pick<Law, "quantile" | "upperQuantile">;

/** Points on either side of where `holds` turns true, found by ever wider steps from `guess`. */
function bracket(holds: (x: number) => boolean, guess: number): [number, number] {
  let near = Math.min(Math.max(guess, Number.MIN_VALUE), Number.MAX_VALUE) || 1;
  const downward = holds(near);
  for (let step = 0.5; ; step *= 2) {
    const far = Math.min(near * Math.exp(downward ? -step : step), Number.MAX_VALUE);
    if (far === 0 || holds(far) !== downward) return downward ? [far, near] : [near, far];
    if (far === Number.MAX_VALUE) return [far, Infinity];
    near = far;
  }
}

const NEWTON_STEPS = 12;

/**
 * The quantiles, inside (0, 1), of a strictly increasing cdf without atoms. `guess` is told the probabilities
 * below and above the point. Newton's method is tried first, as simulation with a copula inverts every claim.
 */
export function smoothQuantiles(
  { cdf, survival, density }: Tails & Pick<Law, "density">,
  guess: (p: number, q: number) => number,
): Quantiles {
  function solve(p: number, q: number): number {
    const tail = p <= q ? cdf : survival;
    const excessOf = (probability: number): number => Math.log(p <= q ? probability / p : q / probability);
    const start = guess(p, q);
    // With both axes in logarithms, the smaller tail is nearly a straight line.
    for (let x = start, tries = 0; tries < NEWTON_STEPS && x > 0 && x < Infinity; tries++) {
      const probability = tail(x);
      const miss = excessOf(probability);
      const step = (-miss * probability) / (x * density(x));
      if (Math.abs(miss) < 1e-8 && Math.abs(step) < 1e-8) return x + x * step;
      x *= Math.exp(Math.min(Math.abs(step), 2 + tries * tries) * Math.sign(step));
    }
    const excess = (x: number): number => excessOf(tail(x));
    const [low, high] = bracket((x) => excess(x) >= 0, start);
    if (high === Infinity) return high;
    if (low > 0 && high < 1e3 * low) return findRoot(excess, low, high);
    return excess(Number.MIN_VALUE) >= 0 ? 0 : findThreshold((x) => excess(x) >= 0, low, high);
  }
  return { quantile: (p) => solve(p, 1 - p), upperQuantile: (q) => solve(1 - q, q) };
}

/** The least x >= 0 at which `holds` is true, to the last bit, so that it lands on atoms and the starts of gaps. */
export function leastPoint(holds: (x: number) => boolean, guess: number): number {
  if (holds(0)) return 0;
  return findThreshold(holds, ...bracket(holds, guess));
}

/** Whether x is at or past the quantile at p, judged in the tail that has the digits. */
export function reaches(law: Tails, x: number, p: number): boolean {
  return p < 0.999 ? law.cdf(x) >= p : law.survival(x) <= 1 - p;
}

/** Whether x is at or past the upper quantile at q. */
export function leaves(law: Tails, x: number, q: number): boolean {
  return q < 0.999 ? law.survival(x) <= q : law.cdf(x) >= 1 - q;
}

/** Turns a uniform number into an index that has the given probabilities. */
export function indexPicker(probabilities: readonly number[]): (uniform: number) => number {
  let total = 0;
  const cumulative = probabilities.map((probability) => (total += probability));
  const last = probabilities.findLastIndex((probability) => probability > 0);
  return (uniform) => firstIndex(last, (index) => cumulative[index] > uniform);
}
