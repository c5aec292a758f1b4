import { byGroup } from "../../numerics/by-group";
import { unlessOutOfTime } from "../../numerics/deadline";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Algorithm, Evaluation } from "./algorithm";
import { Grid, type GridChoice } from "./grid";
import { costOn, MOST_COST, type GridInputs } from "./inputs";
import { queriesOf } from "./query";

/** Direct sums keep more digits, and are used at once up to this many multiplications. */
const CHEAP_EXACTLY = 2e8;
const CHEAP = 5e6;

/** Reads the cells by transforms where that saves time, and again by direct sums where they left too much noise. */
export function evaluate(
  inputs: GridInputs,
  algorithm: Algorithm,
  cells: readonly Cell[],
  grid: Omit<GridChoice, "fast">,
  isTooNoisy: (reading: Evaluation, cell: Cell) => boolean,
): Evaluation[] {
  const read = (some: readonly Cell[], byTransforms: boolean): Evaluation[] => {
    const problem: RuinProblem = { ...inputs.problem, cells: some };
    const queries = queriesOf(problem, grid.span);
    return algorithm.run(new Grid(problem, { ...grid, fast: byTransforms }, queries), queries);
  };
  const directCost = costOn(inputs, algorithm, grid.span, false);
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
