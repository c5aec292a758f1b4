// What the values tried so far say of the optimum: which is best, and how much better one might hide between two others.
// Heights are costs: a value of which more is better has its sign changed.
import { normalQuantile, type Answer, type ErrorKind } from "@ruin/solver";

/** The answer at one value of the optimised name. */
export interface Trial {
  readonly x: number;
  readonly answer: Answer;
  /** There may be an answer, but it was not found, as for want of time. */
  readonly isUnsolved?: boolean;
  /** It has met the quantity's own aim under the scenario's accuracy, and is no rough first look. */
  readonly isInFull?: boolean;
  /** Asking for a smaller error has not given one. */
  readonly isSpent?: boolean;
}

export interface Goal {
  readonly from: number;
  readonly to: number;
  readonly better: "lower" | "higher";
  /** The values that the quantity can take. */
  readonly range: readonly [number, number];
  /** False where asking for a smaller error would change nothing. */
  readonly canSharpen: boolean;
  allowedError(value: number, kind: ErrorKind): number;
}

export interface Height {
  readonly trial: Trial;
  readonly cost: number;
  /** 0 for a formula, whose error is unknown but the same sort everywhere. */
  readonly error: number;
}

/** Between two neighbouring trials. */
export interface Gap {
  readonly left: Trial;
  readonly right: Trial;
  readonly width: number;
  /** Those of its two ends that have an answer. */
  readonly ends: readonly Height[];
  /** How far under the lower end the cost might go. */
  readonly dip: number;
  /** The least cost that it might hold, with the errors. */
  readonly floor: number;
}

/** A straight line falls short of a cost that falls ever faster, so its dip counts double. */
const DIP_MARGIN = 2;
/** Where the answers end it often does, as a root of the distance. */
const EDGE_MARGIN = 5;
/** Among a hundred comparisons of 95% intervals some fail by chance, unless the intervals are this much wider. */
const NOISE_MARGIN = 1.5;
/** In a gap under this share of the range, a smooth cost is close to its tangent: four halvings of the first grid. */
const NARROW = 1 / 512;
/** There, a fall so many times as steep as the one before it is a step, which does not go on. A cusp gives 2.4. */
const STEP_RATIO = 4;

/** A profit or a loading may be best at about 0. It is then allowed the error of this share of the largest one tried. */
const LEAST_SIZE = 1e-3;

export class Landscape {
  /** In the order of x, as are the next two. */
  readonly trials: readonly Trial[];
  readonly heights: readonly (Height | undefined)[];
  readonly gaps: readonly Gap[];
  /** Of equals, the first that was tried, which has the fewest digits. */
  readonly best?: Height;
  readonly leastCost: number;

  constructor(
    tried: readonly Trial[],
    readonly goal: Goal,
  ) {
    const sign = goal.better === "lower" ? 1 : -1;
    this.leastCost = Math.min(...goal.range.map((end) => sign * end));
    const heights = new Map(tried.map((trial) => [trial, heightOf(trial, sign)]));
    for (const height of heights.values())
      if (height && (!this.best || standingOf(height) < standingOf(this.best))) this.best = height;
    this.trials = tried.toSorted((a, b) => a.x - b.x);
    this.heights = this.trials.map((trial) => heights.get(trial));
    this.gaps = this.trials.slice(1).map((_, place) => this.gapAfter(place));
  }

  /** The least cost that is within a trial's error. */
  floorOf({ cost, error }: Height): number {
    return Math.max(this.leastCost, cost - error);
  }

  /** Whether the errors leave it open that this does as well as the best. */
  isRival(height: Height): boolean {
    return !!this.best && this.floorOf(height) <= this.best.cost + this.best.error;
  }

  rivals(): Height[] {
    return this.heights.filter((height): height is Height => !!height && this.isRival(height));
  }

  /** The gaps in which the optimum may lie, as runs of neighbours. */
  candidates(): Gap[][] {
    const { best } = this;
    return best ? runsOf(this.gaps, ({ floor }) => floor <= best.cost + best.error) : [];
  }

  /** The error that the scenario allows in the optimum. Where a rival is simulated, it is that of a simulation. */
  allowedError({ trial, cost, error }: Height): number {
    const { converged } = trial.answer;
    const sizes = this.heights.map((height) =>
      this.goal.range[0] < 0 ? LEAST_SIZE * Math.abs(height?.cost ?? 0) : 0,
    );
    const size = Math.max(Math.abs(cost), ...sizes);
    const aim = Math.max(
      ...this.rivals().map((rival) => this.goal.allowedError(size, rival.trial.answer.errorKind)),
    );
    // The method has no aim, or the quantity has a looser one of its own, as for a loading near 0.
    const hasOwnAim = !this.goal.canSharpen || (trial.isInFull && error > aim);
    return converged && hasOwnAim ? Math.max(aim, 2 * error) : aim;
  }

  /**
   * How many times its own error the best may have been flattered: of several simulations, the luckiest wins.
   * All their intervals hold together at 95% once they are this much wider (Bonferroni).
   */
  luck(): number {
    const { best } = this;
    if (best?.trial.answer.errorKind !== "confidence") return 1;
    // One with a far larger error could not have won.
    const rivals = this.rivals().filter(({ error }) => error <= 2 * best.error);
    return normalQuantile(0.025 / rivals.length) / normalQuantile(0.025);
  }

  /** The optimum is no worse than the best trial, and no better than the lowest floor. */
  errorOf(best: Height): number {
    const floor = Math.min(...this.gaps.map((gap) => gap.floor));
    return Math.max(this.luck() * best.error, best.cost - floor);
  }

  /** The trend on either side may go on right across the gap, up to a kink or a jump at its far end. */
  private gapAfter(place: number): Gap {
    const [left, right] = [this.trials[place], this.trials[place + 1]];
    const width = right.x - left.x;
    const ends = [this.heights[place], this.heights[place + 1]].filter((end) => end !== undefined);
    if (ends.length === 0) return { left, right, width, ends, dip: 0, floor: Infinity };
    const lowest = Math.min(...ends.map(({ cost }) => cost));
    const reached = Math.min(this.carriedOn(place, -1, width), this.carriedOn(place + 1, 1, width));
    const margin = ends.length === 2 ? DIP_MARGIN : EDGE_MARGIN;
    const dip = Math.min(margin * Math.max(0, lowest - reached), Math.max(0, lowest - this.leastCost));
    const floor = Math.max(this.leastCost, Math.min(...ends.map((end) => this.floorOf(end))) - dip);
    return { left, right, width, ends, dip, floor };
  }

  /** The cost at `distance` past a trial, if it goes on falling as it does from the trials on the side `behind`. */
  private carriedOn(place: number, behind: 1 | -1, distance: number): number {
    const end = this.heights[place];
    if (!end) return Infinity;
    // To chase each trend that a simulation's noise may hide would take five times the paths. Only an edge is worth it.
    const isNoisy = end.trial.answer.errorKind === "confidence" && this.heights[place - behind] !== undefined;
    const reach = isNoisy ? 2 * distance : Infinity;
    const { slope, start } = this.fallTo(place, behind, reach);
    const isNarrow = distance < NARROW * (this.goal.to - this.goal.from);
    const [from, before] = [this.heights[start], this.heights[start + behind]];
    const isStep = isNarrow && from && before && slope > STEP_RATIO * steepestBetween(before, from);
    return end.cost - distance * (isStep ? Math.min(slope, this.fallTo(start, behind, reach).slope) : slope);
  }

  /** How fast the cost falls toward a trial, from the nearest one that differs from it by more than the errors, within `reach`. */
  private fallTo(place: number, behind: 1 | -1, reach: number): { slope: number; start: number } {
    const end = this.heights[place] as Height;
    let [start, most] = [place + behind, Infinity];
    for (let from = this.heights[start]; from; from = this.heights[(start += behind)]) {
      const slope = Math.max(0, from.cost - end.cost) / Math.abs(from.trial.x - end.trial.x);
      if (!areAlike(from, end)) return { slope: Math.min(slope, most), start };
      if (start !== place + behind && Math.abs(from.trial.x - end.trial.x) >= reach) break;
      // A slope that a nearer trial would have shown belongs further back.
      most = Math.min(most, steepestBetween(from, end));
    }
    return { slope: 0, start };
  }
}

function steepestBetween(one: Height, other: Height): number {
  return (Math.abs(one.cost - other.cost) + one.error + other.error) / Math.abs(one.trial.x - other.trial.x);
}

function heightOf(trial: Trial, sign: number): Height | undefined {
  const { value, error } = trial.answer;
  if (value === null || !Number.isFinite(value) || trial.isUnsolved) return undefined;
  return { trial, cost: sign * value, error: error ?? 0 };
}

/** A value that is simulated or cut short counts for no more than it is sure of. */
function standingOf({ trial: { answer }, cost, error }: Height): number {
  return answer.converged && answer.errorKind !== "confidence" ? cost : cost + error;
}

export function areAlike(one: Height, other: Height): boolean {
  const noiseOf = ({ trial, error }: Height): number =>
    trial.answer.errorKind === "confidence" ? NOISE_MARGIN * error : error;
  return Math.abs(one.cost - other.cost) <= noiseOf(one) + noiseOf(other);
}

/** The runs of neighbours that all pass a test. */
export function runsOf<Item>(
  items: readonly Item[],
  passes: (item: Item, place: number) => boolean,
): Item[][] {
  const runs: Item[][] = [[]];
  items.forEach((item, place) => (passes(item, place) ? runs[runs.length - 1].push(item) : runs.push([])));
  return runs.filter((run) => run.length > 0);
}
