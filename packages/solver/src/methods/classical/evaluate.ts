import { barrierOf } from "../../engines/grid/barrier";
import { byGroup } from "../../numerics/by-group";
import { asWholeNumber, TIE } from "../../numerics/common-unit";
import { checkDeadline, unlessOutOfTime } from "../../numerics/deadline";
import { incomeOf } from "../../process/income";
import { largestCapital, longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { lastLevel, type Query, type Algorithm, type Evaluation } from "./algorithm";
import { Grid } from "./grid";
import { costOn, MOST_COST, type GridInputs } from "./inputs";

/** Direct sums keep more digits, and are used at once up to this many multiplications. */
const CHEAP_EXACTLY = 2e8;
const CHEAP = 5e6;

/** Reads the cells by transforms where that saves time, and again by direct sums where they left too much noise. */
export function evaluate(
  inputs: GridInputs,
  algorithm: Algorithm,
  cells: readonly Cell[],
  grid: { readonly span: number; readonly isOwnLattice: boolean },
  isTooNoisy: (reading: Evaluation, cell: Cell) => boolean,
): Evaluation[] {
  const read = (some: readonly Cell[], byTransforms: boolean): Evaluation[] => {
    const problem: RuinProblem = { ...inputs.problem, cells: some };
    const queries = queriesOf(problem, grid.span);
    const size = queries.reduce((most, query) => Math.max(most, lastLevel(query) + 1), 1);
    const schedules = queries.map(({ times }) => times);
    return algorithm.run(new Grid(problem, { ...grid, fast: byTransforms }, size, schedules), queries);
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

function queriesOf(problem: RuinProblem, span: number): Query[] {
  const { process, cells, ruinWhen } = problem;
  const longest = longestHorizon(problem);
  const income = longest === Infinity ? undefined : incomeOf(process, longest);
  const slack = TIE * largestCapital(cells);
  const barriers = new Map<string, { atStart: number; times: readonly number[] }>();
  return cells.map((cell) => {
    checkDeadline(problem.deadline);
    const spans = asWholeNumber(cell.capital / span) ?? cell.capital / span;
    const key = `${cell.horizon} ${(spans % 1).toPrecision(13)}`;
    const barrier =
      barriers.get(key) ??
      (income
        ? barrierOf(income, cell.horizon, span, (spans % 1) * span, slack, ruinWhen)
        : { atStart: 0, times: [0, Infinity] });
    barriers.set(key, barrier);
    return { ...cell, top: Math.floor(spans) + barrier.atStart, times: barrier.times };
  });
}
