// The Laplace transform of any law of claims, at any complex s, from its survival function and its atoms:
//
//   J(s) = E[exp(-s X) - 1 + s X] = s times the integral of (1 - exp(-s x)) P(X > x) over x.
//
// The term that is linear in s is left out, since in a large book it all but cancels with the premium. The claims are
// capped, so J exists for every s and needs no mean. A cap over all the funds changes no probability of ruin.
//
// The survival function is fitted by polynomials once, and each is then integrated exactly. So J is, to rounding, the
// transform of one law close to the true one, and an inversion does not magnify the error of the fit.
//
//   continuous-part.ts   the polynomials; panel.ts integrates one of them
//   waves.ts             those integrals at all the points of a line at once
//   peaks.ts             the narrow peaks of the density
//   slabs.ts             how fast the density makes the characteristic function fall
//   atom-tree.ts         the atoms
import { countUpTo } from "../../numerics/lists";
import type { Register } from "../../numerics/polynomial";
import { scratchArray } from "../../numerics/small-arrays";
import type { ClaimLaw } from "../claim-law";
import type { Atom } from "../distributions/law";
import { AtomTree } from "./atom-tree";
import { ContinuousPart } from "./continuous-part";
import { WaveSums } from "./waves";

export class ClaimTransform implements Register {
  /** The result of the last `evaluate`. */
  re = NaN;
  im = NaN;
  /** Of the capped claims. */
  readonly mean: number;
  /** The area between the survival function and the one that is transformed, rounding included. */
  readonly misfit: number;
  /** It may be under the one that was asked for, where the chance of a larger claim is negligible. */
  readonly cap: number;
  readonly chanceAboveZero: number;
  readonly continuous?: ContinuousPart;
  readonly atoms?: AtomTree;
  private readonly known = new Map<number, number>();

  /** A chance of `negligible` for each claim may be ignored. Throws `TooManyAtoms`. */
  constructor(
    law: Pick<ClaimLaw, "survival" | "atoms" | "atomicMass" | "kinks">,
    cap: number,
    negligible: number,
  ) {
    while (cap > 1e-300 && law.survival(cap / 2) <= negligible) cap /= 2;
    this.cap = cap;
    this.chanceAboveZero = law.survival(0);
    const atoms = law.atomicMass > 0 ? law.atoms(cap).filter(({ value, mass }) => value > 0 && mass > 0) : [];
    if (law.atomicMass < 1) this.continuous = continuousPartOf(law, atoms, cap, negligible);
    else if (law.survival(cap) > 0) atoms.push({ value: cap, mass: law.survival(cap) });
    if (atoms.length > 0) this.atoms = new AtomTree(atoms);
    this.mean = (this.continuous?.area ?? 0) + (this.atoms?.area ?? 0);
    this.misfit = (this.continuous?.misfit ?? 0) + 4 * Number.EPSILON * this.mean;
  }

  /** Sets `re` and `im` to J(s). A real part under 0 must keep exp(-s cap) finite. */
  evaluate(re: number, im: number): void {
    this.re = this.im = 0;
    this.continuous?.integrate(re, im, this);
    this.complete(re, im, this.re, this.im);
  }

  /** The real and the imaginary parts of J at damping + i frequency. The frequencies ascend from 0 or more. */
  along(damping: number, frequencies: Float64Array): [Float64Array, Float64Array] {
    const [re, im] = [scratchArray(frequencies.length), scratchArray(frequencies.length)];
    const sums = WaveSums.start(damping, frequencies);
    if (sums) this.continuous?.integrateAlong(sums);
    for (let j = 0; j < frequencies.length; j++) {
      if (sums) this.complete(damping, frequencies[j], sums.re[j], sums.im[j]);
      else this.evaluate(damping, frequencies[j]);
      re[j] = this.re;
      im[j] = this.im;
    }
    return [re, im];
  }

  /** Sets J(s) from the integral of the continuous part. */
  private complete(re: number, im: number, integralRe: number, integralIm: number): void {
    this.re = re * integralRe - im * integralIm;
    this.im = re * integralIm + im * integralRe;
    this.atoms?.addTo(this, re, im);
  }

  /** J at a real s. */
  at(s: number): number {
    this.evaluate(s, 0);
    return this.re;
  }

  /** The same, for the few values of s that are asked for again and again. */
  kept(s: number): number {
    let value = this.known.get(s);
    if (value === undefined) this.known.set(s, (value = this.at(s)));
    return value;
  }
}

/** A law may take a size within rounding of an atom to be on either side of it, so its tail is read just past that. */
const PAST_ATOM = 1 + 64 * Number.EPSILON;

function continuousPartOf(
  law: Pick<ClaimLaw, "survival" | "kinks">,
  atoms: readonly Atom[],
  cap: number,
  negligible: number,
): ContinuousPart {
  if (atoms.length === 0)
    return new ContinuousPart(
      (x) => law.survival(x),
      cap,
      law.kinks,
      () => negligible,
    );
  const sizes = Float64Array.from(atoms, ({ value }) => value);
  const massFrom = new Float64Array(atoms.length + 1);
  for (let i = atoms.length - 1; i >= 0; i--) massFrom[i] = massFrom[i + 1] + atoms[i].mass;
  const tail = (x: number): number => {
    const passed = countUpTo(sizes, x * PAST_ATOM);
    const size = passed > 0 ? Math.max(x, sizes[passed - 1] * PAST_ATOM) : x;
    return law.survival(size) - massFrom[passed];
  };
  const rounding = 16 * Number.EPSILON * Math.sqrt(atoms.length);
  return new ContinuousPart(tail, cap, law.kinks, (x) => negligible + rounding * law.survival(x));
}
