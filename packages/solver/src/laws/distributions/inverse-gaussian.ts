import { millsRatio, normalCdf, normalDensity, normalQuantile } from "../../numerics/special";
import { continuousLaw } from "./continuous";
import { positive, type Family } from "./family";
import { smoothQuantiles } from "./inversion";
import type { Law } from "./law";
import { cumulantMgf, type Mgf } from "./mgf";
import { millsDrop } from "./mills";

export interface InverseGaussian {
  readonly kind: "inverse_gaussian";
  readonly mean: number;
  readonly shape: number;
}

/** It is still finite at `rate`, and infinite only beyond. */
function inverseGaussianMgf(mean: number, rate: number): Mgf {
  const divisor = (r: number): number => 1 + Math.sqrt(1 - r / rate);
  return cumulantMgf(
    rate,
    (r) => (2 * mean * r) / divisor(r),
    (r) => (mean * r * (r / rate)) / divisor(r) ** 2,
  );
}

function inverseGaussianLaw({ mean, shape }: InverseGaussian): Law {
  const root = (x: number): number => Math.sqrt(shape) / Math.sqrt(x);
  const score = (x: number): number => (root(x) * (x - mean)) / mean;
  /** The size, at least the mean, whose score is |z|. Its mirror image, mean^2 over it, has the score -|z|. */
  const atScore = (z: number): number => {
    const w = (mean * z * z) / (2 * shape);
    return mean * (1 + w + Math.sqrt(w * (w + 2)));
  };
  /** The cdf's second term, exp(2 shape / mean) Phi(-score - 2 root), in a form that cannot overflow. */
  const reflected = (x: number): number => normalDensity(score(x)) * millsRatio(root(x) * (x / mean + 1));
  const cdf = (x: number): number => Math.min(1, normalCdf(score(x)) + reflected(x));
  const survival = (x: number): number => {
    const z = score(x);
    if (z > 40) return 0;
    return z < -1 ? 1 - cdf(x) : normalDensity(z) * millsDrop(z, 2 * root(x));
  };
  const density = (x: number): number => x && (normalDensity(score(x)) * root(x)) / x;
  const guess = (p: number, q: number): number =>
    p < q ? mean * (mean / atScore(normalQuantile(p))) : atScore(normalQuantile(q));
  const rate = shape / (2 * mean * mean);
  return continuousLaw({
    mean,
    variance: mean * mean * (mean / shape),
    tail: { kind: "light", rate },
    mgf: () => inverseGaussianMgf(mean, rate),
    cdf,
    survival,
    density,
    ...smoothQuantiles({ cdf, survival, density }, guess),
    stopLoss: (x) => (mean - x) * survival(x) + 2 * mean * reflected(x),
    // Michael, Schucany and Haas (1976).
    sample(random) {
      const large = atScore(random.normal());
      return random.uniform() * (mean + large) < mean ? large : mean * (mean / large);
    },
  });
}

export const inverseGaussian: Family<InverseGaussian> = {
  name: "inverse_gaussian",
  category: "distribution",
  doc:
    "The inverse Gaussian distribution, with the density " +
    "`sqrt(shape / (2 pi x^3)) exp(-shape (x - mean)^2 / (2 mean^2 x))`. Its tail is light.",
  example: "inverse_gaussian(mean: 1, shape: 2)",
  parameters: [
    positive("mean", "The expected size."),
    positive("shape", "Sets the variance, which is `mean^3 / shape`."),
  ],
  law: inverseGaussianLaw,
};
