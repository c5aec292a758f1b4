import { distinctAscending, sum } from "../numerics/lists";
import { memo, memoByNumber } from "../numerics/memo";
import type { HiddenFactor } from "./dependence/factor";
import type { Atom, Law } from "./distributions/law";
import { MESH_ERROR, ScoreMesh, scoreOf } from "./score-mesh";

/** What the engines for independent claims need of a law. It may be a law given the hidden factor. */
export interface ClaimLaw extends Pick<Law, "survival" | "atoms" | "atomicMass" | "kinks" | "originPowers"> {
  /** The law before any conditioning, which sets the scale of the grids. */
  readonly marginal: Law;
  /** Where the claims vary, the law at each time. The other members are then those of one typical time. */
  at?(time: number): ClaimLaw;
  /** Whether several claims can have the very same size, though no size is an atom. */
  readonly repeats?: boolean;
  /** P(claim > j spans) for j under `count`, where the law has its own way to that within `negligible`. */
  onGrid?(span: number, count: number, negligible: number): Float64Array | undefined;
}

export interface MixturePart {
  readonly weight: number;
  readonly law: ClaimLaw;
}

/** One law is drawn by its weight, and then the claims are independent with that law. */
export interface ClaimMixture {
  /** A law with the atoms and kinks that a grid has to fit. */
  readonly shape: ClaimLaw;
  /** A continuum of laws may take more of them for a finer grid. */
  parts(span: number): readonly MixturePart[];
}

export function mixtureOf(parts: readonly MixturePart[]): ClaimMixture {
  return { shape: parts[0].law, parts: () => parts };
}

export function surely(law: ClaimLaw): ClaimMixture {
  return mixtureOf([{ weight: 1, law }]);
}

export function claimLawOf(law: Law, marginal: Law = law): ClaimLaw {
  const { atomicMass, kinks, originPowers } = law;
  return {
    marginal,
    atomicMass,
    kinks,
    originPowers,
    survival: (x) => law.survival(x),
    atoms: (limit) => law.atoms(limit),
  };
}

/** Each claim is drawn from one of the laws, by shares that add up to 1. The first sets the scale. */
export function mixedLaw(shares: readonly number[], laws: readonly ClaimLaw[]): ClaimLaw {
  if (laws.length === 1) return laws[0];
  const isAtomic = laws.every(({ atomicMass }) => atomicMass === 1);
  const atoms = (limit: number): Atom[] => {
    const masses = new Map<number, number>();
    for (const [i, own] of laws.entries())
      for (const { value, mass } of own.atoms(limit))
        masses.set(value, (masses.get(value) ?? 0) + shares[i] * mass);
    return [...masses].map(([value, mass]) => ({ value, mass })).sort((a, b) => a.value - b.value);
  };
  return {
    marginal: laws[0].marginal,
    originPowers: laws[0].originPowers,
    kinks: distinctAscending(laws.flatMap(({ kinks }) => kinks)),
    atomicMass: isAtomic
      ? 1
      : Math.min(1 - Number.EPSILON, sum(laws.map((own, i) => shares[i] * own.atomicMass))),
    atoms,
    survival: (x) => laws.reduce((total, own, i) => total + shares[i] * own.survival(x), 0),
  };
}

/** The law of a claim at each value of the factor. The scores are the same at all of them, and are kept. */
export function lawsGiven(
  factor: HiddenFactor,
  marginal: Law,
  slotBits?: number,
): (at: readonly number[]) => ClaimLaw {
  const scoreAt = memoByNumber((x) => scoreOf(factor, marginal, x), slotBits);
  const { atomicMass, kinks, originPowers } = marginal;
  // Every value of the factor runs through the same few grids.
  const meshOf = memo((span: number, count: number) => new ScoreMesh(factor, marginal, span, count), {
    capacity: 100,
  });
  const hasMesh = factor.isAffine && atomicMass === 0;
  return (at) => {
    const survival = (x: number): number => factor.survivalGiven(scoreAt(x), at);
    const atomGiven = ({ value }: Atom): Atom => ({
      value,
      mass: Math.max(0, survival(justUnder(value)) - survival(value)),
    });
    return {
      marginal,
      atomicMass,
      kinks,
      originPowers,
      survival,
      atoms: (limit) => marginal.atoms(limit).map(atomGiven),
      // A pass neglects a hundredth of its noise for each claim, so the noise then covers the error of the mesh.
      onGrid: (span, count, negligible) =>
        hasMesh && negligible > MESH_ERROR / 100 ? meshOf(span, count).tailGiven(at) : undefined,
    };
  };
}

export function justUnder(x: number): number {
  return x === 0 ? -1 : x * (1 - Number.EPSILON);
}
