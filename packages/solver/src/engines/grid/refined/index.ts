import type { Estimate } from "../../../answers/answer";
import type { ClaimMixture } from "../../../laws/claim-law";
import { largestFunds, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { withTilts, type Attempt } from "../attempt";
import { gridFull, MOST_POINTS, passOrReason } from "../limits";
import { refineCells, type GridSolver } from "../refine";
import { Conservation } from "./conservation";
import { bySharedPass } from "./groups";
import { layOut, type Layout } from "./layout";
import { Pass } from "./pass";

/** Solves on finer and finer grids, and extrapolates, until each cell has its accuracy. */
export function solveByRefining(problem: RuinProblem, mixture: ClaimMixture): Estimate[] {
  return bySharedPass(problem, mixture.shape, (group) =>
    withTilts(group, (cells, focus) => refineUnderTilt({ ...problem, cells }, mixture, focus)),
  );
}

function refineUnderTilt(problem: RuinProblem, mixture: ClaimMixture, focus?: Cell): Attempt[] {
  const layout = layOut(problem, mixture.shape);
  const conservation = layout.claimsVary
    ? new Conservation(problem.process, layout, largestFunds(problem))
    : undefined;
  const solve: GridSolver = (factor, cells, precision) => {
    const points = factor * pointsOf(layout, cells);
    if (points > MOST_POINTS) return gridFull();
    const pass = new Pass(problem, layout, cells, factor);
    const found = passOrReason(() => pass.read(pass.run(mixture, precision, focus)));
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
  const richest = cells.reduce((most, cell) => Math.max(most, cell.capital), 0);
  return stretches.reduce((most, { to, span }) => Math.max(most, (richest + to) / span), 0);
}
