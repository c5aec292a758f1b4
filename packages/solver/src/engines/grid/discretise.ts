import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import type { Law, Atom } from "../../laws/distributions/law";
import { asWholeNumber, TIE } from "../../numerics/common-unit";
import { scratchArray } from "../../numerics/small-arrays";
import { Areas, FOR_CLAIMS } from "./areas";
import { fillSmoothCells } from "./smooth-cells";
import type { ClaimTail } from "./spectral/frame";

/** Of each cell, so that the far tail keeps its digits too. */
const CELL_PRECISION = 1e-12;

/** A polynomial that is tried in vain then adds about an eighth to the cost of these cells. */
const FEWEST_SMOOTH_CELLS = 32;

/** Cell averages of the survival function, up to the cell at which it has fallen to `negligible`. */
function averageSurvival(law: ClaimLaw, span: number, count: number, negligible: number): ClaimTail {
  const areas = new Areas(law, 0, CELL_PRECISION, FOR_CLAIMS);
  areas.lookAhead(count * span);
  const tail = new Float64Array(count);
  const aim = { precision: CELL_PRECISION, negligible };
  let [width, nextTry] = [FEWEST_SMOOTH_CELLS, FEWEST_SMOOTH_CELLS];
  for (let j = 0; j < count; j++) {
    if (areas.height <= negligible) return tail.subarray(0, j);
    while (j === nextTry && count - j >= FEWEST_SMOOTH_CELLS) {
      const end = Math.min(count, j + width);
      if (fillSmoothCells(tail, [j, end], span, law.survival, aim)) {
        areas.skipTo(end * span);
        if (end === count || areas.height <= negligible) return tail.subarray(0, end);
        [j, nextTry] = [end, end];
        // Ranges that start at a multiple of their width are the same for every law, which can then share its scores.
        if (end % (2 * width) === 0) width *= 2;
      } else if (width > FEWEST_SMOOTH_CELLS) width /= 2;
      else nextTry += FEWEST_SMOOTH_CELLS;
    }
    areas.area = 0;
    areas.walkTo((j + 1) * span, span * negligible);
    if (Number.isNaN(areas.area + areas.height))
      throw new RangeError("The claims' parameters are too extreme to put on a grid.");
    tail[j] = areas.area / span;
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
  const smoothed = scratchArray(count);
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
