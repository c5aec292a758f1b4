import { countUnder } from "../../numerics/lists";
import type { Cell } from "../../process/ruin-problem";
import type { PathObserver } from "./evaluator";
import type { Surplus } from "./surplus";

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

/**
 * Counts the ruins of every cell from the moments at which a path's loss passes further capitals.
 * A path costs a search for each such moment, however many cells there are.
 */
export class RuinCounter implements PathObserver {
  readonly capitals: Float64Array;
  /** For each horizon, the ranges [from, to) of capitals first ruined since the horizon before, end to end. */
  private readonly ranges: (number[] | undefined)[];

  constructor(private readonly grid: CellGrid) {
    this.capitals = grid.capitals;
    this.ranges = new Array<undefined>(grid.horizons.length).fill(undefined);
  }

  onRuin(surplus: Surplus, from: number, to: number): void {
    (this.ranges[countUnder(this.grid.horizons, surplus.date())] ??= []).push(from, to);
  }

  /** The number of ruined paths for each cell. */
  sums(): Float64Array {
    const { capitals, capitalOfCell, horizonOfCell, byHorizon } = this.grid;
    // A Fenwick (1994) tree: a table of capitals by horizons could be far larger than the cells.
    const tree = new Float64Array(capitals.length + 1);
    const counts = new Float64Array(byHorizon.length);
    let horizon = 0;
    for (const cell of byHorizon) {
      for (; horizon <= horizonOfCell[cell]; horizon++) {
        this.ranges[horizon]?.forEach((edge, index) => {
          const change = index % 2 === 0 ? 1 : -1;
          for (let node = edge + 1; node < tree.length; node += node & -node) tree[node] += change;
        });
      }
      for (let node = capitalOfCell[cell] + 1; node > 0; node -= node & -node) counts[cell] += tree[node];
    }
    return counts;
  }
}
