import { lazy } from "../../numerics/lazy";
import { leastPoint, leaves, reaches } from "./inversion";
import type { Law, Tail } from "./law";
import { partialExpectation } from "./partial-expectation";
import { narrowPeaksOf } from "./peaks";
import { windowMgf } from "./window-mgf";

/** A difference under this share of its terms has lost too many digits, and is integrated instead. */
const CANCELLED = 1e-3;
/** Under this probability, drawing until a claim falls in the window is slower than inverting. */
const RARE = 0.05;

/** The open lower end of a window that keeps an atom at `above`. */
export function openEnd(base: Law, above: number): number {
  if (base.atomicMass === 0) return above;
  return Math.min(above * (1 - Number.EPSILON / 2), above - Number.MIN_VALUE);
}

/** P(low < X <= high), from the smaller tail. */
export function massBetween(base: Law, low: number, high: number): number {
  const beyond = base.survival(low);
  if (high === Infinity || beyond === 0) return beyond;
  const whole = beyond < 0.5 ? beyond : base.cdf(high);
  const mass = whole - (beyond < 0.5 ? base.survival(high) : base.cdf(low));
  return mass >= CANCELLED * whole ? mass : partialExpectation(base, () => 1, low, high);
}

/** The part of P(low < X <= high) that lies in atoms. */
export function atomicMassBetween(law: Law, low: number, high: number): number {
  if (law.atomicMass === 0 || !(low < high)) return 0;
  return law.atomicMassBetween?.(low, high) ?? massBetween(law, low, high);
}

/** P(above <= X <= below). */
export function windowMass(base: Law, above: number, below: number): number {
  return massBetween(base, openEnd(base, above), below);
}

/** The law of X given above <= X <= below, which must have some probability. */
export function windowLaw(base: Law, above: number, below: number): Law {
  if (above === 0 && below === Infinity) return base;
  const low = openEnd(base, above);
  const mass = massBetween(base, low, below);
  const under = base.cdf(low);
  const over = base.survival(below);

  const cdf = (x: number): number =>
    x < above ? 0 : x >= below ? 1 : Math.min(1, massBetween(base, low, x) / mass);
  const survival = (x: number): number =>
    x < above ? 1 : x >= below ? 0 : Math.min(1, massBetween(base, x, below) / mass);
  const expectation = (g: (x: number) => number, from: number, to: number): number =>
    partialExpectation(base, g, Math.max(from, low), Math.min(to, below)) / mass;

  /** The point with the probabilities p below and q above it, to the precision of the base's own quantiles. */
  function locate(p: number, q: number): number {
    const [lower, upper] = [under + p * mass, over + q * mass];
    const x = lower < upper ? base.quantile(lower) : base.upperQuantile(upper);
    return Math.min(Math.max(x, above), below);
  }
  // Rounding in `locate` could miss an atom or cross a gap, so there it is only a first guess.
  const unbroken = base.atomicMass === 0 && !base.kinks.some((x) => above < x && x < below);
  const settle = (x: number, holds: (x: number) => boolean): number => {
    const found = holds(x) && !holds(x * (1 - Number.EPSILON / 2));
    return found ? x : leastPoint(holds, x);
  };
  const min = lazy(() => (unbroken ? above : leastPoint((x) => cdf(x) > 0, locate(0, 1))));
  const max = lazy(() => {
    const end = Math.min(below, base.quantile(1));
    return unbroken || end === Infinity ? end : leastPoint((x) => survival(x) === 0, end);
  });
  function quantile(p: number): number {
    if (p <= 0 || p >= 1) return p <= 0 ? min() : max();
    return unbroken ? locate(p, 1 - p) : settle(locate(p, 1 - p), (x) => reaches(law, x, p));
  }
  function upperQuantile(q: number): number {
    if (q <= 0 || q >= 1) return q <= 0 ? max() : min();
    return unbroken ? locate(1 - q, q) : settle(locate(1 - q, q), (x) => leaves(law, x, q));
  }

  const excessOver = lazy(() => base.stopLoss(below));
  function stopLoss(x: number): number {
    if (x < above) return mean() - x;
    if (x >= below) return 0;
    const whole = base.stopLoss(x);
    if (below === Infinity) return whole / mass;
    const kept = whole - excessOver() - (below - x) * over;
    return kept >= CANCELLED * whole && whole < Infinity ? kept / mass : expectation((y) => y - x, x, below);
  }
  const mean = lazy(() => above + stopLoss(above));

  const variance = lazy(() => {
    const centre = mean();
    const square = (x: number): number => (x - centre) ** 2;
    if (below < Infinity) return expectation(square, low, below);
    if (base.variance === Infinity) return Infinity;
    // A power tail may still matter where its probability no longer does, so the rest has its limiting form.
    const far = Math.min(base.upperQuantile(Math.max(1e-50 * mass, 1e-300)), 1e150);
    const { tail } = base;
    const rest = tail.kind === "power" ? (square(far) * survival(far) * tail.index) / (tail.index - 2) : 0;
    return expectation(square, low, far) + rest;
  });

  const atomicMass = lazy(() => {
    if (base.atomicMass === 0 || base.atomicMass === 1) return base.atomicMass;
    const share = atomicMassBetween(base, low, below) / mass;
    return share > 1 - 1e-12 ? 1 : share;
  });

  function tail(): Tail {
    if (max() < Infinity) return { kind: "bounded", max: max() };
    const { tail } = base;
    return tail.kind === "power" ? { ...tail, scale: tail.scale * mass ** (-1 / tail.index) } : tail;
  }

  const law: Law = {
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
      const inside = base.kinks.filter((x) => above < x && x < below);
      const cuts = (x: number, side: number): number[] => (x > 0 && base.density(x * side) > 0 ? [x] : []);
      return [...cuts(above, 1), ...inside, ...cuts(below, 1 - Number.EPSILON)];
    },
    originPowers: above > 0 ? [] : base.originPowers,
    peaksOfParts: () =>
      narrowPeaksOf(base).filter(({ points }) => points.some((x) => above < x && x < below)),
    mgf: () => windowMgf(law, base, low, mass),
    cdf,
    survival,
    density: (x) => (x < above || x >= below ? 0 : base.density(x) / mass),
    atoms: (limit) =>
      base
        .atoms(Math.min(limit, below))
        .filter(({ value }) => value >= above)
        .map((atom) => ({ value: atom.value, mass: atom.mass / mass })),
    quantile,
    upperQuantile,
    stopLoss,
    sample(random) {
      if (mass < RARE) return upperQuantile(random.uniform());
      for (;;) {
        const x = base.sample(random);
        if (above <= x && x <= below) return x;
      }
    },
    partialExpectation: expectation,
    atomicMassBetween: (from, to) => atomicMassBetween(base, Math.max(from, low), Math.min(to, below)) / mass,
  };
  return law;
}
