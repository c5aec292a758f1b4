import { fallOnDates } from "../../model/arrivals";
import { checkStepOf, DATE_ROUNDING } from "../../model/ruin-check";
import { TIE } from "../../numerics/common-unit";
import { countUnder } from "../../numerics/lists";
import { incomeOf, type Income } from "../../process/income";
import type { RuinProblem } from "../../process/ruin-problem";
import type { ClaimTotal } from "./claim-total";

/** What the surplus depends on, besides the claims that are drawn. */
export interface Dynamics extends Pick<RuinProblem, "process" | "ruinWhen"> {
  readonly horizon: number;
}

/**
 * The surplus along one path, capital + premium - claims, for every capital at once. A capital is ruined when the
 * loss, claims - premium, exceeds it.
 */
export class Surplus {
  /** That of the claim which an observer is told of. */
  time = 0;
  /** `DATE_ROUNDING` where claims or checks fall on dates, and otherwise 0. */
  readonly slack: number;
  private readonly income: Income;
  /** Claims count for this much, a hair over or under 1, so that `ruin_when` decides a tie and rounding does not. */
  private readonly tieBreak: number;
  private readonly tieBreakAtZero: number;
  /** The premium when it was last looked up. It never falls. */
  private premiumAtLeast = 0;

  constructor(
    { process, ruinWhen, horizon }: Dynamics,
    private readonly claims: ClaimTotal,
  ) {
    this.income = incomeOf(process, horizon);
    this.slack = fallOnDates(process.arrivals) || checkStepOf(process) !== undefined ? DATE_ROUNDING : 0;
    this.tieBreak = ruinWhen === "negative" ? 1 - TIE : 1 + TIE;
    // A wait of 0 can leave a surplus of 0 at time 0, which is no ruin if premium comes in at once.
    this.tieBreakAtZero = this.income.timeToExceed(0) === 0 ? 1 - TIE : this.tieBreak;
  }

  reset(): void {
    this.claims.reset();
    this.premiumAtLeast = 0;
  }

  /** The time to hold against a horizon. */
  date(): number {
    return this.time * (1 - this.slack);
  }

  /** The premium that can pay a claim now. */
  premium(): number {
    return this.slack > 0 ? this.income.onDate(this.time) : this.income.at(this.time);
  }

  /** Pays a claim. False if bounds are enough to show that `capital` survives it, as they mostly are. */
  pay(time: number, score: number, capital: number): boolean {
    const owedAtMost = this.claims.add(score) * this.tieBreak;
    if (owedAtMost - this.premiumAtLeast <= capital) return false;
    this.time = time;
    return !(owedAtMost - (this.premiumAtLeast = this.premium()) <= capital);
  }

  /** Moves on to the date of a check, for `countRuined`. */
  lookAt(date: number): void {
    this.time = date;
    this.premiumAtLeast = this.premium();
  }

  /** With the premium of another time, it is the surplus then, if no claim comes in between. */
  value(capital: number, premium: number): number {
    return capital + premium - this.claims.exact();
  }

  loss(): number {
    return this.claims.exact() * this.tieBreakNow() - this.premium();
  }

  /** By how much the claims could be larger without ruin now. Negative in ruin. */
  headroom(capital: number, premium: number): number {
    return (capital + premium) / this.tieBreakNow() - this.claims.exact();
  }

  /** How many of the ascending capitals the loss exceeds, once `pay` has returned true, or after `lookAt`. */
  countRuined(capitals: Float64Array): number {
    const premium = this.premiumAtLeast;
    const tieBreak = this.tieBreakNow();
    if (this.claims.atLeast() * tieBreak - premium > capitals[capitals.length - 1]) return capitals.length;
    const loss = this.claims.exact() * tieBreak - premium;
    if (Number.isNaN(loss))
      throw new RangeError(`The simulated surplus at time ${this.time} is not a number.`);
    return countUnder(capitals, loss);
  }

  private tieBreakNow(): number {
    return this.time > 0 ? this.tieBreak : this.tieBreakAtZero;
  }
}
