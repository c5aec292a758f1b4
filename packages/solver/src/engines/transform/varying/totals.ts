// Without premium, ruin is a total over the capital. The order of the claims is then of no account, so they are pooled.
import type { ClaimLaw } from "../../../laws/claim-law";
import { byGroup } from "../../../numerics/by-group";
import type { Integral } from "../../../numerics/quadrature";
import type { RuinProblem } from "../../../process/ruin-problem";
import { truncationError } from "../series";
import { errorsIn, INVERSION_SHARE } from "../tile";
import type { Period } from "./periods";
import { poolOf } from "./pooled";

/** The times in each period at which the law is taken, level by level. Eight are exact for the polynomial of the rate. */
const TIMES = [4, 6, 8, 12, 18, 27];
const EXACT_FOR_RATE = 8;

/** For a problem without premium. `solveSteady` gives the values in [0, 1] of such a problem with one law. */
export function totalsOver(
  problem: RuinProblem,
  periods: readonly Period[],
  law: ClaimLaw,
  solveSteady: (steady: RuinProblem, pooled: ClaimLaw) => Integral[],
): Integral[] {
  return byGroup(
    problem.cells,
    ({ horizon }) => String(horizon),
    (cells) => {
      const tailsBy = (times: number): Integral[] => {
        const pool = poolOf(periods, law, cells[0].horizon, times);
        if (pool.count === 0) return cells.map(() => ({ value: 0, error: Number.EPSILON }));
        const process = {
          ...problem.process,
          premium: { kind: "rate", c: 0 },
          arrivals: { kind: "poisson", rate: pool.count },
        } as const;
        return solveSteady(
          { ...problem, process, cells: cells.map((cell) => ({ ...cell, horizon: 1 })) },
          pool.law,
        );
      };
      if (periods.every(({ era }) => era.isSteady)) return tailsBy(EXACT_FOR_RATE);
      const levels = [tailsBy(TIMES[1]), tailsBy(TIMES[0])];
      for (let level = 2; ; level++) {
        levels.unshift(tailsBy(TIMES[level]));
        const truncations = cells.map((_, i) => truncationError(levels.map((tails) => tails[i].value)));
        const found = levels[0].map(({ value, error }, i) => ({ value, error: error + truncations[i] }));
        // More times are no help where the inversion itself has the larger error.
        const isShort = ({ value, error }: Integral, i: number): boolean =>
          error > errorsIn(problem, cells[i], INVERSION_SHARE).allowed(value) && truncations[i] > error / 20;
        if (level + 1 === TIMES.length || !found.some(isShort)) return found;
      }
    },
  );
}
