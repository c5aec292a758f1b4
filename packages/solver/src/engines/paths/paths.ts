import { samplingCost } from "../../laws/dependence";
import { variesInTime } from "../../laws/time/varying";
import type { RuinWhen } from "../../model/scenario";
import { Random } from "../../numerics/random";
import type { Process } from "../../process/process";
import { claimsPerPath } from "./arrival-times";
import { PathEvaluator, type PathObserver } from "./evaluator";
import { ProcessGenerator } from "./generator";
import type { Block } from "./rounds";
import { RuinCounter, type CellGrid } from "./ruin-counter";
import type { Tally } from "./tally";

export interface PathInput {
  readonly process: Process;
  readonly ruinWhen: RuinWhen;
  readonly seed: number;
  readonly grid: CellGrid;
}

const TIMED_CLAIM_COST = 8;

/** Roughly how many times longer a claim takes to draw than an independent one of a steady distribution. */
function claimCost(process: Process): number {
  return samplingCost(process.dependence) * (variesInTime(process.claims) ? TIMED_CLAIM_COST : 1);
}

export function effortPerPath(process: Process, horizon: number): number {
  return (1 + claimsPerPath(process, horizon)) * claimCost(process);
}

/** Follows a block's paths. By default, the tally's sums are the ruins of each cell. */
export function simulatePaths(
  { input, stream, paths, deadline }: Block<PathInput>,
  observer: PathObserver & { sums(): Float64Array } = new RuinCounter(input.grid),
): Tally {
  if (Date.now() >= deadline) return { paths: 0, unfinished: 0, effort: 0, sums: observer.sums() };
  const { process, ruinWhen, seed, grid } = input;
  const horizon = grid.horizons[grid.horizons.length - 1];
  const generator = new ProcessGenerator(process, horizon, new Random(seed, stream));
  const evaluator = new PathEvaluator({ process, ruinWhen, horizon }, generator, observer, deadline);
  const finished = evaluator.follow(paths);
  const unfinished = finished < paths ? 1 : 0;
  return {
    paths: finished + unfinished,
    unfinished,
    effort: evaluator.draws * claimCost(process),
    sums: observer.sums(),
  };
}
