import type { Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import { claimsPerPath } from "../engines/paths/arrival-times";
import { shareOf, toEstimate } from "../engines/paths/estimate";
import { effortPerPath, simulatePaths, type PathInput } from "../engines/paths/paths";
import { isAccurate, pathsNeeded } from "../engines/paths/proportion";
import { runRounds, type Block } from "../engines/paths/rounds";
import { cellGrid } from "../engines/paths/ruin-counter";
import { claimsCanCome, expectedCount } from "../process/claim-stream";
import { incomeOf } from "../process/income";
import { longestHorizon, type Cell, type RuinProblem } from "../process/ruin-problem";
import type { Method } from "./method";

export interface Simulation {
  readonly kind: "simulation";
  readonly paths?: number;
}

/** One such path takes about a minute. */
const MAX_CLAIMS_PER_PATH = 1e9;

function obstacle(problem: RuinProblem): string | undefined {
  const horizon = longestHorizon(problem);
  if (horizon === Infinity) return "the horizon is infinite";
  if (claimsPerPath(problem.process, horizon) > MAX_CLAIMS_PER_PATH) {
    return "a single path would have more than a billion claims";
  }
  return undefined;
}

/** The answers of the cells in which chance plays no part. */
export function certainEstimates(problem: RuinProblem): (Estimate | undefined)[] {
  const { process, cells, ruinWhen } = problem;
  const zeroCapitalIsRuin =
    ruinWhen === "nonpositive" && incomeOf(process, longestHorizon(problem)).timeToExceed(0) > 0;
  const longest = longestHorizon(problem);
  const countBy = process.arrivals.kind === "poisson" ? expectedCount(process, longest) : undefined;
  const canCome = (horizon: number): boolean =>
    countBy ? countBy(horizon) > 0 : claimsCanCome(process, horizon);
  return cells.map(({ capital, horizon, event }) => {
    const ruined = zeroCapitalIsRuin && capital === 0 && horizon > 0;
    if (!ruined && horizon > 0 && canCome(horizon)) return undefined;
    const value = ruined === (event === "ruin") ? 1 : 0;
    return { value, error: 0, errorKind: "exact", converged: true, notes: [] };
  });
}

function* simulateCells(problem: RuinProblem, cells: readonly Cell[], paths?: number): Steps<Estimate[]> {
  if (cells.length === 0) return [];
  const { process, ruinWhen, seed, accuracy, deadline } = problem;
  const run = yield* runRounds<PathInput>({
    method: "simulation",
    input: { process, ruinWhen, seed, grid: cellGrid(cells) },
    effortPerPath: effortPerPath(process, longestHorizon({ ...problem, cells })),
    sums: cells.length,
    paths,
    deadline,
    needs: (tally) =>
      cells
        .map((cell, index) => shareOf(cell, tally.sums[index], tally))
        .filter((share) => !isAccurate(share, accuracy))
        .map((share) => pathsNeeded(share, accuracy)),
  });
  const binding = paths === undefined ? accuracy : undefined;
  return cells.map((cell, index) => toEstimate(cell, run.tally.sums[index], run, binding));
}

export const simulation: Method<Simulation> = {
  name: "simulation",
  category: "method",
  doc:
    "Direct simulation of any model with a finite horizon. The error is half a 95% confidence interval. " +
    "The same `seed` gives the same digits on any number of threads.",
  example: "simulation(paths: 1_000_000)",
  parameters: [
    {
      name: "paths",
      type: "integer",
      range: { atLeast: 1, atMost: Number.MAX_SAFE_INTEGER },
      optional: true,
      doc: "How many paths to simulate. Without it, paths are added until the accuracy is reached.",
    },
  ],
  whyChosen: "no faster method applies",
  drawsGross: true,
  obstacle,
  *steps(problem, { paths }) {
    const certain = certainEstimates(problem);
    const uncertain = problem.cells.filter((_, index) => !certain[index]);
    const simulated = yield* simulateCells(problem, uncertain, paths);
    let next = 0;
    return certain.map((estimate) => estimate ?? simulated[next++]);
  },
  work: (block) => simulatePaths(block as Block<PathInput>),
};
