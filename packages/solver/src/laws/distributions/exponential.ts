import { continuousLaw } from "./continuous";
import { positive, type Family } from "./family";
import type { Law } from "./law";
import { gammaMgf } from "./mgf";
import { erlangPhases } from "./phases";

export type Exponential = { readonly kind: "exponential" } & (
  { readonly mean: number; readonly rate?: undefined } | { readonly rate: number; readonly mean?: undefined }
);

export function exponentialLaw(mean: number, rate: number = 1 / mean): Law {
  return continuousLaw({
    mean,
    variance: mean * mean,
    tail: { kind: "light", rate },
    exponentialRate: rate,
    mgf: () => gammaMgf(1, rate),
    phases: () => erlangPhases(1, rate),
    cdf: (x) => -Math.expm1(-rate * x),
    survival: (x) => Math.exp(-rate * x),
    density: (x) => rate * Math.exp(-rate * x),
    quantile: (p) => -mean * Math.log1p(-p),
    upperQuantile: (q) => -mean * Math.log(q),
    stopLoss: (x) => mean * Math.exp(-rate * x),
    sample: (random) => mean * random.exponential(),
  });
}

export const exponential: Family<Exponential> = {
  name: "exponential",
  category: "distribution",
  doc: "The exponential distribution: `P(X > x) = exp(-x / mean)`. Its tail is light.",
  example: "exponential(mean: 1)",
  parameters: [positive("mean", "The expected size."), positive("rate", "One over the mean.")],
  alternatives: [["mean"], ["rate"]],
  law: (spec) =>
    spec.mean === undefined ? exponentialLaw(1 / spec.rate, spec.rate) : exponentialLaw(spec.mean),
};
