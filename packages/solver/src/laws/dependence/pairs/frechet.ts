import { flip, uniformLevel, type Pair } from "./pair";

export const INDEPENDENT_PAIR: Required<Pair> = {
  cdf: (u, v) => u.below * v.below,
  logDensity: () => 0,
  next: (_, random) => uniformLevel(random),
};

/** V = 1 - U. */
export const OPPOSITE_PAIR: Pair = {
  cdf: (u, v) => Math.max(0, u.below - v.above),
  next: flip,
};

/** V = U with the given chance, and otherwise V is independent. */
export function repeatingPair(chance: number): Pair {
  return {
    cdf: (u, v) => chance * Math.min(u.below, v.below) + (1 - chance) * u.below * v.below,
    next: (u, random) => (random.uniform() < chance ? u : uniformLevel(random)),
  };
}
