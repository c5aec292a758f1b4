import { accuracyFor } from "../../answers/accuracy";
import { commonUnit } from "../../numerics/common-unit";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { interpolate } from "../../numerics/interpolation";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Attempt } from "../grid/reading";
import { refinements } from "../grid/refined/convergence";
import { errorPowers } from "../grid/refined/layout";
import type { PassReading } from "../grid/refined/pass";
import { jumpNear } from "../grid/refined/read-out";
import { Track } from "../grid/refined/track";
import type { Sizes } from "./sizes";

/** The coarsest grid, and what is known about how its error falls as it is refined. */
export interface Grid {
  readonly span: number;
  readonly claimScale: number;
  /** Where it is set, every atom and kink is a multiple of this, and so is on every grid. */
  readonly smoothBetween?: number;
  /** Whether there are atoms or kinks, on the grid or off it. */
  readonly isRough: boolean;
  readonly powers?: readonly number[];
}

/** Points beyond the richest cell, so that interpolation has neighbours on both sides. */
export const MARGIN = 6;
export const MOST_COARSE_POINTS = 448;

/** A capital within so many spans of 0 is read off a grid of its own. */
const NEAR_ZERO = 1.5;

const FEWEST_BETWEEN_BREAKS = 3;
/** A grid is made up to so many times finer to fit the atoms and kinks. */
const MOST_FITTING = 8;

/** Digits beyond those that were asked for are only sought on grids of up to so many points. */
const CHEAP_POINTS = 20_000;

/** A grid of about the `wanted` span, for laws whose atoms and kinks matter up to `reach`. */
export function gridFor(laws: readonly Sizes[], wanted: number, reach: number, claimScale: number): Grid {
  const breaks = laws
    .flatMap((law) => [...law.atoms(reach).map(({ value }) => value), ...law.kinks])
    .filter((value) => value > 0 && value <= reach);
  const smallest = (FEWEST_BETWEEN_BREAKS * wanted) / MOST_FITTING;
  const unit = commonUnit(breaks, smallest);
  const originPowers = laws.flatMap((law) => law.originPowers);
  const powers = errorPowers(originPowers, undefined);
  const grid = { span: wanted, claimScale, isRough: breaks.length > 0 };
  if (breaks.length === 0) return { ...grid, powers };
  if (unit === undefined || unit < smallest) return grid;
  const span = unit / Math.max(FEWEST_BETWEEN_BREAKS, Math.ceil(unit / wanted - 1e-9));
  return { ...grid, span, smoothBetween: unit, powers };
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
): { value: number; doubt: number } {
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
  return { value, doubt: Math.abs(value - rougher) + hiddenJump || 0 };
}

/** Reads the cells off a grid `factor` times finer than the coarsest, or says why it cannot. */
export type Pass = (factor: number, cells: readonly Cell[], precision: number) => PassReading[] | string;

/** Solves on finer and finer grids, and extrapolates, until each cell has its accuracy. */
export function refine(problem: RuinProblem, grid: Grid, richest: number, pass: Pass): Attempt[] {
  const tracks = problem.cells.map(
    (cell) => new Track(cell, accuracyFor(problem.accuracy, cell), grid, cell.capital === richest),
  );
  let open = tracks;
  for (const factor of refinements()) {
    const precision = open.reduce((least, track) => Math.min(least, track.tolerableNoise()), 1e-7);
    const cells = open.map(({ cell }) => cell);
    const readings =
      Date.now() > problem.deadline ? OUT_OF_TIME : pass(factor, cells, Math.max(precision, Number.EPSILON));
    if (typeof readings === "string") {
      for (const track of open) track.stop(readings);
      break;
    }
    const span = grid.span / factor;
    open = open.filter((track, i) => track.add(readings[i], span, richest / span < CHEAP_POINTS));
    if (open.length === 0) break;
  }
  return tracks.map(({ attempt }) => attempt);
}

/** As `refine`, but with nothing for the capitals that are too near 0 for this grid. */
export function refineAwayFromZero(
  problem: RuinProblem,
  grid: Grid,
  richest: number,
  pass: Pass,
): (Attempt | undefined)[] {
  const served = problem.cells.filter(({ capital }) => capital >= NEAR_ZERO * grid.span);
  const attempts = refine({ ...problem, cells: served }, grid, richest, pass);
  const found = new Map(served.map((cell, i) => [cell, attempts[i]]));
  return problem.cells.map((cell) => found.get(cell));
}
