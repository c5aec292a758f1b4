import { distinctAscending, sum } from "../../numerics/lists";
import { checkWeights, normalise, probabilityList, type Family } from "./family";
import { mgfOf } from "./integrated-mgf";
import { indexPicker, leastPoint, leaves, reaches, smoothQuantiles } from "./inversion";
import type { Atom, Law, Tail } from "./law";
import { mixedMgf } from "./mgf";
import { partialExpectation } from "./partial-expectation";
import { narrowPeaksOf } from "./peaks";
import { mixedPhases } from "./phases";
import type { Distribution, Mixture } from "./spec";
import { atomicMassBetween } from "./window";

function heaviestTail(weights: readonly number[], tails: readonly Tail[]): Tail {
  const indices = tails.flatMap((tail) => (tail.kind === "power" ? tail.index : []));
  if (indices.length > 0) {
    const index = distinctAscending(indices)[0];
    const logPowers = tails.map((tail) =>
      tail.kind === "power" && tail.index === index ? (tail.logPower ?? 0) : -Infinity,
    );
    const logPower = logPowers.reduce((a, b) => Math.max(a, b));
    const scales = tails.map((tail, i) =>
      tail.kind === "power" && logPowers[i] === logPower ? tail.scale : 0,
    );
    const unit = scales.reduce((a, b) => Math.max(a, b));
    const share = sum(scales.map((scale, i) => weights[i] * (scale / unit) ** index));
    return { kind: "power", index, scale: unit * share ** (1 / index), ...(logPower !== 0 && { logPower }) };
  }
  if (tails.some((tail) => tail.kind === "heavy")) return { kind: "heavy" };
  const rates = tails.flatMap((tail) => (tail.kind === "light" ? tail.rate : []));
  if (rates.length > 0) return { kind: "light", rate: distinctAscending(rates)[0] };
  const max = tails.reduce((largest, tail) => Math.max(largest, tail.kind === "bounded" ? tail.max : 0), 0);
  return { kind: "bounded", max };
}

function mergedAtoms(weights: readonly number[], parts: readonly Law[], limit: number): Atom[] {
  const masses = new Map<number, number>();
  parts.forEach((part, i) => {
    for (const { value, mass } of part.atoms(limit))
      masses.set(value, (masses.get(value) ?? 0) + weights[i] * mass);
  });
  return [...masses].map(([value, mass]) => ({ value, mass })).sort((a, b) => a.value - b.value);
}

/** The weights are above 0 and add up to 1. */
export function mixtureLaw(weights: readonly number[], parts: readonly Law[]): Law {
  // Dividing by the rounded total keeps a probability of 1 in every part at exactly 1.
  const total = sum(weights);
  function average(of: (part: Law) => number): number {
    let result = 0;
    for (let i = 0; i < parts.length; i++) result += weights[i] * of(parts[i]);
    return result / total;
  }
  const least = (): number => parts.reduce((x, part) => Math.min(x, part.quantile(0)), Infinity);
  const largest = (): number => parts.reduce((x, part) => Math.max(x, part.quantile(1)), 0);
  const pick = indexPicker(weights);
  const rate = parts[0].exponentialRate;
  const shape: Pick<Law, "cdf" | "survival" | "density"> = {
    cdf: (x) => average((part) => part.cdf(x)),
    survival: (x) => average((part) => part.survival(x)),
    density: (x) => average((part) => part.density(x)),
  };
  const atomicMass = average((part) => part.atomicMass);
  const lead = parts[weights.indexOf(weights.reduce((a, b) => Math.max(a, b)))];
  // A part with neither atoms nor kinks has a density everywhere, which leaves no gap.
  const inside: Pick<Law, "quantile" | "upperQuantile"> =
    atomicMass === 0 && parts.some((part) => part.kinks.length === 0)
      ? smoothQuantiles(shape, (p, q) => (p < q ? lead.quantile(p) : lead.upperQuantile(q)))
      : {
          quantile: (p) => leastPoint((x) => reaches(shape, x, p), lead.quantile(p)),
          upperQuantile: (q) => leastPoint((x) => leaves(shape, x, q), lead.upperQuantile(q)),
        };
  const law: Law = {
    get mean() {
      return average((part) => part.mean);
    },
    get variance() {
      const { mean } = law;
      return mean === Infinity ? mean : average((part) => part.variance + (part.mean - mean) ** 2);
    },
    get tail() {
      return heaviestTail(
        weights,
        parts.map((part) => part.tail),
      );
    },
    atomicMass,
    kinks: distinctAscending(parts.flatMap((part) => part.kinks)),
    originPowers: distinctAscending(parts.flatMap((part) => part.originPowers)),
    exponentialRate: parts.every((part) => part.exponentialRate === rate) ? rate : undefined,
    peaksOfParts: () => parts.flatMap(narrowPeaksOf),
    mgf: () => mixedMgf(weights, parts.map(mgfOf)),
    phases: () =>
      mixedPhases(
        weights,
        parts.map((part) => part.phases?.()),
      ),
    ...shape,
    atoms: (limit) => mergedAtoms(weights, parts, limit),
    quantile: (p) => (p <= 0 ? least() : p >= 1 ? largest() : inside.quantile(p)),
    upperQuantile: (q) => (q >= 1 ? least() : q <= 0 ? largest() : inside.upperQuantile(q)),
    stopLoss: (x) => average((part) => part.stopLoss(x)),
    sample: (random) => parts[pick(random.uniform())].sample(random),
    partialExpectation: (g, low, high) => average((part) => partialExpectation(part, g, low, high)),
    atomicMassBetween: (low, high) => average((part) => atomicMassBetween(part, low, high)),
  };
  return law;
}

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function mixtureFamily(lawOf: (spec: Distribution) => Law): Family<Mixture> {
  return {
    name: "mixture",
    category: "distribution",
    doc: "Each claim comes from one of `parts`, chosen with the probability at the same place in `weights`.",
    example: "mixture(weights: [0.9, 0.1], parts: [exponential(mean: 1), pareto(shape: 3, scale: 10)])",
    parameters: [
      probabilityList("weights", "One probability for each part. They add up to 1."),
      { name: "parts", type: { listOf: "distribution" }, doc: "The distributions to choose from." },
    ],
    check: ({ weights, parts }) => checkWeights("weights", weights, "parts", parts),
    law({ weights, parts }) {
      const laws = parts.filter((_, i) => weights[i] > 0).map((part) => lawOf(part));
      return laws.length === 1
        ? laws[0]
        : mixtureLaw(normalise(weights.filter((weight) => weight > 0)), laws);
    },
  };
}
