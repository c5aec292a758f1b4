import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import type { Law, Atom } from "../../laws/distributions/law";
import { asWholeNumber, TIE } from "../../numerics/common-unit";
import { LOBATTO_NODE } from "../../numerics/quadrature";
import type { ClaimTail } from "./spectral/frame";

/** Simpson's rule this close to Lobatto's, against the fall over a cell, leaves the latter right to about 1e-11. */
const SMOOTH_CELL = 1e-4;
const ROUGH_CELL = 1e-12;
const ROUGHEST = 1e-2;
const DEEPEST_SPLIT = 48;

/** Flags for the ends of a piece that lie at 0 or on a break, where a law may go like a fractional power. */
const [LOW_END, HIGH_END] = [1, 2];

type Survival = (x: number) => number;

/** The integral over [a, b] of a falling function with the values `atA` and `atB` at the ends. */
function cellIntegral(
  f: Survival,
  a: number,
  b: number,
  atA: number,
  atB: number,
  allowed: number,
  depth: number,
  roughEnds: number,
): number {
  const width = b - a;
  const fall = atA - atB;
  if (fall * width <= allowed) return ((atA + atB) * width) / 2;
  const middle = (a + b) / 2;
  const atMiddle = f(middle);
  const left = f(middle - LOBATTO_NODE * width);
  const right = f(middle + LOBATTO_NODE * width);
  const lobatto = (width * (9 * (atA + atB) + 49 * (left + right) + 64 * atMiddle)) / 180;
  const doubt = Math.abs(lobatto - (width * (atA + atB + 4 * atMiddle)) / 6);
  if (Number.isNaN(doubt)) throw new RangeError("The claims' parameters are too extreme to put on a grid.");
  // Two rules can agree by symmetry on a fall that is all in the middle.
  const even = roughEnds === 0 && Math.abs(left - right - 2 * LOBATTO_NODE * fall) < fall / 8;
  // Lobatto's error is under the square of Simpson's, relative to the fall.
  const smoothEnough = Math.min(ROUGHEST, SMOOTH_CELL + Math.sqrt((10 * allowed) / (width * fall)));
  if (doubt <= allowed || (even && doubt <= smoothEnough * width * fall) || depth === DEEPEST_SPLIT)
    return lobatto;
  return (
    cellIntegral(f, a, middle, atA, atMiddle, allowed, depth + 1, roughEnds & LOW_END) +
    cellIntegral(f, middle, b, atMiddle, atB, allowed, depth + 1, roughEnds & HIGH_END)
  );
}

/** Cell averages of the survival function, up to the cell at which it has fallen to `negligible`. */
function averageSurvival(law: ClaimLaw, span: number, count: number, negligible: number): ClaimTail {
  const { survival } = law;
  const atoms = law.atoms(count * span).filter(({ value }) => value > 0);
  const breaks = [...atoms, ...law.kinks.map((value) => ({ value, mass: 0 }))].sort(
    (a, b) => a.value - b.value,
  );
  const tail = new Float64Array(count);
  let [x, atX, next, lastBreak] = [0, survival(0), 0, 0];
  for (let j = 0; j < count; j++) {
    if (atX <= negligible) return tail.subarray(0, j);
    const end = (j + 1) * span;
    const allowed = span * Math.max(negligible, ROUGH_CELL * atX);
    while (x < end) {
      const stop = next < breaks.length ? Math.min(breaks[next].value, end) : end;
      let mass = 0;
      for (; next < breaks.length && breaks[next].value <= stop; next++) mass += breaks[next].mass;
      const roughEnds =
        (x === lastBreak ? LOW_END : 0) | (stop === (next > 0 ? breaks[next - 1].value : NaN) ? HIGH_END : 0);
      if (roughEnds & HIGH_END) lastBreak = stop;
      const atStop = survival(stop);
      tail[j] += cellIntegral(survival, x, stop, atX, atStop + mass, allowed, 0, roughEnds) / span;
      x = stop;
      atX = atStop;
    }
  }
  return tail;
}

/** The tail of a discrete law whose atoms are each shared between two neighbouring points. */
function shareAtoms(
  law: ClaimLaw,
  span: number,
  count: number,
  place: (position: number) => number,
): ClaimTail {
  const limit = (count + 1) * span;
  const masses = new Float64Array(count + 3);
  masses[count + 1] = law.survival(limit);
  for (const { value, mass } of law.atoms(limit)) {
    const position = asWholeNumber(value / span) ?? place(value / span);
    const below = Math.floor(position);
    masses[below] += mass * (below + 1 - position);
    masses[below + 1] += mass * (position - below);
  }
  const tail = new Float64Array(count + 2);
  for (let j = count + 1, sum = 0; j >= 0; j--) tail[j] = sum += masses[j + 1];
  return tail.subarray(0, count);
}

/** The claims on the multiples of `span`, with their mean kept. Claims over `count` spans count as that many. */
export function discretise(law: ClaimLaw, span: number, count: number, negligible: number = 0): ClaimTail {
  const own = law.onGrid?.(span, count, negligible);
  if (own) return own;
  return law.atomicMass === 1
    ? shareAtoms(law, span, count, (position) => position)
    : averageSurvival(law, span, count, negligible);
}

/** The mean of the claims above 0, each capped at `cap`. */
export function typicalClaim(law: Law, cap: number): number {
  return (cap * discretise(claimLawOf(law), cap, 1)[0]) / law.survival(0) || cap;
}

/** The claims rounded down or up to a multiple of `span`. */
export function roundClaims(law: ClaimLaw, span: number, count: number, direction: "down" | "up"): ClaimTail {
  const up = direction === "up";
  if (law.atomicMass === 1) return shareAtoms(law, span, count, up ? Math.ceil : Math.floor);
  // An atom on the grid stays where it is.
  const tie = law.atomicMass > 0 ? TIE : 0;
  return new Float64Array(count).map((_, j) =>
    law.survival(span * (up ? j * (1 + tie) : (j + 1) * (1 - tie))),
  );
}

/**
 * Spreads each atom by a cubic B-spline in place of the straight line of `discretise`. The variance that this adds
 * is the same wherever the atom lies between two points, so the error follows the span smoothly.
 */
export function smoothAtoms(tail: ClaimTail, atoms: readonly Atom[], span: number, count: number): ClaimTail {
  const smoothed = new Float64Array(count);
  smoothed.set(tail);
  for (const { value, mass } of atoms) {
    const below = Math.floor(value / span);
    if (below < 1) continue;
    const above = value / span - below;
    const down = (mass * (1 - above) * (1 - above) * (1 - above)) / 6;
    const up = (mass * above * above * above) / 6;
    if (below - 1 < count) smoothed[below - 1] -= down;
    if (below < count) smoothed[below] += down - up;
    if (below + 1 < count) smoothed[below + 1] += up;
  }
  return smoothed;
}
