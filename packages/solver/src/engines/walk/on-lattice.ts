// The walk for claims on a lattice. The funds can pay a whole number of spans, the barrier, which rises at known times.
// Between two of those, the law of the survivors' total is convolved with that of the new claims, and cut at the barrier.
// The n-th new claim is ruin with a chance r(n) that does not depend on when it comes. With N(t) new claims by the time t,
//
//   P(ruin by t) grows by G(t) = the sum over n of r(n) P(N(t) >= n),
//
// and the time of ruin and the premium by then are integrals against G.
import type { Measure } from "../../answers/mean";
import type { TimeFunction } from "../../laws/time/evaluate";
import { asWholeNumber, TIE, wholeSpans } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { integrate } from "../../numerics/quadrature";
import { convolve, type Taps } from "../../numerics/sparse-convolution";
import { expectedCount, poissonRate } from "../../process/claim-stream";
import { incomeOf, type Income } from "../../process/income";
import { largestFunds, type RuinProblem } from "../../process/ruin-problem";
import { mostClaims } from "../average/equal-claims";
import { barrierOf } from "../grid/barrier";
import type { Sizes } from "../ladder/sizes";
import { ClaimsInARow } from "./claims-in-a-row";
import { bulkOf, countsUpTo, MORE_TERMS, ROUNDING, stepsOf, type Step, type Walked } from "./steps";

/** Each of six ways to drop paths may take a chance of `spare`. */
export function walkOnLattice(
  problem: RuinProblem,
  measure: Measure,
  sizes: Sizes,
  span: number,
  spare: number,
): Walked {
  const { process, ruinWhen } = problem;
  const [{ capital, horizon }] = problem.cells;
  const [income, count] = [incomeOf(process, horizon), expectedCount(process, horizon)(horizon)];
  const claims = new ClaimsInARow(sizes, span, wholeSpans(largestFunds(problem), span) + 1, spare / count);
  const walk = new Walk(problem, claims, measure, span);
  // Once the funds cover all the claims that can be expected, nothing more happens.
  const covered = (mostClaims(count, spare) * claims.reach + 1) * span - capital;
  const end = covered <= 0 ? 0 : Math.min(horizon, income.timeToReach(covered));
  if (end > 0) {
    const whole = wholeSpans(capital, span);
    const remainder = asWholeNumber(capital / span) === undefined ? capital - whole * span : 0;
    const { atStart, times } = barrierOf(income, end, span, remainder, TIE * capital, ruinWhen);
    const steps = stepsOf(problem, times);
    for (const step of steps)
      if (!walk.take(step, whole + atStart + step.passed, spare / steps.length)) break;
  }
  const { ruin, penalty, dropped, misfit } = walk;
  return {
    ruin,
    penalty,
    dropped: dropped + count * claims.ignored.chance + (end < horizon ? spare : 0),
    misfit: misfit + (measure === "deficit" ? count * claims.ignored.amount : 0),
  };
}

class Walk implements Walked {
  ruin = 0;
  penalty = 0;
  dropped = 0;
  misfit = 0;
  /** The chances of the survivors' totals, from `lowest` spans on. */
  private totals: Float64Array = Float64Array.of(1);
  private lowest = 0;
  private latest?: { count: number; atLeast: number[]; taps: Taps };
  private readonly income: Income;
  private readonly countBy: TimeFunction;
  private readonly isEven: boolean;

  constructor(
    private readonly problem: RuinProblem,
    private readonly claims: ClaimsInARow,
    private readonly measure: Measure,
    private readonly span: number,
  ) {
    const { process, cells } = problem;
    [this.income, this.countBy] = [
      incomeOf(process, cells[0].horizon),
      expectedCount(process, cells[0].horizon),
    ];
    this.isEven = poissonRate(process) !== undefined;
  }

  /** Drops a chance of up to `negligible` in each of four ways. Says whether any survivors are left. */
  take(step: Step, barrier: number, negligible: number): boolean {
    checkDeadline(this.problem.deadline);
    const count = step.count * this.claims.chanceAboveZero;
    if (!this.latest || Math.abs(count - this.latest.count) > ROUNDING * count) {
      const most = mostClaims(count, negligible);
      const { exactly, atLeast } = countsUpTo(count, most);
      // The tables are made with the kernel too, which overwrites its last result.
      this.totals = this.totals.slice();
      this.latest = {
        count,
        atLeast: atLeast.slice(0, most + 2),
        taps: this.claims.compound(exactly.slice(0, most + 1), negligible),
      };
    }
    const { atLeast, taps } = this.latest;
    const room = barrier - this.lowest;
    this.addRuin(step, barrier, count, atLeast);

    const totals = convolve(
      this.totals,
      taps,
      Math.min(room + 1, this.totals.length + (taps.offsets.at(-1) ?? 0)),
    );
    const [first, end] = bulkOf(totals, 0, totals.length, negligible);
    this.totals = totals.subarray(first, end);
    this.lowest += first;
    this.dropped += 4 * negligible;
    return first < end;
  }

  private addRuin(step: Step, barrier: number, count: number, atLeast: readonly number[]): void {
    const { totals, span } = this;
    const room = barrier - this.lowest;
    const against = (table: Float64Array): number => {
      let total = 0;
      for (let j = Math.max(0, room - table.length + 1); j < totals.length; j++)
        total += totals[j] * table[room - j];
      return total;
    };
    // `share` is the chance of ruin times the share of the step that has passed by then, at an even rate.
    let [ruin, excess, share] = [0, 0, 0];
    const chances = [0];
    for (let n = 1; n + 1 < atLeast.length; n++) {
      const nth = this.claims.nth(n);
      chances.push(against(nth.passes));
      ruin += chances[n] * atLeast[n];
      share += (chances[n] * n * atLeast[n + 1]) / count;
      if (this.measure === "deficit") excess += against(nth.excess) * atLeast[n];
    }
    if (ruin === 0) return;
    const { from, to, piece } = step;
    const ruinBy = (time: number): number => {
      const mean = (this.countBy(time) - this.countBy(from)) * this.claims.chanceAboveZero;
      let [total, passed, mass] = [0, 0, Math.exp(-mean)];
      for (let n = 1; n < chances.length + MORE_TERMS; n++)
        total += (mass *= mean / n) * (passed += chances[n] ?? 0);
      return total;
    };
    // E[y; ruin] for a y that rises from `low` to `high`, which is an integral by parts unless it is linear in the count.
    const expected = (low: number, high: number, timeOf: TimeFunction | undefined): number => {
      if (!timeOf || !(high > low)) return low * ruin + (high - low) * share;
      const area = integrate((y) => ruinBy(Math.min(to, Math.max(from, timeOf(y)))), low, high, {
        relative: 1e-9,
      });
      this.misfit += area.error;
      return high * ruin - area.value;
    };
    this.ruin += ruin;
    if (this.measure === "time") {
      this.penalty += expected(from, to, this.isEven ? undefined : (time) => time);
      return;
    }
    const { income } = this;
    const [low, high] = [income.at(from), to < piece.end ? income.at(to) : piece.to];
    const isLinear = this.isEven && piece.shape !== "curved";
    const premium = expected(low, high, isLinear ? undefined : (amount) => income.timeToReach(amount));
    this.penalty += span * excess + (barrier * span - this.problem.cells[0].capital) * ruin - premium;
  }
}
