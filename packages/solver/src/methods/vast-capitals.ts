import { accuracyFor, allowedError } from "../answers/accuracy";
import type { Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Cell, RuinProblem } from "../process/ruin-problem";

/** A grid reaches some way past the capital, and that must stay under the largest double, 1.8e308. */
const LARGEST_CAPITAL = 1e300;

/** Over all time, methods scale their grids to the capital, and ruin may be certain at any. */
function isVast({ capital, horizon }: Cell): boolean {
  return capital > LARGEST_CAPITAL && horizon < Infinity;
}

export function hasVastCapital({ cells }: RuinProblem): boolean {
  return cells.some(isVast);
}

/** Ruin falls with the capital, so at a vast one it lies between 0 and its value at the largest that can be solved. */
export function* boundingVastCapitals(
  problem: RuinProblem,
  answer: (capped: RuinProblem) => Steps<Answer[]>,
): Steps<Answer[]> {
  const cells = problem.cells.map((cell) => ({ ...cell, capital: Math.min(cell.capital, LARGEST_CAPITAL) }));
  const answers = yield* answer({ ...problem, cells });
  return answers.map((capped, i) => {
    const cell = problem.cells[i];
    if (!isVast(cell) || capped.value === null) return capped;
    const value = cell.event === "ruin" ? 0 : 1;
    const error = Math.min(1, Math.abs(capped.value - value) + (capped.error ?? 0));
    const converged = error <= allowedError(accuracyFor(problem.accuracy, cell), value);
    const notes = converged ? capped.notes : ["A capital over 1e300 is too large to solve.", ...capped.notes];
    const errorKind = capped.errorKind === "exact" ? "bound" : capped.errorKind;
    return { ...capped, value, error: capped.error === null ? null : error, errorKind, converged, notes };
  });
}
