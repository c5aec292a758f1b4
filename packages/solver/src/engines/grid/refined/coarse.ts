import { surely, type ClaimLaw } from "../../../laws/claim-law";
import type { Cell, RuinProblem } from "../../../process/ruin-problem";
import type { CoarseSolver } from "../../average/nodes";
import { zeros } from "../../average/values";
import { isFarUnderCeiling } from "../attempt";
import { bySharedPass } from "./groups";
import { layOut } from "./layout";
import { Pass } from "./pass";

/** The second grid of the refiner. It need only respond to the law as the truth does. */
export const COARSE_FACTOR = 2;
/** A cheap pass first, and then the best that rounding allows. */
const TILTED_PRECISIONS = [1e-8, 0];

/** Solves for laws of one shape on a single coarse grid, which is laid out once for them all. */
export function coarseSolverOf(problem: RuinProblem, shape: ClaimLaw): CoarseSolver {
  const indexOf = new Map<Cell, number>(problem.cells.map((cell, index) => [cell, index]));
  const groups: { pass: Pass; cells: readonly Cell[]; indices: number[] }[] = [];
  bySharedPass(problem, shape, (cells) => {
    const pass = new Pass(problem, layOut({ ...problem, cells }, shape), cells, COARSE_FACTOR);
    groups.push({ pass, cells, indices: cells.map((cell) => indexOf.get(cell) as number) });
    return [];
  });

  return (law, tolerances) => {
    const { values, errors } = zeros(tolerances.length);
    for (const { pass, cells, indices } of groups) {
      let noise = Infinity;
      for (let i = 0; i < indices.length; i++) noise = Math.min(noise, tolerances[indices[i]]);
      const blends = pass.run(surely(law), noise / 2);
      const levelNoise = pass.readLevel(blends, values, indices);
      for (let i = 0; i < indices.length; i++) errors[indices[i]] = levelNoise;
      if (levelNoise <= noise) continue;

      // What is too small to be seen gets a tilt, and each tilt serves all that it can.
      const isSettled = pass.read(blends).map((reading) => !isFarUnderCeiling(reading));
      for (const precision of TILTED_PRECISIONS) {
        indices.forEach((index, focus) => {
          if (isSettled[focus] || errors[index] <= tolerances[index]) return;
          pass.read(pass.run(surely(law), precision, cells[focus])).forEach(({ value, noise }, i) => {
            if (noise < errors[indices[i]]) [values[indices[i]], errors[indices[i]]] = [value, noise];
          });
        });
      }
    }
    return { values, errors, exact: false };
  };
}
