// Plain Monte Carlo: the share of paths that are ruined, with Wilson's (1927) interval. It takes every process up to a
// finite horizon, and so is the witness for all other methods. engines/paths draws the paths.
import type { Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import { runCells, type PathInput } from "../engines/paths/cells";
import { drawsPerPath } from "../engines/paths/effort";
import { shareOf, toEstimate } from "../engines/paths/estimate";
import { simulatedExcess, simulateExcess, type ExcessInput } from "../engines/paths/excess";
import { simulateBlock, simulateMeans, type MeansInput } from "../engines/paths/means";
import { isAccurate, pathsNeeded } from "../engines/paths/proportion";
import type { Block } from "../engines/paths/rounds";
import { simulatePaths } from "../engines/paths/ruin-counter";
import { simulatedParts, simulateParts, type PartsInput } from "../engines/paths/tail-parts";
import { finite, PROGRAMME } from "../process/forms";
import { longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { hasMoment, exposedLaws } from "../process/tails";
import type { Method } from "./method";

export interface Simulation {
  readonly kind: "simulation";
  readonly paths?: number;
}

/** One such path takes about a minute. */
const MAX_CLAIMS_PER_PATH = 1e9;

const TAKES = [finite(PROGRAMME)];

function* simulateCells(problem: RuinProblem, { paths }: Simulation): Steps<Estimate[]> {
  const { cells, accuracy } = problem;
  const run = yield* runCells(problem, {
    method: "simulation",
    sums: cells.length,
    paths,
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
  isRoughInTime: true,
  takes: TAKES,
  limit: (problem) =>
    drawsPerPath(problem.process, longestHorizon(problem)) > MAX_CLAIMS_PER_PATH
      ? "a single path would have more than a billion claims"
      : undefined,
  steps: simulateCells,
  work: (block) => simulatePaths(block as Block<PathInput>),
  means: {
    takes: { time: TAKES, deficit: TAKES },
    limit: (problem, measure) =>
      measure === "deficit" && !hasMoment(exposedLaws(problem.process, longestHorizon(problem)), 2)
        ? "the claims have no variance, so simulated deficits have no confidence interval"
        : undefined,
    steps: (problem, measure, { paths }) => simulateMeans(problem, measure, "simulation.means", paths),
    work: (block) => simulateBlock(block as Block<MeansInput>),
  },
  excess: {
    steps: (problem, { paths }, allowed) => simulatedExcess(problem, allowed, "simulation.excess", paths),
    work: (block) => simulateExcess(block as Block<ExcessInput>),
  },
  parts: {
    steps: (problem, { paths }, split) => simulatedParts(problem, split, "simulation.parts", paths),
    work: (block) => simulateParts(block as Block<PartsInput>),
  },
};
