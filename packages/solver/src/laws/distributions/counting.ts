import { formatNumber } from "../../numerics/format";
import { sumSmooth } from "../../numerics/series";
import { leaves, reaches } from "./inversion";
import { TooManyAtoms, type Atom, type Law } from "./law";

const MAX_ATOMS = 2e6;

/** A law on 1, 2, ... Its functions are only called with whole numbers from 1 on, apart from `mass`. */
export interface CountingFormulas extends Pick<
  Law,
  "mean" | "mgf" | "variance" | "cdf" | "survival" | "stopLoss" | "sample"
> {
  /** P(X > k) is at most exp(-decay k), and no faster rate holds. */
  readonly decay: number;
  /** P(X = k), as a smooth function of a real k. */
  mass(k: number): number;
  /** A whole number near the upper quantile at q. */
  guess(q: number): number;
}

/** The least whole number from 1 on at which `holds` is true, by doubling steps from `guess` and then halving. */
function leastCount(holds: (k: number) => boolean, guess: number): number {
  let high = Math.max(1, guess);
  let low = high - 1;
  for (let step = 1; !holds(high); step *= 2) [low, high] = [high, high + step];
  for (let step = 1; low > 0 && holds(low); step *= 2) [low, high] = [Math.max(0, low - step), low];
  for (;;) {
    const middle = Math.floor((low + high) / 2);
    if (!(low < middle && middle < high)) return high;
    if (holds(middle)) high = middle;
    else low = middle;
  }
}

/** Completes formulas to a law that takes any real argument. */
export function countingLaw(formulas: CountingFormulas): Law {
  const { mean, decay, mass, guess } = formulas;
  // Past this point everything underflows.
  const last = Math.ceil(746 / decay);
  const law: Law = {
    mean,
    variance: formulas.variance,
    tail: { kind: "light", rate: decay },
    atomicMass: 1,
    kinks: [],
    originPowers: [],
    mgf: formulas.mgf,
    cdf: (x) => (x < 1 ? 0 : x >= last ? 1 : formulas.cdf(Math.floor(x))),
    survival: (x) => (x < 1 ? 1 : x >= last ? 0 : formulas.survival(Math.floor(x))),
    density: () => 0,
    atoms(limit) {
      const count = Math.floor(Math.min(limit, last));
      if (count > MAX_ATOMS) {
        throw new TooManyAtoms(`The claims take ${formatNumber(count)} different sizes, too many to list.`);
      }
      const atoms: Atom[] = [];
      for (let value = 1; value <= count; value++) {
        const atom = { value, mass: mass(value) };
        if (atom.mass === 0) break;
        atoms.push(atom);
      }
      return atoms;
    },
    quantile: (p) => (p < 1 ? leastCount((k) => reaches(law, k, p), guess(1 - Math.max(0, p))) : Infinity),
    upperQuantile: (q) => (q > 0 ? leastCount((k) => leaves(law, k, q), guess(Math.min(1, q))) : Infinity),
    stopLoss(x) {
      if (x < 1) return mean - x;
      const next = Math.floor(x) + 1;
      return x >= last ? 0 : Math.max(0, formulas.stopLoss(next)) + (next - x) * law.survival(x);
    },
    sample: formulas.sample,
    partialExpectation: (g, low, high) =>
      sumSmooth((k) => g(k) * mass(k), Math.max(1, Math.floor(low) + 1), Math.floor(Math.min(high, last))),
  };
  return law;
}
