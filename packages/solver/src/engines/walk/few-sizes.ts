// The walk for claims of a few sizes with no common unit, over the list of all the totals that they can make. In each
// step the funds rise by less than the smallest size. So a total that they pass in it is ruin if it is reached before
// that time, and otherwise at the next claim. The rate is constant and the premium linear in each step, so with the
// times of the claims on the clock of their expected number, each chance and each mean is a sum of Poisson terms.
import type { Measure } from "../../answers/mean";
import type { Atom } from "../../laws/distributions/law";
import { TIE } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { countUnder, countUpTo, sum } from "../../numerics/lists";
import { addScaled } from "../../numerics/small-arrays";
import { incomeOf, type Income } from "../../process/income";
import { largestFunds, type RuinProblem } from "../../process/ruin-problem";
import { mostClaims } from "../average/equal-claims";
import { catchUpTime } from "../grid/few-sizes";
import { bulkOf, countsUpTo, stepsOf, type Counts, type Step, type Walked } from "./steps";

/** The funds rise by this share of the smallest size in a step. */
const RISE = 0.99;

/** The atoms are above 0 and ascend. Each of three ways to drop paths may take a chance of `spare`. */
export function walkFewSizes(
  problem: RuinProblem,
  measure: Measure,
  atoms: readonly Atom[],
  spare: number,
): Walked {
  const [{ horizon }] = problem.cells;
  const income = incomeOf(problem.process, horizon);
  const rise = RISE * atoms[0].value;
  const rises = Array.from({ length: Math.ceil(income.at(horizon) / rise) }, (_, k) =>
    income.timeToReach(k * rise),
  );
  const steps = stepsOf(problem, [0, ...rises.filter((time) => time < horizon), horizon]);
  const walk = new Walk(problem, measure, atoms, income);
  for (const step of steps) if (!walk.take(step, spare / steps.length)) break;
  return walk;
}

/** The distinct totals up to a limit, ascending, and for each size the place of each total after it, or else their count. */
function totalsOf(sizes: readonly number[], limit: number): { amounts: Float64Array; next: Int32Array[] } {
  const [amounts, next] = [[0], sizes.map((): number[] => [])];
  for (;;) {
    const candidates = sizes.map((size, k) => amounts[next[k].length] + size);
    const least = Math.min(...candidates);
    if (least > limit) break;
    candidates.forEach((amount, k) => amount <= least * (1 + TIE) && next[k].push(amounts.length));
    amounts.push(least);
  }
  const padded = (places: number[]): Int32Array => {
    const all = new Int32Array(amounts.length).fill(amounts.length);
    all.set(places);
    return all;
  };
  return { amounts: Float64Array.from(amounts), next: next.map(padded) };
}

class Walk implements Walked {
  ruin = 0;
  penalty = 0;
  dropped = 0;
  readonly misfit = 0;
  private readonly amounts: Float64Array;
  private readonly next: Int32Array[];
  /** From when the funds can pay each total. */
  private readonly times: Float64Array;
  /** The chances of the survivors' totals, which are 0 outside the range from `first` up to `end`, and two arrays of zeros. */
  private chances: Float64Array;
  private spares: Float64Array[];
  private first = 0;
  private end = 1;
  private readonly chanceAboveZero: number;
  private readonly meanClaim: number;

  constructor(
    private readonly problem: RuinProblem,
    private readonly measure: Measure,
    private readonly atoms: readonly Atom[],
    income: Income,
  ) {
    const [{ capital }] = problem.cells;
    const { amounts, next } = totalsOf(
      atoms.map(({ value }) => value),
      largestFunds(problem) * (1 + TIE),
    );
    [this.amounts, this.next] = [amounts, next];
    this.times = amounts.map(
      (amount) => amount && catchUpTime(problem, income, amount - capital, TIE * amount),
    );
    [this.chances, ...this.spares] = [0, 1, 2].map(() => new Float64Array(amounts.length));
    this.chances[0] = 1;
    this.chanceAboveZero = sum(atoms.map(({ mass }) => mass));
    this.meanClaim = sum(atoms.map(({ value, mass }) => value * mass)) / this.chanceAboveZero;
  }

  /** Drops a chance of up to `negligible` in each of three ways. Says whether any survivors are left. */
  take(step: Step, negligible: number): boolean {
    checkDeadline(this.problem.deadline);
    const { amounts, times, first } = this;
    const count = step.count * this.chanceAboveZero;
    const most = mostClaims(count, negligible);
    const counts = countsUpTo(count, most);
    // The totals under `paid` can be paid throughout, and those from there up to `passed` from some time in the step.
    const [paid, passed] = [countUpTo(times, step.from), countUnder(times, step.to)];
    const arrivals = Array.from({ length: Math.max(0, passed - paid) }, () => [0]);
    const result = this.spares[0];
    let [current, following, end] = [this.chances, this.spares[1], this.end];
    for (let n = 0; ; n++) {
      addScaled(result.subarray(first, end), current.subarray(first, end), counts.exactly[n]);
      if (n === most) break;
      const { chance, amount, reached } = this.addClaim(current, following, end, paid + arrivals.length);
      this.addRuin(
        step,
        count,
        chance * counts.atLeast[n + 1],
        amount * counts.atLeast[n + 1],
        chance * (n + 1) * counts.atLeast[n + 2],
      );
      arrivals.forEach((chances, k) => chances.push(following[paid + k]));
      following.fill(0, paid, passed);
      current.fill(0, first, end);
      [current, following, end] = [following, current, Math.max(end, Math.min(paid, reached))];
    }
    current.fill(0, first, end);
    arrivals.forEach((chances, k) => {
      const share = (times[paid + k] - step.from) / (step.to - step.from);
      result[paid + k] = this.settle(step, count, counts, chances, amounts[paid + k], share);
    });
    end = arrivals.length > 0 ? passed : end;
    [this.first, this.end] = bulkOf(result, first, end, negligible);
    result.fill(0, first, this.first).fill(0, this.end, end);
    [this.chances, this.spares] = [result, [current, following]];
    this.dropped += 3 * negligible;
    return this.first < this.end;
  }

  /** Adds to `following` up to `limit`. Returns the chance of a total beyond that, its mean, and the end of the rest. */
  private addClaim(
    current: Float64Array,
    following: Float64Array,
    end: number,
    limit: number,
  ): { chance: number; amount: number; reached: number } {
    const { amounts, first } = this;
    let [chance, amount, reached] = [0, 0, 0];
    for (const [k, { value, mass }] of this.atoms.entries()) {
      const [next, share] = [this.next[k], mass / this.chanceAboveZero];
      let i = first;
      for (; i < end && next[i] < limit; i++) following[next[i]] += share * current[i];
      if (i > first) reached = Math.max(reached, next[i - 1] + 1);
      for (; i < end; i++) {
        chance += share * current[i];
        amount += share * current[i] * (amounts[i] + value);
      }
    }
    return { chance, amount, reached };
  }

  /** For a total that the funds pass at a `share` of the step, and that the n-th claim reaches with the n-th chance. Returns its survivors. */
  private settle(
    step: Step,
    count: number,
    whole: Counts,
    chances: readonly number[],
    total: number,
    share: number,
  ): number {
    const [before, after] = [share * count, (1 - share) * count];
    const early = countsUpTo(before, chances.length);
    // Of the first claim after that time: its chance, and its mean time on the clock.
    const comes = -Math.expm1(-after);
    const comesAt = (before + 1) * comes - after * Math.exp(-after);
    let [atOnce, later, clock, survivors] = [0, 0, 0, 0];
    for (let n = 1, power = share; n < chances.length; n++, power *= share) {
      const late = (k: number): number => whole.atLeast[k] - early.atLeast[k];
      atOnce += chances[n] * early.atLeast[n];
      later += chances[n] * (late(n + 1) - early.exactly[n] * comes);
      clock += chances[n] * (n * early.atLeast[n + 1] + (n + 1) * late(n + 2) - early.exactly[n] * comesAt);
      survivors += chances[n] * whole.exactly[n] * (1 - power);
    }
    this.addRuin(step, count, atOnce + later, (atOnce + later) * total + later * this.meanClaim, clock);
    return survivors;
  }

  /** A chance of ruin, and on that event the mean total and the mean time on the step's clock, which ends at `count`. */
  private addRuin(
    { from, to, piece }: Step,
    count: number,
    chance: number,
    total: number,
    clock: number,
  ): void {
    const time = from * chance + ((to - from) * clock) / count;
    this.ruin += chance;
    if (this.measure === "time") {
      this.penalty += time;
      return;
    }
    const slope = (piece.to - piece.from) / (piece.end - piece.start);
    const funds =
      (this.problem.cells[0].capital + piece.from) * chance + slope * (time - piece.start * chance);
    this.penalty += total - funds;
  }
}
