import { isIndependent, type Dependence } from "../../../laws/dependence";
import { lawOf } from "../../../laws/distributions";
import type { Law } from "../../../laws/distributions/law";
import { TIE } from "../../../numerics/common-unit";
import { checkDeadline } from "../../../numerics/deadline";
import { classicalStream } from "../../../process/claim-stream";
import { incomeOf, type Income } from "../../../process/income";
import type { Cell, RuinProblem } from "../../../process/ruin-problem";

/** What the formulas need to know of one capital and horizon. */
export interface CellRisk {
  readonly law: Law;
  /** Undefined for independent claims. */
  readonly dependence: Dependence | undefined;
  readonly income: Income;
  readonly capital: number;
  /** h(x). */
  readonly funds: number;
  /** The claims expected up to the horizon. */
  readonly meanCount: number;
  /** The claims expected before the funds can pay `sum`, or Infinity if they never can. */
  delayOf(sum: number): number;
  checkTime(): void;
}

export function riskAt(problem: RuinProblem, { capital, horizon }: Omit<Cell, "event">): CellRisk {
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
    meanCount: rate * horizon,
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
