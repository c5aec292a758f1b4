import { memoPerObject } from "../../numerics/memo";
import { integrate, type Integral } from "../../numerics/quadrature";
import { geometricBreaks } from "../../numerics/series";
import type { Law } from "./law";
import { LEVELS, pointsAcross, quantilesOf } from "./peaks";

/** Half of `EXPECTATION_ERROR`. */
const PRECISION = 1e-12;
/** An error under this is that of underflow, which no other way of integrating avoids. */
const UNDERFLOW = 1e-300;

/** Points between which the density holds no surprise, however narrow its peak. */
export const landmarksOf = memoPerObject((law: Law): readonly number[] => [
  ...law.kinks,
  ...quantilesOf(law),
  ...pointsAcross(law.peaksOfParts?.() ?? []),
]);

/** E[g(X); low < X <= high], for a smooth g and a finite `high`. */
export function partialExpectation(law: Law, g: (x: number) => number, low: number, high: number): number {
  if (!(low < high)) return 0;
  if (law.partialExpectation) return law.partialExpectation(g, low, high);
  if (high <= 0) return 0;
  // The density may be unbounded at 0, but next to 0 it is enough to know the mass.
  const start = low > 0 ? low : Math.max(1e-20 * Math.min(high, law.upperQuantile(1e-8)), 1e-300);
  const atOrigin = low > 0 ? 0 : g(0) * law.cdf(start);
  const breaks = [...landmarksOf(law), ...geometricBreaks(start, high)];
  const bySize = integrate((x) => g(x) * law.density(x), start, high, { breaks, relative: PRECISION });
  if (bySize.error <= PRECISION * Math.abs(bySize.value) + UNDERFLOW) return atOrigin + bySize.value;
  const byRank = integrateOverRanks(law, g, start, high);
  return atOrigin + (byRank.error < bySize.error ? byRank : bySize).value;
}

/**
 * The integral of g at the quantiles, with each half of the law taken from its own tail. It is slower, but holds
 * where the density has a pole or a peak that the sizes have too few digits to resolve.
 */
function integrateOverRanks(law: Law, g: (x: number) => number, low: number, high: number): Integral {
  const half = (sizeAt: (level: number) => number, from: number, to: number): Integral => {
    const end = Math.min(to, 0.5);
    if (!(from < end)) return { value: 0, error: 0 };
    const integrand = (level: number): number => g(Math.min(Math.max(sizeAt(level), low), high));
    const { value, error } = integrate(integrand, from, end, { breaks: LEVELS, relative: PRECISION });
    // A short range of ranks is the difference of two rounded ones.
    return { value, error: error + (Number.EPSILON * Math.abs(value) * end) / (end - from) };
  };
  const lower = half((p) => law.quantile(p), law.cdf(low), law.cdf(high));
  const upper = half((q) => law.upperQuantile(q), law.survival(high), law.survival(low));
  const value = lower.value + upper.value;
  // Ranks that round to the same number say nothing.
  return { value, error: value === 0 ? Infinity : lower.error + upper.error };
}
