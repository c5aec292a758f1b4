import { findThreshold } from "../../numerics/roots";
import { encloseAt } from "./enclosure";
import { compileFormula, evaluate, type TimeFunction } from "./evaluate";
import type { Expression } from "./expression";
import { fall, FaultError, type Budget } from "./fault";
import { sizeOf, type Formula } from "./formula";
import { isBounded, outward, type Interval } from "./interval";
import { lineOf } from "./line";
import { formulaAfter, splitIntoPieces, type Piece } from "./pieces";
import { tidyTime } from "./times";
import { turningPoints } from "./turning-points";

/** A value, and what it might be but for rounding. */
export interface TimedValue extends Interval {
  readonly time: number;
  readonly value: number;
}

export interface RisingPiece extends Piece {
  /** The values at `start` and just before `end`. */
  readonly from: number;
  readonly to: number;
  /** Whether it starts higher, by more than rounding, than what came before. */
  readonly jumps: boolean;
  /** Undefined for a curve. */
  readonly slope: number | undefined;
}

export interface Rise {
  /** The value at time 0, as written. */
  readonly origin: number;
  readonly pieces: readonly RisingPiece[];
  /** The value after a jump at the horizon itself, if there is one. */
  readonly afterLastJump: number | undefined;
}

/**
 * Proves that an expression is finite and never falls, by more than its own rounding, on [0, horizon].
 * Throws a `FaultError` that says where it does.
 */
export function proveNonDecreasing(expression: Expression, horizon: number, budget: Budget): Rise {
  const origin = asWritten(expression, 0);
  if (!Number.isFinite(origin.value)) throw notFinite(origin.value, 0);

  let last = origin;
  const smooth = horizon > 0 ? splitIntoPieces(expression, 0, horizon, budget) : [];
  const pieces = smooth.map(({ start, end, formula }): RisingPiece => {
    const read = evaluatorOf(formula, start, budget);
    const [first, final] = [read(start), read(end)];
    const jumps = jumpsUp(last, first);
    const slope = lineOf(formula)?.slope;
    if (slope === undefined) forbidFall(first, turningPoints(formula, start, end, budget), read);
    else if (slope < 0) throw new FaultError({ kind: "falls", start, end, drop: slope * (start - end) });
    last = final;
    return { start, end, formula, from: first.value, to: final.value, jumps, slope };
  });

  const beyond = formulaAfter(expression, horizon, budget);
  const closing =
    beyond === undefined ? asWritten(expression, horizon) : evaluatorOf(beyond, horizon, budget)(horizon);
  const closesWithJump = Number.isFinite(closing.value) && jumpsUp(last, closing);
  return { origin: origin.value, pieces, afterLastJump: closesWithJump ? closing.value : undefined };
}

function asWritten(expression: Expression, time: number): TimedValue {
  const value = evaluate(expression, time);
  return { time, value, ...outward(value, value) };
}

/** Reads a formula that holds from `start`. Throws a `FaultError` where it is not a finite number. */
export function evaluatorOf(formula: Formula, start: number, budget: Budget): (time: number) => TimedValue {
  const valueAt = compileFormula(formula);
  const size = sizeOf(formula);
  return (time) => {
    budget.spend(3 * size);
    const value = valueAt(time);
    if (!Number.isFinite(value)) throw firstNotFinite(valueAt, start, time);
    const rounding = encloseAt(formula, time);
    // Rounding can step over a pole, as in 1 / cos(t) at pi / 2.
    if (!isBounded(rounding)) throw notFinite(Infinity, time);
    return { time, value, low: rounding.low, high: rounding.high };
  };
}

function notFinite(value: number, time: number): FaultError {
  return new FaultError({ kind: Number.isNaN(value) ? "undefined" : "infinite", time });
}

function firstNotFinite(valueAt: TimeFunction, start: number, end: number): FaultError {
  const time = findThreshold((t) => !Number.isFinite(valueAt(t)), start, end);
  return notFinite(valueAt(time), tidyTime(time));
}

function jumpsUp(before: TimedValue, after: TimedValue): boolean {
  if (after.high < before.low) throw fall(before, after);
  return after.low > before.high;
}

/** Measures from the highest value so far, so that many falls within rounding cannot add up unseen. */
function forbidFall(first: TimedValue, times: Iterable<number>, read: (time: number) => TimedValue): void {
  let peak = first;
  let trough: TimedValue | undefined;
  for (const time of times) {
    const next = read(time);
    if (trough && next.value >= trough.value) break;
    if (trough || next.high < peak.low) trough = next;
    else if (next.low >= peak.low) peak = next;
  }
  if (trough) throw fall(peak, trough);
}
