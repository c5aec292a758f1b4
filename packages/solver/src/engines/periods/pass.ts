// The backward pass on one grid. With V the answer as a function of the surplus just after a check, and S the next total,
//
//   U(x) = penalty(x) + E[V(x - S); S <= x],   and one period earlier, V(y) = U(y + income).
//
// For the probability of ruin, penalty(x) = P(S > x). Entry j stands for the cell from j to j + 1 spans, so ruin begins
// exactly on the edge of a cell, and the error is a series in the span squared.
import type { Measure } from "../../answers/mean";
import { asWholeNumber } from "../../numerics/common-unit";
import { Convolver } from "../../numerics/convolution";
import { checkDeadline } from "../../numerics/deadline";
import { interpolate, lagrangeWeights, weightedSum } from "../../numerics/interpolation";
import { lazy } from "../../numerics/lazy";
import { carried, heightAt, mergedJumps, scaledJumps, withJumps } from "./jumps";
import type { Period } from "./schedule";
import type { Profile, Window } from "./tail";

/** An income that is no whole number of spans is read between the cells, by so many points. */
export const SHIFT_POINTS = 10;

/** V at a surplus of 0 sizes a jump, which then is right to the same order as the grid. */
const EDGE_POINTS = 3;

/** A period's total on its window. */
export class Kernel {
  private readonly masses = lazy(() => {
    const { values } = this.tail;
    const step = Math.exp(this.window.tilt * this.window.span);
    const masses = values.map((value, j) => (j === 0 ? 1 : step * values[j - 1]) - value);
    return {
      convolver: new Convolver(masses, true),
      sum: masses.reduce((sum, mass) => sum + Math.abs(mass), 0),
    };
  });

  /** `mean` is that of the total without any cap, and `meanNoise` its error beyond rounding. */
  constructor(
    readonly window: Window,
    readonly tail: Profile,
    private readonly mean: number,
    private readonly meanNoise: number = 0,
  ) {}

  /** What ruin at this check adds to the probability of ruin, or to E[measure; ruin]. The deficit takes no tilt. */
  penalty({ date, offset = 0.5 }: Period, cells: number, measure?: Measure): Profile {
    const [tail, { noise, jumps }, { span, first }] = [
      this.tail.values.subarray(0, cells),
      this.tail,
      this.window,
    ];
    if (measure === undefined) return { values: tail, noise, jumps };
    if (measure === "time")
      return {
        values: tail.map((chance) => date * chance),
        noise: date * noise,
        jumps: scaledJumps(jumps, date),
      };
    let beyond = this.mean - first * span;
    const values = tail.map((chance) => (beyond -= span * chance) + (1 - offset) * span * chance);
    return { values, noise: noise * cells * span + MEAN_ROUNDING * this.mean + this.meanNoise, ramps: jumps };
  }

  /** U, from the penalty and from V. */
  step(penalty: Profile, later: Profile): Profile {
    const { convolver, sum } = this.masses();
    const { values, noise } = convolver.apply(later.values, penalty.values.length);
    let variation = Math.abs(later.values[0]);
    const decay = Math.exp(-this.window.tilt * this.window.span);
    for (let j = 0; j < values.length; j++) {
      values[j] += penalty.values[j];
      if (j > 0) variation += Math.abs(later.values[j] * decay - later.values[j - 1]);
    }
    // Summed by parts, an error in the tail counts by how much V changes.
    const all = penalty.noise + sum * (noise + later.noise) + (variation * this.tail.noise) / decay;
    if (!this.tail.jumps?.length) return { values, noise: all };
    // V is 0 under a surplus of 0, which is one more jump.
    const jumps = later.jumps ?? [];
    const atZero =
      interpolate(withJumps(later.values.subarray(0, EDGE_POINTS), jumps, -1), -0.5, EDGE_POINTS) +
      heightAt(jumps, 0, 0, false);
    const moved = carried(values, this.tail.jumps, [...jumps, { at: 0, size: -atZero }]);
    const inside = [...moved.jumps, ...(penalty.jumps ?? [])].filter(({ at }) => at < values.length);
    return { values: moved.values, noise: all, jumps: mergedJumps(inside, this.window.first) };
  }
}

/** The mean of a retained or a truncated claim is an integral, right to this share. */
export const MEAN_ROUNDING = 1e-11;

/** From the first cell of a window to the cell of a surplus of 0 one period earlier. */
export function shiftOf({ income }: Period, { span, first }: Pick<Window, "span" | "first">): number {
  return (asWholeNumber(income / span) ?? income / span) - first;
}

/** V one period earlier, on so many cells. */
function shifted(profile: Profile, period: Period, window: Window, cells: number): Profile {
  const { noise, jumps: before = [] } = profile;
  const values = withJumps(profile.values, before, -1);
  const shift = shiftOf(period, window);
  const scale = Math.exp(-window.tilt * window.span * shift);
  const [moved, half] = [new Float64Array(cells), SHIFT_POINTS / 2 - 1];
  const whole = Math.floor(shift);
  const weights = whole === shift ? undefined : lagrangeWeights(SHIFT_POINTS, half + shift - whole);
  for (let j = 0; j < cells; j++) {
    if (!weights) moved[j] = scale * values[j + whole];
    else if (j + whole < half) moved[j] = scale * interpolate(values, j + shift, SHIFT_POINTS);
    else moved[j] = scale * weightedSum(values, j + whole - half, weights);
  }
  const jumps = before.map(({ at, size }) => ({ at: at - shift, size })).filter(({ at }) => at > 0);
  return { values: withJumps(moved, jumps, 1), noise: scale * noise, jumps };
}

export interface Pass {
  readonly periods: readonly Period[];
  /** How many cells of U each period needs. */
  readonly cells: readonly number[];
  readonly measure?: Measure;
  readonly deadline: number;
}

/** Gives U of each period to `take`, from the last period back. `last` is V after the last check, unless that is 0. */
export function goBackward(
  { periods, cells, measure, deadline }: Pass,
  kernelOf: (period: Period) => Kernel,
  take: (place: number, profile: Profile) => void,
  last?: Profile,
): void {
  let later = last;
  for (let place = periods.length - 1; place >= 0; place--) {
    checkDeadline(deadline);
    const [period, kernel] = [periods[place], kernelOf(periods[place])];
    const penalty = kernel.penalty(period, cells[place], measure);
    const profile = later ? kernel.step(penalty, later) : penalty;
    take(place, profile);
    if (place > 0) later = shifted(profile, period, kernel.window, cells[place - 1]);
  }
}
