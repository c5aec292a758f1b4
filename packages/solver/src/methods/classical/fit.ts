import { narrowPeaksOf } from "../../laws/distributions/peaks";
import { commonUnit } from "../../numerics/common-unit";
import type { Grids } from "../../numerics/refinement";
import { errorPowers } from "../../numerics/refinement/extrapolation";
import { incomeOf, type Income } from "../../process/income";
import { longestHorizon } from "../../process/ruin-problem";
import { atomsOf, claimScale, type GridInputs } from "./inputs";

/** The coarsest of the grids that are extrapolated, and how their error falls. */
export interface Fit extends Grids {
  /** Whether the capitals, the income at each horizon and corner, and the claims' atoms and kinks are grid points. */
  readonly fitsAll: boolean;
  /** Whether capitals are read from the grid points around them. */
  readonly interpolates: boolean;
}

const FEWEST_POINTS = 4;

/**
 * The coarsest span, in widths of a narrow peak. On coarser grids the peak acts as an atom, and their values may
 * agree with each other far from the limit. With 4, the last two of the fewest grids have a point in each width.
 */
const WIDTHS_PER_SPAN = 4;

/** How much finer than wanted a grid may be, to fit what interpolation cannot make up for, and what it can. */
const FINEST_FIT = 32;
const FINEST_FOR_CAPITALS = 4;

/** A curve pauses where one of so many slopes along it dips under this share of their mean. */
const SLOPES = 256;
const PAUSE = 0.05;

/** Whether the income stands still or jumps. An amount that lies between grid points then counts to first order. */
export function hasFlatsOrJumps({ pieces }: GridInputs): boolean {
  return pieces.some(({ shape, from }, i) => shape === "flat" || from > (pieces[i - 1]?.to ?? 0));
}

/** Whether a curve all but stops on its way, as t + sin(t) does, at a level that no grid fits. */
function pauses(income: Income): boolean {
  return income.pieces.some(({ shape, start, end, from, to }) => {
    if (shape !== "curved") return false;
    const at = (i: number): number => income.at(start + ((end - start) * i) / SLOPES);
    const rises = Array.from({ length: SLOPES - 1 }, (_, i) => at(i + 1) - at(i));
    const slowest = (PAUSE * (to - from)) / SLOPES;
    return rises.some((rise, i) => rise < slowest && rise < rises[i - 1] && rise <= rises[i + 1]);
  });
}

/** The width of the narrowest peak of the claims that the funds reach, or Infinity. */
function narrowestPeak({ laws, richest, received }: GridInputs): number {
  return laws
    .flatMap(narrowPeaksOf)
    .filter(({ low, high, points }) => low < high && points.some((size) => size <= richest + received))
    .reduce((least, { low, high }) => Math.min(least, high - low), Infinity);
}

export function fitGrid(inputs: GridInputs): Fit {
  const { problem, laws, pieces, richest, received } = inputs;
  const funds = richest + received;
  const scale = claimScale(inputs);
  const wanted = Math.min(scale, funds / FEWEST_POINTS, WIDTHS_PER_SPAN * narrowestPeak(inputs));
  const horizon = longestHorizon(problem);
  const income = horizon < Infinity ? incomeOf(problem.process, horizon) : undefined;
  const levels = [
    ...pieces.flatMap(({ from, to }) => [from, to]),
    ...problem.cells.map((cell) => income?.at(cell.horizon) ?? 0),
  ];
  const capitals = problem.cells.map(({ capital }) => capital);
  const breaks = [...atomsOf(inputs), ...laws.flatMap(({ kinks }) => kinks.filter((kink) => kink <= funds))];
  const originPowers = [...new Set(laws.flatMap((law) => law.originPowers))];
  const spanFor = (amounts: readonly number[], finest: number): number | undefined => {
    const unit = amounts.some((amount) => amount > 0) ? (commonUnit(amounts, wanted / finest) ?? 0) : wanted;
    return unit >= wanted / finest ? unit / Math.ceil(unit / wanted - 1e-9) : undefined;
  };

  const isSmooth =
    breaks.length === 0 &&
    (originPowers.length === 0 || capitals.every((capital) => capital === 0 || capital > 2 * wanted));
  const powers = income && pauses(income) ? undefined : powersOf(inputs, originPowers);
  const forAll = spanFor([...levels, ...capitals, ...breaks], isSmooth ? FINEST_FOR_CAPITALS : FINEST_FIT);
  if (forAll !== undefined) return { span: forAll, scale, powers, fitsAll: true, interpolates: false };
  const forLevels = spanFor(levels, FINEST_FIT);
  if (isSmooth && forLevels !== undefined)
    return { span: forLevels, scale, powers, fitsAll: false, interpolates: true };
  const span = spanFor([...levels, ...capitals], FINEST_FOR_CAPITALS) ?? forLevels ?? wanted;
  return { span: span / 2, scale, fitsAll: false, interpolates: false };
}

/**
 * Smooth claims under straight lines leave even powers, and flats or jumps all whole ones. A curve that starts
 * level stays under its first span for the root of that span, which adds halves. A cdf like x^a at 0 adds 1 + a.
 */
function powersOf(inputs: GridInputs, originPowers: readonly number[]): number[] {
  const isCurved = inputs.pieces.some(({ shape }) => shape === "curved");
  const others = [...(isCurved ? [1.5, 2.5, 3] : []), ...(inputs.laws.length > 1 ? [3] : [])];
  return hasFlatsOrJumps(inputs)
    ? errorPowers([1, 2, 3, 4, ...others, ...originPowers.flatMap((a) => [1 + a, 2 + a])], [])
    : errorPowers([2, 4, 6, ...others], originPowers);
}
