import { abscissaOf, mgfOf } from "../distributions/integrated-mgf";
import type { Law, Tail } from "../distributions/law";
import type { Mgf } from "../distributions/mgf";
import { partialExpectation } from "../distributions/partial-expectation";
import { mappedParts } from "./mapped-law";

function scaledTail(tail: Tail, share: number): Tail {
  switch (tail.kind) {
    case "bounded":
      return { kind: "bounded", max: share * tail.max };
    case "light":
      return { kind: "light", rate: tail.rate / share };
    case "power":
      return { ...tail, scale: share * tail.scale };
    case "heavy":
      return tail;
  }
}

function scaledMgf(base: Law, share: number): Mgf {
  const [mgf, abscissa] = [mgfOf(base), abscissaOf(base)];
  // The function may be finite at its abscissa, which rounding must not step over.
  const inBase = (r: number): number => (r <= abscissa / share ? Math.min(share * r, abscissa) : share * r);
  return {
    exact: mgf.exact,
    meanError: mgf.meanError + 2 * Number.EPSILON,
    log: (r) => mgf.log(inBase(r)),
    remainder: (r) => mgf.remainder(inBase(r)),
  };
}

/** The law of share * X, for a share above 0. */
export function scaledLaw(base: Law, share: number): Law {
  const { source, ...parts } = mappedParts(
    base,
    (x) => share * x,
    (y) => y / share,
  );
  return {
    ...parts,
    get mean() {
      return share * base.mean;
    },
    get variance() {
      return share * (share * base.variance);
    },
    get tail() {
      return scaledTail(base.tail, share);
    },
    atomicMass: base.atomicMass,
    kinks: base.kinks.map((x) => share * x),
    originPowers: base.originPowers,
    exponentialRate: base.exponentialRate && base.exponentialRate / share,
    phases() {
      const phases = base.phases?.();
      return phases && { ...phases, rates: phases.rates.map((row) => row.map((rate) => rate / share)) };
    },
    mgf: () => scaledMgf(base, share),
    density: (y) => base.density(y / share) / share,
    stopLoss: (y) => share * base.stopLoss(y / share),
    partialExpectation: (g, low, high) =>
      partialExpectation(base, (x) => g(share * x), source(low), source(high)),
  };
}
