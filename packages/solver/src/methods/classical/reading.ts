import { byGroup } from "../../numerics/by-group";
import { unlessOutOfTime } from "../../numerics/deadline";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Algorithm, Reading } from "./algorithm";
import { readOnGrid } from "./grid";
import { costOn, MOST_COST, type Setting } from "./setting";

/** Direct sums keep more digits, and are used at once up to this many multiplications. */
const CHEAP_EXACTLY = 2e8;
const CHEAP = 5e6;

/** Reads the cells by transforms where that saves time, and again by direct sums where they left too much noise. */
export function readCells(
  setting: Setting,
  algorithm: Algorithm,
  cells: readonly Cell[],
  grid: { readonly span: number; readonly isOwnLattice: boolean },
  isTooNoisy: (reading: Reading, cell: Cell) => boolean,
): Reading[] {
  const read = (some: readonly Cell[], byTransforms: boolean): Reading[] => {
    const problem: RuinProblem = { ...setting.problem, cells: some };
    return readOnGrid(problem, algorithm, { ...grid, fast: byTransforms });
  };
  const directCost = costOn(setting, algorithm, grid.span, false);
  const fast = directCost > (grid.isOwnLattice ? CHEAP_EXACTLY : CHEAP);
  const readings = read(cells, fast);
  // A pass that carries ruin for both events leaves few digits in a small survival.
  const mayImprove = fast || cells.some(({ event }) => event !== cells[0].event);
  if (!mayImprove || algorithm.instability || directCost > MOST_COST / 8) return readings;
  const noisy = cells.flatMap((cell, i) => (isTooNoisy(readings[i], cell) ? [i] : []));
  const again = unlessOutOfTime(() =>
    byGroup(
      noisy.map((i) => cells[i]),
      ({ event }) => event,
      (group) => read(group, false),
    ),
  );
  again?.forEach((reading, place) => (readings[noisy[place]] = reading));
  return readings;
}
