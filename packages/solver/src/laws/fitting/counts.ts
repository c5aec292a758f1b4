// Maximum likelihood for the number of claims in a year.
import { countUpTo } from "../../numerics/lists";
import { logRemainder } from "../../numerics/remainders";
import { findRoot } from "../../numerics/roots";
import { logGamma } from "../../numerics/special";
import type { Sample } from "../distributions/sample";

export interface CountEstimate {
  readonly mean: number;
  /** Of the negative binomial. Infinity for the Poisson law. */
  readonly size: number;
  readonly standardErrors: { readonly mean: number; readonly size: number };
  readonly logLikelihood: number;
}

function total(counts: Sample, f: (count: number) => number): number {
  let sum = 0;
  for (let first = 0, next: number; first < counts.length; first = next) {
    next = countUpTo(counts, counts[first]);
    sum += (next - first) * f(counts[first]);
  }
  return sum;
}

/** The variance is over the number of years, as the likelihood has it. */
export function momentsOf(counts: Sample): { mean: number; variance: number } {
  const mean = total(counts, (count) => count) / counts.length;
  return { mean, variance: total(counts, (count) => (count - mean) ** 2) / counts.length };
}

export function bestPoisson(counts: Sample): CountEstimate {
  const { mean } = momentsOf(counts);
  return {
    mean,
    size: Infinity,
    standardErrors: { mean: Math.sqrt(mean / counts.length), size: 0 },
    logLikelihood: total(counts, (count) => (count && count * Math.log(mean)) - mean - logGamma(count + 1)),
  };
}

/** From here on, five terms of the series give the digamma function to rounding. */
const SERIES_FROM = 16;

/** digamma(z) - log(z) + 1 / (2z), which is about -1 / (12 z²). */
function digammaRest(z: number): number {
  if (z < SERIES_FROM) return digammaRest(z + 1) + Math.log1p(1 / z) - 0.5 / z - 0.5 / (z + 1);
  const r = 1 / (z * z);
  return -r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))));
}

/** Enough halvings or doublings to leave the range of the counts. */
const MOST_WIDENINGS = 200;

/** The variance must be over the mean. The mean is then the observed one, and the size has one maximum. */
export function bestNegativeBinomial(counts: Sample): CountEstimate {
  const { mean, variance } = momentsOf(counts);
  // The derivative in the size, without the terms that add up to 0: near the Poisson law they are far larger than the rest.
  const slope = (size: number): number => {
    const atSize = digammaRest(size);
    return total(
      counts,
      (count) =>
        digammaRest(count + size) -
        atSize +
        count / (2 * size * (count + size)) -
        logRemainder((count - mean) / (size + mean)),
    );
  };
  const byMoments = (mean * mean) / (variance - mean);
  let [low, high] = [byMoments, byMoments];
  for (let i = 0; i < MOST_WIDENINGS && slope(low) < 0; i++) low /= 2;
  for (let i = 0; i < MOST_WIDENINGS && slope(high) > 0; i++) high *= 2;
  const size = findRoot(slope, low, high);
  const step = 1e-4 * size;
  return {
    mean,
    size,
    standardErrors: {
      mean: Math.sqrt((mean + (mean * mean) / size) / counts.length),
      size: Math.sqrt((2 * step) / (slope(size - step) - slope(size + step))),
    },
    logLikelihood: total(
      counts,
      (count) =>
        logGamma(count + size) -
        logGamma(size) -
        logGamma(count + 1) -
        size * Math.log1p(mean / size) -
        count * Math.log1p(size / mean),
    ),
  };
}
