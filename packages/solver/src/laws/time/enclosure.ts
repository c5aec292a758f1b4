import type { Formula } from "./formula";
import { add, multiply, negate, ONE, scale, ZERO, type Interval } from "./interval";
import { steadyValue } from "./varying";
import * as interval from "./interval";

/** Entry k holds the k-th derivative over k!. Entries past the end are 0. */
type Series = readonly Interval[];

/** Encloses the Taylor coefficients 0 to `order` of a formula at all the given times (Moore, 1966). */
export function encloseTaylor(formula: Formula, times: Interval, order: number): Interval[] {
  const series = expand(formula, times, order);
  const padded = series.slice();
  while (padded.length <= order) padded.push(ZERO);
  return padded;
}

/** Encloses the values of a formula at all the given times. */
export function enclose(formula: Formula, times: Interval): Interval {
  return expand(formula, times, 0)[0];
}

/** Underflow loses relative precision, so values this small all count as 0. */
const UNDERFLOW = 1e-300;

/** All that a formula's value may be, given the rounding of the time and of the arithmetic. */
export function encloseAt(formula: Formula, time: number): Interval {
  const slack = 2 * Number.EPSILON * time;
  const blurred = enclose(formula, { low: time - slack, high: time + slack });
  const { low, high } = interval.isBounded(blurred) ? blurred : enclose(formula, interval.exactly(time));
  return interval.outward(low - UNDERFLOW, high + UNDERFLOW);
}

function expand(formula: Formula, times: Interval, order: number): Series {
  if (typeof formula === "number") return [interval.exactly(formula)];
  if (formula.op === "t") return order === 0 ? [times] : [times, ONE];
  if ("operand" in formula) {
    const x = expand(formula.operand, times, order);
    switch (formula.op) {
      case "negate":
        return x.map(negate);
      case "sqrt":
        return power(x, 0.5, order);
      case "exp":
        return exp(x, order);
      case "log":
        return log(x, order);
      default:
        return wave(x, formula.op === "sin" ? 0 : 1, order);
    }
  }
  const x = expand(formula.left, times, order);
  const y = expand(formula.right, times, order);
  switch (formula.op) {
    case "+":
      return sum(x, y);
    case "-":
      return sum(x, y.map(negate));
    case "*":
      return product(x, y, order);
    case "/":
      return product(x, power(y, -1, order), order);
    case "^": {
      const exponent = steadyValue(formula.right);
      return exponent === undefined
        ? exp(product(y, log(x, order), order), order)
        : power(x, exponent, order);
    }
  }
}

function sum(x: Series, y: Series): Series {
  return x.length < y.length ? sum(y, x) : x.map((term, k) => (k < y.length ? add(term, y[k]) : term));
}

function product(x: Series, y: Series, order: number): Series {
  const result: Interval[] = [];
  for (let k = 0; k <= Math.min(order, x.length + y.length - 2); k++) {
    let term = ZERO;
    for (let i = Math.max(0, k - y.length + 1); i <= k && i < x.length; i++) {
      term = add(term, multiply(x[i], y[k - i]));
    }
    result.push(term);
  }
  return result;
}

/** f(x), from the Taylor coefficients of f at the values of x. They are asked for in order. */
function compose(x: Series, order: number, coefficient: (k: number) => Interval): Series {
  const result = [coefficient(0)];
  if (x.length === 1) return result;
  const step = [ZERO, ...x.slice(1)];
  let stepPower: Series = step;
  for (let k = 1; k <= order; k++) {
    const factor = coefficient(k);
    if (factor === ZERO) break;
    for (let i = k; i < stepPower.length; i++) {
      result[i] = add(result[i] ?? ZERO, multiply(factor, stepPower[i]));
    }
    if (k < order) stepPower = product(stepPower, step, order);
  }
  return result;
}

function power(x: Series, exponent: number, order: number): Series {
  let binomial = ONE;
  return compose(x, order, (k) => {
    if (k > 0) binomial = scale(binomial, (exponent - k + 1) / k);
    return multiply(binomial, interval.power(x[0], exponent - k));
  });
}

function exp(x: Series, order: number): Series {
  let term = interval.exp(x[0]);
  return compose(x, order, (k) => (k === 0 ? term : (term = scale(term, 1 / k))));
}

function log(x: Series, order: number): Series {
  return compose(x, order, (k) =>
    k === 0 ? interval.log(x[0]) : scale(interval.power(x[0], -k), (k % 2 === 1 ? 1 : -1) / k),
  );
}

/** The sine, after `shift` derivatives. */
function wave(x: Series, shift: number, order: number): Series {
  const [sin, cos] = [interval.sin(x[0]), interval.cos(x[0])];
  const cycle = [sin, cos, negate(sin), negate(cos)];
  let factorial = 1;
  return compose(x, order, (k) => scale(cycle[(k + shift) % 4], 1 / (factorial *= k || 1)));
}
