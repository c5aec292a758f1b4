import { hiddenFactorOf, type Dependence } from "../../../laws/dependence";
import type { HiddenFactor } from "../../../laws/dependence/factor";
import { pairCdfOf } from "../../../laws/dependence/pair-copula";
import type { Serial } from "../../../laws/dependence/spec";
import { memo } from "../../../numerics/memo";
import { SquareMatrix } from "../../../numerics/row-product";
import type { Memory } from "../walk";

/** The two tails of the marginal law at a claim size. */
export interface Tails {
  readonly below: number;
  readonly above: number;
}

export function massBetween(low: Tails, high: Tails): number {
  return Math.max(0, high.below < 0.5 ? high.below - low.below : low.above - high.above);
}

/** The mass of the hidden factor that its rules may leave out: near rounding, and counted in `massError`. */
export const NEGLIGIBLE_FACTOR = 1e-14;

const coarseNodeCounts = memo(
  (dependence: Dependence | undefined): number[] => {
    const factor = hiddenFactorOf(dependence);
    return [0, 1].map((level) => factor?.rule(level, NEGLIGIBLE_FACTOR).length ?? 1);
  },
  { capacity: 1000 },
);

/** About how many nodes the rule for the hidden factor has at a level, without building it. 1 if there is no factor. */
export function nodeCount(dependence: Dependence | undefined, level: number): number {
  const [coarsest, next] = coarseNodeCounts(dependence);
  return coarsest * (next / coarsest) ** level;
}

/** The chance, given the factor, that a claim exceeds each of the sizes. */
export function survivalsGiven(
  factor: HiddenFactor,
  sizes: readonly Tails[],
): (at: readonly number[]) => Float64Array {
  const scores = Float64Array.from(sizes, ({ below, above }) =>
    below > 0 && above > 0 ? factor.score(below, above) : NaN,
  );
  return (at) => {
    const survivals = new Float64Array(scores.length);
    for (let i = 0; i < scores.length; i++)
      survivals[i] = Number.isNaN(scores[i]) ? sizes[i].above : factor.survivalGiven(scores[i], at);
    return survivals;
  };
}

/**
 * The chain of classes under `serial`. Class c > 0 has the claims between edges c - 1 and c, and class 0 stands
 * before the first claim. A ratio is the copula's average density on a rectangle.
 */
export function serialMemory(serial: Serial, edges: readonly Tails[], checkTime: () => void): Memory {
  const cdf = pairCdfOf(serial);
  const count = edges.length;
  const masses = edges.map((edge, c) => (c === 0 ? 0 : massBetween(edges[c - 1], edge)));
  const ratios = new Float64Array(count * count).fill(1, 0, count);
  const cdfsAt = (u: Tails): number[] => edges.map((v) => cdf(u, v));
  let lower = cdfsAt(edges[0]);
  for (let last = 1; last < count; last++) {
    checkTime();
    const upper = cdfsAt(edges[last]);
    // Far in a tail a volume is all rounding. Held under its margins, it cannot grow from claim to claim.
    const volumes = masses.map((mass, next) => {
      const volume = next === 0 ? 0 : upper[next] - upper[next - 1] - (lower[next] - lower[next - 1]);
      return Math.max(0, Math.min(volume, mass, masses[last]));
    });
    const margin = Math.max(
      masses[last],
      volumes.reduce((sum, volume) => sum + volume),
    );
    volumes.forEach(
      (volume, next) => (ratios[last * count + next] = volume > 0 ? volume / margin / masses[next] : 0),
    );
    lower = upper;
  }
  return new SquareMatrix(count, ratios);
}

/** Each entry `count` times in a row: from the sums to the states of a walk with a memory. */
export function repeatEach(values: ArrayLike<number>, count: number): Float64Array {
  const repeated = new Float64Array(values.length * count);
  for (let i = 0; i < values.length; i++) repeated.fill(values[i], i * count, (i + 1) * count);
  return repeated;
}
