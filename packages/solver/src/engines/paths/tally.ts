/** What some paths add up to. The tallies of separate blocks are merged by addition. */
export interface Tally {
  /** The paths begun. */
  readonly paths: number;
  /** Those that the deadline cut short. They are likelier to be long ones, so leaving them out would bias. */
  readonly unfinished: number;
  /** The work done, in units of one independent claim. It stands in for time, which differs between runs. */
  readonly effort: number;
  /** Whatever the sampler sums over its paths: counts, weights or squares. */
  readonly sums: Float64Array;
  /** A few values of single paths, where sums will not do. */
  readonly kept?: readonly number[];
}

export function addTallies(left: Tally, right: Tally): Tally {
  return {
    paths: left.paths + right.paths,
    unfinished: left.unfinished + right.unfinished,
    effort: left.effort + right.effort,
    sums: left.sums.map((sum, index) => sum + right.sums[index]),
    kept: right.kept ? right.kept.concat(left.kept ?? []) : left.kept,
  };
}
