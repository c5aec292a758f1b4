import type { PathGenerator } from "../../engines/paths";
import { KahanSum } from "../../numerics/kahan-sum";
import type { Random } from "../../numerics/random";
import { BinTable } from "./bin-table";
import type { Chain } from "./chain";
import { proposalOf, type Proposal } from "./proposal";
import { NO_TILT, type Tilt } from "./tilt";

/** Each path follows one of the tilts, chosen by its share. */
export interface Mixture {
  readonly tilts: readonly Tilt[];
  readonly shares: readonly number[];
}

/** Draws paths claim by claim from a mixture, and keeps the likelihood ratio of every one of its tilts. */
export class TiltedGenerator implements PathGenerator {
  /** Of the latest claim. */
  claim = 0;
  stream = 0;
  /** -1 for a claim of the shared size. */
  bin = 0;
  /** The claims of this path. */
  count = 0;
  readonly sharedSizes: number[] = [];
  /** For each tilt, the log of its share times its likelihood ratio, apart from that of the shared sizes. */
  private readonly logs: Float64Array;
  /** For each tilt, how many of the path's claims it acts on. Infinity while it still acts. */
  private readonly tiltedClaims: Float64Array;
  private readonly sharedBins: number[] = [];
  private readonly proposals: readonly Proposal[];
  private readonly logShares: Float64Array;
  private readonly plain: Proposal;
  private readonly plainWaits: readonly BinTable[];
  private chosen = 0;
  private state = 0;
  private isLongWait = false;
  private readonly clock = new KahanSum();

  constructor(
    readonly chain: Chain,
    private readonly mixture: Mixture,
    readonly random: Random,
    /** No claim is paid beyond this. */
    private readonly cap: number,
  ) {
    this.proposals = mixture.tilts.map((tilt) => proposalOf(chain, tilt));
    this.plain = proposalOf(chain, NO_TILT);
    this.plainWaits = chain.waits.map(({ bins }) => new BinTable(bins, () => 0));
    this.logShares = Float64Array.from(mixture.shares, Math.log);
    this.logs = new Float64Array(mixture.tilts.length);
    this.tiltedClaims = new Float64Array(mixture.tilts.length);
  }

  firstTime(): number {
    const { chain, random, proposals } = this;
    const { shares } = this.mixture;
    let chosen = 0;
    for (let left = random.uniform(); chosen < shares.length - 1 && (left -= shares[chosen]) > 0;) chosen++;
    this.chosen = chosen;
    this.count = 0;
    this.clock.reset();
    this.state = chain.start;
    for (let k = 0; k < proposals.length; k++) {
      this.logs[k] = this.logShares[k];
      this.tiltedClaims[k] = proposals[k].until > 0 ? Infinity : 0;
    }
    for (let stream = 0; chain.sharedChance > 0 && stream < chain.streams.length; stream++) {
      this.sharedBins[stream] = proposals[chosen].streams[stream].sharedSize.pick(random.uniform());
      this.sharedSizes[stream] = chain.streams[stream].draw(this.sharedBins[stream], random);
    }
    return this.nextTime();
  }

  nextTime(): number {
    const { states, longWait } = this.chain;
    const wait = this.drawWait(states[this.state].wait);
    this.isLongWait = wait > longWait;
    return this.clock.add(wait);
  }

  nextClaim(): number {
    const { chain, random, proposals, logs, tiltedClaims } = this;
    const { stream, next } = chain.states[this.state].moves[this.isLongWait ? 1 : 0];
    const proposal = tiltedClaims[this.chosen] > this.count ? proposals[this.chosen] : this.plain;
    const tables = proposal.streams[stream];
    const isShared = chain.sharedChance > 0 && random.uniform() < tables.sharedChance;
    const bin = (this.bin = isShared ? -1 : tables.own.pick(random.uniform()));
    this.claim = isShared ? this.sharedSizes[stream] : chain.streams[stream].draw(bin, random);
    this.stream = stream;
    for (let k = 0; k < proposals.length; k++) {
      if (tiltedClaims[k] <= this.count) continue;
      const { own, logIfShared, logIfOwn } = proposals[k].streams[stream];
      logs[k] += isShared ? logIfShared : logIfOwn + own.logRatio[bin];
    }
    this.count++;
    this.state = next[chain.chanceBelow && random.uniform() >= chain.chanceBelow(this.claim) ? 1 : 0];
    return Math.min(this.claim, this.cap);
  }

  /** Each tilt's share times its likelihood ratio, in logs. One stream's shared size may be left out of the path. */
  logRatios(out: Float64Array, withoutShared: number = -1): void {
    const { proposals, sharedBins } = this;
    for (let k = 0; k < proposals.length; k++) {
      out[k] = this.logs[k];
      for (let stream = 0; stream < sharedBins.length; stream++)
        if (stream !== withoutShared)
          out[k] += proposals[k].streams[stream].sharedSize.logRatio[sharedBins[stream]];
    }
  }

  /** The same for the path without the size of one claim, which is not a shared one. */
  logRatiosWithout(out: Float64Array, place: number, stream: number, bin: number): void {
    this.logRatios(out);
    for (let k = 0; k < out.length; k++)
      if (place < this.tiltedClaims[k]) out[k] -= this.proposals[k].streams[stream].own.logRatio[bin];
  }

  /** A tilt says whether a wait outlasts it, but not by how much: that would only add noise to the weight. */
  private drawWait(wait: number): number {
    const { chain, random, proposals, logs, tiltedClaims } = this;
    const time = this.clock.value;
    const { bins } = chain.waits[wait];
    const plain = this.plainWaits[wait];
    const place = 2 * this.state;
    let bin: number;
    if (tiltedClaims[this.chosen] > this.count) {
      const { waits, moveChance, until } = proposals[this.chosen];
      const isLong = moveChance[place + 1] > 0 && random.uniform() >= moveChance[place];
      bin = waits[wait][isLong ? 1 : 0].pick(random.uniform());
      if (bins.size[bin] > until - time) bin = plain.pick(random.uniform(), bins.firstOver(until - time));
    } else bin = plain.pick(random.uniform());

    const size = bins.size[bin];
    const move = size > chain.longWait ? 1 : 0;
    for (let k = 0; k < proposals.length; k++) {
      if (tiltedClaims[k] <= this.count) continue;
      const { waits, moveChance, logMoveChance, until } = proposals[k];
      if (size <= until - time) {
        logs[k] += logMoveChance[place + move] + waits[wait][move].logRatio[bin];
        continue;
      }
      const first = bins.firstOver(until - time);
      let outlasts = 0;
      for (let i = 0; i < waits[wait].length; i++)
        outlasts += moveChance[place + i] * waits[wait][i].tail[first];
      logs[k] += Math.log(outlasts / plain.tail[first]);
      tiltedClaims[k] = this.count;
    }
    return bins.draw(bin, random);
  }
}
