import type { PathObserver } from "../../engines/paths";

/** What one path contributes to the probability of ruin of each cell. */
export class Scores {
  readonly values: Float64Array;
  /** The logs of each tilt's share times its likelihood ratio, which `add` reads. */
  readonly logRatios: Float64Array;
  /** For a pilot run: the first cell's value, split among the tilts by how likely each was to draw the path. */
  readonly credits: Float64Array;
  private readonly densities: Float64Array;

  constructor(cells: number, tilts: number) {
    this.values = new Float64Array(cells);
    [this.logRatios, this.credits, this.densities] = [0, 1, 2].map(() => new Float64Array(tilts));
  }

  clear(): void {
    for (let cell = 0; cell < this.values.length; cell++) this.values[cell] = 0;
    for (let k = 0; k < this.credits.length; k++) this.credits[k] = 0;
  }

  /** Weighs a chance of ruin against the whole mixture, so no weight exceeds that of the best tilt over its share. */
  add(cell: number, chance: number): void {
    const { logRatios, densities } = this;
    let top = -Infinity;
    for (let k = 0; k < logRatios.length; k++) if (logRatios[k] > top) top = logRatios[k];
    let sum = 0;
    for (let k = 0; k < logRatios.length; k++)
      sum += densities[k] = logRatios[k] === top ? 1 : Math.exp(logRatios[k] - top);
    const value = (chance * Math.exp(-top)) / sum;
    this.values[cell] += value;
    if (cell === 0)
      for (let k = 0; k < densities.length; k++) this.credits[k] += (value * densities[k]) / sum;
  }
}

/** Adds to the `Scores` of cells that descend in capital, along a path or at its end. */
export interface Estimator extends PathObserver {
  onEnd?(): void;
}
