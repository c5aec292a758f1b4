import { DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import { noValue, roughAmount, type Estimate } from "../../answers/answer";
import type { Measure } from "../../answers/mean";
import type { Steps } from "../../answers/steps";
import type { RuinProblem } from "../../process/ruin-problem";
import { followBlock, runCells, type PathInput, type CellGrid } from "./cells";
import { countPaths } from "./estimate";
import type { PathObserver } from "./index";
import { Z } from "./proportion";
import type { Block, Need, Run } from "./rounds";
import type { Surplus } from "./surplus";
import type { Tally } from "./tally";

/** The normal interval is not trusted on fewer ruins, and a run does not stop by itself before the second number. */
const [FEWEST_RUINS, ENOUGH_RUINS] = [100, 2000];
/** A run that is cut short has a value without an error from so many. */
const FEWEST_FOR_A_VALUE = 10;

/** For each cell: the number of ruins, and the sums of the measure and of its square. */
class MomentsAtRuin implements PathObserver {
  readonly capitals: Float64Array;
  private readonly moments: Float64Array;
  /** For each capital, by descending horizon. */
  private readonly cellsOf: number[][];

  constructor(
    private readonly grid: CellGrid,
    private readonly measure: Measure,
  ) {
    this.capitals = grid.capitals;
    this.moments = new Float64Array(3 * grid.byHorizon.length);
    this.cellsOf = Array.from(grid.capitals, () => []);
    for (const cell of grid.byHorizon.toReversed()) this.cellsOf[grid.capitalOfCell[cell]].push(cell);
  }

  onRuin(surplus: Surplus, from: number, to: number): void {
    const { capitals, horizons, horizonOfCell } = this.grid;
    const time = surplus.date();
    const loss = this.measure === "time" ? NaN : surplus.loss();
    for (let place = from; place < to; place++) {
      const size = this.measure === "time" ? time : loss - capitals[place];
      for (const cell of this.cellsOf[place]) {
        if (horizons[horizonOfCell[cell]] < time) break;
        this.moments[3 * cell]++;
        this.moments[3 * cell + 1] += size;
        this.moments[3 * cell + 2] += size * size;
      }
    }
  }

  sums(): Float64Array {
    return this.moments;
  }
}

export type MeansInput = PathInput & { readonly measure: Measure };

export function simulateBlock(block: Block<MeansInput>): Tally {
  return followBlock(block, new MomentsAtRuin(block.input.grid, block.input.measure));
}

function sampleOf({ sums }: Tally, cell: number): { ruins: number; value: number; error: number } {
  const [ruins, total, squares] = sums.subarray(3 * cell, 3 * cell + 3);
  const value = total / ruins;
  const variance = Math.max(0, squares - total * value) / (ruins - 1);
  // Outcomes with a chance of up to 3 / ruins may not have been seen, so equal ones still leave an error.
  const error = Math.max(Z * Math.sqrt(variance / ruins), (3 * value) / ruins, Number.MIN_VALUE);
  return { ruins, value, error };
}

function needOf(tally: Tally, cell: number, tolerance: number): Need[] {
  const { ruins, value, error } = sampleOf(tally, cell);
  const forError = ruins < FEWEST_RUINS || value === 0 ? 0 : ruins * (error / (tolerance * value)) ** 2;
  const wanted = Math.max(ENOUGH_RUINS, forError);
  if (ruins >= wanted) return [];
  const pathsIf = (seen: number): number => (tally.paths * wanted) / seen;
  return [{ likely: pathsIf(ruins), atLeast: pathsIf(ruins + 2 * Math.sqrt(ruins) + 4) }];
}

function estimateOf({ tally, ending }: Run, cell: number, tolerance: number | undefined): Estimate {
  const { ruins, value, error } = sampleOf(tally, cell);
  const seen = `Simulated ${countPaths(tally.paths)}, of which ${ruins.toLocaleString("en-US")} were ruined`;
  if (ruins < FEWEST_RUINS) {
    const reason = `${seen}. A mean given ruin needs ${FEWEST_RUINS} ruined paths.`;
    return ending !== "complete" && ruins >= FEWEST_FOR_A_VALUE && value < Infinity
      ? roughAmount(value, reason)
      : noValue(reason);
  }
  if (!Number.isFinite(value + error))
    return noValue("The simulated deficits are too large to hold in a number.");
  const converged =
    tolerance === undefined ? ending === "complete" : needOf(tally, cell, tolerance).length === 0;
  const advice =
    "The time limit is too short for the accuracy. Raise `relative_accuracy` or `time_limit`, or set `paths`.";
  const notes = [`${seen}.`, ...(converged ? [] : [advice])];
  return { value, error, errorKind: "confidence", converged, notes };
}

/** The average over the ruined paths of each cell. `work` names the owner of the tasks. */
export function* simulateMeans(
  problem: RuinProblem,
  measure: Measure,
  work: string,
  paths?: number,
): Steps<Estimate[]> {
  const { cells } = problem;
  const tolerance = problem.accuracy.relative ?? DEFAULT_SIMULATED_RELATIVE;
  const needs = (tally: Tally): Need[] => cells.flatMap((_, cell) => needOf(tally, cell, tolerance));
  const run = yield* runCells(problem, { method: work, sums: 3 * cells.length, paths, needs }, { measure });
  return cells.map((_, cell) => estimateOf(run, cell, paths === undefined ? tolerance : undefined));
}
