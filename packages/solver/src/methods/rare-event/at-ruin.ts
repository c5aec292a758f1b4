import type { Surplus } from "../../engines/paths/surplus";
import type { Cell } from "../../process/ruin-problem";
import type { TiltedGenerator } from "./generator";
import type { Estimator, Scores } from "./scores";

/** For light tails: a path counts by its likelihood ratio at the claim that ruins it (Siegmund 1976). */
export class WeightAtRuin implements Estimator {
  readonly capitals: Float64Array;

  constructor(
    private readonly generator: TiltedGenerator,
    private readonly cells: readonly Cell[],
    private readonly scores: Scores,
  ) {
    this.capitals = Float64Array.from(cells, ({ capital }) => capital).reverse();
  }

  onRuin(surplus: Surplus, from: number, to: number): void {
    const { cells, scores } = this;
    this.generator.logRatios(scores.logRatios);
    for (let place = from; place < to; place++) {
      const cell = cells.length - 1 - place;
      if (surplus.date() <= cells[cell].horizon) scores.add(cell, 1);
    }
  }
}
