// E max(total - x, 0) is the mean of the total less E min(total, x). Over x, the latter lies in [0, 1] and grows with the
// claims, so it is averaged over a hidden factor just as a probability is, and it needs nothing of the far tail.
import { noValue, type Estimate } from "../../answers/answer";
import type { ClaimLaw } from "../../laws/claim-law";
import { checkDeadline } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import { NOT_SMOOTH } from ".";
import { exponentOf } from "./book";
import { farSteps } from "./far-steps";
import { Ripples } from "./ripples";
import { aliasingFor, Series, stretchFor, truncationError } from "./series";
import { MOST_TERMS, startOfTotal, transformAlong } from "./total";

/** The chance that is ignored in the claims' far tail, and under the start of the series. */
const NEGLIGIBLE = 1e-18;
/** Rounding allows no tighter layout, and a looser one saves little. */
const [TIGHTEST, LOOSEST] = [1e-14, 1e-6];

/** E min(total / capital, 1), for one cell with a tolerance and a capital above 0, in a problem without premium. */
export function limitedShare(problem: RuinProblem, law: ClaimLaw): Estimate {
  const [{ capital, horizon, tolerance: allowed = LOOSEST }] = problem.cells;
  const exponent = exponentOf(problem, law, NEGLIGIBLE);
  const { claims, rate } = exponent;
  const estimate = (value: number, doubt: number): Estimate => {
    const error = doubt + (rate * horizon * claims.misfit) / capital + 4 * Number.EPSILON;
    const converged = error <= allowed;
    return error < 1
      ? { value, error, errorKind: "estimate", converged, notes: converged ? [] : [NOT_SMOOTH] }
      : noValue(NOT_SMOOTH);
  };
  const meanShare = (rate * horizon * claims.mean) / capital;
  if (meanShare < allowed / 100) return estimate(meanShare / 2, meanShare / 2);
  const { start, margin } = startOfTotal(exponent, horizon);
  if (capital < start + margin) return estimate(1, NEGLIGIBLE);

  const reach = capital - start;
  const tolerance = Math.max(TIGHTEST, Math.min(LOOSEST, (allowed * capital) / reach / 30));
  const aliasing = aliasingFor(tolerance);
  const stretch = stretchFor(aliasing, tolerance);
  const series = new Series(reach, reach, { aliasing, stretch, tolerance }, 0);
  // The area under a staircase is up to an eighth of a step times its height from that under its slope.
  const hidden = new Ripples(exponent, horizon, (step) => step ** 2 / 8);
  const target = { capital, horizon, allowed: () => allowed * capital };
  for (; ; series.count *= 2) {
    checkDeadline(problem.deadline);
    const { values, noise } = transformAlong(series, exponent, horizon, start, 0);
    const tails = series.sum(reach, values);
    const { passing, lasting } = farSteps(exponent, horizon, series.cutoff);
    // A step is blurred over one radian of the cutoff.
    const areaPerShift = Math.abs(tails[3]) / series.cutoff;
    const ripple = Math.max(hidden.at([target], [tails], series.cutoff)[0], lasting * areaPerShift);
    const areas = series.sum(reach, series.integrated(values));
    const truncation = truncationError(areas) + passing * areaPerShift;
    // One period on, the area is no more than that far.
    const layout =
      (1.01 * (1 + stretch) * reach) / Math.exp(aliasing) + (noise * series.gain(reach)) / series.damping;
    const found = estimate((start + areas[0]) / capital, (truncation + layout + ripple) / capital);
    if (found.converged || truncation < layout + ripple || 2 * series.count > MOST_TERMS) return found;
  }
}
