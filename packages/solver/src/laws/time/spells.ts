// Finds where a smooth function of time moves too quickly for samples to see: a short spell, or a steep step.
//
// Interval arithmetic first halves the time until each part is proved to be a polynomial of modest degree, so
// nothing can hide inside a part. The proof is cautious, so neighbours are then joined for as long as one such
// polynomial still fits all their samples. A trend or a season ends up with no cut at all.

import { CHEBYSHEV_DEGREE, chebyshevPoints, polynomialThrough } from "../../numerics/chebyshev";
import { courseOf, timesInside } from "./course";
import { encloseAt, encloseTaylor } from "./enclosure";
import { compileFormula } from "./evaluate";
import type { Expression } from "./expression";
import { memoWithFaults, Budget } from "./fault";
import { sizeOf, type Formula } from "./formula";
import { lineOf } from "./line";

/** The share of a value that may go unseen: a thousandth of the default accuracy. */
const UNSEEN = 1e-9;
/** A misfit up to this share is weighed by how long it lasts. That ends the cuts toward a root such as sqrt(t). */
const SLIGHT = 1e-4;
/** Values under this share of the largest are held to its rounding, or a tail would be cut until it underflows. */
const FAINT = 1e-7;
/** A part this short, as a share of its time, holds only some thousands of doubles. */
const SHORTEST_SHARE = 1e-12;
/** The same next to time 0, as a share of the horizon. */
const SHORTEST_AT_ZERO = 1e-30;
/** Tried in turn: the low order is cheap, and settles the parts where nothing happens. */
const ORDERS = [3, CHEBYSHEV_DEGREE];

/**
 * The times, ascending, that cut the stretches between an expression's turns so that a few samples of each show all
 * that it does there. Throws a `FaultError` where that takes too much work.
 */
export const spellCuts = memoWithFaults(
  (expression: Expression, horizon: number): readonly number[] => {
    const budget = new Budget();
    return courseOf(expression, horizon).flatMap(({ formula, extrema }) => {
      if (lineOf(formula)) return [];
      const largest = extrema.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
      const cutter = new Cutter(formula, FAINT * largest, horizon, budget);
      return extrema.slice(1).flatMap(({ time }, i) => cutter.cuts(extrema[i].time, time));
    });
  },
  (cuts) => cuts.length,
);

/** The times inside a finite horizon, ascending, at which any of the expressions jumps, kinks, turns or has a spell cut. */
export function breaksOf(expressions: readonly Expression[], horizon: number): number[] {
  const times = expressions.flatMap((expression) => [
    ...courseOf(expression, horizon).flatMap(({ extrema }) => extrema.map(({ time }) => time)),
    ...spellCuts(expression, horizon),
  ]);
  return timesInside(times, 0, horizon);
}

/** Works on stretches where the formula is monotone. */
class Cutter {
  private readonly valueAt: (time: number) => number;
  private readonly size: number;

  constructor(
    private readonly formula: Formula,
    private readonly leastScale: number,
    private readonly horizon: number,
    private readonly budget: Budget,
  ) {
    this.valueAt = compileFormula(formula);
    this.size = sizeOf(formula);
  }

  cuts(start: number, end: number): number[] {
    const edges = [start, ...this.provedParts(start, end)];
    const cuts: number[] = [];
    for (let first = 0; ;) {
      first = this.furthestFit(edges, first);
      if (first === edges.length - 1) return cuts;
      cuts.push(edges[first]);
    }
  }

  /** The ends of the parts. */
  private provedParts(start: number, end: number): number[] {
    if (this.isProved(start, end)) return [end];
    const middle = start + (end - start) / 2;
    return [...this.provedParts(start, middle), ...this.provedParts(middle, end)];
  }

  private isProved(low: number, high: number): boolean {
    if (high - low <= Math.max(SHORTEST_SHARE * high, SHORTEST_AT_ZERO * this.horizon)) return true;
    const allowed = this.allowedMisfit(low, high);
    if (Math.abs(this.valueAt(high) - this.valueAt(low)) <= allowed) return true;
    return ORDERS.some((order) => {
      this.budget.spend(this.size * order * order);
      // Through k Chebyshev points, the error is at most 2 (width / 4)^k times the k-th Taylor coefficient.
      return encloseTaylor(this.formula, { low, high }, order).some(
        (term, k) => k > 0 && 2 * Math.max(-term.low, term.high) * ((high - low) / 4) ** k <= allowed,
      );
    });
  }

  private allowedMisfit(low: number, high: number): number {
    this.budget.spend(4 * this.size);
    const scale = Math.max(Math.abs(this.valueAt(low)), Math.abs(this.valueAt(high)), this.leastScale);
    const rounding = encloseAt(this.formula, low + (high - low) / 2);
    const noise = rounding.high - rounding.low;
    return scale * Math.min(SLIGHT, (UNSEEN * this.horizon) / (high - low)) + (noise < Infinity ? noise : 0);
  }

  /** The last edge, by bisection, up to which the parts from `first` on can be joined. */
  private furthestFit(edges: readonly number[], first: number): number {
    let [fitting, failing] = [first + 1, edges.length];
    for (let last = failing - 1; last > fitting; last = (fitting + failing) >> 1) {
      if (this.isOnePolynomial(edges.slice(first, last + 1))) fitting = last;
      else failing = last;
    }
    return fitting;
  }

  private isOnePolynomial(edges: readonly number[]): boolean {
    const [start, end] = [edges[0], edges[edges.length - 1]];
    const polynomial = polynomialThrough(this.valueAt, start, end);
    const allowed = this.allowedMisfit(start, end);
    return edges.slice(1).every((high, i) => {
      this.budget.spend(this.size + CHEBYSHEV_DEGREE);
      return chebyshevPoints(edges[i], high).every(
        (time) => Math.abs(polynomial(time) - this.valueAt(time)) <= allowed,
      );
    });
  }
}
