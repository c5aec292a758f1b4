import { cededAmount, retainedAmount } from "../../laws/retained/treaty";
import { variesInTime } from "../../laws/time/varying";
import { gapRuleOf, grossClaims, type GapRule, type LineClaims } from "../../model/claims";
import type { Random } from "../../numerics/random";
import { poissonRate, streamsOf } from "../../process/claim-stream";
import { cutsBehind, needsGrossClaims, type Cut } from "../../process/gross-claims";
import { arrivalTimes, type ArrivalTimes } from "./arrival-times";
import { claimSizes, TINY, type ClaimSizes } from "./claim-sizes";
import type { PathGenerator } from "./index";

/** Draws the claims of one line. Here the waits and the sizes meet, where either depends on the other. */
export class LineGenerator implements PathGenerator {
  readonly plainSizes: ClaimSizes | undefined;
  /** Of the latest claim: its place in `streamsOf`. */
  stream = 0;
  readonly line = 0;
  /** Undefined at a constant Poisson rate, the usual case, whose waits are drawn without a call. */
  private readonly arrivals: ArrivalTimes | undefined;
  private readonly meanWait: number;
  /** Each stream has a sampler of its own, so that the dependence ties no claims across the two. */
  private readonly streams: readonly ClaimSizes[];
  /** Where there are any, the gross claims are drawn, and these are applied to each in turn. */
  private readonly cuts: readonly Cut[];
  private readonly gapRule: GapRule | undefined;
  private gapState = 0;
  private lastTime = 0;
  private lastClaim = NaN;

  constructor(
    process: Omit<LineClaims, "names">,
    horizon: number,
    private readonly random: Random,
  ) {
    const rate = poissonRate(process);
    this.meanWait = 1 / (rate ?? NaN);
    this.arrivals = rate === undefined ? arrivalTimes(process.arrivals, horizon, random) : undefined;
    this.gapRule = gapRuleOf(process);
    // The future may depend on the gross claims. And a retained law would be slow to build at the time of every claim.
    this.cuts = needsGrossClaims(process) || variesInTime(process.claims) ? cutsBehind(process) : [];
    const drawsGross = this.cuts.length > 0;
    this.streams = streamsOf({ claims: drawsGross ? grossClaims(process.claims) : process.claims }).map(
      ({ claims }) => claimSizes({ ...process, claims }, horizon, random),
    );
    const needsSizes = drawsGross || this.gapRule || process.arrivals.kind === "after_claim";
    this.plainSizes = needsSizes ? undefined : this.streams[0];
  }

  firstTime(): number {
    return this.arrivals ? this.arrivals.first() : this.meanWait * this.random.exponential();
  }

  nextTime(previous: number): number {
    return this.arrivals
      ? this.arrivals.next(this.lastClaim)
      : previous + this.meanWait * this.random.exponential();
  }

  startClaims(): void {
    if (this.plainSizes) this.plainSizes.startPath();
    else this.startStreams();
  }

  private startStreams(): void {
    for (const stream of this.streams) stream.startPath();
    this.gapState = this.gapRule?.start ?? 0;
    this.lastTime = 0;
  }

  nextClaim(time: number): number {
    if (this.gapRule) this.chooseStream(this.gapRule, time);
    const sizes = this.streams[this.stream];
    const score = sizes.nextScore(time);
    let claim = (this.lastClaim = sizes.claimAt ? sizes.claimAt(score) : score);
    for (let place = 0; place < this.cuts.length; place++) {
      const { side, treaty } = this.cuts[place];
      claim = side === "retained" ? retainedAmount(treaty, claim) : cededAmount(treaty, claim);
    }
    return claim;
  }

  private chooseStream(rule: GapRule, time: number): void {
    // Only renewal waits can be 0. Others may just be too short to show in the time.
    const step = rule.next(this.gapState, this.arrivals?.lastWait?.() ?? (time - this.lastTime || TINY));
    this.gapState = step.state;
    this.stream = step.stream;
    this.lastTime = time;
  }
}
