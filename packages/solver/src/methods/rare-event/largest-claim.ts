import type { Surplus } from "../../engines/paths/surplus";
import type { Cell } from "../../process/ruin-problem";
import type { TiltedGenerator } from "./generator";
import type { Estimator, Scores } from "./scores";

/** A turn as the largest costs a survival function, so only an even sample of a stream's claims, one in 8, takes one. */
const [LEAST_TURNS, STRIDE] = [4, 8];
/** Each variable counts for this much more than the one before, so that exactly one of equal sizes is the largest. */
const NUDGE = 1e-12;

/**
 * For heavy tails, after Asmussen and Kroese (2006). Ruin is split by which variable adds most to the claims: a claim of
 * its own size, or a stream's shared size with all its repeats. Given the others, that one has only to exceed both its
 * rivals and the least headroom from its time on, and the chance of this is known.
 */
export class LargestClaim implements Estimator {
  /** For each claim. */
  private readonly sizes: number[] = [];
  private readonly bins: number[] = [];
  private readonly streams: number[] = [];
  private readonly leastLater: number[] = [];
  /** For each cell, the `Surplus.headroom` after each claim. */
  private readonly headrooms: number[][];
  /** For each stream: the places of the claims with sizes of their own, their number, and that of the others. */
  private readonly own: number[][];
  private readonly ownCount: number[];
  private readonly repeats: number[];
  /** Variables are numbered by stream for shared sizes, and from there on by place. */
  private largestVariable = -1;
  private largest = 0;
  private runnerUp = 0;

  constructor(
    private readonly generator: TiltedGenerator,
    private readonly cells: readonly Cell[],
    private readonly scores: Scores,
  ) {
    const { streams } = generator.chain;
    this.headrooms = cells.map(() => []);
    this.own = streams.map(() => []);
    this.ownCount = streams.map(() => 0);
    this.repeats = streams.map(() => 0);
  }

  afterClaim(surplus: Surplus, paid: number): void {
    const { cells, repeats } = this;
    const { count, claim, stream, bin } = this.generator;
    const place = count - 1;
    const premium = surplus.premium();
    for (let cell = 0; cell < cells.length; cell++)
      this.headrooms[cell][place] = surplus.headroom(cells[cell].capital, premium);
    this.sizes[place] = paid;
    this.bins[place] = bin;
    this.streams[place] = stream;
    this.leastLater[place] = 0;
    if (bin < 0) repeats[stream]++;
    else {
      this.own[stream][this.ownCount[stream]++] = place;
      this.enter(repeats.length + place, claim);
    }
  }

  onEnd(): void {
    const { generator, ownCount, repeats } = this;
    if (generator.count === 0) return;
    for (let stream = 0; stream < repeats.length; stream++)
      if (repeats[stream] > 0) this.enter(stream, repeats[stream] * generator.sharedSizes[stream]);
    for (let cell = 0; cell < this.cells.length; cell++) this.score(cell);
    for (let stream = 0; stream < repeats.length; stream++) ownCount[stream] = repeats[stream] = 0;
    this.largestVariable = -1;
    this.largest = this.runnerUp = 0;
  }

  private score(cell: number): void {
    const { generator, scores, leastLater } = this;
    const headroom = this.headrooms[cell];
    let firstRuin = Infinity;
    for (let place = generator.count - 1, least = Infinity; place >= 0; place--) {
      leastLater[place] = least = Math.min(least, headroom[place]);
      if (headroom[place] < 0) firstRuin = place;
    }

    for (let stream = 0; stream < this.repeats.length; stream++) {
      const { law } = generator.chain.streams[stream];
      const count = this.ownCount[stream];
      const turns = Math.min(count, Math.max(LEAST_TURNS, Math.ceil(count / STRIDE)));
      const offset = turns < count ? generator.random.uniform() : 0;
      for (let turn = 0; turn < turns; turn++) {
        const place = this.own[stream][Math.min(count - 1, Math.floor(((turn + offset) * count) / turns))];
        const needed = firstRuin < place ? 0 : leastLater[place] + this.sizes[place];
        const chance = law.survival(Math.max(needed, this.rivalOf(this.repeats.length + place)));
        if (chance === 0) continue;
        generator.logRatiosWithout(scores.logRatios, place, stream, this.bins[place]);
        scores.add(cell, (chance * count) / turns);
      }
      if (this.repeats[stream] === 0) continue;
      generator.logRatios(scores.logRatios, stream);
      scores.add(
        cell,
        law.survival(
          Math.max(this.sharedNeeded(stream, headroom), this.rivalOf(stream) / this.repeats[stream]),
        ),
      );
    }
  }

  /** The shared size over which the path is ruined. */
  private sharedNeeded(stream: number, headroom: readonly number[]): number {
    let needed = Infinity;
    for (let place = 0, repeats = 0, size = 0; place < this.generator.count; place++) {
      if (this.bins[place] < 0 && this.streams[place] === stream) {
        repeats++;
        size = this.sizes[place];
      }
      if (repeats > 0) needed = Math.min(needed, size + headroom[place] / repeats);
      else if (headroom[place] < 0) return 0;
    }
    return needed;
  }

  private enter(variable: number, amount: number): void {
    const nudged = amount * (1 + NUDGE * variable);
    if (nudged > this.largest) {
      this.runnerUp = this.largest;
      this.largest = nudged;
      this.largestVariable = variable;
    } else if (nudged > this.runnerUp) this.runnerUp = nudged;
  }

  /** What a variable has to add to the claims to be the largest. */
  private rivalOf(variable: number): number {
    return (variable === this.largestVariable ? this.runnerUp : this.largest) / (1 + NUDGE * variable);
  }
}
