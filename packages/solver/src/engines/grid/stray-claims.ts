// Claims that lie on a lattice but for some that are very rare, such as those beyond the limit of a layer. Rounding those
// changes ruin only on the paths that have one, so the lattice's exact pass serves, with their expected number as its error.
import { accuracyFor, allowedError } from "../../answers/accuracy";
import type { Estimate } from "../../answers/answer";
import { claimLawOf } from "../../laws/claim-law";
import { sharedChanceOf } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { asWholeNumber } from "../../numerics/common-unit";
import { sum } from "../../numerics/lists";
import { expectedCount, steadyClaims } from "../../process/claim-stream";
import { largestFunds, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { averageOverDependence } from "../average";
import { latticeOf } from ".";
import { roundClaims } from "./discretise";
import { solveOnLattice } from "./exact";

/** The most stray claims that may be expected: a hundredth of the default accuracy. */
const MOST_STRAYS = 1e-8;

/** For cells with funds. Undefined where there are no such claims, or they leave too large an error. */
export function solveRoundingStrays(problem: RuinProblem): Estimate[] | undefined {
  const { process, cells, accuracy } = problem;
  const claims = steadyClaims(process);
  if (!claims || process.arrivals.kind !== "poisson" || sharedChanceOf(process.dependence) !== undefined)
    return undefined;
  // Each capital between two points would take a pass of its own, where one refinement serves them all.
  if (cells.some(({ capital }) => capital !== cells[0].capital)) return undefined;
  const [law, horizon] = [lawOf(claims), longestHorizon(problem)];
  if (law.atomicMass < 1 || latticeOf(problem, claimLawOf(law)) !== undefined) return undefined;
  const count = expectedCount(process, horizon)(horizon);
  const span = latticeOf(problem, claimLawOf(law), law.upperQuantile(Math.min(0.5, MOST_STRAYS / count)));
  if (span === undefined) return undefined;

  const strays = law
    .atoms(largestFunds(problem) + span)
    .filter(({ value }) => asWholeNumber(value / span) === undefined);
  const moved = count * sum(strays.map(({ mass }) => mass));
  const rounded = averageOverDependence(problem, {
    solve: (part, mixture) =>
      solveOnLattice(part, {
        span,
        mixture,
        tail: (given, points) => roundClaims(given, span, points, "up"),
      }),
  });
  const estimates = rounded.map((estimate, i): Estimate => {
    if (estimate.value === null || estimate.error === null) return estimate;
    const error = estimate.error + moved;
    const converged = error <= allowedError(accuracyFor(accuracy, cells[i]), estimate.value);
    const errorKind = estimate.errorKind === "exact" ? "bound" : estimate.errorKind;
    return { ...estimate, error, errorKind, converged };
  });
  return estimates.every(({ converged }, i) => converged || !rounded[i].converged) ? estimates : undefined;
}
