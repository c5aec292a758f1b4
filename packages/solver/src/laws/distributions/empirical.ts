import type { Finding } from "../../catalog/entry";
import { argumentError, rangeError } from "../../catalog/findings";
import { KahanSum } from "../../numerics/kahan-sum";
import { lazy } from "../../numerics/lazy";
import { firstIndex, sum } from "../../numerics/lists";
import { memo, memoPerObject } from "../../numerics/memo";
import { atomsMgf, discreteLaw } from "./discrete";
import type { Family } from "./family";
import type { Atom, Law } from "./law";
import { DATA, sampleOf, type Sample } from "./sample";

/** `values` is another name for `data`. */
export type Empirical = { readonly kind: "empirical"; readonly weights?: readonly number[] } & (
  { readonly data: readonly number[] } | { readonly values: readonly number[]; readonly data?: undefined }
);

export function observedSizes(spec: Empirical): readonly number[] {
  return spec.data === undefined ? spec.values : spec.data;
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
/** A table of events may be long. Few models have more than eight. */
const lawOfTable = memo(discreteLaw, { capacity: 8 });

function checkEventWeights(spec: Empirical): Finding[] {
  const [{ length }, { weights }] = [observedSizes(spec), spec];
  if (!weights) return [];
  if (weights.length !== length) {
    const [have, need] = [weights.length, length].map((count) => count.toLocaleString("en"));
    return [
      argumentError(["weights"], `There are ${have} \`weights\` for ${need} sizes. Each size needs one.`),
    ];
  }
  const total = sum(weights);
  return total > 0 && total < Infinity
    ? []
    : [
        rangeError(
          ["weights"],
          `The \`weights\` add up to ${total}, but their sum must be above 0 and finite.`,
        ),
      ];
}

export const empirical: Family<Empirical> = {
  name: "empirical",
  category: "distribution",
  doc:
    "The observed sizes themselves, each equally likely unless `weights` say otherwise. No claim exceeds the largest one seen, " +
    "so for the far tail compare it with a `fit`.",
  example: "empirical([1.2, 0.4, 3.1, 0.9, 7.5])",
  parameters: [
    { ...DATA, unnamed: true },
    { ...DATA, name: "values", doc: "Another name for `data`." },
    {
      ...DATA,
      name: "weights",
      optional: true,
      doc: "One for each size, such as the yearly rate of each event in a table. Only their ratios count here: their sum is the `rate` of the arrivals.",
    },
  ],
  alternatives: [["data"], ["values"]],
  check: checkEventWeights,
  law: (spec) =>
    spec.weights ? lawOfTable(observedSizes(spec), spec.weights) : lawOfSample(sampleOf(observedSizes(spec))),
};
