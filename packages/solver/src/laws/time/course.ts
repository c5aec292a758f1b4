import type { Expression } from "./expression";
import { memoWithFaults, Budget } from "./fault";
import { lineOf } from "./line";
import { evaluatorOf, type TimedValue } from "./monotone";
import { splitIntoPieces, type Piece } from "./pieces";
import { turningPoints } from "./turning-points";

/** A smooth piece of an expression, with its ups and downs. */
export interface Leg extends Piece {
  /** At its start, at each turn and at its end. Between them it is monotone, to rounding. */
  readonly extrema: readonly TimedValue[];
  /** Its value, if that does not change. */
  readonly level: number | undefined;
}

/**
 * The legs that tile [0, horizon), for a finite horizon.
 * Throws a `FaultError` where it is not a finite number.
 */
export const courseOf = memoWithFaults(
  (expression: Expression, horizon: number): readonly Leg[] => {
    if (horizon === 0) return [];
    const budget = new Budget();
    return splitIntoPieces(expression, 0, horizon, budget).map((piece) => legOf(piece, budget));
  },
  (legs) => legs.reduce((sum, leg) => sum + leg.extrema.length - 1, 0),
);

function legOf(piece: Piece, budget: Budget): Leg {
  const { formula, start, end } = piece;
  const read = evaluatorOf(formula, start, budget);
  const first = read(start);
  const extrema = [first];
  let [extreme, latest, direction, isLevel] = [first, first, 0, true];
  for (const time of lineOf(formula) ? [end] : turningPoints(formula, start, end, budget)) {
    latest = read(time);
    isLevel &&= latest.value === first.value;
    const move = latest.low > extreme.high ? 1 : latest.high < extreme.low ? -1 : 0;
    if (move !== 0 && move === -direction) extrema.push(extreme);
    if (move !== 0) direction = move;
    if (direction * (latest.value - extreme.value) > 0) extreme = latest;
    budget.allowPieces(extrema.length);
  }
  extrema.push(latest);
  return { ...piece, extrema, level: isLevel ? first.value : undefined };
}

/** The leg that holds at a time, or the last one. */
export function legAt<Part extends { readonly start: number }>(legs: readonly Part[], time: number): Part {
  let low = 0;
  for (let high = legs.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (legs[middle].start <= time) low = middle;
    else high = middle - 1;
  }
  return legs[low];
}

/** Times that differ by no more than this share are one time, reached by two roundings. */
const SAME_TIME = 8 * Number.EPSILON;

/** The start of one of the parts that tile a horizon, or that horizon, if a time is on it but for rounding. */
export function edgeAt(
  parts: readonly { readonly start: number; readonly end: number }[],
  time: number,
): number | undefined {
  const { start, end } = legAt(parts, time);
  if (time <= start * (1 + SAME_TIME)) return start;
  return time >= end * (1 - SAME_TIME) ? end : undefined;
}

/** The stretches into which the times cut a horizon. */
export function tilesOf(
  times: readonly number[],
  horizon: number,
): { start: number; middle: number; end: number }[] {
  return [...timesInside(times, 0, horizon), horizon].map((end, index, ends) => {
    const start = index === 0 ? 0 : ends[index - 1];
    return { start, middle: start + (end - start) / 2, end };
  });
}

/** The distinct times strictly between `start` and `end`, ascending. */
export function timesInside(times: readonly number[], start: number, end: number): number[] {
  const inside: number[] = [];
  for (const time of Float64Array.from(times).sort()) {
    if (time > (inside.at(-1) ?? start) * (1 + SAME_TIME) && time < end * (1 - SAME_TIME)) inside.push(time);
  }
  return inside;
}
