import { flip, uniformLevel, type Level, type Pair } from "./pair";

function isAtMost(u: Level, v: Level): boolean {
  return u.below < 0.5 ? u.below <= v.below : u.above >= v.above;
}

export const INDEPENDENT_PAIR: Required<Pair> = {
  cdf: (u, v) => u.below * v.below,
  logDensity: () => 0,
  conditional: (v) => v,
  next: (_, random) => uniformLevel(random),
};

/** V = 1 - U. */
export const OPPOSITE_PAIR: Pair = {
  cdf: (u, v) => Math.max(0, u.below - v.above),
  conditional: (v, u) => (isAtMost(flip(u), v) ? { below: 1, above: 0 } : { below: 0, above: 1 }),
  next: flip,
};

/** V = U with the given chance, and otherwise V is independent. */
export function repeatingPair(chance: number): Pair {
  return {
    cdf: (u, v) => chance * Math.min(u.below, v.below) + (1 - chance) * u.below * v.below,
    conditional(v, u) {
      const repeatsBelow = isAtMost(u, v) ? chance : 0;
      return {
        below: repeatsBelow + (1 - chance) * v.below,
        above: chance - repeatsBelow + (1 - chance) * v.above,
      };
    },
    next: (u, random) => (random.uniform() < chance ? u : uniformLevel(random)),
  };
}
