/** A closed range of reals, whose ends may be infinite. Every operation rounds outward, and keeps signs. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export const ZERO: Interval = { low: 0, high: 0 };
export const ONE: Interval = { low: 1, high: 1 };
const EVERYTHING: Interval = { low: -Infinity, high: Infinity };

const UP = 1 + Number.EPSILON;
const DOWN = 1 - Number.EPSILON;

export function exactly(x: number): Interval {
  return { low: x, high: x };
}

/** Widens by a unit in the last place or two. An end that is NaN is unknown. */
export function outward(low: number, high: number): Interval {
  return {
    low: low >= 0 ? low * DOWN : low < 0 ? low * UP : -Infinity,
    high: high >= 0 ? high * UP : high < 0 ? high * DOWN : Infinity,
  };
}

export function isBounded(x: Interval): boolean {
  return Number.isFinite(x.low) && Number.isFinite(x.high);
}

export function keepsSign(x: Interval): boolean {
  return x.low >= 0 || x.high <= 0;
}

export function intersect(x: Interval, y: Interval): Interval {
  return { low: Math.max(x.low, y.low), high: Math.min(x.high, y.high) };
}

export function negate(x: Interval): Interval {
  return x === ZERO ? x : { low: -x.high, high: -x.low };
}

export function add(x: Interval, y: Interval): Interval {
  if (x === ZERO) return y;
  return y === ZERO ? x : outward(x.low + y.low, x.high + y.high);
}

export function multiply(x: Interval, y: Interval): Interval {
  if (x === ZERO || y === ONE) return x;
  if (y === ZERO || x === ONE) return y;
  // An infinite end is never attained, so its product with 0 is 0 rather than NaN.
  const a = x.low * y.low || 0;
  const b = x.low * y.high || 0;
  const c = x.high * y.low || 0;
  const d = x.high * y.high || 0;
  return outward(Math.min(a, b, c, d), Math.max(a, b, c, d));
}

export function scale(x: Interval, factor: number): Interval {
  return factor === 0 ? ZERO : factor === 1 ? x : multiply(x, exactly(factor));
}

/** A fractional power ignores the negative part of its base, as does `log`. */
export function power(x: Interval, exponent: number): Interval {
  if (exponent === 0) return ONE;
  if (exponent === 1) return x;
  if (x.low >= 0 || !Number.isInteger(exponent)) {
    const a = Math.max(x.low, 0) ** exponent;
    const b = Math.max(x.high, 0) ** exponent;
    return exponent > 0 ? outward(a, b) : outward(b, a);
  }
  if (exponent % 2 === 0) {
    return power({ low: Math.max(-x.high, 0), high: Math.max(-x.low, x.high) }, exponent);
  }
  if (x.high <= 0) return negate(power(negate(x), exponent));
  return exponent > 0 ? outward(x.low ** exponent, x.high ** exponent) : EVERYTHING;
}

export function exp(x: Interval): Interval {
  return outward(Math.exp(x.low), Math.exp(x.high));
}

export function log(x: Interval): Interval {
  return outward(Math.log(Math.max(x.low, 0)), Math.log(Math.max(x.high, 0)));
}

export function sin(x: Interval): Interval {
  return wave(x, Math.sin, 0.25);
}

export function cos(x: Interval): Interval {
  return wave(x, Math.cos, 0);
}

/** `crest` is where the wave is 1, in turns. */
function wave(x: Interval, f: (x: number) => number, crest: number): Interval {
  if (!isBounded(x)) return { low: -1, high: 1 };
  const turns = outward(x.low / (2 * Math.PI), x.high / (2 * Math.PI));
  const passes = (phase: number): boolean => Math.floor(turns.high - phase) >= turns.low - phase;
  const [a, b] = [f(x.low), f(x.high)];
  const ends = outward(Math.min(a, b), Math.max(a, b));
  return {
    low: passes(crest + 0.5) ? -1 : Math.max(ends.low, -1),
    high: passes(crest) ? 1 : Math.min(ends.high, 1),
  };
}
