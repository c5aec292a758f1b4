import type { Estimate } from "../../answers/answer";
import { byGroup } from "../../numerics/by-group";
import type { NoisyValue } from "../../numerics/refinement";
import { findRoot } from "../../numerics/roots";
import { largestCapital, type Cell } from "../../process/ruin-problem";
import type { Attempt } from "../grid/attempt";
import { Blend } from "../grid/blend";
import { Contour, contourNoise } from "../grid/spectral/contour";
import type { Profile } from "../grid/spectral/frame";

/** The probability of ultimate ruin at each point of a grid. */
export interface Curve extends Profile {
  /** Lundberg's exponent for each span, of the sizes capped at the end of the grid. So every tail has one. */
  readonly tilt: number;
  /** The share of the premium that the expected claims leave over. */
  readonly slack: number;
}

/** How far rounding may have moved the expected claims against the premium. */
const MEAN_ROUNDING = 32 * Number.EPSILON;

/** The cell's probability, from that of ruin at a position on the grid. */
export function readCurve(curve: Curve, cell: Cell, ruin: number, position: number): NoisyValue {
  const blend = new Blend();
  blend.add(1, { ...curve, values: curve.values.subarray(0, 1) }, curve.tilt);
  const reading = blend.read(cell, ruin, position);
  // The log of the probability is about proportional to the slack, which is a difference.
  const drift = ruin > 0 ? (Math.abs(ruin * Math.log(ruin)) * MEAN_ROUNDING) / curve.slack : 0;
  return { ...reading, noise: reading.noise + drift };
}

/** A grid that ends at the richest cell has the tilt that suits it. Cells that need another get a shorter grid. */
export function fromRichest(
  cells: readonly Cell[],
  attempt: (cells: readonly Cell[]) => Attempt[],
): Estimate[] {
  const found = new Map<Cell, Estimate>();
  for (let waiting = cells; waiting.length > 0;) {
    const [results, richest] = [attempt(waiting), largestCapital(waiting)];
    waiting = waiting.filter((cell, i) => {
      found.set(cell, results[i].estimate);
      return cell.capital < richest && results[i].needsTilt;
    });
  }
  return cells.map((cell) => found.get(cell) as Estimate);
}

/** Small capitals need not share the long grid of large ones, unless the `span` is fixed. A group has a range of 16 to 1. */
export function bySizeOfCapital(
  cells: readonly Cell[],
  meanClaim: number,
  span: number | undefined,
  solve: (cells: readonly Cell[]) => Estimate[],
): Estimate[] {
  const sizeOf = ({ capital }: Cell): number => Math.max(0, Math.ceil(Math.log2(capital / meanClaim) / 4));
  return byGroup(cells, (cell) => span !== undefined || sizeOf(cell), solve);
}

/** A contour at Lundberg's tilt. Rounding moves that root by a share of the tilt, which builds up along the grid. */
export function contourAt(
  tilt: number,
  count: number,
  precision: number,
  cancellation: number = 1,
): [contour: Contour, noise: number] {
  const work = (256 + 32 * tilt * count) * cancellation;
  return [
    new Contour(count, work, { tilt, precision, deadline: Infinity }),
    contourNoise(count, work, precision),
  ];
}

/** The sum of values[j] x^j. */
export function powerSum(values: Float64Array, x: number): number {
  let sum = 0;
  for (let j = values.length - 1; j >= 0; j--) sum = sum * x + values[j];
  return sum;
}

/** Beyond this tilt, the probability underflows within a few spans. */
export const STEEPEST = 200;

/** Where a rising function that starts under 0 crosses it, searching from `start`. Overflow counts as above. */
export function findTilt(gain: (tilt: number) => number, start: number): number {
  const safe = (tilt: number): number => {
    const value = gain(tilt);
    return Number.isNaN(value) ? Infinity : value;
  };
  let [low, high] = [start, start];
  while (low > 1e-300 && safe(low) > 0) [low, high] = [low / 8, low];
  if (low <= 1e-300) return 0;
  for (; !(safe(high) > 0); [low, high] = [high, Math.min(STEEPEST, 4 * high)]) {
    if (high === STEEPEST) return STEEPEST;
  }
  return findRoot(safe, low, high);
}
