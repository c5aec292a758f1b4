// Recurrences (12) to (17) of Dimitrova, Kaishev and Zhao (2016), each run on all the paths of a walk at once.
import { Monomials, Polynomials } from "./polynomials";
import { total, totalSize, type Walk } from "./walk";

export const RECURRENCES = ["coefficients", "differences", "skip_zeros", "goncharov", "split"] as const;
export type Recurrence = (typeof RECURRENCES)[number];

/** Which terms are wanted. */
export interface Wanted {
  readonly first: number;
  readonly last: number;
  /** For each number of claims, a weight up to 1 on the state that they end in. Without it, 1. */
  readonly closings?: readonly Float64Array[];
}

export interface Terms {
  /** Entry k is exp(-rate x) rate^k E[A_k(x; nu)], over the paths that last k claims. It is 0 before `first`. */
  readonly values: Float64Array;
  /** What rounding may cost any sum of them. It is not finite where every digit is lost. */
  readonly rounding: number;
}

/** Fills in the terms, and returns the magnitude of what it rounded. */
type Run = (monomials: Monomials, wanted: Wanted, values: Float64Array) => number;

function iterate(valuesOf: "atHorizon" | "byDifferences", skipZeros: boolean): Run {
  return (monomials, { first, last, closings }, values) => {
    const { delays } = monomials.walk;
    const firstLate = skipZeros ? delays.findLastIndex((delay) => delay === 0) + 1 : 0;
    const polynomials = new Polynomials(monomials);
    for (let k = 0; k <= last; k++) {
      if (k > 0) polynomials.extend(firstLate);
      if (k < first) continue;
      const byState =
        valuesOf === "atHorizon" ? polynomials.atHorizon() : polynomials.byDifferences(firstLate);
      values[k] = total(byState, closings?.[k]);
    }
    return polynomials.magnitude;
  };
}

/** From each state, the expected polynomials of the times of the next 0, 1, 2, ... claims alone: (15) and (16). */
class Suffixes {
  private readonly known: Float64Array[];
  private unhindered: Float64Array;

  constructor(
    private readonly monomials: Monomials,
    closing: Float64Array = monomials.atStates[0],
  ) {
    this.unhindered = closing;
    this.known = [closing.map((weight) => weight * monomials.atHorizon[0])];
  }

  ofDegree(degree: number): Float64Array {
    const { walk, atStates, atHorizon } = this.monomials;
    for (let k = this.known.length; k <= degree; k++) {
      // Claim j is the last that comes too early. Horner's rule takes the expectations over all j in k steps.
      let early: Float64Array = new Float64Array(walk.size);
      for (let j = k; j >= 1; j--) {
        const [powers, suffix] = [atStates[j], this.known[k - j]];
        for (let state = 0; state < early.length; state++) early[state] += powers[state] * suffix[state];
        early = walk.backward(early);
      }
      this.unhindered = walk.backward(this.unhindered);
      this.known.push(this.unhindered.map((chance, state) => chance * atHorizon[k] - early[state]));
    }
    return this.known[degree];
  }
}

/**
 * A suffix is rounded to a share of the chance that the funds at the horizon cover its claims. That error, after claim
 * j, reaches the result multiplied by A_j(0). The coefficients of (12) are worked out here for their sizes alone.
 */
function suffixMagnitude(monomials: Monomials, last: number): number {
  const prefix = new Polynomials(monomials);
  let magnitude = 1;
  for (let j = 1; j <= last; j++) {
    prefix.extend();
    magnitude += totalSize(prefix.coefficients[j] as Float64Array, monomials.weighCovering(0, last - j, 0));
  }
  return magnitude * Math.sqrt(last + 1);
}

const goncharov: Run = (monomials, { first, last, closings }, values) => {
  const shared = new Suffixes(monomials);
  for (let k = first; k <= last; k++)
    values[k] = (closings ? new Suffixes(monomials, closings[k]) : shared).ofDegree(k)[0];
  return suffixMagnitude(monomials, last);
};

/** The sum over j < l of A_j(nu_l) (t - nu_l)^(k - j) / (k - j)! in (17), from the polynomials of degree l. */
function splitAtLastClaim(monomials: Monomials, prefix: Polynomials, degree: number): Polynomials {
  const coefficients = Array.from({ length: degree + 1 }, () => new Float64Array(monomials.walk.size));
  const head = new Polynomials(monomials, coefficients, degree);
  const covering = monomials.covering[degree - prefix.degree];
  for (let j = 0; j < prefix.degree; j++) {
    const factors = prefix.atOwnTimes(j);
    const sizes = factors.map((factor, state) => factor * covering[state]);
    for (let i = j; i <= degree; i++) {
      const [row, powers, sign] = [coefficients[i], monomials.atStates[i - j], (i - j) % 2 ? -1 : 1];
      for (let state = 0; state < row.length; state++) row[state] += sign * factors[state] * powers[state];
      head.magnitude += totalSize(sizes, powers) * monomials.atHorizon[degree - i];
    }
  }
  return head;
}

const split: Run = (monomials, { first, last, closings }, values) => {
  const [prefix, shared] = [new Polynomials(monomials), new Suffixes(monomials)];
  let magnitude = 0;
  if (first === 0) values[0] = total(prefix.atHorizon(), closings?.[0]);
  for (let k = Math.max(first, 1); k <= last; k++) {
    const middle = Math.floor(k / 2) + 1;
    while (prefix.degree < middle) prefix.extend();
    const suffixes = closings ? new Suffixes(monomials, closings[k]) : shared;
    const head = splitAtLastClaim(monomials, prefix, k);
    for (let i = middle + 1; i <= k; i++) {
      head.carry(k - i + 1);
      const suffix = suffixes.ofDegree(k - i);
      values[k] -= total(head.atOwnTimes(i, 0, suffix), suffix);
    }
    values[k] += total(head.atHorizon(), closings?.[k]);
    magnitude += head.magnitude;
  }
  return magnitude + prefix.magnitude + suffixMagnitude(monomials, last);
};

const RUNS: Record<Recurrence, Run> = {
  coefficients: iterate("atHorizon", false),
  differences: iterate("byDifferences", false),
  skip_zeros: iterate("byDifferences", true),
  goncharov,
  split,
};

export function expectedAppell(walk: Walk, recurrence: Recurrence, wanted: Wanted): Terms {
  const values = new Float64Array(wanted.last + 1);
  const magnitude = RUNS[recurrence](new Monomials(walk, wanted.last), wanted, values);
  const rounding = walk.roundingOf(wanted.last) * (1 + magnitude);
  return { values, rounding: Number.isFinite(rounding + total(values)) ? rounding : Infinity };
}

/** About how many steps of the walk the terms up to `last` take. */
export function stepsNeeded(recurrence: Recurrence, last: number, withClosings: boolean): number {
  const iterated = ((last + 1) * (last + 6)) / 2;
  if (recurrence === "split") return 3 * iterated + last ** 3 / 5;
  return recurrence === "goncharov" ? 2 * iterated + (withClosings ? last ** 3 / 6 : 0) : iterated;
}
