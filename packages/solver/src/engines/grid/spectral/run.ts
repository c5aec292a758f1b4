import { scratchArray } from "../../../numerics/small-arrays";
import type { ClaimTail } from "./frame";

/** A frequency is dropped once it has fallen by exp(-FADE) against the slowest one, which is to rounding. */
export const FADE = 34;

/** About how often a surplus without drift comes back to 0: like the root of the number of its moves. */
export function returnsToZero(expectedClaims: number): number {
  return 2 + Math.sqrt(expectedClaims) / 2;
}

/** What stepping through a run gives. */
export interface DirectPass {
  /** Survival at surplus 0 before each step. */
  readonly boundary: Float64Array;
  /** The carried probabilities after each number of steps in `stops`. */
  readonly snapshots: Float64Array[];
}

/** A part of a run. Each but the first is entered by a jump of the income, which changes the values and adds none. */
export interface Leg {
  readonly steps: number;
  readonly enter?: (values: Float64Array) => Float64Array;
}

const NO_TOTALS = new Float64Array(0);

/** Steps in each of which the premium pays for one span, counted backward from the latest. */
export class Run {
  /** The expected claims of all the steps before each one, and last of the whole run. Equal steps need none. */
  private readonly totals: Float64Array = NO_TOTALS;
  /** The least and the largest load. */
  readonly loadRange: readonly number[];

  /** `loads` holds the expected number of claims in each step. */
  constructor(
    readonly claims: ClaimTail,
    readonly loads: Float64Array,
    readonly uniform: boolean,
  ) {
    this.loadRange = [loads[0]];
    if (uniform) return;
    this.totals = scratchArray(loads.length + 1);
    let [least, largest] = [Infinity, 0];
    for (let k = 0; k < loads.length; k++) {
      least = Math.min(least, loads[k]);
      largest = Math.max(largest, loads[k]);
      this.totals[k + 1] = this.totals[k] + loads[k];
    }
    this.loadRange = [least, largest];
  }

  static uniform(claims: ClaimTail, load: number, steps: number): Run {
    return new Run(claims, scratchArray(steps).fill(load), true);
  }

  get steps(): number {
    return this.loads.length;
  }

  /** How often the surplus may come back to 0. An error in the boundary counts each time. */
  get returns(): number {
    return returnsToZero(this.expectedClaims(0, this.steps));
  }

  /** What rounding grows with, for each return. */
  get work(): number {
    return (this.steps + this.expectedClaims(0, this.steps)) / this.returns;
  }

  /** About how many steps a high frequency lasts. */
  get memory(): number {
    return (FADE * this.steps) / (this.expectedClaims(0, this.steps) * (this.claims[0] ?? 0));
  }

  expectedClaims(from: number, to: number): number {
    return this.uniform ? (to - from) * this.loads[0] : this.totals[to] - this.totals[from];
  }

  slice(from: number, to: number): Run {
    return new Run(this.claims, this.loads.subarray(from, to), this.uniform);
  }

  /** The latest step from which on at least so many claims are expected, or 0. */
  stepLeaving(claims: number): number {
    let [low, high] = [0, this.steps];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.expectedClaims(middle, this.steps) >= claims) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
