import { findThreshold } from "../../numerics/roots";
import { encloseAt } from "./enclosure";
import { compileFormula } from "./evaluate";
import { FaultError, type Budget } from "./fault";
import { sizeOf, type Formula } from "./formula";
import { isBounded, type Interval } from "./interval";
import { lineOf } from "./line";
import { tidyTime } from "./times";
import { turningPoints } from "./turning-points";

/** The levels whose crossing matters: 0 alone, or every whole number. */
export type Levels = "zero" | "integers";

/** A stretch of time inside which a formula stays on one level, or between two. */
export interface Band {
  readonly start: number;
  end: number;
  /** The level that it is on, or a half more than the one under it. Against 0 alone: -0.5, 0 or 0.5. */
  readonly place: number;
}

export interface Bands {
  /** They tile the range, and neighbours differ in their place. */
  readonly bands: readonly Band[];
  /** The times inside the range at which the formula meets a level, whether it crosses or turns back. */
  readonly contacts: readonly number[];
}

const BISECTION_STEPS = 10;

/** Cuts a range of time where a formula crosses a level. A crossing within rounding of an end is at that end. */
export function bandsOf(formula: Formula, levels: Levels, start: number, end: number, budget: Budget): Bands {
  const size = sizeOf(formula);
  const valueAt = compileFormula(formula);
  const line = lineOf(formula);

  const placeAt = (time: number): number => {
    budget.spend(3 * size);
    const value = valueAt(time);
    if (Number.isNaN(value)) throw new FaultError({ kind: "undefined", time });
    const level = levels === "zero" ? 0 : Math.round(value);
    const rounding = encloseAt(formula, time);
    return isBounded(rounding) && rounding.low <= level && level <= rounding.high
      ? level
      : between(value, levels);
  };
  const crossing = (level: number, direction: number, low: number, high: number): number => {
    budget.spend(BISECTION_STEPS * (line ? 1 : size));
    const time = line
      ? (level - line.intercept) / line.slope
      : findThreshold((t) => direction * valueAt(t) >= direction * level, low, high);
    return Math.min(Math.max(tidyTime(time), low), high);
  };
  const isSettled = ({ low, high }: Interval): boolean =>
    levels === "zero" ? low > 0 || high < 0 : Math.ceil(low) > high;

  const bands: Band[] = [];
  const contacts: number[] = [];
  const extend = (to: number, place: number): void => {
    const last = bands.at(-1);
    if (last?.place === place) last.end = to;
    else if (to > (last?.end ?? start)) bands.push({ start: last?.end ?? start, end: to, place });
    budget.allowPieces(bands.length);
  };

  let [low, from] = [start, placeAt(start)];
  for (const high of line ? [end] : turningPoints(formula, start, end, budget, isSettled)) {
    const to = placeAt(high);
    if (to !== from) {
      budget.allowPieces(Math.abs(to - from));
      const direction = Math.sign(to - from);
      let place = Number.isInteger(from) ? from + direction / 2 : from;
      for (; direction * (to - place) > 0.5; place += direction) {
        budget.allowPieces(Math.abs(place) < 2 ** 51 ? 0 : Infinity);
        low = crossing(place + direction / 2, direction, low, high);
        contacts.push(low);
        extend(low, place);
      }
      extend(high, place);
      if (Number.isInteger(to) && high < end) contacts.push(high);
    } else if (!Number.isInteger(to)) extend(high, to);
    // A stretch within rounding of a level, as near a tangent, goes with its neighbour.
    else if (bands.length > 0) extend(high, bands[bands.length - 1].place);
    [low, from] = [high, to];
  }
  if (bands.length === 0) extend(end, from);
  return { bands, contacts };
}

function between(value: number, levels: Levels): number {
  if (levels === "zero") return Math.sign(value) / 2;
  return Number.isInteger(value) ? value : Math.floor(value) + 0.5;
}
