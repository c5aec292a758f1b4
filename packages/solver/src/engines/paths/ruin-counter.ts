import type { Cell } from "../../process/ruin-problem";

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
  return [distinct, Uint32Array.from(values, (value) => countBelow(distinct, value))];
}

export function cellGrid(cells: readonly Cell[]): CellGrid {
  const [capitals, capitalOfCell] = rank(cells.map(({ capital }) => capital));
  const [horizons, horizonOfCell] = rank(cells.map(({ horizon }) => horizon));
  const byHorizon = Uint32Array.from(cells.keys()).sort((a, b) => horizonOfCell[a] - horizonOfCell[b]);
  return { capitals, horizons, capitalOfCell, horizonOfCell, byHorizon };
}

export function countBelow(ascending: Float64Array, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Counts the ruins of every cell from the moments at which a path's loss passes further capitals.
 * A path costs a search for each such moment, however many cells there are.
 */
export class RuinCounter {
  /** For each horizon, the ranges [from, to) of capitals first ruined since the horizon before, end to end. */
  private readonly ranges: (number[] | undefined)[];

  constructor(private readonly grid: CellGrid) {
    this.ranges = new Array<undefined>(grid.horizons.length).fill(undefined);
  }

  /** Takes a path that had ruined the lowest `ruined` capitals, and returns how many it has ruined now. */
  record(time: number, loss: number, ruined: number): number {
    const nowRuined = countBelow(this.grid.capitals, loss);
    (this.ranges[countBelow(this.grid.horizons, time)] ??= []).push(ruined, nowRuined);
    return nowRuined;
  }

  /** The number of ruined paths for each cell. */
  counts(): Float64Array {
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
