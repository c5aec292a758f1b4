import { normalCdf, normalDensity, normalQuantile } from "../../numerics/special";
import { continuousLaw } from "./continuous";
import { MOMENTS, positive, type Family } from "./family";
import type { Law } from "./law";
import { millsDrop } from "./mills";

export type Lognormal = { readonly kind: "lognormal" } & (
  | { readonly meanlog: number; readonly sdlog: number; readonly mean?: undefined; readonly sd?: undefined }
  | { readonly mean: number; readonly sd: number; readonly meanlog?: undefined; readonly sdlog?: undefined }
);

function logMoments(spec: Lognormal): { meanlog: number; sdlog: number } {
  if (spec.mean === undefined) return spec;
  const variance = Math.log1p((spec.sd / spec.mean) ** 2);
  return { meanlog: Math.log(spec.mean) - variance / 2, sdlog: Math.sqrt(variance) };
}

function lognormalLaw(spec: Lognormal): Law {
  const { meanlog, sdlog } = logMoments(spec);
  const mean = spec.mean ?? Math.exp(meanlog + (sdlog * sdlog) / 2);
  const score = (x: number): number => (Math.log(x) - meanlog) / sdlog;
  const atScore = (z: number): number => Math.exp(meanlog + sdlog * z);
  return continuousLaw({
    mean,
    variance: mean * mean * Math.expm1(sdlog * sdlog),
    tail: { kind: "heavy" },
    cdf: (x) => normalCdf(score(x)),
    survival: (x) => normalCdf(-score(x)),
    density: (x) => x && normalDensity(score(x)) / sdlog / x,
    quantile: (p) => atScore(normalQuantile(p)),
    upperQuantile: (q) => atScore(-normalQuantile(q)),
    stopLoss(x) {
      const z = score(x);
      if (z < sdlog) return mean * normalCdf(sdlog - z) - x * normalCdf(-z);
      return mean * normalDensity(z - sdlog) * millsDrop(z - sdlog, sdlog);
    },
    sample: (random) => atScore(random.normal()),
  });
}

export const lognormal: Family<Lognormal> = {
  name: "lognormal",
  category: "distribution",
  doc:
    "`exp(meanlog + sdlog * Z)` for a standard normal Z, with the mean `exp(meanlog + sdlog^2 / 2)`. " +
    "Give `meanlog` and `sdlog`, or the claim's own `mean` and `sd`. Its tail is heavy.",
  example: "lognormal(mean: 1, sd: 2)",
  parameters: [
    {
      name: "meanlog",
      type: "number",
      range: { above: -700, below: 700 },
      doc: "The mean of the logarithm of the size. For the mean of the size itself, give `mean` and `sd`.",
    },
    positive("sdlog", "The standard deviation of the logarithm of the size."),
    ...MOMENTS,
  ],
  alternatives: [
    ["meanlog", "sdlog"],
    ["mean", "sd"],
  ],
  law: lognormalLaw,
};
