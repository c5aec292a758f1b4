// The stretches of the range over which the quantity is within 1% of its best.
import { runsOf, type Gap, type Height, type Landscape, type Trial } from "./landscape";

export const WITHIN = 0.01;

export interface NearStretch {
  /** The outermost trials that are within. */
  readonly first: Trial;
  readonly last: Trial;
  /** The gaps in which it ends, unless that is at an end of the range. */
  readonly edges: readonly Gap[];
}

/** An error of over half of the 1% decides too little. */
export function tellsOnePercent(error: number, { cost }: Height): boolean {
  return error < (WITHIN * Math.abs(cost)) / 2;
}

export function nearBest({ trials, heights, gaps }: Landscape, best: Height): NearStretch[] {
  if (!tellsOnePercent(best.error, best)) return [];
  const level = levelOf(best);
  return runsOf([...trials.keys()], (place) => (heights[place]?.cost ?? Infinity) <= level).map((run) => {
    const [first, last] = [run[0], run[run.length - 1]];
    const edges = [gaps[first - 1], gaps[last]].filter((gap) => gap !== undefined);
    return { first: trials[first], last: trials[last], edges };
  });
}

function levelOf({ cost }: Height): number {
  return cost + WITHIN * Math.abs(cost);
}

/** Where a straight line across an edge leaves the 1%. Where the answers end first, it is the last of them. */
export function crossingIn({ ends, width }: Gap, best: Height): number {
  const [left, right = left] = ends;
  if (left === right) return left.trial.x;
  return left.trial.x + (width * (levelOf(best) - left.cost)) / (right.cost - left.cost);
}
