// The transform engine for books that vary in time: Poisson arrivals at any rate, claims whose law drifts, and any premium.
// At time t the surplus has the exponent k(s) = c s - rate E[1 - exp(-s X)], with the c, rate and law of that time. Let
// V(s) be the Laplace transform in the surplus of ruin by the horizon. Going back from there, where it is 0,
//
//   -dV(s)/dt = k(s) V(s) + rate E[1 - exp(-s X)] / s - c ruin(0).
//
// Each s stands alone, but for the one unknown ruin(0), the value at a surplus of 0. That is fixed by the condition that V
// is the transform of a function which is 0 below 0. So V is held on one vertical line, stepped back by an implicit
// method, and read at every capital at once. Both the points and the steps follow the spread of the total, not the size of a claim.
//
//   error = how much the value changes over three levels + what the period adds + rounding + ripples + the fit to the laws
//
//   ruin.ts        the probabilities; bounds.ts settles some, and tilts the line for rare ones
//   mean.ts        the expected time of ruin or deficit, in the same passes as the probability
//   setup.ts       the problem in real time; periods.ts has its premium and its rate as polynomials
//   book.ts        k at any time, with the laws from law-table.ts; outline.ts finds its scales
//   refine.ts      the levels and the error; layout.ts lays out each, and ripples.ts finds what none of them sees
//   march.ts       one pass on a line from line.ts, by step.ts, or by flat-step.ts where no premium comes
//   points.ts      the work of a step at each point, by radau.ts; kernel-points.ts does it in WebAssembly
//   totals.ts      without premium, by the steady engine on the law from pooled.ts
import type { Estimate } from "../../../answers/answer";
import type { ClaimLaw } from "../../../laws/claim-law";
import { checkDeadline } from "../../../numerics/deadline";
import { longestHorizon, type RuinProblem } from "../../../process/ruin-problem";
import { estimatesOf, ruinAt } from "..";
import { limitedShare } from "../excess";
import { UNKNOWN } from "../tiles";
import { MOST_PERIODS, periodsOf } from "./periods";
import { ruinOver } from "./ruin";
import { backInRealTime, prepared } from "./setup";
import { totalsOver } from "./totals";

/** Why the engine cannot take a problem, as a clause. */
export function varyingObstacle(asked: RuinProblem): string | undefined {
  const problem = backInRealTime(asked);
  return periodsOf(problem.process, longestHorizon(problem))
    ? undefined
    : `the book changes its course more than ${MOST_PERIODS} times`;
}

/** Whether claims can come while there are no funds at all. A pass has no mean there. For a problem without an obstacle. */
export function startsWithoutFunds(asked: RuinProblem): boolean {
  const { problem, periods } = prepared(asked);
  return periods[0].isFlat && !periods[0].isQuiet && problem.cells.some(({ capital }) => capital === 0);
}

/** The law is that of the problem's claims, or that given a factor. */
export function solveVarying(asked: RuinProblem, law: ClaimLaw): Estimate[] {
  return estimatesOf(asked, () => {
    const { problem, periods } = prepared(asked);
    const isPaid = periods.some(({ isFlat, lump }, i) => !isFlat || (i > 0 && lump > 0));
    const found = isPaid ? ruinOver(problem, periods, law) : totalsOver(problem, periods, law, ruinAt);
    if (found.every(({ error }) => error >= 0.5)) checkDeadline(problem.deadline);
    return found;
  });
}

/** As `limitedShare`, for claims that vary in time. */
export function varyingShare(asked: RuinProblem, law: ClaimLaw): Estimate {
  const { problem, periods } = prepared(asked);
  const [share] = estimatesOf(problem, () =>
    totalsOver(problem, periods, law, (steady, pooled) => {
      const { value, error } = limitedShare(steady, pooled);
      return [value === null || error === null ? UNKNOWN : { value, error }];
    }),
  );
  return share;
}
