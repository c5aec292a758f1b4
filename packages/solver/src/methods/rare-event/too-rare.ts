import type { Steps } from "../../answers/steps";
import { runCells } from "../../engines/paths/cells";
import { effortPerPath } from "../../engines/paths/effort";
import { shareOf } from "../../engines/paths/estimate";
import { pathsNeeded } from "../../engines/paths/proportion";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";

/** Some tens of milliseconds. */
const TRIAL_EFFORT = 300_000;
/** About a second of plain simulation. */
const BEARABLE_EFFORT = 2e7;
/** Above this share of ruined paths, weighing them gains too little. */
const RARE = 0.03;

/** Finds, by a short trial, the cells for which plain simulation would see too few ruins. Gives that as a clause. */
export function* whereTooRare(problem: RuinProblem): Steps<(string | undefined)[]> {
  const { process, cells, accuracy } = problem;
  const horizon = longestHorizon(problem);
  if (horizon === Infinity) return cells.map(() => "no faster method applies over an infinite horizon");
  const effort = effortPerPath(process, horizon);
  const paths = Math.ceil(TRIAL_EFFORT / effort);
  const { tally } = yield* runCells(problem, {
    method: "simulation",
    sums: cells.length,
    paths,
    needs: () => [],
  });
  const trial = tally.paths.toLocaleString("en-US");
  return cells.map((cell, index) => {
    const ruins = tally.sums[index];
    const isTooRare =
      ruins < RARE * tally.paths &&
      pathsNeeded(shareOf(cell, ruins, tally), accuracy).likely * effort > BEARABLE_EFFORT;
    return isTooRare
      ? `plain simulation sees too few ruins: ${ruins} in a trial of ${trial} paths`
      : undefined;
  });
}
