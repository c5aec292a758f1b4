import type { Cell, RuinProblem } from "../../process/ruin-problem";

/** One large-capital approximation to the probability of ruin. */
export interface Formula {
  /** Starts a sentence. */
  readonly name: string;
  /** Why it does not apply, as a clause. Always quick. */
  obstacle(problem: RuinProblem): string | undefined;
  /** The approximation at a cell, or a sentence on why it could not be computed. */
  ruin(problem: RuinProblem): ((cell: Cell) => number) | string;
}
