import type { Estimate } from "../../answers/answer";
import { scratchArray } from "../../numerics/small-arrays";
import type { Cell } from "../../process/ruin-problem";
import { carriesSurvival, type Profile } from "./spectral/frame";

/** Under this, numbers lose digits to underflow. */
const SMALLEST = 1e-290;

/** A probability this far under the ceiling of its frame has more digits in a frame of its own. */
const DEEP = 1e-3;

/** What one pass says about one cell. */
export interface Reading {
  readonly value: number;
  readonly noise: number;
  /** The bound on the value that the noise is a share of. */
  readonly ceiling: number;
}

/** Whether another tilt would leave less noise. */
export function isDeep({ value, ceiling }: Reading): boolean {
  return !(value >= DEEP * ceiling);
}

function unweighted(size: number, logWeight: number): number {
  return logWeight === 0 ? size : Math.exp(Math.log(size) - logWeight);
}

const NO_VALUES = new Float64Array(0);

/** A weighted sum of profiles on one grid. Each may have its own tilt, but all carry the same event. */
export class Blend {
  values: Float64Array = NO_VALUES;
  private readonly limits = new Map<number, Omit<Profile, "values">>();

  /** The weights may be negative. */
  static of(parts: readonly (readonly [weight: number, blend: Blend])[]): Blend {
    if (parts.length === 1 && parts[0][0] === 1) return parts[0][1];
    const sum = new Blend();
    for (const [weight, { values, limits }] of parts) {
      sum.addValues(weight, values);
      for (const [tilt, limit] of limits) sum.addLimits(Math.abs(weight), limit, tilt);
    }
    return sum;
  }

  add(weight: number, profile: Profile, tilt: number): void {
    this.addValues(weight, profile.values);
    this.addLimits(weight, profile, tilt);
  }

  private addValues(weight: number, values: Float64Array): void {
    if (this.values.length === 0) this.values = scratchArray(values.length);
    const sum = this.values;
    for (let j = 0; j < sum.length; j++) sum[j] += weight * values[j];
  }

  private addLimits(weight: number, profile: Omit<Profile, "values">, tilt: number): void {
    const { noise = 0, ceiling = 0 } = this.limits.get(tilt) ?? {};
    this.limits.set(tilt, {
      noise: noise + weight * profile.noise,
      ceiling: ceiling + weight * profile.ceiling,
    });
  }

  /** The cell's probability, from the carried one at a position on the grid. */
  read(cell: Cell, carried: number, position: number): Reading {
    let noise = SMALLEST;
    let ceiling = 0;
    let isCarried = true;
    this.limits.forEach((limits, tilt) => {
      noise += unweighted(limits.noise, tilt * position);
      ceiling += unweighted(limits.ceiling, tilt * position);
      isCarried = carriesSurvival({ tilt }) === (cell.event === "survival");
    });
    // A tilt that suits another cell can overflow for this one.
    if (!Number.isFinite(carried + noise)) return { value: 0, noise: 1, ceiling: 1 };
    return isCarried
      ? { value: carried, noise, ceiling }
      : { value: 1 - carried, noise: noise + Number.EPSILON, ceiling: 1 };
  }
}

export interface Attempt {
  readonly estimate: Estimate;
  /** The probability is too small to be seen through the noise of this frame. */
  readonly drowned: boolean;
}

/**
 * Solves the cells without a tilt, then those that drowned with a tilt that suits one of them, the focus, until
 * none is left. One tilt serves many orders of magnitude.
 */
export function inFrames(
  cells: readonly Cell[],
  attempt: (cells: readonly Cell[], focus?: Cell) => Attempt[],
): Estimate[] {
  const found = new Map<Cell, Attempt>();
  attempt(cells).forEach((result, i) => found.set(cells[i], result));
  for (const event of ["ruin", "survival"]) {
    let waiting = cells.filter((cell) => cell.event === event && found.get(cell)?.drowned);
    waiting.sort((a, b) => a.capital - b.capital || b.horizon - a.horizon);
    while (waiting.length > 0) {
      const focus = waiting[waiting.length >> 1];
      const results = attempt(waiting, focus);
      waiting.forEach((cell, i) => found.set(cell, sharper(results[i], found.get(cell))));
      waiting = waiting.filter((cell, i) => cell !== focus && results[i].drowned);
    }
  }
  return cells.map((cell) => (found.get(cell) as Attempt).estimate);
}

function sharper(latest: Attempt, earlier: Attempt = latest): Attempt {
  return (earlier.estimate.error ?? Infinity) < (latest.estimate.error ?? Infinity) ? earlier : latest;
}

/** Takes off the rounding or extrapolation that carried a value just outside [0, 1]; the error covers it. */
export function asProbability(value: number): number {
  return Math.min(1, Math.max(0, value));
}
