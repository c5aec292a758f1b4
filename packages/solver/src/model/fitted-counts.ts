// `fit` as arrivals. It is resolved where a model is compiled, so no method sees it.
import type { Entry, Finding } from "../catalog/entry";
import { rangeError } from "../catalog/findings";
import { sampleOf, type Sample } from "../laws/distributions/sample";
import { bestNegativeBinomial, bestPoisson, momentsOf } from "../laws/fitting/counts";
import { TIE } from "../numerics/common-unit";
import { formatNumber } from "../numerics/format";
import { memoPerObject } from "../numerics/memo";
import { MOST_CLAIMS, type NegativeBinomial } from "./yearly-counts";

export const COUNT_FAMILIES = ["poisson", "negative_binomial"] as const;

export interface CountFit {
  readonly kind: "fit";
  readonly family: (typeof COUNT_FAMILIES)[number];
  readonly data: readonly number[];
}

export interface FittedCounts {
  readonly arrivals: { readonly kind: "poisson"; readonly rate: number } | NegativeBinomial;
  /** By the names of the parameters. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly logLikelihood: number;
  readonly aic: number;
}

export function isCountFit(spec: object): spec is CountFit {
  const { kind, family } = spec as Partial<CountFit>;
  return kind === "fit" && COUNT_FAMILIES.some((name) => name === family);
}

const fitTo = memoPerObject(
  (counts: Sample, family: CountFit["family"]): FittedCounts => {
    const isPoisson = family === "poisson";
    const { mean, size, standardErrors, logLikelihood } = (isPoisson ? bestPoisson : bestNegativeBinomial)(
      counts,
    );
    return {
      arrivals: isPoisson ? { kind: "poisson", rate: mean } : { kind: "negative_binomial", mean, size },
      standardErrors: isPoisson ? { rate: standardErrors.mean } : standardErrors,
      logLikelihood,
      aic: 2 * ((isPoisson ? 1 : 2) - logLikelihood),
    };
  },
  { capacity: COUNT_FAMILIES.length },
);

/** For a fit that passes its checks. */
export function fittedCounts({ family, data }: CountFit): FittedCounts {
  return fitTo(sampleOf(data), family);
}

function checkDispersion({ family, data }: CountFit): Finding[] {
  if (family === "poisson") return [];
  const { mean, variance } = momentsOf(sampleOf(data));
  if (variance > mean * (1 + TIE)) return [];
  const why =
    data.length === 1
      ? "One count shows no spread"
      : `The counts vary no more than Poisson ones, with a variance of ${formatNumber(variance)} and a mean of ${formatNumber(mean)}`;
  const message = `${why}, so the likelihood of \`negative_binomial\` has no maximum: it keeps rising as \`size\` grows. Fit \`poisson\` instead.`;
  return [{ ...rangeError([], message), unanswerable: true }];
}

export const countFit: Entry<CountFit> = {
  name: "fit",
  category: "arrivals",
  doc: "The `poisson` or `negative_binomial` arrivals that make the observed numbers of claims in a year most likely (maximum likelihood).",
  example: "fit(negative_binomial, data: [3, 0, 7, 1, 2])",
  parameters: [
    { name: "family", type: { oneOf: COUNT_FAMILIES }, unnamed: true, doc: "The family, by its bare name." },
    {
      name: "data",
      type: { listOf: "integer" },
      range: { atLeast: 0, atMost: MOST_CLAIMS },
      doc: "The number of claims in each whole year, those without any included.",
    },
  ],
  check: checkDispersion,
};
