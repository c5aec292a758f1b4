import type { Atom, Law } from "../distributions/law";
import { narrowPeaksOf } from "../distributions/peaks";
import { atomicMassBetween } from "../distributions/window";

/** A step of this share moves a number to its neighbour. */
const ONE_PLACE = 0.6 * Number.EPSILON;
const MOST_STEPS = 8;

export function justOver(x: number): number {
  return Math.max(x + x * ONE_PLACE, Number.MIN_VALUE);
}

type Mapped = Pick<
  Law,
  "cdf" | "survival" | "atoms" | "quantile" | "upperQuantile" | "sample" | "peaksOfParts"
> & {
  /** The largest size whose image is at most y. */
  source(y: number): number;
  /** The mass of the base's own atoms whose images are in (low, high]. */
  atomicMassBetween(low: number, high: number): number;
};

/** What follows from the base alone in the law of map(X), for a continuous map that never falls. */
export function mappedParts(base: Law, map: (x: number) => number, inverse: (y: number) => number): Mapped {
  // Rounding must not put an atom on the wrong side of its own image.
  function sourceOfAtom(y: number): number {
    let x = inverse(y);
    if (!(x > 0 && x < Infinity)) return x;
    for (let step = 0; step < MOST_STEPS && map(x) > y; step++) x -= x * ONE_PLACE;
    for (let step = 0; step < MOST_STEPS && map(justOver(x)) <= y; step++) x = justOver(x);
    return x;
  }
  const source = base.atomicMass > 0 ? sourceOfAtom : inverse;
  return {
    source,
    cdf: (y) => (source(y) === Infinity ? 1 : base.cdf(source(y))),
    survival(y) {
      const x = source(y);
      return x === Infinity ? 0 : base.survival(x);
    },
    atoms: (limit) => mergedAtoms(base.atoms(source(limit)), map),
    quantile: (p) => map(base.quantile(p)),
    upperQuantile: (q) => map(base.upperQuantile(q)),
    sample: (random) => map(base.sample(random)),
    peaksOfParts: () =>
      narrowPeaksOf(base)
        .map(({ low, high, points }) => ({ low: map(low), high: map(high), points: points.map(map) }))
        // Where the map is level, a peak becomes an atom.
        .filter(({ points }) => points.some((point) => point !== points[0])),
    atomicMassBetween: (low, high) => atomicMassBetween(base, source(low), source(high)),
  };
}

export function mergedAtoms(atoms: readonly Atom[], map: (x: number) => number): Atom[] {
  const merged: Atom[] = [];
  for (const atom of atoms) {
    const value = map(atom.value);
    const before = merged.at(-1)?.value === value ? (merged.pop() as Atom).mass : 0;
    merged.push({ value, mass: before + atom.mass });
  }
  return merged;
}
