import { ClaimTotal } from "./claim-total";
import { Surplus, type Dynamics } from "./surplus";

/** Draws the times and the sizes of the claims, of one path after another. */
export interface PathGenerator {
  /** Starts a path. */
  firstTime(): number;
  nextTime(previous: number): number;
  /** Draws what the path's claims share. A path with no claim by the horizon is spared this. */
  startClaims?(): void;
  /** The retained claim that comes now or, where there is a `claimAt`, its score. */
  nextScore(time: number): number;
  /** Monotone, and the same on every path. */
  readonly claimAt?: (score: number) => number;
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
  private readonly capitals: Float64Array;
  private readonly showsClaims: boolean;

  constructor(
    dynamics: Dynamics,
    private readonly generator: PathGenerator,
    private readonly observer: PathObserver,
    private readonly deadline: number = Infinity,
  ) {
    this.horizon = dynamics.horizon;
    this.capitals = observer.capitals ?? NEVER_RUINED;
    this.showsClaims = "beforeClaim" in observer || "afterClaim" in observer;
    this.surplus = new Surplus(dynamics, new ClaimTotal(this.showsClaims ? undefined : generator.claimAt));
  }

  /**
   * Follows more paths, and says how many it finished: fewer if the deadline cut one short. All simulation spends its
   * time here, and is quick only while V8's budget for inlining lasts: keep rare work in other methods, and measure.
   */
  follow(paths: number): number {
    const { generator, surplus, capitals, showsClaims } = this;
    const early = 1 - surplus.slack;
    const horizon = +this.horizon;
    const poorest = capitals[0];
    let { draws } = this;
    let path = 0;
    block: for (; path < paths; path++) {
      // The plus tells V8 that the time is a number, which it then need not allocate.
      let time = +generator.firstTime();
      if (time * early <= horizon) generator.startClaims?.();
      surplus.reset();
      for (let ruined = 0, lowest = poorest; ; time = generator.nextTime(time)) {
        if (++draws % DRAWS_BETWEEN_CLOCK_CHECKS === 0 && Date.now() >= this.deadline) break block;
        if (time * early > horizon) break;
        const score = generator.nextScore(time);
        const mayRuin = showsClaims ? this.payInView(time, score, lowest) : surplus.pay(time, score, lowest);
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

  private payInView(time: number, score: number, capital: number): boolean {
    const { generator, observer, surplus } = this;
    const claim = generator.claimAt ? generator.claimAt(score) : score;
    surplus.time = time;
    observer.beforeClaim?.(surplus, claim);
    const mayRuin = surplus.pay(time, claim, capital);
    observer.afterClaim?.(surplus, claim);
    return mayRuin;
  }
}
