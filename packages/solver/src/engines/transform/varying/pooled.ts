// All the claims up to some time, as one Poisson number of claims from one law: the mixture of the laws of their times.
import type { ClaimLaw } from "../../../laws/claim-law";
import type { Atom } from "../../../laws/distributions/law";
import { distinctAscending, sum } from "../../../numerics/lists";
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
  const isAtomic = laws.every(({ atomicMass }) => atomicMass === 1);
  const atoms = (limit: number): Atom[] => {
    const masses = new Map<number, number>();
    for (const [i, own] of laws.entries())
      for (const { value, mass } of own.atoms(limit))
        masses.set(value, (masses.get(value) ?? 0) + shares[i] * mass);
    return [...masses].map(([value, mass]) => ({ value, mass })).sort((a, b) => a.value - b.value);
  };
  return {
    count,
    law: {
      marginal: law.marginal,
      originPowers: law.originPowers,
      kinks: distinctAscending(laws.flatMap(({ kinks }) => kinks)),
      atomicMass: isAtomic
        ? 1
        : Math.min(1 - Number.EPSILON, sum(laws.map((own, i) => shares[i] * own.atomicMass))),
      atoms,
      survival: (x) => laws.reduce((total, own, i) => total + shares[i] * own.survival(x), 0),
    },
  };
}
