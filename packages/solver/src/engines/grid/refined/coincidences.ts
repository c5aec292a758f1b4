// Claims of a few sizes are all close to multiples of many small treads, by coincidence. Their total then crowds around
// those multiples, in stairs far finer than any claim. Each such tread is a peak of the total's characteristic function.
import type { Law } from "../../../laws/distributions/law";
import { sum } from "../../../numerics/lists";
import { memoPerObject } from "../../../numerics/memo";

/** The stairs with treads of up to `tread`, and how far they can be off their ramp, as a length to multiply the slope by. */
export interface FineStairs {
  readonly tread: number;
  readonly height: number;
}

/** More sizes than this do not come into step by chance. */
const MOST_SIZES = 32;
/** The search goes through so many widths of a peak, in a millisecond or two. */
const STEPS = 20_000;
/** The ripples have unrelated phases, so they add up in squares. This is the margin on their root. */
const MARGIN = 2;

/** For a law of atoms alone, by ascending tread. Unless h `isLevel`, the steps are rounded to kinks, and the slope is that in time. */
export const fineStairsOf = memoPerObject(
  (law: Law, count: number, reach: number, isLevel: boolean): FineStairs[] => {
    const atoms = law.atoms(reach).filter(({ value, mass }) => value > 0 && mass > 0);
    if (atoms.length < 2 || atoms.length > MOST_SIZES || !(count > 0)) return [];
    const [mass, mean, square] = [0, 1, 2].map((power) =>
      sum(atoms.map((atom) => atom.mass * atom.value ** power)),
    );
    const stride = 1 / Math.sqrt(2 * count * square);
    const noClaim = Math.exp(-count * mass);
    const heightOf = (tread: number): number =>
      (tread / Math.PI) * (isLevel ? 1 : Math.min(1, (tread * mass) / (2 * Math.PI * mean)));

    const stairs: FineStairs[] = [];
    let [squares, finer, here, strongest] = [0, Infinity, Infinity, 0];
    for (let step = STEPS; step > 0; step--) {
      let coarser = 0;
      for (const atom of atoms) coarser += atom.mass * (1 - Math.cos(step * stride * atom.value));
      if (here < finer && here <= coarser) {
        const [tread, strength] = [
          (2 * Math.PI) / ((step + 1) * stride),
          Math.max(0, Math.exp(-count * here) - noClaim),
        ];
        squares += (strength * heightOf(tread)) ** 2;
        strongest = Math.max(strongest, strength);
        // Treads within a factor of two count as the widest of them.
        if (tread < 2 * (stairs.at(-2)?.tread ?? 0)) stairs.pop();
        stairs.push({ tread, height: MARGIN * Math.sqrt(squares) });
      }
      [finer, here] = [here, coarser];
    }
    // What lies beyond the search is taken to be like the strongest peak in it.
    const finest = (2 * Math.PI) / (STEPS * stride);
    const beyond = MARGIN * strongest * heightOf(finest);
    return [{ tread: finest, height: 0 }, ...stairs].map(({ tread, height }) => ({
      tread,
      height: height + beyond,
    }));
  },
  { capacity: 8 },
);
