// A size that continuous claims share, put on a finer grid of its own. The answer at each size has kinks or jumps, but
// their weighted sum has none, so it extrapolates like that of a single smooth law.
import { claimLawOf, type ClaimLaw, type ClaimMixture } from "../../laws/claim-law";
import type { Atom, Law } from "../../laws/distributions/law";
import { memo } from "../../numerics/memo";
import { addScaled, scratchArray } from "../../numerics/small-arrays";
import { constantPremiumRate } from "../../process/income";
import { largestFunds, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { discretise, smoothAtoms } from "./discretise";

/** Enough to follow how the grid smooths a sum of several shared claims. */
const SIZES_IN_A_SPAN = 3;

/** The cost grows with the cube of the funds, so past this many median claims adaptive quadrature is quicker. */
const MOST_MEDIANS = 80;

/** Sizes this many spans over the funds are all alike, unless the pieces of h spread them further. */
const MARGIN = 12;

/** A common shock among continuous claims. Undefined where an adaptive integral over the size is better. */
export function shockMixture(problem: RuinProblem, marginal: Law, chance: number): ClaimMixture | undefined {
  // Arrivals that depend on the claims need each law itself, and not only its grid.
  if (problem.process.arrivals.kind === "after_claim") return undefined;
  const funds = largestFunds(problem);
  if (marginal.atomicMass > 0 || !(funds <= MOST_MEDIANS * marginal.quantile(0.5))) return undefined;
  const margin = constantPremiumRate(problem.process, longestHorizon(problem)) ? MARGIN : 4 * MARGIN;
  return {
    shape: { ...claimLawOf(marginal), repeats: true },
    parts(span) {
      const lawGiven = lawsGivenSize(marginal, chance);
      return sizesOnGrid(marginal, span, funds + margin * span)
        .filter(({ mass }) => mass > 0)
        .map(({ value, mass }) => ({ weight: mass, law: lawGiven(value) }));
    },
  };
}

/** The shared size, rounded to fit grids of at least this span. The last size has all the mass from `reach` on. */
export function sizesOnGrid(marginal: Law, span: number, reach: number): Atom[] {
  const step = span / SIZES_IN_A_SPAN;
  const tail = discretise(claimLawOf(marginal), step, Math.ceil(reach / step));
  return [...tail, 0].map((over, j) => ({ value: j * step, mass: (j === 0 ? 1 : tail[j - 1]) - over }));
}

/** The law of a claim at each shared size, which is smoothed unless it is within `sharpSpans` of the grid's end. */
export function lawsGivenSize(
  marginal: Law,
  chance: number,
  sharpSpans: number = -Infinity,
): (size: number) => ClaimLaw {
  const own = claimLawOf(marginal);
  // Every shared size runs through the same few grids.
  const ownTailOn = memo((span: number, count: number) => discretise(own, span, count), { capacity: 100 });
  return (size) => ({
    ...own,
    repeats: true,
    onGrid(span, count) {
      const ownTail = ownTailOn(span, count);
      const mixed = scratchArray(count);
      addScaled(mixed.subarray(0, ownTail.length), ownTail, 1 - chance);
      const position = size / span;
      for (let j = 0; j < count && j < position; j++) mixed[j] += chance * Math.min(1, position - j);
      if (size >= (count - sharpSpans) * span) return mixed;
      return smoothAtoms(mixed, [{ value: size, mass: chance }], span, count);
    },
  });
}
