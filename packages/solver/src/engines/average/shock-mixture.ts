import { claimLawOf, type ClaimLaw, type ClaimMixture, type MixturePart } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions/law";
import { constantPremiumRate } from "../../process/income";
import { largestFunds, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { discretise, smoothAtoms } from "../grid/discretise";

/** Enough to follow how the grid smooths a sum of several shared claims. */
const SIZES_IN_A_SPAN = 3;

/** The cost grows with the cube of the funds, so past this many median claims adaptive quadrature is quicker. */
const MOST_MEDIANS = 80;

/** Sizes this many spans over the funds are all alike, unless the pieces of h spread them further. */
const MARGIN = 12;

/**
 * A common shock among continuous claims, with the shared size on a finer grid of its own. Each term has kinks or
 * jumps, but their sum has none, so it extrapolates like a single smooth law. Undefined where that does not pay.
 */
export function shockMixture(problem: RuinProblem, marginal: Law, chance: number): ClaimMixture | undefined {
  // Arrivals that depend on the claims need each law itself, and not only its grid.
  if (problem.process.arrivals.kind === "after_claim") return undefined;
  const funds = largestFunds(problem);
  if (marginal.atomicMass > 0 || !(funds <= MOST_MEDIANS * marginal.quantile(0.5))) return undefined;
  const margin = constantPremiumRate(problem.process, longestHorizon(problem)) ? MARGIN : 4 * MARGIN;
  const own = claimLawOf(marginal);
  const shape = { ...own, repeats: true };
  return {
    shape,
    parts(finestSpan) {
      const step = finestSpan / SIZES_IN_A_SPAN;
      const tail = discretise(own, step, Math.ceil((funds + margin * finestSpan) / step));
      const ownTails = new Map<string, Float64Array>();
      const given = (size: number): ClaimLaw => ({
        ...shape,
        onGrid(span, count) {
          const key = `${span} ${count}`;
          const ownTail = ownTails.get(key) ?? discretise(own, span, count);
          ownTails.set(key, ownTail);
          const mixed = new Float64Array(count).map(
            (_, j) => (1 - chance) * (ownTail[j] ?? 0) + chance * Math.min(1, Math.max(0, size / span - j)),
          );
          return smoothAtoms(mixed, [{ value: size, mass: chance }], span, count);
        },
      });
      const parts: MixturePart[] = [];
      for (let j = 0; j <= tail.length; j++) {
        const weight = (j === 0 ? 1 : tail[j - 1]) - (tail[j] ?? 0);
        if (weight > 0) parts.push({ weight, law: given(j * step) });
      }
      return parts;
    },
  };
}
