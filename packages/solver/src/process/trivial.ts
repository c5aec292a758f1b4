// The cases that need no method: no time, no claims, or a surplus that starts by staying at 0.
import { exactEstimate, type Estimate } from "../answers/answer";
import { lawOf } from "../laws/distributions";
import { checkStepOf } from "../model/ruin-check";
import { claimsCanCome, linesOf, steadyClaims } from "./claim-stream";
import { incomeOf } from "./income";
import { CERTAIN_RUIN } from "./net-profit";
import { longestHorizon, type Cell, type RuinProblem } from "./ruin-problem";

const RUINED_AT_ONCE = "The surplus starts by staying at 0, which counts as ruin.";

export function isRuinedAtOnce(
  { process, ruinWhen }: Pick<RuinProblem, "process" | "ruinWhen">,
  cell: Omit<Cell, "event">,
): boolean {
  const { capital, horizon } = cell;
  if (checkStepOf(process) !== undefined) return false;
  if (capital > 0 || horizon === 0 || ruinWhen === "negative") return cell.isRuinedAtOnce ?? false;
  return cell.isRuinedAtOnce ?? incomeOf(process, horizon).timeToExceed(0) > 0;
}

function isRuinedAtFirstCheck({ process, ruinWhen }: RuinProblem, { capital, horizon }: Cell): boolean {
  const step = checkStepOf(process);
  if (step === undefined || capital > 0 || horizon === 0 || ruinWhen === "negative") return false;
  return incomeOf(process, horizon).onDate(Math.min(step, horizon)) === 0;
}

/** For each cell, its probability if that is sure to be 0 or 1. */
export function trivialEstimates(problem: RuinProblem): (Estimate | undefined)[] {
  const { process, cells } = problem;
  const areFree = linesOf(process)
    .map(steadyClaims)
    .every((claims) => claims && lawOf(claims).survival(0) === 0);
  const shortest = cells.reduce(
    (least, { horizon }) => Math.min(least, horizon || Infinity),
    longestHorizon(problem),
  );
  const alwaysCome = shortest > 0 && claimsCanCome(process, shortest);
  return cells.map((cell) => {
    const { horizon, event } = cell;
    if (isRuinedAtOnce(problem, cell) || isRuinedAtFirstCheck(problem, cell))
      return exactEstimate(event === "ruin" ? 1 : 0, 0, [RUINED_AT_ONCE]);
    const isSafe = horizon === 0 || areFree || !(alwaysCome || claimsCanCome(process, horizon));
    return isSafe ? exactEstimate(event === "ruin" ? 0 : 1) : undefined;
  });
}

/** The problem without its trivial cells, if any is left, and the way from its estimates to those of the whole. */
export function withoutTrivialCells(problem: RuinProblem): {
  readonly rest?: RuinProblem;
  merge(estimates: readonly Estimate[]): Estimate[];
} {
  const known = trivialEstimates(problem);
  const cells = problem.cells.filter((_, i) => !known[i]);
  return {
    rest: cells.length > 0 ? { ...problem, cells } : undefined,
    merge(estimates) {
      let next = 0;
      return known.map((estimate) => estimate ?? estimates[next++]);
    },
  };
}

/** For an infinite horizon without a net profit. */
export function certainRuin({ cells }: RuinProblem): Estimate[] {
  return cells.map(({ event }) => exactEstimate(event === "ruin" ? 1 : 0, 0, [CERTAIN_RUIN]));
}
