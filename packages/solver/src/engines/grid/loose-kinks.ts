// Sharing each claim between two neighbouring points adds d²/6 to its variance where the density is smooth. At a jump of the
// density it adds a little more or less, by where the jump lies between the points, and that error of order d³ is erratic.
// A kernel with the same first three moments, which is a cubic B-spline less a twelfth of its second difference, has no
// such error (Strang and Fix, 1973). The two differ only within a few points of the jump.
import type { ClaimLaw } from "../../laws/claim-law";
import { scratchArray } from "../../numerics/small-arrays";
import type { ClaimTail } from "./spectral/frame";

/** In spans. */
const REACH = 2.5;
/** In spans. The cells around a kink nearer 0 would get masses so far under 0 that the steps blow up. */
export const NEAREST_KINK = 0.5;
/** The survival function is read at this distance from a kink and at twice it, in spans. */
const PROBE = 1 / 8;
/** And this share of that distance away, which is clear of an atom on the kink. */
const BESIDE = 1e-8;

const QUADRATIC_SPLINE = [1, -3, 3, -1];
/** The weights at 2.5, 1.5, ..., -2.5 of (1 - δ²/12) δ³, with δ the central difference. */
const KERNEL = [0, 1, 2, 3, 4, 5].map((k) => {
  const at = (place: number): number => QUADRATIC_SPLINE[place] ?? 0;
  return at(k - 1) - (at(k) - 2 * at(k - 1) + at(k - 2)) / 12;
});

/** What the kernel has over the cell average, for max(x, 0)^order / order! around x. */
function excessAt(x: number, order: 1 | 2): number {
  const ramp = (y: number, power: number): number => (y > 0 ? y ** power : 0);
  const byKernel = KERNEL.reduce((sum, weight, k) => sum + weight * ramp(x + REACH - k, order + 3), 0);
  const byCell = ramp(x + 0.5, order + 1) - ramp(x - 0.5, order + 1);
  return order === 1 ? byKernel / 24 - byCell / 2 : byKernel / 120 - byCell / 6;
}

/** The points under 0 do not exist, and act through the parabola of the first three. From -1 down. */
const UNDER_ZERO = [
  [3, -3, 1],
  [6, -8, 3],
];

/** For the tail of a law whose kinks are not grid points. Some masses beside a kink may come out a little under 0. */
export function smoothKinks(tail: ClaimTail, law: ClaimLaw, span: number, count: number): ClaimTail {
  const kinks = law.kinks.filter((kink) => kink >= NEAREST_KINK * span && kink / span < tail.length + REACH);
  if (kinks.length === 0) return tail;
  const smoothed = scratchArray(Math.min(count, tail.length + 2 * REACH + 1));
  smoothed.set(tail);
  for (const kink of new Set(kinks)) {
    const [left, right] = [-1, 1].map((side) => {
      const [a, b, c] = [BESIDE, 1, 2].map((steps) => law.survival(kink + side * steps * PROBE * span));
      return { slope: (side * (4 * b - 3 * a - c)) / (2 * PROBE), bend: (a - 2 * b + c) / PROBE ** 2 };
    });
    const place = kink / span - 0.5;
    for (let j = Math.ceil(place - REACH); j < Math.min(smoothed.length, place + REACH); j++) {
      const excess =
        (right.slope - left.slope) * excessAt(j - place, 1) +
        (right.bend - left.bend) * excessAt(j - place, 2);
      if (j >= 0) smoothed[j] += excess;
      else UNDER_ZERO[-1 - j].forEach((weight, k) => (smoothed[k] += weight * excess));
    }
  }
  return smoothed;
}
