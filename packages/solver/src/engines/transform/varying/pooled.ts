// All the claims up to some time, as one Poisson number of claims from one law: the mixture of the laws of their times.
import { mixedLaw, type ClaimLaw } from "../../../laws/claim-law";
import { sum } from "../../../numerics/lists";
import { gaussLegendre } from "../../../numerics/quadrature";
import type { Period } from "./periods";

export interface Pool {
  readonly count: number;
  readonly law: ClaimLaw;
}

/** By Gauss's rule with so many times in each period. Its weights are positive, so the mixture is a true law. */
export function poolOf(periods: readonly Period[], law: ClaimLaw, until: number, times: number): Pool {
  const { nodes, weights } = gaussLegendre(times);
  const parts = periods.flatMap(({ start, end, claimRate, era }) => {
    const length = Math.min(end, until) - start;
    if (!(length > 0)) return [];
    const counts = nodes.map(
      (node, i) => length * weights[i] * Math.max(0, claimRate(start + length * node)),
    );
    return era.isSteady
      ? [{ count: sum(counts), time: start + length / 2 }]
      : nodes.map((node, i) => ({ count: counts[i], time: start + length * node }));
  });
  const count = sum(parts.map(({ count }) => count));
  const coming = parts.filter(({ count }) => count > 0);
  const [laws, shares] = [
    coming.map(({ time }) => law.at?.(time) ?? law),
    coming.map((part) => part.count / count),
  ];
  const { marginal, originPowers } = law;
  return { count, law: count > 0 ? { ...mixedLaw(shares, laws), marginal, originPowers } : law };
}
