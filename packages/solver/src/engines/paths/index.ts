// Monte Carlo paths of the surplus, U(t) = capital + premium(t) - the claims up to t, for any process. Premium never
// falls, so ruin can come only at a claim, or at the first check after one, and a path needs no grid and has no bias. Use it where
// nothing faster applies, or as a witness: its error falls only as 1 / sqrt(paths) (Asmussen and Albrecher, 2010).
//
// The generator says when claims come and how large they are. New arrivals or claims go here.
//   generator, from arrival-times, yearly-times and claim-sizes; company, for several lines; covers, for yearly terms.
//   `rare_event` brings its own, which draws under a changed measure.
// The evaluator, in this file, pays them and tests for ruin. New dynamics of the surplus go here.
//   surplus: the equation, ties and dates; claim-total: the sum of the claims.
// An observer takes what one kind of answer needs.
//   ruin-counter; means, given ruin; excess and moments, of the total claims; tail-parts, of each line;
//   recoveries, under each cover; surplus-paths, for the chart.
// The statistics know nothing of the surplus.
//   rounds: blocks of paths, sized by effort, until their tally is accurate; proportion and estimate: its interval;
//   tail-bins: that of a part in the tail.
// cells joins the four, for many capitals and horizons at once.
import { checkCount, checkStepOf } from "../../model/ruin-check";
import type { ClaimSizes } from "./claim-sizes";
import { ClaimTotal } from "./claim-total";
import { Surplus, type Dynamics } from "./surplus";

/** Draws the times and the sizes of the claims, of one path after another. */
export interface PathGenerator {
  /** Starts a path. */
  firstTime(): number;
  nextTime(previous: number): number;
  /** Draws what the path's claims share. A path with no claim by the horizon is spared this. */
  startClaims?(): void;
  /** The retained claim that comes now. */
  nextClaim(time: number): number;
  /** A quicker way to the same claims, where nothing that is drawn later depends on their sizes. */
  readonly plainSizes?: ClaimSizes;
}

export interface ProcessGenerator extends PathGenerator {
  /** Of the latest claim: its place in `streamsOf`, and that of its line in `linesOf`. */
  readonly stream: number;
  readonly line: number;
}

/** Takes from each path what it needs for one kind of answer. */
export interface PathObserver {
  /** Ascending. A path ends when all are ruined. Without them, every path runs to the horizon. */
  readonly capitals?: Float64Array;
  /** The latest claim has ruined the capitals from place `from` to just before `to`. */
  onRuin?(surplus: Surplus, from: number, to: number): void;
  /** Either of these two makes the evaluator work out every claim in full, which is slower. */
  beforeClaim?(surplus: Surplus, claim: number): void;
  afterClaim?(surplus: Surplus, claim: number): void;
}

/** Reading the clock costs as much as several claims. */
const DRAWS_BETWEEN_CLOCK_CHECKS = 256;
const NEVER_RUINED = Float64Array.of(Infinity);

/** Follows the surplus along a generator's paths, and tells an observer. */
export class PathEvaluator {
  readonly surplus: Surplus;
  /** The waits of all paths so far, which measure the work. */
  draws = 0;
  private readonly horizon: number;
  private readonly checkStep: number | undefined;
  private readonly capitals: Float64Array;
  private readonly plainSizes: ClaimSizes | undefined;

  constructor(
    dynamics: Dynamics,
    private readonly generator: PathGenerator,
    private readonly observer: PathObserver,
    private readonly deadline: number = Infinity,
  ) {
    this.horizon = dynamics.horizon;
    this.checkStep = checkStepOf(dynamics.process);
    this.capitals = observer.capitals ?? NEVER_RUINED;
    const seesClaims = "beforeClaim" in observer || "afterClaim" in observer;
    this.plainSizes = seesClaims ? undefined : generator.plainSizes;
    this.surplus = new Surplus(dynamics, new ClaimTotal(this.plainSizes?.claimAt));
  }

  /** Follows more paths, and says how many it finished: fewer if the deadline cut one short. */
  follow(paths: number): number {
    return this.checkStep === undefined ? this.watch(paths) : this.check(paths, this.checkStep);
  }

  /**
   * Most simulation spends its time here, and is quick only while V8's budget for inlining lasts: keep rare work in other
   * methods, and measure.
   */
  private watch(paths: number): number {
    const { generator, surplus, capitals, plainSizes } = this;
    const early = 1 - surplus.slack;
    // Each plus tells V8 that a value is a number, which it then need not check or allocate.
    const horizon = +this.horizon;
    const poorest = capitals[0];
    let { draws } = this;
    let path = 0;
    block: for (; path < paths; path++) {
      let time = +generator.firstTime();
      if (time * early <= horizon) generator.startClaims?.();
      surplus.reset();
      for (let ruined = 0, lowest = poorest; ; time = +generator.nextTime(time)) {
        if (++draws % DRAWS_BETWEEN_CLOCK_CHECKS === 0 && Date.now() >= this.deadline) break block;
        if (time * early > horizon) break;
        const mayRuin = plainSizes
          ? surplus.pay(time, plainSizes.nextScore(time), lowest)
          : this.payInFull(time, lowest);
        if (!mayRuin) continue;
        const nowRuined = surplus.countRuined(capitals);
        if (nowRuined <= ruined) continue;
        this.observer.onRuin?.(surplus, ruined, nowRuined);
        if (nowRuined === capitals.length) break;
        lowest = capitals[(ruined = nowRuined)];
      }
    }
    this.draws = draws;
    return path;
  }

  /** The same where ruin is seen only at the multiples of a step, and at the horizon. */
  private check(paths: number, step: number): number {
    const { generator, surplus, capitals, plainSizes, horizon } = this;
    const early = 1 - surplus.slack;
    for (let path = 0; path < paths; path++) {
      let time = generator.firstTime();
      if (time * early <= horizon) generator.startClaims?.();
      surplus.reset();
      // The first check counts even before any claim, as a surplus of 0 may be ruin.
      for (
        let ruined = 0, count = 1;
        ruined < capitals.length;
        count = Math.max(count + 1, checkCount(step, time))
      ) {
        const date = Math.min(count * step, horizon);
        for (; time * early <= date; time = generator.nextTime(time)) {
          if (++this.draws % DRAWS_BETWEEN_CLOCK_CHECKS === 0 && Date.now() >= this.deadline) return path;
          if (plainSizes) surplus.pay(time, plainSizes.nextScore(time), Infinity);
          else this.payInFull(time, Infinity);
        }
        surplus.lookAt(date);
        const nowRuined = surplus.countRuined(capitals);
        if (nowRuined > ruined) this.observer.onRuin?.(surplus, ruined, (ruined = nowRuined));
        if (time * early > horizon) break;
      }
      this.draws++;
    }
    return paths;
  }

  private payInFull(time: number, capital: number): boolean {
    const { generator, observer, surplus } = this;
    const claim = generator.nextClaim(time);
    surplus.time = time;
    observer.beforeClaim?.(surplus, claim);
    const mayRuin = surplus.pay(time, claim, capital);
    observer.afterClaim?.(surplus, claim);
    return mayRuin;
  }
}
