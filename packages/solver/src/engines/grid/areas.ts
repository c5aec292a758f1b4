// The areas under a survival function, cell after cell, which is what putting claims on a grid with their mean kept
// comes to. The general integrator would not do: a grid has up to a million cells, and nearly all need only the four
// new values of Lobatto's five-point rule. Simpson's rule on three of its points shows where to split.

import type { ClaimLaw } from "../../laws/claim-law";
import { LOBATTO_NODE } from "../../numerics/quadrature";

/** When a piece needs no splitting. All are shares of the survival function's fall over it. */
export interface Smoothness {
  /** Lobatto's error is under the square of Simpson's, which may be `always`, and up to `atMost` if the area allows. */
  readonly always: number;
  readonly atMost: number;
  /** How many times the allowed error that square may be. */
  readonly leeway: number;
  /** Two rules can agree by symmetry on a fall that is all in the middle, so it may be only this far from even. */
  readonly uneven: number;
  /** Whether Simpson's rule itself must be within the allowed error beside 0, an atom or a kink, and suffices anywhere. */
  readonly watchesBreaks: boolean;
}

/** These leave Lobatto's rule right to about 1e-11 of the fall. */
export const FOR_CLAIMS: Smoothness = {
  always: 1e-4,
  atMost: 1e-2,
  leeway: 10,
  uneven: 1 / 8,
  watchesBreaks: true,
};
/** And these to about 1e-13: over an infinite horizon, a small loading magnifies any error in the mean. */
export const FOR_STOP_LOSS: Smoothness = {
  always: 1e-5,
  atMost: 1e-3,
  leeway: 1,
  uneven: 1 / 32,
  watchesBreaks: false,
};

/** A piece is then a few roundings wide. */
const DEEPEST_SPLIT = 48;

/** Flags for the ends of a piece that lie at 0 or on a break, where a law may go like a fractional power. */
const [LOW_END, HIGH_END] = [1, 2];

/** Walks up a survival function S from `x`, and adds up the integrals of S(x) and of (x - origin) S(x). */
export class Areas {
  area = 0;
  moment = 0;
  origin = 0;
  /** S where the walk stands. */
  height: number;
  private breaks: { value: number; mass: number }[] = [];
  private next = 0;
  private isOnBreak: boolean;

  /** `precision` is the error allowed in an area, as a share of the most that it can be. */
  constructor(
    private readonly law: ClaimLaw,
    private x: number,
    private readonly precision: number,
    private readonly smoothness: Smoothness,
  ) {
    this.height = law.survival(x);
    this.isOnBreak = x === 0;
  }

  /** Finds the atoms and kinks between here and `limit`, which is as far as the walk may then go. */
  lookAhead(limit: number): void {
    const kinks = this.law.kinks.map((value) => ({ value, mass: 0 }));
    this.breaks = [...this.law.atoms(limit), ...kinks].filter(({ value }) => value > this.x);
    if (kinks.length > 0) this.breaks.sort((a, b) => a.value - b.value);
    this.next = 0;
  }

  /** Goes on without adding anything. */
  skipTo(end: number): void {
    const { breaks } = this;
    while (this.next < breaks.length && breaks[this.next].value <= end) this.next++;
    this.x = end;
    this.height = this.law.survival(end);
    this.isOnBreak = breaks[this.next - 1]?.value === end;
  }

  /** `negligible` is an area that is too small to matter. */
  walkTo(end: number, negligible: number = 0): void {
    const { breaks, law } = this;
    const allowed = Math.max(negligible, this.precision * (end - this.x) * this.height);
    while (this.x < end && this.height > 0) {
      const endsOnBreak = this.next < breaks.length && breaks[this.next].value <= end;
      const stop = endsOnBreak ? breaks[this.next].value : end;
      let mass = 0;
      while (this.next < breaks.length && breaks[this.next].value <= stop) mass += breaks[this.next++].mass;
      const atStop = law.survival(stop);
      const before = law.atomicMass === 1 ? this.height : atStop + mass;
      const ends = (this.isOnBreak ? LOW_END : 0) | (endsOnBreak ? HIGH_END : 0);
      this.add(this.x, stop, this.height, before, allowed, 0, ends);
      this.x = stop;
      this.height = atStop;
      this.isOnBreak = endsOnBreak;
    }
  }

  private add(
    a: number,
    b: number,
    atA: number,
    atB: number,
    allowed: number,
    depth: number,
    ends: number,
  ): void {
    const width = b - a;
    const fall = atA - atB;
    const middle = (a + b) / 2;
    let area = (width * (atA + atB)) / 2;
    let lean = fall / 12;
    if (fall * width > allowed) {
      const { survival } = this.law;
      const { always, atMost, leeway, uneven, watchesBreaks } = this.smoothness;
      const atMiddle = survival(middle);
      const left = survival(middle - LOBATTO_NODE * width);
      const right = survival(middle + LOBATTO_NODE * width);
      area = (width * (9 * (atA + atB) + 49 * (left + right) + 64 * atMiddle)) / 180;
      lean = (4.5 * fall + 49 * LOBATTO_NODE * (left - right)) / 180;
      const gap = Math.abs(area - (width * (atA + atB + 4 * atMiddle)) / 6);
      const isSmooth =
        Math.abs(left - right - 2 * LOBATTO_NODE * fall) < uneven * fall &&
        gap <= Math.min(atMost, always + Math.sqrt((leeway * allowed) / (width * fall))) * width * fall;
      const isDone = watchesBreaks ? gap <= allowed || (isSmooth && ends === 0) : isSmooth;
      if (!isDone && depth < DEEPEST_SPLIT) {
        this.add(a, middle, atA, atMiddle, allowed, depth + 1, ends & LOW_END);
        return this.add(middle, b, atMiddle, atB, allowed, depth + 1, ends & HIGH_END);
      }
    }
    this.area += area;
    this.moment += (middle - this.origin) * area - lean * width * width;
  }
}
