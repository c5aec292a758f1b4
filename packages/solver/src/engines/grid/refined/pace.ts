// When a refinement that is on trial hands over: see engines/hand-over.ts.
import { TOO_SLOW } from "../../../numerics/deadline";
import { LEAST_REFINEMENT, type Refined } from "../../../numerics/refinement";
import type { RuinProblem } from "../../../process/ruin-problem";
import { simulatedError, wouldOverrun } from "../../hand-over";
import { gridFull } from "../limits";

/** Three extrapolations leave this power of the span, and no error is counted on to fall faster. */
const STEEPEST_ORDER = 8;
/** The time of a grid grows at least with its points. Points times steps is the most that is counted on. */
const [LEAST_GROWTH, MOST_GROWTH] = [1, 2];

/** From one grid to the next, after the second. */
const WIDEST_RATIO = 1.5;

export class Pace {
  private readonly start = Date.now();
  private readonly grids: { readonly factor: number; readonly time: number }[] = [];

  /** `finest` is the factor at which the grid is full. */
  constructor(
    private readonly problem: RuinProblem,
    private readonly finest: number,
  ) {}

  /** The deadline for the next grid, or why to hand over. `bests` are those of the open cells. */
  deadlineFor(factor: number, bests: readonly (Refined | undefined)[]): number | string {
    const { accuracy, deadline, overtime } = this.problem;
    if (overtime === undefined) return deadline;
    const latest = this.grids.at(-1)?.factor ?? 0;
    // The first grid on which each cell could be better than a simulation.
    const factors = bests.map((best) =>
      best
        ? latest * (best.error / simulatedError(accuracy, best.value)) ** (1 / STEEPEST_ORDER)
        : Math.max(factor, LEAST_REFINEMENT),
    );
    if (factors.every((needed) => !(needed > latest))) return overtime;
    const soonest = factors.reduce((least, needed) => Math.min(least, needed));
    if (!(soonest > latest)) return deadline;
    // A value of 0 has no relative error to forecast.
    const needed = soonest < Infinity ? Math.max(factor, soonest) : factor;
    if (needed > this.finest) return gridFull();
    return wouldOverrun(this.problem, Date.now() - this.start, this.timeToReach(needed))
      ? TOO_SLOW
      : deadline;
  }

  timed<Result>(factor: number, pass: () => Result): Result {
    const start = Date.now();
    const result = pass();
    this.grids.push({ factor, time: Date.now() - start });
    return result;
  }

  private timeToReach(factor: number): number {
    const last = this.grids.slice(-3);
    if (last.length === 0) return 0;
    const slopes = last
      .slice(1)
      .map((grid, i) => Math.log(grid.time / last[i].time) / Math.log(grid.factor / last[i].factor));
    const growth =
      slopes.length < 2 ? LEAST_GROWTH : Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, ...slopes) || 0);
    // A pause can only have made a grid slower, so the quickest for its size is believed.
    const unit = Math.min(...last.map((grid) => grid.time / grid.factor ** growth));
    let time = 0;
    for (let size = factor; size > last[last.length - 1].factor; size /= WIDEST_RATIO)
      time += unit * size ** growth;
    return time;
  }
}
