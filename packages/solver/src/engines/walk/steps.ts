// The steps of a walk through time, and the chances of the number of claims in one.
import { timesInside } from "../../laws/time/course";
import { expectedCount, streamBreaks } from "../../process/claim-stream";
import { incomeOf, type IncomePiece } from "../../process/income";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";

/** A longer step is halved, which keeps the claims in a row to about twenty. */
export const MOST_CLAIMS_IN_A_STEP = 2;

/** A time in which the rate and the premium are smooth. */
export interface Step {
  readonly from: number;
  readonly to: number;
  /** The claims that are expected in it. */
  readonly count: number;
  /** How many of the given times have passed, after the first. */
  readonly passed: number;
  readonly piece: IncomePiece;
}

/** They run from the first of the times, which is 0, to the last, and end at each. Those without claims are left out. */
export function stepsOf(problem: RuinProblem, times: readonly number[]): Step[] {
  const [{ process }, horizon] = [problem, longestHorizon(problem)];
  const countBy = expectedCount(process, horizon);
  const breaks = timesInside(streamBreaks(process, horizon), 0, times[times.length - 1]);
  const { pieces } = incomeOf(process, horizon).cutAt(breaks);
  const steps: Step[] = [];
  const add = (from: number, to: number, passed: number, piece: IncomePiece): void => {
    const [count, middle] = [countBy(to) - countBy(from), (from + to) / 2];
    if (count > MOST_CLAIMS_IN_A_STEP && from < middle && middle < to) {
      add(from, middle, passed, piece);
      add(middle, to, passed, piece);
    } else if (count > 0) steps.push({ from, to, count, passed, piece });
  };
  for (let passed = 0, place = 0; passed + 1 < times.length; passed++) {
    for (let from = times[passed]; from < times[passed + 1];) {
      while (pieces[place].end <= from) place++;
      const to = Math.min(times[passed + 1], pieces[place].end);
      add(from, to, passed, pieces[place]);
      from = to;
    }
  }
  return steps;
}

/** P(N = n) and P(N >= n), for each n from 0. */
export interface Counts {
  readonly exactly: number[];
  readonly atLeast: number[];
}

/** Past the terms that are wanted, these complete the sums. Each is a small share of the one before. */
export const MORE_TERMS = 12;

/** For a Poisson count with a small mean, up to `last` and some way beyond. */
export function countsUpTo(mean: number, last: number): Counts {
  const exactly = [Math.exp(-mean)];
  for (let n = 1; n <= last + MORE_TERMS; n++) exactly.push((exactly[n - 1] * mean) / n);
  const atLeast = exactly.slice();
  for (let n = atLeast.length - 2; n >= 0; n--) atLeast[n] += atLeast[n + 1];
  return { exactly, atLeast };
}

/** The places from the first up to the end that is returned hold all but `negligible` at each side. */
export function bulkOf(
  chances: Float64Array,
  first: number,
  end: number,
  negligible: number,
): [number, number] {
  for (let left = negligible; first < end && (left -= chances[first]) >= 0;) first++;
  for (let left = negligible; first < end && (left -= chances[end - 1]) >= 0;) end--;
  return [first, end];
}

/** What a walk adds up. The errors are those of its own sums. */
export interface Walked {
  ruin: number;
  penalty: number;
  /** The chance of the paths that it has not followed to the end. */
  dropped: number;
  /** Any further error of the penalty. */
  misfit: number;
}

/** A walk rounds each of its sums by this share, for each claim. */
export const ROUNDING = 1e-11;
