import type { Estimator, Scores } from "./scores";
import type { Walker } from "./walker";

/** Of a stream's claims at least this many, and one in `STRIDE`, take their turn as the largest. */
const LEAST_TURNS = 4;
const STRIDE = 8;
/** Each variable counts for this much more than the one before, so that exactly one of equal sizes is the largest. */
const NUDGE = 1e-12;

/**
 * For heavy tails, after Asmussen and Kroese (2006). Ruin is split by which variable adds most to the claims: a claim of
 * its own size, or a stream's shared size with all its repeats. Given the others, that one has only to exceed both its
 * rivals and the least surplus from its time on, and the chance of this is known.
 */
export const conditionOnLargest: Estimator = (walker, cells, scores) => {
  const path = new Path(walker, scores, cells[0].capital);
  return () => {
    path.draw();
    if (walker.count === 0) return;
    for (let cell = 0; cell < cells.length; cell++) path.score(cell, cells[cell].capital);
  };
};

class Path {
  /** For each claim. */
  private readonly sizes: number[] = [];
  private readonly totals: number[] = [];
  private readonly incomes: number[] = [];
  private readonly tieBreaks: number[] = [];
  private readonly bins: number[] = [];
  private readonly streams: number[] = [];
  private readonly surplus: number[] = [];
  private readonly leastLater: number[] = [];
  /** For each stream: the places of the claims with sizes of their own, their number, and that of the others. */
  private readonly own: number[][];
  private readonly ownCount: number[];
  private readonly repeats: number[];
  /** Any claim this large ruins, so a larger one would only cost the totals their digits. */
  private readonly ruinous: number;
  /** Variables are numbered by stream for shared sizes, and from there on by place. */
  private largestVariable = -1;
  private largest = 0;
  private runnerUp = 0;

  constructor(
    private readonly walker: Walker,
    private readonly scores: Scores,
    richest: number,
  ) {
    const { streams, income, horizon } = walker.setting;
    this.own = streams.map(() => []);
    this.ownCount = streams.map(() => 0);
    this.repeats = streams.map(() => 0);
    this.ruinous = 2 * (richest + income.at(horizon)) || 1;
  }

  draw(): void {
    const { walker, ownCount, repeats } = this;
    const { income, slack, tieBreak } = walker.setting;
    for (let stream = 0; stream < repeats.length; stream++) ownCount[stream] = repeats[stream] = 0;
    this.largestVariable = -1;
    this.largest = this.runnerUp = 0;
    let total = 0;
    let roundoff = 0;
    walker.start();
    for (let place = 0; walker.step(); place++) {
      const { time, claim, stream, bin } = walker;
      const size = (this.sizes[place] = Math.min(claim, this.ruinous));
      const sum = total + (size - roundoff);
      roundoff = sum - total - (size - roundoff);
      this.totals[place] = total = sum;
      this.incomes[place] = slack > 0 ? income.onDate(time) : income.at(time);
      this.tieBreaks[place] = tieBreak[time > 0 ? 1 : 0];
      this.bins[place] = bin;
      this.streams[place] = stream;
      if (bin < 0) repeats[stream]++;
      else {
        this.own[stream][ownCount[stream]++] = place;
        this.enter(repeats.length + place, claim);
      }
    }
    for (let stream = 0; stream < repeats.length; stream++)
      if (repeats[stream] > 0) this.enter(stream, repeats[stream] * walker.sharedSizes[stream]);
  }

  score(cell: number, capital: number): void {
    const { walker, scores, surplus, leastLater } = this;
    let firstRuin = Infinity;
    for (let place = 0; place < walker.count; place++) {
      surplus[place] = (capital + this.incomes[place]) * this.tieBreaks[place] - this.totals[place];
      leastLater[place] = 0;
      if (surplus[place] < 0 && firstRuin === Infinity) firstRuin = place;
    }
    for (let place = walker.count - 1, least = Infinity; place >= 0; place--)
      leastLater[place] = least = Math.min(least, surplus[place]);

    for (let stream = 0; stream < this.repeats.length; stream++) {
      const { law } = walker.setting.streams[stream];
      const count = this.ownCount[stream];
      const turns = Math.min(count, Math.max(LEAST_TURNS, Math.ceil(count / STRIDE)));
      const offset = turns < count ? walker.random.uniform() : 0;
      for (let turn = 0; turn < turns; turn++) {
        const place = this.own[stream][Math.min(count - 1, Math.floor(((turn + offset) * count) / turns))];
        const needed = firstRuin < place ? 0 : leastLater[place] + this.sizes[place];
        const chance = law.survival(Math.max(needed, this.rivalOf(this.repeats.length + place)));
        if (chance === 0) continue;
        walker.logRatiosWithout(scores.logRatios, place, stream, this.bins[place]);
        scores.add(cell, (chance * count) / turns);
      }
      if (this.repeats[stream] === 0) continue;
      walker.logRatios(scores.logRatios, stream);
      scores.add(
        cell,
        law.survival(Math.max(this.sharedNeeded(stream), this.rivalOf(stream) / this.repeats[stream])),
      );
    }
  }

  /** The shared size over which the path is ruined. */
  private sharedNeeded(stream: number): number {
    let needed = Infinity;
    for (let place = 0, repeats = 0, size = 0; place < this.walker.count; place++) {
      if (this.bins[place] < 0 && this.streams[place] === stream) {
        repeats++;
        size = this.sizes[place];
      }
      if (repeats > 0) needed = Math.min(needed, size + this.surplus[place] / repeats);
      else if (this.surplus[place] < 0) return 0;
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
