import { KahanSum } from "../../numerics/kahan-sum";
import { lazy } from "../../numerics/lazy";
import { firstIndex } from "../../numerics/lists";
import { memoPerObject } from "../../numerics/memo";
import { atomsMgf } from "./discrete";
import type { Family } from "./family";
import type { Atom, Law } from "./law";
import { DATA, sampleOf, type Sample } from "./sample";

export interface Empirical {
  readonly kind: "empirical";
  readonly data: readonly number[];
}

function atomsOf(sizes: Sample): Atom[] {
  const atoms: Atom[] = [];
  for (let first = 0, next = 1; first < sizes.length; next++) {
    if (sizes[next] === sizes[first]) continue;
    atoms.push({ value: sizes[first], mass: (next - first) / sizes.length });
    first = next;
  }
  return atoms;
}

/** Entry i is the stop loss at size i. The sum is compensated (Kahan, 1965), as it may have millions of terms. */
function excessesOf(sizes: Sample): Float64Array {
  const count = sizes.length;
  const excesses = new Float64Array(count);
  const total = new KahanSum();
  for (let i = count - 1; i > 0; i--)
    excesses[i - 1] = total.add(((count - i) / count) * (sizes[i] - sizes[i - 1]));
  return excesses;
}

/** Unlike `discreteLaw`, it counts: its probabilities are exact fractions, and a draw needs no search. */
function empiricalLaw(sizes: Sample): Law {
  const count = sizes.length;
  const max = sizes[count - 1];
  const excesses = excessesOf(sizes);
  const mean = sizes[0] + excesses[0];
  const atoms = lazy(() => atomsOf(sizes));
  const countUpTo = (x: number): number => firstIndex(count, (i) => sizes[i] > x);
  return {
    mean,
    variance: sizes.reduce((total, size) => total + (size - mean) ** 2, 0) / count,
    tail: { kind: "bounded", max },
    atomicMass: 1,
    kinks: [],
    originPowers: [],
    mgf: lazy(() => atomsMgf(atoms())),
    phases: () => (max === 0 ? { initial: [], rates: [] } : undefined),
    cdf: (x) => countUpTo(x) / count,
    survival: (x) => (count - countUpTo(x)) / count,
    density: () => 0,
    atoms(limit) {
      const all = atoms();
      const end = firstIndex(all.length, (i) => all[i].value > limit);
      return end === all.length ? all : all.slice(0, end);
    },
    quantile: (p) => sizes[firstIndex(count - 1, (i) => (i + 1) / count >= p)],
    upperQuantile: (q) => sizes[firstIndex(count - 1, (i) => (count - 1 - i) / count <= q)],
    stopLoss(x) {
      const next = countUpTo(x);
      return next === count ? 0 : excesses[next] + ((count - next) / count) * (sizes[next] - x);
    },
    sample: (random) => sizes[Math.floor(random.uniform() * count)],
    partialExpectation: (g, low, high) =>
      sizes.subarray(countUpTo(low), countUpTo(high)).reduce((total, size) => total + g(size), 0) / count,
  };
}

const lawOfSample = memoPerObject(empiricalLaw);

export const empirical: Family<Empirical> = {
  name: "empirical",
  category: "distribution",
  doc:
    "The observed sizes themselves, each equally likely. No claim exceeds the largest one seen, " +
    "so for the far tail compare it with a `fit`.",
  example: "empirical([1.2, 0.4, 3.1, 0.9, 7.5])",
  parameters: [{ ...DATA, unnamed: true }],
  law: ({ data }) => lawOfSample(sampleOf(data)),
};
