import type { NoisyValue } from "../../numerics/refinement";
import { addScaled, scratchArray } from "../../numerics/small-arrays";
import type { Cell } from "../../process/ruin-problem";
import { carriesSurvival, type Profile } from "./spectral/frame";

/** Under this, numbers lose digits to underflow. */
export const SMALLEST = 1e-290;

/** Takes the weight of a tilt off a size, also where the weight alone would overflow. */
export function unweighted(size: number, logWeight: number): number {
  return logWeight === 0 ? size : Math.exp(Math.log(size) - logWeight);
}

const NO_VALUES = new Float64Array(0);

/** A weighted sum of profiles on one grid. Each may have its own tilt, but all carry the same event. */
export class Blend {
  values: Float64Array = NO_VALUES;
  private readonly limits = new Map<number, { readonly tilt: number; noise: number; ceiling: number }>();

  /** The weights may be negative. */
  static of(parts: readonly (readonly [weight: number, blend: Blend])[]): Blend {
    if (parts.length === 1 && parts[0][0] === 1) return parts[0][1];
    const sum = new Blend();
    for (const [weight, { values, limits }] of parts) {
      sum.addValues(weight, values);
      for (const limit of limits.values()) sum.addLimits(Math.abs(weight), limit, limit.tilt);
    }
    return sum;
  }

  add(weight: number, profile: Profile, tilt: number): void {
    this.addValues(weight, profile.values);
    this.addLimits(weight, profile, tilt);
  }

  private addValues(weight: number, values: Float64Array): void {
    if (this.values.length === 0) this.values = scratchArray(values.length);
    addScaled(this.values, values, weight);
  }

  private addLimits(weight: number, profile: Omit<Profile, "values">, tilt: number): void {
    let own = this.limits.get(tilt);
    if (!own) this.limits.set(tilt, (own = { tilt, noise: 0, ceiling: 0 }));
    own.noise += weight * profile.noise;
    own.ceiling += weight * profile.ceiling;
  }

  /** The cell's probability, from the profile's value at a position: ruin, or survival under a tilt below 0. */
  read(cell: Cell, carried: number, position: number): NoisyValue {
    let noise = SMALLEST;
    let ceiling = 0;
    let isCarried = true;
    for (const limits of this.limits.values()) {
      noise += unweighted(limits.noise, limits.tilt * position);
      ceiling += unweighted(limits.ceiling, limits.tilt * position);
      isCarried = carriesSurvival(limits) === (cell.event === "survival");
    }
    // A tilt that suits another cell can overflow for this one.
    if (!Number.isFinite(carried + noise)) return { value: 0, noise: 1, ceiling: 1 };
    return isCarried
      ? { value: carried, noise, ceiling }
      : { value: 1 - carried, noise: noise + Number.EPSILON, ceiling: 1 };
  }
}
