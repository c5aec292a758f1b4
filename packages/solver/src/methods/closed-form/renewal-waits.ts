// Exponential claims under any renewal waits, over all time (Sparre Andersen, 1957). The claims have no memory, so each
// new low of the surplus passes the last by an exponential amount, and a geometric number of those is exponential too:
//
//   ruin = (1 - R mean) exp(-R u),   with R the adjustment coefficient.
import { allowedError } from "../../answers/accuracy";
import { exactEstimate, type Estimate } from "../../answers/answer";
import type { Law } from "../../laws/distributions";
import { mgfOf } from "../../laws/distributions/integrated-mgf";
import { LIMITED_BY_ROUNDING } from "../../numerics/refinement";
import { adjustmentCoefficientOf } from "../../process/lundberg/root";
import { CERTAIN_RUIN, hasNetProfit } from "../../process/net-profit";
import { randomWalkOf } from "../../process/random-walk";
import type { RuinProblem } from "../../process/ruin-problem";

/** Added to every error, to cover what underflows. */
const UNDERFLOW = 1e-300;

export function renewalEstimates({ process, cells, accuracy }: RuinProblem): Estimate[] {
  const { claims, wait, premium } = randomWalkOf(process);
  if (!hasNetProfit(process))
    return cells.map(({ event }) => exactEstimate(event === "ruin" ? 1 : 0, 0, [CERTAIN_RUIN]));
  const root = adjustmentCoefficientOf(process);
  if (root.value === null) return cells.map(() => root);
  const coefficient = root.value;
  const share = (root.error as number) / coefficient + 8 * Number.EPSILON;
  // By Lundberg's equation, 1 - R mean = E exp(-R premium wait), which keeps its digits where it is small.
  const escape = coefficient * claims.mean;
  const start =
    escape < 0.5 ? { value: Math.log1p(-escape), error: 0 } : mgfOf(wait as Law).log(-premium * coefficient);
  return cells.map(({ capital, event }) => {
    const depth = coefficient * capital - start.value;
    // Up to R mean = 1/2, a relative change in R changes the depth by at most 1.45 times as much, and beyond by less.
    const depthError = 1.5 * share * depth + start.error;
    const value = event === "ruin" ? Math.exp(-depth) : -Math.expm1(-depth);
    const spread = depth < Infinity ? -Math.exp(depthError - depth) * Math.expm1(-depthError) : 0;
    const error = Math.min(1, spread + 2 * Number.EPSILON * value + UNDERFLOW);
    const converged = error <= allowedError(accuracy, value);
    const notes = converged ? [] : [`${LIMITED_BY_ROUNDING}.`];
    return { value, error, errorKind: root.errorKind, converged, notes };
  });
}
