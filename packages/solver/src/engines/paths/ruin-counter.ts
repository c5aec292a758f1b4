import { countUnder } from "../../numerics/lists";
import { followBlock, type CellGrid, type PathInput } from "./cells";
import type { PathObserver } from "./index";
import type { Block } from "./rounds";
import type { Surplus } from "./surplus";
import type { Tally } from "./tally";

/** The tally's sums are the ruins of each cell. */
export function simulatePaths(block: Block<PathInput>): Tally {
  return followBlock(block, new RuinCounter(block.input.grid));
}

/**
 * Counts the ruins of every cell from the moments at which a path's loss passes further capitals.
 * A path costs a search for each such moment, however many cells there are.
 */
class RuinCounter implements PathObserver {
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
