// Claims that lie on no lattice, on finer and finer grids. The error follows the span smoothly only if the corners of
// h(t), and the atoms and kinks of the claims, are points of every grid. Most of this folder is about making them so,
// and about widening the error where they cannot be.
//
//   groups.ts        which cells share a pass
//   layout.ts        the coarsest grid, from the claims' atoms and kinks (roughness.ts) and the pieces of h (stretches.ts)
//   grid.ts          one of its finer grids; stops.ts reads horizons between its steps
//   pass.ts          one pass on that grid; read-out.ts reads capitals between its points
//   staircase.ts, conservation.ts   two errors that all coarse grids share, so that comparing them shows nothing
//   coincidences.ts                 the fine stairs that a few sizes leave
//   pace.ts          forecasts the time of the grids to come
//   coarse.ts        a single coarse pass, for choosing the rule of an average

import type { Estimate } from "../../../answers/answer";
import type { ClaimMixture } from "../../../laws/claim-law";
import { largestCapital, largestFunds, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { withTilts, type Attempt } from "../attempt";
import { gridFull, MOST_POINTS, passOrReason } from "../limits";
import { refineCells, type GridSolver } from "../refine";
import { Conservation } from "./conservation";
import { bySharedPass } from "./groups";
import { layOut, type Layout } from "./layout";
import { Pace } from "./pace";
import { Pass } from "./pass";

export function solveByRefining(problem: RuinProblem, mixture: ClaimMixture): Estimate[] {
  return bySharedPass(problem, mixture.shape, (group) =>
    withTilts(group, (cells, focus) => {
      // Other cells may need the time that is left for another method.
      const isAlone = cells.length === problem.cells.length || problem.overtime === undefined;
      return refineUnderTilt(
        { ...problem, cells, overtime: isAlone ? problem.overtime : problem.deadline },
        mixture,
        focus,
      );
    }),
  );
}

function refineUnderTilt(problem: RuinProblem, mixture: ClaimMixture, focus?: Cell): Attempt[] {
  const layout = layOut(problem, mixture.shape, { isMild: !focus, mergesFlats: true });
  const conservation = layout.claimsVary
    ? new Conservation(problem.process, layout, largestFunds(problem))
    : undefined;
  // Many claims add up the error of each, so the finest grid must resolve one.
  const claimsOnGrid = Math.min(layout.expectedClaims, largestFunds(problem) / layout.scale);
  const pace = new Pace(
    problem,
    2 * claimsOnGrid > MOST_POINTS ? 0 : MOST_POINTS / pointsOf(layout, problem.cells),
  );
  const solve: GridSolver = (factor, cells, precision, bests) => {
    const points = factor * pointsOf(layout, cells);
    if (points > MOST_POINTS) return gridFull();
    const deadline = pace.deadlineFor(factor, bests);
    if (typeof deadline === "string") return deadline;
    const pass = new Pass({ ...problem, deadline }, layout, cells, factor);
    const found = pace.timed(factor, () =>
      passOrReason(() => pass.read(pass.run(mixture, precision, focus))),
    );
    if (typeof found === "string") return found;
    conservation?.add(pass.grid.stretches, factor);
    const values = conservation
      ? found.map((value, i) => ({ ...value, hiddenError: conservation.misplacedClaims(cells[i].capital) }))
      : found;
    return { values, points: points * pass.grid.stretches.length };
  };
  return refineCells(problem, layout, (cell) => cell === focus, solve);
}

function pointsOf({ stretches }: Layout, cells: readonly Cell[]): number {
  const richest = largestCapital(cells);
  return stretches.reduce((most, { to, span }) => Math.max(most, (richest + to) / span), 0);
}
