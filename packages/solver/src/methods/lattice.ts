import type { Estimate } from "../answers/answer";
import { averageOverDependence, conditioningObstacle } from "../engines/average";
import { bracketObstacle, finiteBracket } from "../engines/grid/bracket";
import { finiteObstacle, sketchIndependent, solveIndependent } from "../engines/grid/independent";
import { guarded, onFixedGrid, spanObstacle } from "../engines/grid/limits";
import { solveUltimate } from "../engines/ladder";
import { richestOf } from "../engines/ladder/curve";
import { ultimateObstacle } from "../engines/ladder/risk";
import { arrivalChainOf } from "../process/arrival-chain";
import { gapObstacle } from "../process/claim-stream";
import { largestFunds, longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { apartFromEvident } from "../process/trivial";
import { inOneTask, type Method } from "./method";
import { pollaczekKhinchine } from "./pollaczek-khinchine";

export interface Lattice {
  readonly kind: "lattice";
  readonly span?: number;
  readonly bracket?: boolean;
}

export const lattice: Method<Lattice> = {
  name: "lattice",
  category: "method",
  doc:
    "Puts the claims on a grid, steps back from the horizon in Fourier space, and extrapolates over finer and finer " +
    "grids. It takes any claims and any h(t). Claims that are already on a lattice are solved exactly. " +
    "Dependent claims are averaged over their hidden factor. With an infinite horizon, it takes any waits.",
  example: "lattice(span: 0.05)",
  parameters: [
    {
      name: "span",
      type: "number",
      range: { above: 0 },
      optional: true,
      doc: "Fixes the grid. The error of that grid is then unknown, unless `bracket` is set.",
    },
    {
      name: "bracket",
      type: "boolean",
      optional: true,
      doc: "Round the claims down and up, for an error that is a proved bound. Each further digit takes ten times the points.",
    },
  ],
  whyChosen: "it reaches the accuracy without simulating",
  // Where both apply they are one engine, and a second run would find nothing new.
  suits: (problem) => pollaczekKhinchine.obstacle(problem, { kind: "pollaczek_khinchine" }) !== undefined,
  obstacle(problem, { span, bracket = false }) {
    const isEndless = longestHorizon(problem) === Infinity;
    return (
      gapObstacle(problem.process) ??
      (bracket ? bracketObstacle(problem) : undefined) ??
      (isEndless
        ? ultimateObstacle(problem)
        : (finiteObstacle(problem, span !== undefined) ?? conditioningObstacle(problem))) ??
      (span === undefined
        ? undefined
        : isEndless
          ? spanObstacle(richestOf(problem.cells), span)
          : spanObstacle(largestFunds(problem), span, arrivalChainOf(problem.process)?.initial.length))
    );
  },
  ...inOneTask<Lattice>((problem, spec) => guarded(problem, () => compute(problem, spec))),
};

function compute(problem: RuinProblem, { span, bracket }: Lattice): Estimate[] {
  if (longestHorizon(problem) === Infinity) return solveUltimate(problem, span, bracket);
  return apartFromEvident(problem, (rest) => {
    if (bracket) return finiteBracket(rest, span);
    const estimates = averageOverDependence(rest, {
      solve: (cells, mixture) => solveIndependent(cells, mixture, span),
      isGridFixed: span !== undefined,
      sketcher: (shape) => (span === undefined ? sketchIndependent(rest, shape) : undefined),
    });
    return span === undefined ? estimates : estimates.map(onFixedGrid);
  });
}
