import type { Law } from "./law";

/** A law with a density. Its functions are only called strictly inside the support, or inside (0, 1). */
export interface ContinuousFormulas extends Omit<
  Law,
  "atomicMass" | "atoms" | "kinks" | "originPowers" | "partialExpectation"
> {
  /** Where the support starts, if not at 0. The density is also called there. */
  readonly min?: number;
  readonly originPowers?: readonly number[];
}

/** Completes formulas to a law that takes any real argument. */
export function continuousLaw(formulas: ContinuousFormulas): Law {
  const { min = 0, mean, tail, cdf, survival, density, quantile, upperQuantile, stopLoss } = formulas;
  const max = tail.kind === "bounded" ? tail.max : Infinity;
  return {
    mean,
    variance: formulas.variance,
    tail,
    atomicMass: 0,
    kinks: [min, max].filter((end) => end > 0 && end < Infinity),
    originPowers: formulas.originPowers ?? [],
    exponentialRate: formulas.exponentialRate,
    mgf: formulas.mgf,
    phases: formulas.phases,
    cdf: (x) => (x <= min ? 0 : x >= max ? 1 : cdf(x)),
    survival: (x) => (x <= min ? 1 : x >= max ? 0 : survival(x)),
    density: (x) => (x < min || x >= max ? 0 : density(x)),
    atoms: () => [],
    quantile: (p) => (p <= 0 ? min : p >= 1 ? max : quantile(p)),
    upperQuantile: (q) => (q >= 1 ? min : q <= 0 ? max : upperQuantile(q)),
    stopLoss: (x) => (x >= max ? 0 : x <= min || mean === Infinity ? mean - x : Math.max(0, stopLoss(x))),
    sample: formulas.sample,
  };
}

/** The `originPowers` of a cdf that is a series in the powers first, first + step, ... */
export function seriesPowers(first: number, step: number): number[] {
  return [0, 1, 2, 3].map((k) => first + k * step).filter((a) => Math.abs(a - Math.round(a)) > 1e-12 * a);
}

/** The variance of scale * X from log E X and log E X^2, of which the moments themselves may be out of range. */
export function varianceFromLogs(scale: number, logFirst: number, logSecond: number): number {
  return scale * scale * Math.exp(logSecond) * Math.max(0, -Math.expm1(2 * logFirst - logSecond));
}
