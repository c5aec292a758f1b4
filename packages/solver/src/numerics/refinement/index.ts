// Refining a grid: from solutions on finer and finer grids to their limit, with an error.
//
// Use it for numbers that can be computed on a grid of any span d, with an error that vanishes like a sum of powers of
// d. One solution may give many numbers. Do not use it alone where all coarse grids can miss a feature alike, such as
// a narrow peak: they would agree, and be wrong. Start from a grid that sees it, or report it as `hiddenError`.
//
// The grids are 1, 2, 3, 4, 6, 8, 12, ... times finer than the first (Bulirsch, 1964). With T the solutions and g the
// next power of d to go, each grid n gives a limit by Richardson's extrapolation (extrapolation.ts):
//
//   T(n) <- T(n) + (T(n) - T(n - 1)) g(n) / (g(n - 1) - g(n)),   and the same for each later power.
//
//   error = how far the last limits moved (limit.ts) + 2 interpolation error + hidden error + magnified noise.
//
// No error is claimed from fewer than five grids. A small move proves nothing unless the moves shrink, and to see that
// takes two doublings of the grid in a row. A doubling is two grids on, so it takes the limits at n, n - 2 and n - 4.

import { OUT_OF_TIME, unlessOutOfTime } from "../deadline";
import { noiseGain, type Level } from "./extrapolation";
import { FEWEST_LEVELS, limitOf } from "./limit";

/** The coarsest grid, and how the error falls as it is refined. */
export interface Grids {
  readonly span: number;
  /** The size of the detail in the problem, which a wider span does not resolve. */
  readonly scale: number;
  /** The powers of the span in the error. Undefined where it is erratic: of second order, but not smooth in the span. */
  readonly powers?: readonly number[];
}

export interface NoisyValue {
  readonly value: number;
  /** A bound on the error that no finer grid removes, such as rounding. */
  readonly noise: number;
  /** A bound on the value. The solver can keep the noise to a share of this, which is called its precision. */
  readonly ceiling: number;
}

/** One number on one grid. */
export interface GridValue extends NoisyValue {
  /** An estimate of what reading it between the points has cost. It is no bound, and so counts twice. */
  readonly interpolationError: number;
  /** An error that comparing the grids would not show. */
  readonly hiddenError?: number;
}

/** What is wanted of one number. */
export interface Goal {
  /** The number lies between 0 and this, which may be Infinity. */
  readonly largest: number;
  /** Sets the precision of the first grid, which is otherwise the best possible. */
  readonly guess?: number;
  allowedError(value: number): number;
  /** A smaller error, which is sought while the grids are cheap. */
  desiredError?(value: number): number;
  /** Why to give up short of the allowed error. By default, that is when the noise is all that is left. */
  whyStop?(best: Refined, span: number): string | undefined;
}

export interface Refined {
  readonly value: number;
  readonly error: number;
  readonly converged: boolean;
  /** The limit before it was put in range, and the part of the error that finer grids would lower. */
  readonly limit: number;
  readonly gridError: number;
}

export interface Outcome {
  /** Undefined if no error is known. */
  readonly best?: Refined;
  /** Why refining was cut short. */
  readonly stop?: string;
  /** The value on the finest grid, for want of a `best`. */
  readonly rough?: number;
}

/** A string in place of a solution, or of one of its values, is the reason why there is none. */
export type Solution =
  string | { readonly values: readonly (GridValue | string)[]; readonly isCheap?: boolean };

/** The fifth grid, the first with an error, is this much finer than the coarsest. */
export const LEAST_REFINEMENT = 6;

export const LIMITED_BY_ROUNDING = "Rounding allows no better accuracy";

/** Noise is cheaper to lower than the error of the grid, so it gets only this share of the error. */
const NOISE_SHARE = 1 / 8;

/**
 * Noise alone can set two limits apart by twice its size, and `limitOf` counts a move that does not shrink 13.5 times.
 * So only an error of more than 27 times the noise, here rounded up, must come from the grid.
 */
const MOST_FROM_NOISE = 30;

/**
 * Solves on finer and finer grids until each goal is met or given up. `solve` gives a value for each goal that is
 * still `open`, on a grid `factor` times finer than the coarsest, and aims at the `precision`.
 */
export function refine<G extends Goal>(
  grids: Grids,
  goals: readonly G[],
  solve: (
    factor: number,
    open: readonly G[],
    precision: number,
    bests: readonly (Refined | undefined)[],
  ) => Solution,
): Outcome[] {
  const gain = noiseGain(grids.powers);
  const all = goals.map((goal) => new Sequence(goal, grids, gain));
  for (let open = all, [factor, next] = [1, 2]; open.length > 0;) {
    const precision = open.reduce((least, sequence) => Math.min(least, sequence.precision()), Infinity);
    const asked = open.map(({ goal }) => goal);
    const solution =
      unlessOutOfTime(() =>
        solve(
          factor,
          asked,
          precision,
          open.map(({ best }) => best),
        ),
      ) ?? OUT_OF_TIME;
    const { values, isCheap = false } =
      typeof solution === "string" ? { values: open.map(() => solution) } : solution;
    open = open.filter((sequence, i) => sequence.add(values[i], grids.span / factor, isCheap));
    [factor, next] = [next, Math.max(3, 2 * factor)];
  }
  return all.map(({ best, stop, latest }) => ({ best, stop, rough: latest?.value }));
}

/** One number's values on successive grids, and the best that can be said from them. */
class Sequence<G extends Goal> {
  best?: Refined;
  stop?: string;
  private readonly levels: Level[] = [];
  latest?: NoisyValue;

  constructor(
    readonly goal: G,
    private readonly grids: Grids,
    private readonly gain: number,
  ) {}

  /** The noise that the next grid may leave, as a share of its ceiling. */
  precision(): number {
    const value = this.latest?.value ?? this.goal.guess;
    if (value === undefined) return 0;
    return (
      (NOISE_SHARE * this.desiredError(this.inRange(value))) / (this.gain * (this.latest?.ceiling ?? 1)) || 0
    );
  }

  /** Takes in one more grid, and says whether a finer one is wanted. */
  add(found: GridValue | string, span: number, isCheap: boolean): boolean {
    if (typeof found === "string") {
      this.stop = found;
      return false;
    }
    const { goal, grids, levels } = this;
    // A solver that leaves more noise than it was asked to can do no better.
    const isAtBest = this.precision() * (this.latest?.ceiling ?? 0) < found.noise;
    this.latest = found;
    if (levels.push({ step: span, value: found.value }) < FEWEST_LEVELS) return true;

    const limit = limitOf(levels, grids.powers, goal.largest);
    const value = this.inRange(limit.value);
    const noise = this.gain * found.noise;
    const gridError = limit.error + 2 * found.interpolationError + (found.hiddenError ?? 0);
    // While the grid is coarser than the detail, limits that move ever more may have any way to go.
    const isUnknown = !limit.settling && span > grids.scale && gridError > MOST_FROM_NOISE * noise;
    const error = Math.min(isUnknown ? Infinity : gridError + noise, Math.max(value, goal.largest - value));
    if (!(error < Infinity)) return true;

    const converged = error <= goal.allowedError(value);
    this.best = { value, error, converged, limit: limit.value, gridError };
    if (converged) return isCheap && error > this.desiredError(value) && gridError > noise;
    if (goal.whyStop) this.stop = goal.whyStop(this.best, span);
    else if (isAtBest && gridError <= noise) this.stop = `${LIMITED_BY_ROUNDING}.`;
    return this.stop === undefined;
  }

  private desiredError(value: number): number {
    return this.goal.desiredError?.(value) ?? this.goal.allowedError(value);
  }

  private inRange(value: number): number {
    return Math.min(this.goal.largest, Math.max(0, value));
  }
}
