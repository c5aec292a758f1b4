import { findRoot } from "../../numerics/roots";
import { encloseAt, encloseTaylor } from "./enclosure";
import type { Budget } from "./fault";
import { sizeOf, type Formula } from "./formula";
import {
  add,
  exactly,
  intersect,
  isBounded,
  keepsSign,
  multiply,
  scale,
  ZERO,
  type Interval,
} from "./interval";

/** High enough to tell that a sum such as sin(t)^2 + cos(t)^2 is flat to rounding, in wide steps. */
const ORDER = 10;

/** Stops the halving towards time 0, where there is no last bit to stop it. */
const SHORTEST_SHARE = 1e-30;

/**
 * Ascending times, of which `end` is the last, that cut (start, end] into stretches on each of which the formula
 * is proved monotone, to rounding. So its extremes are among them and `start`. A stretch whose enclosure
 * `isSettled` is not looked into. The formula must be continuous inside the range.
 */
export function* turningPoints(
  formula: Formula,
  start: number,
  end: number,
  budget: Budget,
  isSettled: (values: Interval) => boolean = () => false,
): Generator<number> {
  const size = sizeOf(formula);
  const taylor = (times: Interval, order: number): Interval[] => {
    budget.spend(size * (2 + order * order));
    return encloseTaylor(formula, times, order);
  };

  /** The turning points inside a stretch, or undefined if it is too wide to tell. */
  const turnsWithin = (times: Interval): number[] | undefined => {
    const [values, slopes] = taylor(times, 1);
    if (keepsSign(slopes) || isSettled(values)) return [];
    const width = times.high - times.low;
    if (width <= Math.max(4 * Number.EPSILON * times.high, SHORTEST_SHARE * end)) return [];

    const middle = times.low + width / 2;
    const overall = taylor(times, ORDER);
    const smooth = overall.every(isBounded);
    const tight = smooth
      ? intersect(slopes, centredSlopes(taylor(exactly(middle), ORDER - 1), overall[ORDER], width / 2))
      : slopes;
    const { low, high } = encloseAt(formula, middle);
    const rounding = Number.isFinite(high - low) ? high - low : 0;
    if (Math.min(-tight.low, tight.high) * width <= rounding / 2) return [];

    const signed = smooth ? overall.findIndex((term, k) => k > 1 && keepsSign(term)) : -1;
    if (signed < 0) return undefined;
    // Rolle: each derivative is monotone between the zeros of the next, and so has at most one zero there.
    let zeros: number[] = [];
    for (let k = signed - 1; k >= 1; k--) {
      const derivative = (time: number): number => centre(taylor(exactly(time), k)[k]);
      zeros = zerosBetween(derivative, [times.low, ...zeros, times.high]);
    }
    return zeros;
  };

  const ends = [end];
  for (let low = start; ends.length > 0;) {
    const high = ends[ends.length - 1];
    const turns = turnsWithin({ low, high });
    if (!turns) {
      ends.push(low + (high - low) / 2);
      continue;
    }
    yield* turns.filter((time) => low < time && time < high);
    yield high;
    ends.pop();
    low = high;
  }
}

/** Taylor's theorem for the derivative, which loses far less than plain intervals where terms cancel. */
function centredSlopes(atMiddle: readonly Interval[], remainder: Interval, radius: number): Interval {
  return [...atMiddle, remainder].reduce((total, term, k) => {
    if (k === 0) return total;
    const reach = radius ** (k - 1);
    const offsets = { low: k === 1 ? 1 : k % 2 === 1 ? 0 : -reach, high: reach };
    return add(total, multiply(scale(term, k), offsets));
  }, ZERO);
}

/** 0 where rounding hides the sign. */
function centre({ low, high }: Interval): number {
  return low <= 0 && high >= 0 ? 0 : low / 2 + high / 2;
}

/** The zeros of a function that is monotone between neighbouring times. */
function zerosBetween(f: (time: number) => number, times: readonly number[]): number[] {
  const signs = times.map((time) => Math.sign(f(time)));
  const zeros: number[] = [];
  for (let i = 1; i < times.length; i++) {
    if (signs[i - 1] * signs[i] < 0) zeros.push(findRoot(f, times[i - 1], times[i]));
    else if (signs[i] === 0 && i < times.length - 1) zeros.push(times[i]);
  }
  return zeros;
}
