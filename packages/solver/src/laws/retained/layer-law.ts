import { lazy } from "../../numerics/lazy";
import { discreteLaw } from "../distributions/discrete";
import { EXPECTATION_ERROR, integratedMgf, mgfOf } from "../distributions/integrated-mgf";
import type { Atom, Law, Tail } from "../distributions/law";
import type { Mgf } from "../distributions/mgf";
import { partialExpectation } from "../distributions/partial-expectation";
import { atomicMassBetween, massBetween, windowLaw } from "../distributions/window";
import { justOver, mappedParts, mergedAtoms } from "./mapped-law";
import { outsideLayer } from "./treaty";

/** A difference under this share of its terms has lost too many digits, and is integrated instead. */
const CANCELLED = 1e-2;
const NEAR_UNDERFLOW = 1e-250;

/** The mean of the part of a claim between two sizes: the integral of its survival function. */
export function meanBetween(law: Law, low: number, high: number): number {
  if (!(low < high)) return 0;
  const whole = law.stopLoss(low);
  if (high === Infinity) return whole;
  const part = whole - law.stopLoss(high);
  if (whole < Infinity && part >= CANCELLED * whole) return part;
  return partialExpectation(law, (x) => x - low, low, high) + (high - low) * law.survival(high);
}

/** The law of what a layer leaves of X. Every claim that ends inside the layer leaves the retention: an atom. */
export function lawOutsideLayer(base: Law, retention: number, limit: number, uncut: Law = base): Law {
  const map = (x: number): number => outsideLayer(x, retention, limit);
  const { source, ...parts } = mappedParts(base, map, (y) => (y < retention ? y : y + limit));
  const top = source(retention);
  const inLayer = lazy(() => massBetween(base, retention, top));
  const beyond = lazy(() => (top === Infinity ? 0 : base.survival(top)));
  const smoothInLayer = lazy(() => Math.max(0, inLayer() - atomicMassBetween(base, retention, top)));

  function stopLoss(y: number): number {
    if (y < 0) return mean() - y;
    const over = limit === Infinity ? 0 : base.stopLoss(Math.max(y, retention) + limit);
    return meanBetween(base, y, retention) + over;
  }
  const mean = lazy(() => stopLoss(0));

  function expectation(g: (y: number) => number, low: number, high: number): number {
    const under = partialExpectation(base, g, low, Math.min(high, retention));
    const at = low < retention && retention <= high && inLayer() > 0 ? inLayer() * g(retention) : 0;
    if (top === Infinity || high <= retention) return under + at;
    const shifted = (x: number): number => g(map(x));
    return under + at + partialExpectation(base, shifted, Math.max(source(low), top), source(high));
  }

  const variance = lazy(() => {
    if (top < Infinity && base.variance === Infinity) return Infinity;
    const near = expectation((y) => (y - mean()) ** 2, -1, retention);
    if (beyond() < NEAR_UNDERFLOW) return near;
    const far = windowLaw(base, justOver(top), Infinity);
    return near + beyond() * (far.variance + (far.mean - limit - mean()) ** 2);
  });

  const atomicMass = lazy(() => {
    if (base.atomicMass === 1) return 1;
    const mass = base.atomicMass + smoothInLayer();
    if (base.atomicMass > 0) return mass > 1 - 4 * Number.EPSILON ? 1 : mass;
    return base.cdf(retention) + beyond() === 0 ? 1 : Math.min(mass, 1 - Number.EPSILON);
  });

  function atoms(end: number): Atom[] {
    const under = base.atoms(Math.min(end, retention));
    if (end < retention) return [...under];
    const at = inLayer() > 0 ? [{ value: retention, mass: inLayer() }] : [];
    const over = top === Infinity ? [] : base.atoms(source(end)).filter(({ value }) => value > top);
    return mergedAtoms([...under, ...at, ...over], map);
  }

  function tail(): Tail {
    const { tail } = base;
    if (tail.kind === "bounded") return { kind: "bounded", max: map(tail.max) };
    return limit === Infinity ? { kind: "bounded", max: retention } : tail;
  }

  const density = (y: number): number =>
    y < retention ? base.density(y) : limit === Infinity ? 0 : base.density(y + limit);

  function kinks(): number[] {
    const isCut = retention > 0 && density(retention * (1 - Number.EPSILON)) + density(retention) > 0;
    return [
      ...base.kinks.filter((x) => x < retention),
      ...(isCut ? [retention] : []),
      ...base.kinks.map(map).filter((y) => y > retention),
    ];
  }

  function mgf(): Mgf {
    if (atomicMass() < 1 || law.tail.kind !== "bounded") {
      const decay = base.tail.kind === "light" ? base.tail.rate : 0;
      return integratedMgf(law, { decay, meanError: EXPECTATION_ERROR });
    }
    const all = atoms(law.tail.max);
    const table = discreteLaw(
      all.map(({ value }) => value),
      all.map(({ mass }) => mass),
    );
    return { ...mgfOf(table), exact: false, meanError: EXPECTATION_ERROR };
  }

  const law: Law = {
    ...parts,
    uncut,
    get mean() {
      return mean();
    },
    get variance() {
      return variance();
    },
    get tail() {
      return tail();
    },
    get atomicMass() {
      return atomicMass();
    },
    get kinks() {
      return kinks();
    },
    originPowers: retention > 0 ? base.originPowers : [],
    mgf,
    density,
    atoms,
    stopLoss,
    partialExpectation: expectation,
    atomicMassBetween: (low, high) =>
      parts.atomicMassBetween(low, high) + (low < retention && retention <= high ? smoothInLayer() : 0),
  };
  return law;
}
