// From a problem to what the engine works on.
import type { ClaimLaw } from "../../../laws/claim-law";
import { integralOf } from "../../../process/accumulate";
import { longestHorizon, type RuinProblem } from "../../../process/ruin-problem";
import { capFor } from "../book";
import { VaryingBook } from "./book";
import { periodsOf, type Period } from "./periods";

/** Undoes the change of clock. On that clock the premium rate has no bound where the claims pause, and here it is smooth. */
export function backInRealTime(problem: RuinProblem): RuinProblem {
  const { process, cells } = problem;
  if (process.premium.kind !== "operational") return problem;
  const { premium, rate, horizon } = process.premium;
  const clock = integralOf(rate, horizon);
  const total = clock.at(horizon);
  return {
    ...problem,
    process: { ...process, premium, arrivals: { kind: "poisson", rate } },
    cells: cells.map((cell) => ({
      ...cell,
      horizon: cell.horizon >= total ? horizon : clock.timeToReach(cell.horizon),
    })),
  };
}

/** In real time, and with any premium of time 0 in the capitals. For a problem without a `varyingObstacle`. */
export function prepared(asked: RuinProblem): { problem: RuinProblem; periods: readonly Period[] } {
  const problem = backInRealTime(asked);
  const periods = periodsOf(problem.process, longestHorizon(problem)) as readonly Period[];
  const cells = problem.cells.map((cell) => ({ ...cell, capital: cell.capital + periods[0].lump }));
  return { problem: { ...problem, cells }, periods };
}

/** `negligible` is the chance that may be ignored among all the claims. */
export function bookOf(
  problem: RuinProblem,
  periods: readonly Period[],
  law: ClaimLaw,
  negligible: number,
): VaryingBook {
  return new VaryingBook(problem.process, periods, law, capFor(problem), negligible);
}
