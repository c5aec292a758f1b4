import { lazy } from "../../numerics/lazy";
import { firstIndex, sum } from "../../numerics/lists";
import { expRemainder } from "../../numerics/remainders";
import { checkWeights, normalise, probabilityList, type Family } from "./family";
import type { Atom, Law } from "./law";
import { exactMgf, logOfAverage, type Mgf } from "./mgf";

export interface Discrete {
  readonly kind: "discrete";
  readonly values: readonly number[];
  readonly probabilities: readonly number[];
}

interface Table {
  readonly atoms: readonly Atom[];
  /** Entry i is the mass of the atoms before atom i, and in `onward` of the others. */
  readonly before: readonly number[];
  readonly onward: readonly number[];
  /** Entry i is the stop loss at atom i. */
  readonly excess: readonly number[];
}

function tabulate(values: readonly number[], masses: readonly number[]): Table {
  const merged = new Map<number, number>();
  values.forEach((value, i) => masses[i] > 0 && merged.set(value, (merged.get(value) ?? 0) + masses[i]));
  const atoms = [...merged].map(([value, mass]) => ({ value, mass })).sort((a, b) => a.value - b.value);
  const count = atoms.length;
  const [before, onward, excess] = [0, 1, 2].map(() => new Array<number>(count + 1).fill(0));
  for (let i = 0; i < count; i++) before[i + 1] = Math.min(1, before[i] + atoms[i].mass);
  for (let i = count - 1; i > 0; i--) {
    onward[i] = Math.min(1, onward[i + 1] + atoms[i].mass);
    excess[i - 1] = excess[i] + onward[i] * (atoms[i].value - atoms[i - 1].value);
  }
  before[count] = onward[0] = 1;
  return { atoms, before, onward, excess };
}

export function atomsMgf(atoms: readonly Atom[]): Mgf {
  const masses = atoms.map(({ mass }) => mass);
  return exactMgf(
    Infinity,
    (r) =>
      logOfAverage(
        masses,
        atoms.map(({ value }) => r * value),
      ),
    (r) => sum(atoms.map(({ value, mass }) => mass * expRemainder(r * value))),
    atoms.length,
  );
}

/** The values may repeat and come in any order. */
export function discreteLaw(values: readonly number[], probabilities: readonly number[]): Law {
  const masses = normalise(probabilities);
  const table = lazy(() => tabulate(values, masses));
  const mean = sum(values.map((value, i) => value * masses[i]));
  const max = values.reduce((largest, value, i) => (masses[i] > 0 ? Math.max(largest, value) : largest), 0);

  function countUpTo(x: number): number {
    const { atoms } = table();
    return firstIndex(atoms.length, (i) => atoms[i].value > x);
  }
  function quantile(p: number): number {
    const { atoms, before } = table();
    return p >= 1 ? max : atoms[firstIndex(atoms.length - 1, (i) => before[i + 1] >= p)].value;
  }

  return {
    mean,
    variance: sum(values.map((value, i) => (value - mean) ** 2 * masses[i])),
    tail: { kind: "bounded", max },
    atomicMass: 1,
    kinks: [],
    originPowers: [],
    mgf: () => atomsMgf(table().atoms),
    phases: () => (max === 0 ? { initial: [], rates: [] } : undefined),
    cdf: (x) => table().before[countUpTo(x)],
    survival: (x) => table().onward[countUpTo(x)],
    density: () => 0,
    atoms: (limit) => table().atoms.slice(0, countUpTo(limit)),
    quantile,
    upperQuantile(q) {
      const { atoms, onward } = table();
      return atoms[firstIndex(atoms.length - 1, (i) => onward[i + 1] <= q)].value;
    },
    stopLoss(x) {
      const { atoms, onward, excess } = table();
      const next = countUpTo(x);
      return next === atoms.length ? 0 : excess[next] + onward[next] * (atoms[next].value - x);
    },
    sample: values.length === 1 ? () => max : (random) => quantile(random.uniform()),
    partialExpectation(g, low, high) {
      const inside = table().atoms.slice(countUpTo(low), countUpTo(high));
      return sum(inside.map(({ value, mass }) => mass * g(value)));
    },
  };
}

export const discrete: Family<Discrete> = {
  name: "discrete",
  category: "distribution",
  doc: "A table of sizes: the size is each of `values` with the probability at the same place in `probabilities`.",
  example: "discrete(values: [1, 2, 5], probabilities: [0.5, 0.3, 0.2])",
  parameters: [
    { name: "values", type: { listOf: "number" }, range: { atLeast: 0 }, doc: "The sizes, in any order." },
    probabilityList("probabilities", "One probability for each size. They add up to 1."),
  ],
  check: ({ values, probabilities }) => checkWeights("probabilities", probabilities, "values", values),
  law: ({ values, probabilities }) => discreteLaw(values, probabilities),
};
