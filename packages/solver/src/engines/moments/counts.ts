// The moments of the number of claims by a horizon.
import { normalise } from "../../laws/distributions/family";
import { areYearly } from "../../model/arrivals";
import { momentsOfCount, sizeOf, type YearlyCounts } from "../../model/yearly-counts";
import { sum } from "../../numerics/lists";
import { expectedCount, poissonRate, type ClaimStream } from "../../process/claim-stream";
import { claimsBy, setWait } from "../periods/schedule";

export interface CountMoments {
  readonly mean: number;
  readonly variance: number;
  /** The third central moment. */
  readonly third?: number;
  /** What they have beyond rounding. */
  readonly meanError: number;
  readonly varianceError: number;
}

/** The relative error of a rate that is integrated over time. */
const RATE_ERROR = 1e-11;

/** The second and third factorial cumulants of a year's count. They are 0 for a Poisson one, and a share s of the year has s² and s³ of them. */
export function beyondPoisson(count: YearlyCounts): [second: number, third: number] {
  const { mean, variance } = momentsOfCount(count);
  switch (count.kind) {
    case "negative_binomial":
      return [mean ** 2 / sizeOf(count), (2 * mean ** 3) / sizeOf(count) ** 2];
    case "binomial":
      return [-mean * count.p, 2 * mean * count.p ** 2];
    case "counts": {
      const chances = normalise(count.probabilities);
      const third = sum(count.values.map((value, i) => (value - mean) ** 3 * chances[i]));
      return [variance - mean, third - 3 * variance + 2 * mean];
    }
  }
}

function yearlyMoments(count: YearlyCounts, horizon: number): CountMoments {
  const { mean, variance } = momentsOfCount(count);
  const [second, third] = beyondPoisson(count);
  const years = Math.floor(horizon);
  const share = horizon - years;
  return {
    mean: mean * horizon,
    variance: years * variance + share * (share * variance + (1 - share) * mean),
    third: mean * horizon + 3 * second * (years + share ** 2) + third * (years + share ** 3),
    meanError: 0,
    varianceError: 0,
  };
}

/** Undefined where the waits are random and not exponential. */
export function countMoments(line: ClaimStream, horizon: number): CountMoments | undefined {
  const { arrivals } = line;
  if (areYearly(arrivals)) return yearlyMoments(arrivals, horizon);
  if (arrivals.kind === "poisson") {
    const mean = expectedCount(line, horizon)(horizon);
    const error = poissonRate(line) === undefined ? RATE_ERROR * mean : 0;
    return { mean, variance: mean, third: mean, meanError: error, varianceError: error };
  }
  const wait = setWait(arrivals);
  if (wait === undefined) return undefined;
  return { mean: claimsBy(wait, horizon), variance: 0, third: 0, meanError: 0, varianceError: 0 };
}
