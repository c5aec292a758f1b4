import { noValue } from "../../answers/answer";
import { byGroup } from "../../numerics/by-group";
import { commonUnit } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { interpolate } from "../../numerics/interpolation";
import type { Grids, GridValue } from "../../numerics/refinement";
import { errorPowers } from "../../numerics/refinement/extrapolation";
import { largestCapital, type Cell, type RuinProblem } from "../../process/ruin-problem";
import type { Attempt } from "../grid/attempt";
import { attainable, refineCells, type GridSolver } from "../grid/refine";
import { jumpNear } from "../grid/refined/read-out";
import type { Sizes } from "./sizes";

/** The coarsest grid of an infinite horizon. Its `scale` is a typical claim. */
export interface Grid extends Grids {
  /** Where it is set, every atom and kink is a multiple of this, and so is on every grid. */
  readonly smoothBetween?: number;
  /** Whether there are atoms or kinks, on the grid or off it. */
  readonly isRough: boolean;
}

/** Points beyond the richest cell, so that interpolation has neighbours on both sides. */
export const MARGIN = 6;
/** The coarsest grid has between so many points under the largest capital. */
const FEWEST_POINTS = 14;
export const MOST_COARSE_POINTS = 32 * FEWEST_POINTS;

/** The shortest transform gives this anyway. */
const COARSEST_PRECISION = 1e-7;

/** A capital within so many spans of 0 is read off a grid of its own. */
const NEAR_ZERO = 1.5;

/** The entry on either side of a jump is of no use, and one must be left to read. */
const FEWEST_BETWEEN_BREAKS = 3;
/** A grid is made up to so many times finer to fit the atoms and kinks. */
const MOST_FITTING = 8;

/** A grid of about the `wanted` span, for laws whose atoms and kinks matter up to `reach`. */
export function gridFor(laws: readonly Sizes[], wanted: number, reach: number, claimScale: number): Grid {
  const breaks = laws
    .flatMap((law) => [...law.atoms(reach).map(({ value }) => value), ...law.kinks])
    .filter((value) => value > 0 && value <= reach);
  const smallest = (FEWEST_BETWEEN_BREAKS * wanted) / MOST_FITTING;
  const unit = commonUnit(breaks, smallest);
  const originPowers = laws.flatMap((law) => law.originPowers);
  const powers = errorPowers([2, 4, 6, 8], originPowers);
  const grid = { span: wanted, scale: claimScale, isRough: breaks.length > 0 };
  if (breaks.length === 0) return { ...grid, powers };
  if (unit === undefined || unit < smallest) return grid;
  const span = unit / Math.max(FEWEST_BETWEEN_BREAKS, Math.ceil(unit / wanted - 1e-9));
  return { ...grid, span, smoothBetween: unit, powers };
}

/**
 * A grid of about so many `points` under a capital, and its `count` in all. By default they are about a claim apart,
 * with only a few grids to choose from: the terms of an average then share their points, and so the factor's scores.
 */
export function gridUpTo(
  laws: readonly Sizes[],
  capital: number,
  claimScale: number,
  points: number = FEWEST_POINTS * 2 ** Math.round(Math.log2(capital / claimScale / FEWEST_POINTS)),
): Grid & { readonly count: number } {
  const kept = Math.min(MOST_COARSE_POINTS, Math.max(FEWEST_POINTS, points));
  const grid = gridFor(laws, capital / kept, capital * (1 + (MARGIN + 2) / kept), claimScale);
  return { ...grid, count: Math.ceil(capital / grid.span) + MARGIN };
}

/**
 * The value at a capital, from values that stand for the middles of the spans, with what reading it off may cost.
 * `side` is where the value at a jump belongs, if there are jumps.
 */
export function valueBetween(
  values: Float64Array,
  capital: number,
  span: number,
  { smoothBetween, powers }: Grid,
  side?: "above" | "below",
): { value: number; interpolationError: number } {
  let [first, last] = [0, values.length - 1];
  if (smoothBetween !== undefined) {
    const width = Math.round(smoothBetween / span);
    const pieces = (capital / smoothBetween) * (side === "below" ? 1 - 1e-13 : 1 + 1e-13);
    first = width * Math.floor(pieces);
    last = Math.min(last, first + width - 1);
    // The entry before a jump holds neither side's value.
    if (side) [first, last] = [first + 1, Math.max(first + 1, last - 1)];
  }
  const position = capital / span - 0.5;
  const points = Math.min(powers ? 10 : 6, last - first + 1);
  const [value, rougher] = [points, Math.max(1, points - 2)].map((count) =>
    interpolate(values, position, count, first, last),
  );
  const hiddenJump = side && smoothBetween === undefined ? jumpNear(values, Math.round(position)) : 0;
  return { value, interpolationError: Math.abs(value - rougher) + hiddenJump || 0 };
}

/** Reads the cells off a grid `factor` times finer than the coarsest, or says why it cannot. */
export type Pass = (factor: number, cells: readonly Cell[], precision: number) => GridValue[] | string;

/**
 * Refines a grid that ends at the largest capital, and so has the tilt that suits it. Capitals within `nearest` spans
 * of 0 are left to a shorter grid.
 */
export function refineLadder(
  problem: RuinProblem,
  grid: Grid,
  pass: Pass,
  nearest: number = NEAR_ZERO,
): Attempt[] {
  const richest = largestCapital(problem.cells);
  const solve: GridSolver = (factor, cells, precision) => {
    checkDeadline(problem.deadline);
    const values = pass(factor, cells, attainable(precision, COARSEST_PRECISION));
    return typeof values === "string" ? values : { values, points: richest / (grid.span / factor) };
  };
  const isServed = ({ capital }: Cell): boolean => capital >= nearest * grid.span;
  return byGroup(problem.cells, isServed, (cells) =>
    isServed(cells[0])
      ? refineCells({ ...problem, cells }, grid, ({ capital }) => capital === richest, solve)
      : cells.map(() => ({ estimate: noValue("No grid was fine enough."), needsTilt: true })),
  );
}
