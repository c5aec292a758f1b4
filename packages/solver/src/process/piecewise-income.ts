import { edgeAt } from "../laws/time/course";
import type { TimeFunction } from "../laws/time/evaluate";
import { memoWithFaults } from "../laws/time/fault";
import { sumOfSlopes } from "../laws/time/line";
import { countUnder, countUpTo } from "../numerics/lists";
import { findRoot } from "../numerics/roots";

/** A stretch of time [start, end) on which the income is continuous and, inside it, smooth. */
export interface IncomePiece {
  readonly start: number;
  readonly end: number;
  /** The income at `start`, after any jump there. */
  readonly from: number;
  /** The income just before `end`. */
  readonly to: number;
  readonly shape: "flat" | "linear" | "curved";
}

/** The premium received from time 0 up to a horizon, without the capital: non-decreasing and right-continuous. */
export interface Income {
  /**
   * They tile [0, horizon], and only a horizon of 0 has an empty one. The income jumps where one's `to` is under
   * the next one's `from`, at time 0 if the first `from` is above 0, and at the horizon if `at` is above the last `to`.
   */
  readonly pieces: readonly IncomePiece[];
  at(time: number): number;
  /**
   * What can pay a claim that falls on a set date. On a jump, give or take rounding, it is what h(t) says there:
   * `floor(t)` has come in by a year end, and `ceil(t)` comes just after it.
   */
  onDate(time: number): number;
  /** The first time at which the income is at least `amount`, or Infinity if that is past the horizon. */
  timeToReach(amount: number): number;
  /** The time from which the income is more than `amount`, or Infinity if that is past the horizon. */
  timeToExceed(amount: number): number;
  /** The same income, with its pieces also cut at the given ascending times. */
  cutAt(times: readonly number[]): Income;
}

/** A piece with the means to evaluate it: its curve, or else its slope. */
export interface Stretch extends IncomePiece {
  readonly slope: number;
  readonly curve: TimeFunction | undefined;
  /** The time at which the curve reaches an amount, where there is a quicker way than a search. */
  readonly inverse?: (amount: number) => number;
  /** The memory that the curve holds, in plain pieces. */
  readonly weight?: number;
}

/** A cut nearer to another than this share of its time is parted from it by rounding, and would leave a piece of no length. */
const NEAR = 1e-13;

export class PiecewiseIncome implements Income {
  readonly pieces: readonly IncomePiece[];
  private readonly horizon: number;
  private readonly starts: Float64Array;
  private readonly tops: Float64Array;

  /** `total` is the income at the horizon, after any jump there. Without `onJump`, a jump has come by its own date. */
  constructor(
    readonly stretches: readonly Stretch[],
    private readonly total: number,
    private readonly onJump?: TimeFunction,
  ) {
    this.pieces = stretches.map(({ start, end, from, to, shape }) => ({ start, end, from, to, shape }));
    this.horizon = stretches[stretches.length - 1].end;
    this.starts = Float64Array.from(stretches.map(({ start }) => start));
    this.tops = Float64Array.from(stretches.map(({ to }) => to));
  }

  /** Makes one piece of neighbours that are one straight line. No stretches stand for a horizon of 0. */
  static joining(stretches: readonly Stretch[], total: number, onJump?: TimeFunction): PiecewiseIncome {
    const joined: Stretch[] = [];
    for (const stretch of stretches) {
      const last = joined.at(-1);
      if (last && continues(last, stretch))
        joined[joined.length - 1] = { ...last, end: stretch.end, to: stretch.to };
      else joined.push(stretch);
    }
    if (joined.length === 0) {
      joined.push(straight({ start: 0, end: 0, from: total, to: total }, 0));
    }
    return new PiecewiseIncome(joined, total, onJump);
  }

  get weight(): number {
    return this.stretches.reduce((sum, { weight = 1 }) => sum + weight, 0);
  }

  /** The same income, with a horizon that is no longer. */
  upTo(horizon: number): PiecewiseIncome {
    if (horizon >= this.horizon) return this;
    const total = this.at(horizon);
    const kept = this.stretches
      .slice(0, countUnder(this.starts, horizon))
      .map((stretch) => (stretch.end > horizon ? { ...stretch, end: horizon, to: total } : stretch));
    return PiecewiseIncome.joining(kept, total, this.onJump);
  }

  cutAt(times: readonly number[]): PiecewiseIncome {
    if (times.length === 0) return this;
    let next = 0;
    const stretches = this.stretches.flatMap((stretch) => {
      const cuts = [stretch.start];
      for (const near = NEAR * stretch.end; next < times.length && times[next] < stretch.end - near; next++) {
        if (times[next] > cuts[cuts.length - 1] * (1 + NEAR)) cuts.push(times[next]);
      }
      const levels = [...cuts.map((time) => this.at(time)), stretch.to];
      return cuts.map((start, k): Stretch => {
        const [end, from, to] = [cuts[k + 1] ?? stretch.end, levels[k], levels[k + 1]];
        return to > from
          ? { ...stretch, start, end, from, to, weight: k === 0 ? stretch.weight : 1 }
          : straight({ start, end, from, to: from }, 0);
      });
    });
    return new PiecewiseIncome(stretches, this.total, this.onJump);
  }

  /** The rate, if the income is one straight line from 0. */
  get constantRate(): number | undefined {
    const [{ from, to, slope, curve }] = this.stretches;
    return this.stretches.length === 1 && !curve && from === 0 && to === this.total ? slope : undefined;
  }

  at(time: number): number {
    if (time >= this.horizon) return this.total;
    if (time < 0) return 0;
    const { start, from, to, slope, curve } = this.stretches[countUpTo(this.starts, time) - 1];
    if (!curve) return Math.min(from + slope * (time - start), to);
    return time === start ? from : Math.min(Math.max(curve(time), from), to);
  }

  onDate(time: number): number {
    const date = this.onJump && edgeAt(this.stretches, time);
    if (date === undefined) return this.at(time);
    const [before, after] = [this.tops[countUnder(this.starts, date) - 1] ?? 0, this.at(date)];
    const written = before < after ? this.onJump?.(date) : undefined;
    // A value that is out of line at a single time, or undefined, cannot be premium.
    return written !== undefined && written < after ? Math.max(written, before) : after;
  }

  timeToReach(amount: number): number {
    if (amount > this.total) return Infinity;
    return this.timeIn(countUnder(this.tops, amount), amount);
  }

  timeToExceed(amount: number): number {
    if (amount >= this.total) return Infinity;
    return this.timeIn(countUpTo(this.tops, amount), amount);
  }

  private timeIn(index: number, amount: number): number {
    if (index === this.stretches.length) return this.horizon;
    const { start, end, from, to, slope, curve, inverse } = this.stretches[index];
    if (amount <= from) return start;
    if (amount >= to) return end;
    if (!curve) return Math.min(start + (amount - from) / slope, end);
    if (inverse) return Math.min(Math.max(inverse(amount), start), end);
    return findRoot((time) => (time <= start ? from : time >= end ? to : curve(time)) - amount, start, end);
  }
}

/** Whether two stretches are one straight line. */
function continues(first: Stretch, second: Stretch): boolean {
  const areLines = !first.curve && !second.curve;
  return areLines && first.to === second.from && sumOfSlopes(first.slope, -second.slope) === 0;
}

export function steadyIncome(rate: number, horizon: number): PiecewiseIncome {
  const to = rate === 0 || horizon === 0 ? 0 : rate * horizon;
  return new PiecewiseIncome([straight({ start: 0, end: horizon, from: 0, to }, rate)], to);
}

export function straight({ start, end, from, to }: Omit<IncomePiece, "shape">, slope: number): Stretch {
  return {
    start,
    end,
    from,
    to,
    shape: slope === 0 && to === from ? "flat" : "linear",
    slope,
    curve: undefined,
  };
}

/** Remembers incomes, and the faults that there are in place of some. */
export function memoIncome<Args extends unknown[]>(
  build: (...args: Args) => PiecewiseIncome,
): (...args: Args) => PiecewiseIncome {
  return memoWithFaults(build, (income) => income.weight);
}
