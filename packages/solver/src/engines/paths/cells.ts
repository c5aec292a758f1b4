import type { Steps } from "../../answers/steps";
import { countUnder } from "../../numerics/lists";
import { Random } from "../../numerics/random";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { generatorOf } from "./company";
import { claimCost, effortPerPath } from "./effort";
import { PathEvaluator, type PathObserver } from "./index";
import { runRounds, type Block, type Experiment, type Run } from "./rounds";
import type { Tally } from "./tally";

/** Cells by their places among the distinct capitals and horizons. Typed arrays cross to a worker quickly. */
export interface CellGrid {
  /** Ascending. */
  readonly capitals: Float64Array;
  /** Ascending. */
  readonly horizons: Float64Array;
  readonly capitalOfCell: Uint32Array;
  readonly horizonOfCell: Uint32Array;
  /** The cells' indices, by ascending horizon. */
  readonly byHorizon: Uint32Array;
}

function rank(values: readonly number[]): [distinct: Float64Array, places: Uint32Array] {
  const distinct = Float64Array.from(new Set(values)).sort();
  return [distinct, Uint32Array.from(values, (value) => countUnder(distinct, value))];
}

export function cellGrid(cells: readonly Cell[]): CellGrid {
  const [capitals, capitalOfCell] = rank(cells.map(({ capital }) => capital));
  const [horizons, horizonOfCell] = rank(cells.map(({ horizon }) => horizon));
  const byHorizon = Uint32Array.from(cells.keys()).sort((a, b) => horizonOfCell[a] - horizonOfCell[b]);
  return { capitals, horizons, capitalOfCell, horizonOfCell, byHorizon };
}

export interface PathInput extends Pick<RuinProblem, "process" | "ruinWhen" | "seed"> {
  readonly grid: CellGrid;
}

/** One set of paths serves all of a problem's cells. `more` goes into the input of every block. */
export function runCells(
  problem: RuinProblem,
  experiment: Pick<Experiment<unknown>, "method" | "sums" | "paths" | "needs">,
  more?: object,
): Steps<Run> {
  const { process, cells, ruinWhen, seed, deadline } = problem;
  const input: PathInput = { process, ruinWhen, seed, grid: cellGrid(cells), ...more };
  const effort = effortPerPath(process, longestHorizon(problem));
  return runRounds({ ...experiment, input, effortPerPath: effort, deadline });
}

export function followBlock(
  block: Block<PathInput>,
  observer: PathObserver & { sums(): Float64Array },
): Tally {
  const { input, stream, paths, deadline } = block;
  if (Date.now() >= deadline) return { paths: 0, unfinished: 0, effort: 0, sums: observer.sums() };
  const { process, ruinWhen, seed, grid } = input;
  const horizon = grid.horizons[grid.horizons.length - 1];
  const generator = generatorOf(process, horizon, new Random(seed, stream));
  const evaluator = new PathEvaluator({ process, ruinWhen, horizon }, generator, observer, deadline);
  const finished = evaluator.follow(paths);
  const unfinished = finished < paths ? 1 : 0;
  const effort = evaluator.draws * claimCost(process);
  return { paths: finished + unfinished, unfinished, effort, sums: observer.sums() };
}
