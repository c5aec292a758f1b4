import { edgesBetween } from "../../numerics/lists";
import { minimise } from "../../numerics/minimise";
import type { Income } from "../../process/income";
import type { Cell } from "../../process/ruin-problem";
import type { Stepper } from "./steppers/stepper";

/** The bound is taken at only so many times and corners of h. A rough tilt only adds noise, which is counted. */
const TIMES_TRIED = 32;
const MOST_CORNERS = 1000;
/** Claims that vary are read in so many equal periods, and in up to so many more pieces, as each costs a grid. */
const [EQUAL_PERIODS, MOST_PERIODS] = [8, 200];
/** For each span. At this tilt, neighbouring entries are already 13 digits apart. */
const STEEPEST = 30;
/** The weighted entries have to stay within the range of floating point. */
const LARGEST_EXPONENT = 650;

/**
 * The tilt for each unit of money that gives the least Chernoff bound on the cell's probability. Rounding is a share
 * of that bound, so this is the tilt at which a small probability keeps the most digits.
 */
export function bestTilt(cell: Cell, stepper: Stepper, span: number, count: number, income: Income): number {
  const cumulantAt = stepper.cumulant(span, count, edgesOf(income, cell.horizon));
  const sign = cell.event === "ruin" ? 1 : -1;
  const times = Array.from({ length: TIMES_TRIED + 1 }, (_, i) => (cell.horizon * i) / TIMES_TRIED);
  // Ruin is likeliest just before a jump of the income, and survival needs the funds to hold at the horizon.
  const ends = income.pieces.filter(({ end }) => end < cell.horizon).slice(0, MOST_CORNERS);
  const moments = [
    ...(sign > 0 ? ends.map(({ end, to }) => [end, to]) : []),
    ...(sign > 0 ? times : [cell.horizon]).map((time) => [time, income.at(time * (1 - 1e-12))]),
  ].map(([time, received]) => ({ time, received: received / span }));
  const capital = cell.capital / span;
  const logBound = (size: number): number => {
    const cumulant = cumulantAt(sign * size);
    const growth = Math.max(...moments.map(({ time, received }) => cumulant(time) - sign * size * received));
    if (!(Math.abs(growth) <= LARGEST_EXPONENT)) return Infinity;
    return Math.max(growth - sign * size * capital, -LARGEST_EXPONENT);
  };
  return (sign * leastOfConvex(logBound, 1 / (1 + capital + moments[moments.length - 1].received))) / span;
}

/** Where the claims vary, the pieces are cut at their spells, which can decide the tilt however short they are. */
function edgesOf({ pieces }: Income, horizon: number): number[] {
  const even = Array.from({ length: EQUAL_PERIODS }, (_, i) => (horizon * i) / EQUAL_PERIODS);
  const starts = pieces.length <= MOST_PERIODS ? pieces.map(({ start }) => start) : [];
  return edgesBetween(0, horizon, [...even, ...starts]);
}

/** Roughly where a convex function is least on (0, STEEPEST], searching upward from `start`. */
function leastOfConvex(f: (x: number) => number, start: number): number {
  while (start > 0 && f(start) === Infinity) start /= 2;
  let [low, best, atBest] = [0, start, f(start)];
  for (let next = f(2 * best); next < atBest && 4 * best < STEEPEST; next = f(2 * best)) {
    [low, best, atBest] = [best, 2 * best, next];
  }
  // A tilt that is off by a fraction of `start`, which is one over the funds, changes the bound little.
  const tolerance = Math.max(start / 4, 5e-5 * best);
  return minimise(f, low, 2 * best, tolerance, { at: best, value: atBest }).at;
}
