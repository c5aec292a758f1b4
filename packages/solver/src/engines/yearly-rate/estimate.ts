import { accuracyFor, allowedError } from "../../answers/accuracy";
import { roughProbability, type Estimate } from "../../answers/answer";
import { memo } from "../../numerics/memo";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { fitError } from "../transform/book";
import { Exponent, NO_TILT } from "../transform/exponent";
import { IGNORED_CLAIMS, type Book } from "./book";
import type { Reading } from "./level";
import { leastDamping, rippleBands, ripplesOf, ripplesOfFewClaims } from "./roughness";

const NOT_SMOOTH =
  "The years could not be solved any more accurately: the answer is not smooth enough, or too small for its rounding.";

/** At a kink the error falls as 1 over the terms, and is then 4 times the last move. The move before guards against chance. */
const MOVE_WEIGHTS = [4, 1 / 8];
export const FEWEST_LEVELS = MOVE_WEIGHTS.length + 1;
/** Rounding in a year, as a share of the value. */
const ROUNDING = 1e-13;
/** A value under this share of its error is only noise. */
const LOST = 0.01;
/** Over all time, the ripples and the fit are those of so many years. */
const LASTING_YEARS = 100;

function chanceOf({ event }: Cell, ruin: number): number {
  return Math.min(1, Math.max(0, event === "ruin" ? ruin : 1 - ruin));
}

export function allowedIn({ accuracy }: RuinProblem, cell: Cell, ruin: number): number {
  return allowedError(accuracyFor(accuracy, cell), chanceOf(cell, ruin));
}

export function estimateOf(problem: RuinProblem, cell: Cell, ruin: number, error: number): Estimate {
  // Such a value has no digits to show.
  if (ruin > 0 && ruin < LOST * error) return estimateOf(problem, cell, 0, error + ruin);
  const value = chanceOf(cell, ruin);
  if (!(error < 1)) return roughProbability(value, NOT_SMOOTH);
  const whole = error + Number.EPSILON * value;
  const converged = whole <= allowedIn(problem, cell, ruin);
  return { value, error: whole, errorKind: "estimate", converged, notes: converged ? [] : [NOT_SMOOTH] };
}

/** The error that the levels show. The latest comes first. */
export function movesOf(ruins: readonly number[]): number {
  return Math.max(...MOVE_WEIGHTS.map((weight, back) => weight * Math.abs(ruins[back] - ruins[back + 1])));
}

/** The error that all the levels share, and whether that is from kinks which longer series would blur less. */
type HiddenError = (cell: Cell, reading: Reading, aim: number) => { error: number; isBlur: boolean };

export function hiddenErrors(book: Book): HiddenError {
  // The arguments are rounded down, which only adds to the error, so that many cells share one search.
  const roundedDown = (x: number, base: number): number => base ** Math.floor(Math.log(x) / Math.log(base));
  const bandsFor = memo((time: number, allowed: number) => rippleBands(book, time, allowed), {
    capacity: 200,
  });
  const dampingFrom = memo((frequency: number) => leastDamping(book, frequency), { capacity: 200 });
  const exponent = new Exponent(book.claims, book.mean, book.premium);
  return (cell, { value, slope, blur }, aim) => {
    const { capital, horizon } = cell;
    const [time, years] = [Math.min(1, horizon), horizon < Infinity ? Math.ceil(horizon) : LASTING_YEARS];
    const allowed = roundedDown(aim / (10 * years), 100);
    const rarer = Math.min(Math.abs(value), 10 * Math.abs(1 - value));
    // Stretching the years is like shrinking the capital, and widening the spread of the total.
    const rate = (capital * Math.abs(slope) + 2 * rarer) / time;
    const ofMany = ripplesOf(bandsFor(roundedDown(time, 2), allowed), years, rate);
    const ofFew =
      ofMany > aim / 10
        ? ripplesOfFewClaims(book, cell, blur, (from) => dampingFrom(roundedDown(from, 1.05)))
        : Infinity;
    const rounding = Math.sqrt(years) * ROUNDING * Math.abs(value) + IGNORED_CLAIMS;
    const error = Math.min(ofMany, ofFew) + fitError(exponent, years, NO_TILT) * rarer + rounding;
    return { error, isBlur: ofFew < ofMany && ofFew > aim / 2 };
  };
}
