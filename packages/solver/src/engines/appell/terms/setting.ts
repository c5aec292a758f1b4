import { isIndependent, type Dependence } from "../../../laws/dependence";
import { lawOf } from "../../../laws/distributions";
import type { Law } from "../../../laws/distributions/law";
import { TIE } from "../../../numerics/common-unit";
import { checkDeadline } from "../../../numerics/deadline";
import { classicalStream } from "../../../process/claim-stream";
import { incomeOf, type Income } from "../../../process/income";
import type { Cell, RuinProblem } from "../../../process/ruin-problem";
import type { Walk } from "../walk";

/** What the formulas need to know of one capital and horizon. */
export interface Setting {
  readonly law: Law;
  /** Undefined for independent claims. */
  readonly dependence: Dependence | undefined;
  readonly income: Income;
  readonly capital: number;
  /** h(x). */
  readonly funds: number;
  /** The claims expected up to the horizon. */
  readonly load: number;
  /** The claims expected before the funds can pay `sum`, or Infinity if they never can. */
  delayOf(sum: number): number;
  checkTime(): void;
}

export function settingOf(problem: RuinProblem, { capital, horizon }: Omit<Cell, "event">): Setting {
  const { process, ruinWhen, deadline } = problem;
  const { rate, claims } = classicalStream(process);
  const income = incomeOf(process, horizon);
  const corners = [0, ...income.pieces.flatMap(({ from, to }) => [from, to]), income.at(horizon)];
  let checks = 0;
  return {
    law: lawOf(claims),
    dependence: isIndependent(process.dependence) ? undefined : process.dependence,
    income,
    capital,
    funds: capital + income.at(horizon),
    load: rate * horizon,
    delayOf(sum) {
      // A level that the income stops at, give or take rounding, is a tie, and `ruinWhen` decides it.
      const needed = corners.find((corner) => Math.abs(sum - capital - corner) <= TIE * sum) ?? sum - capital;
      if (needed < 0) return 0;
      const time = ruinWhen === "negative" ? income.timeToReach(needed) : income.timeToExceed(needed);
      return time === Infinity ? Infinity : rate * time;
    },
    checkTime() {
      if (checks++ % 16 === 0) checkDeadline(deadline);
    },
  };
}

/** How finely what cannot be summed exactly is resolved. Both count from 0. */
export interface Resolution {
  /** The partial sums of continuous claims. */
  readonly sums: number;
  /** The hidden factor, or the size of the last claim under `serial`. */
  readonly hidden: number;
}

export interface WeightedWalk {
  readonly weight: number;
  readonly walk: Walk;
}

/** The joint law of the claims, as a mixture of walks. */
export interface JointLaw {
  readonly refinesSums: boolean;
  readonly hidden: "exact" | "factor" | "classes";
  /** What the masses themselves may be off by, in all. */
  readonly doubt: number;
  walks(resolution: Resolution): Iterable<WeightedWalk>;
  /** About how many multiplications it takes to build the walks and take `steps` steps of each. Always quick. */
  cost(resolution: Resolution, steps: number): number;
}

/** The cost of a step for each state, apart from its moves. */
export const STATE_COST = 12;
/** The cost of a step of the smallest walk. */
export const STEP_COST = 400;
/** The cost of evaluating a distribution function, or a copula. */
export const LAW_COST = 60;
export const COPULA_COST = 1000;
