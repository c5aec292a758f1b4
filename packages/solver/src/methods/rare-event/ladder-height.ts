import type { Law } from "../../laws/distributions";
import { findRoot } from "../../numerics/roots";
import type { BinnedLaw } from "./bins";

/** The amount by which each new low of the surplus is under the one before, for Poisson arrivals. */
export function ladderHeightLaw(claims: Law): BinnedLaw {
  const survival = (x: number): number => (x <= 0 ? 1 : x < Infinity ? claims.stopLoss(x) / claims.mean : 0);
  const upperQuantile = (q: number): number => {
    let [low, high] = [0, claims.mean];
    while (survival(high) > q) [low, high] = [high, 4 * high];
    return high < Infinity ? findRoot((x) => survival(x) - q, low, high) : Infinity;
  };
  return {
    survival,
    upperQuantile,
    cdf: (x) => 1 - survival(x),
    quantile: (p) => upperQuantile(1 - p),
    density: (x) => claims.survival(x) / claims.mean,
    atoms: () => [],
    atomicMass: 0,
    kinks: claims.kinks,
  };
}
