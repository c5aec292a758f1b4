// The moments of one claim.
import type { Law } from "../../laws/distributions";
import { landmarksOf, partialExpectation } from "../../laws/distributions/partial-expectation";
import { sum } from "../../numerics/lists";
import { integrate, type Integral } from "../../numerics/quadrature";
import { geometricBreaks } from "../../numerics/series";

/** The relative errors of a law's own moments, which are integrals for a retained or a truncated claim. */
export const LAW_ERROR = { mean: 2e-12, variance: 2e-11 };

/** Beyond this chance a tail has its limiting form, or no longer matters. */
const FAR_TAIL = 1e-150;
/** Its fourth power still fits in a double. */
const LARGEST_SIZE = 1e75;

export function lacksMoment({ mean, variance, tail }: Law, order: number): boolean {
  return (order === 1 ? mean : variance) === Infinity || (tail.kind === "power" && tail.index <= order);
}

/** E (claim - mean)^order, for a law that has it. */
export function centralMoment(law: Law, order: 3 | 4): number {
  const { mean, tail } = law;
  const power = (x: number): number => (x - mean) ** order;
  if (tail.kind === "bounded") return partialExpectation(law, power, -1, tail.max);
  const far = Math.min(law.upperQuantile(FAR_TAIL * law.survival(0)), LARGEST_SIZE);
  const rest =
    tail.kind === "power" ? (power(far) * law.survival(far) * tail.index) / (tail.index - order) : 0;
  // Each side of the mean has one sign, and so keeps its relative precision.
  return partialExpectation(law, power, -1, mean) + partialExpectation(law, power, mean, far) + rest;
}

/** A size beyond which a law with a variance has little of it left, and a bound on E[claim² - size²; claim > size]. */
export function farEnd(law: Law, share: number): { size: number; beyond: number } {
  const { tail } = law;
  if (tail.kind === "bounded") return { size: tail.max, beyond: 0 };
  const slowness = tail.kind === "power" ? Math.max(1, 1 / (tail.index - 2)) : 1;
  for (let chance = share; ; chance *= 1e-4) {
    const size = law.upperQuantile(chance * law.survival(0));
    const beyond = 2 * (1 + slowness) * size * law.stopLoss(size);
    if (beyond <= share * law.variance || chance < FAR_TAIL) return { size, beyond };
  }
}

/** The area under `height` to the absolute error `allowed`. */
export type Area = (height: (x: number) => number, allowed: number) => Integral;

/** For heights from 0 to `end` that are smooth where the law is, apart from at `kinks`. Throws `TooManyAtoms`. */
export function areaOver(law: Law, end: number, kinks: readonly number[] = []): Area {
  const atoms = law.atomicMass > 0 ? law.atoms(end).map(({ value }) => value) : [];
  if (law.atomicMass === 1) {
    const starts = [0, ...atoms];
    return (height) => {
      const terms = atoms.map((atom, k) => (atom - starts[k]) * height(starts[k]));
      return {
        value: sum(terms),
        error: 4 * Number.EPSILON * Math.sqrt(terms.length) * sum(terms.map(Math.abs)),
      };
    };
  }
  // Under this, sizes are too small to need a look of their own.
  const least = 1e-6 * law.mean;
  const breaks = [
    ...atoms,
    ...kinks,
    ...landmarksOf(law).filter((x) => x > least),
    ...geometricBreaks(law.mean, end),
  ];
  return (height, absolute) => integrate(height, 0, end, { breaks, absolute, relative: 1e-11 });
}
