// Arrivals that are given by the number of claims in a year. Years are independent, and the claims fall at uniformly
// random times within theirs.
import type { Entry, Finding } from "../catalog/entry";
import { rangeError } from "../catalog/findings";
import { nonNegative, positive, probabilityList } from "../catalog/parameters";
import { checkWeights, normalise } from "../laws/distributions/family";
import { TIE } from "../numerics/common-unit";
import { formatApart } from "../numerics/format";
import { sum } from "../numerics/lists";

export interface NegativeBinomial {
  readonly kind: "negative_binomial";
  readonly mean: number;
  readonly sd?: number;
  readonly variance?: number;
  readonly size?: number;
}

export interface Binomial {
  readonly kind: "binomial";
  readonly size: number;
  readonly p: number;
}

export interface Counts {
  readonly kind: "counts";
  readonly values: readonly number[];
  readonly probabilities: readonly number[];
}

export type YearlyCounts = NegativeBinomial | Binomial | Counts;

/** Up to this, every whole number is a double, and so is the next. */
export const MOST_CLAIMS = 1e15;

/** The shape of the gamma law of a year's Poisson rate. Infinity where the variance is the mean, and the count is Poisson. */
export function sizeOf({ mean, sd = NaN, variance = sd * sd, size }: NegativeBinomial): number {
  if (mean === 0) return Infinity;
  return size ?? (variance > mean * (1 + TIE) ? (mean * mean) / (variance - mean) : Infinity);
}

export function momentsOfCount(count: YearlyCounts): { mean: number; variance: number } {
  switch (count.kind) {
    case "negative_binomial":
      return { mean: count.mean, variance: count.mean + count.mean ** 2 / sizeOf(count) };
    case "binomial":
      return { mean: count.size * count.p, variance: count.size * count.p * (1 - count.p) };
    case "counts": {
      const chances = normalise(count.probabilities);
      const mean = sum(count.values.map((value, i) => value * chances[i]));
      return { mean, variance: sum(count.values.map((value, i) => (value - mean) ** 2 * chances[i])) };
    }
  }
}

function checkSpread({ mean, sd, variance = (sd ?? NaN) ** 2, size }: NegativeBinomial): Finding[] {
  if (size !== undefined) return [];
  const name = sd === undefined ? "variance" : "sd";
  if (mean === 0 && variance > 0)
    return [
      rangeError([name], `With a \`mean\` of 0 there are no claims, so the \`${name}\` must be 0 too.`),
    ];
  if (variance >= mean * (1 - TIE)) return [];
  const given = sd === undefined ? "`variance`" : "variance, `sd` squared,";
  const message =
    `The ${given} of \`negative_binomial\` is ${formatApart(variance, mean)}, but it must be at least the \`mean\` of ` +
    `${formatApart(mean, variance)}. For counts that vary less than Poisson ones, use \`binomial\`.`;
  return [rangeError([name], message)];
}

const YEARS = "Years are independent, and the claims fall at uniformly random times within theirs.";

const negativeBinomial: Entry<NegativeBinomial> = {
  name: "negative_binomial",
  category: "arrivals",
  doc: `The number of claims in a year varies more than a Poisson one: its variance is \`mean + mean² / size\`. ${YEARS}`,
  example: "negative_binomial(mean: 200, sd: 30)",
  parameters: [
    {
      name: "mean",
      type: "number",
      range: { atLeast: 0, atMost: MOST_CLAIMS },
      doc: "The expected number of claims in a year.",
    },
    nonNegative("sd", "The standard deviation of that number. At least the root of the mean."),
    nonNegative("variance", "The variance of that number. At least the mean."),
    positive(
      "size",
      "The shape of the gamma law of the year's Poisson rate. The smaller, the more the years differ.",
    ),
  ],
  alternatives: [["sd"], ["variance"], ["size"]],
  check: checkSpread,
};

const binomial: Entry<Binomial> = {
  name: "binomial",
  category: "arrivals",
  doc: `Each of \`size\` policies has one claim in a year with probability \`p\`, and otherwise none. With both at 1, \`claims\` is the loss of a year. ${YEARS}`,
  example: "binomial(size: 800, p: 1%)",
  parameters: [
    {
      name: "size",
      type: "integer",
      range: { atLeast: 0, atMost: MOST_CLAIMS },
      doc: "The number of policies.",
    },
    {
      name: "p",
      type: "number",
      range: { atLeast: 0, atMost: 1 },
      doc: "The chance that one has a claim in a year.",
    },
  ],
};

const counts: Entry<Counts> = {
  name: "counts",
  category: "arrivals",
  doc: `The number of claims in a year is one of \`values\`, with the probability at the same place in \`probabilities\`. ${YEARS}`,
  example: "counts(values: [0, 1, 2], probabilities: [0.5, 0.3, 0.2])",
  parameters: [
    {
      name: "values",
      type: { listOf: "integer" },
      range: { atLeast: 0, atMost: MOST_CLAIMS },
      doc: "The numbers of claims that a year can have.",
    },
    probabilityList("probabilities", "One probability for each value. They add up to 1."),
  ],
  check: ({ values, probabilities }) => checkWeights("probabilities", probabilities, "values", values),
};

export const YEARLY_COUNTS: readonly Entry[] = [negativeBinomial, binomial, counts];
