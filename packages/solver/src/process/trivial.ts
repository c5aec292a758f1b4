import { exactEstimate, type Estimate } from "../answers/answer";
import { lawOf } from "../laws/distributions";
import { claimsCanCome, steadyClaims } from "./claim-stream";
import { incomeOf } from "./income";
import type { Cell, RuinProblem } from "./ruin-problem";

/** The probabilities of ruin and survival where they need no method: no time, no claims, or a surplus that stays at 0. */
function evidentOutcome(
  { process, ruinWhen }: RuinProblem,
  { capital, horizon }: Cell,
): Record<Cell["event"], number> | undefined {
  if (horizon === 0) return { ruin: 0, survival: 1 };
  if (capital === 0 && ruinWhen === "nonpositive" && incomeOf(process, horizon).timeToExceed(0) > 0) {
    return { ruin: 1, survival: 0 };
  }
  const claims = steadyClaims(process);
  const isHarmless = !claimsCanCome(process, horizon) || (claims && lawOf(claims).survival(0) === 0);
  return isHarmless ? { ruin: 0, survival: 1 } : undefined;
}

/** Answers the evident cells of a finite horizon itself, and leaves the rest to `solve`. */
export function apartFromEvident(problem: RuinProblem, solve: (rest: RuinProblem) => Estimate[]): Estimate[] {
  const outcomes = problem.cells.map((cell) => evidentOutcome(problem, cell)?.[cell.event]);
  const cells = problem.cells.filter((_, i) => outcomes[i] === undefined);
  const solved = cells.length > 0 ? solve({ ...problem, cells }) : [];
  let next = 0;
  return outcomes.map((value) => (value === undefined ? solved[next++] : exactEstimate(value)));
}
