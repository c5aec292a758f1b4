import type { Steps } from "../../answers/steps";
import { addTallies, type Tally } from "./tally";

/** The input of a task, whose result is a `Tally`. */
export interface Block<Input> {
  readonly input: Input;
  /** Which of the seed's random streams to draw from. */
  readonly stream: number;
  readonly paths: number;
  readonly deadline: number;
}

/** How many paths, in all, one estimate takes to reach its accuracy. */
export interface Need {
  readonly likely: number;
  /** If the truth is at the end of its interval that needs fewest. */
  readonly atLeast: number;
}

export interface Experiment<Input> {
  /** The method whose `work` runs a block. */
  readonly method: string;
  readonly input: Input;
  /** From the problem alone: see `Tally.effort`. */
  readonly effortPerPath: number;
  /** The length of a tally's `sums`. */
  readonly sums: number;
  /** A fixed number of paths, which sets `needs` aside. */
  readonly paths?: number;
  readonly deadline: number;
  /** One for each estimate that is not yet accurate enough. */
  needs(tally: Tally): Need[];
}

export interface Run {
  readonly tally: Tally;
  readonly ending: "complete" | "deadline" | "out-of-reach";
}

/** Some tens of milliseconds. */
const BLOCK_EFFORT = 500_000;
/** Keeps the cost of sending and merging a tally small beside that of its paths. */
const EFFORT_PER_SUM = 20;
/** An easy answer costs little, and a long round has work for many threads but still reports its progress. */
const [FIRST_ROUND_BLOCKS, MAX_ROUND_BLOCKS] = [2, 64];
/** Early tallies say little about the paths needed, so a round adds at most this many times the paths so far. */
const MAX_GROWTH = 3;
/** Aiming slightly past the need saves a tail of tiny rounds. */
const OVERSHOOT = 1.02;
/** Under a second's work, spent even on an accuracy that is out of reach, so that the answer is of some use. */
const LEAST_EFFORT = 30 * BLOCK_EFFORT;
/** About what eight threads do in a minute. */
const EFFORT_PER_MINUTE = 1e10;

/**
 * Runs blocks of paths until the experiment needs no more. Blocks are sized from the problem, and rounds from
 * the tallies, so the result does not depend on the threads unless the deadline cuts in.
 */
export function* runRounds<Input>(experiment: Experiment<Input>): Steps<Run> {
  const { method, input, deadline, paths: fixedPaths } = experiment;
  const blockEffort = Math.max(BLOCK_EFFORT, EFFORT_PER_SUM * experiment.sums);
  const blockPaths = Math.ceil(blockEffort / experiment.effortPerPath);
  // Whole minutes, so that the moment of starting does not change the digits.
  const budget = EFFORT_PER_MINUTE * Math.max(1, Math.ceil((deadline - Date.now()) / 60_000));
  let tally: Tally = { paths: 0, unfinished: 0, effort: 0, sums: new Float64Array(experiment.sums) };
  let stream = 0;
  let goal = fixedPaths;
  let wanted = fixedPaths ?? FIRST_ROUND_BLOCKS * blockPaths;

  for (;;) {
    const planned = Math.min(wanted, tally.paths + MAX_ROUND_BLOCKS * blockPaths);
    const blocks: Block<Input>[] = [];
    for (let paths = tally.paths; paths < planned; paths += blockPaths) {
      blocks.push({ input, stream: stream++, paths: Math.min(blockPaths, planned - paths), deadline });
    }
    const results = yield {
      tasks: blocks.map((block) => ({ method, input: block })),
      progress: goal === undefined ? undefined : Math.min(1, planned / goal),
    };
    tally = (results as readonly Tally[]).reduce(addTallies, tally);

    if (tally.paths - tally.unfinished < planned) return { tally, ending: "deadline" };
    if (tally.paths === fixedPaths) return { tally, ending: "complete" };
    if (fixedPaths !== undefined) continue;

    const needs = experiment.needs(tally);
    if (needs.length === 0) return { tally, ending: "complete" };
    goal = pathsWorthRunning(needs, tally, budget);
    if (goal === undefined) return { tally, ending: "out-of-reach" };
    const more = Math.min(OVERSHOOT * goal - tally.paths, MAX_GROWTH * tally.paths);
    wanted = tally.paths + Math.max(1, Math.ceil(more / blockPaths)) * blockPaths;
  }
}

/** The paths that would satisfy every need within reach, or undefined if it is time to give up. */
function pathsWorthRunning(needs: readonly Need[], tally: Tally, budget: number): number | undefined {
  const pathsPerEffort = tally.paths / tally.effort;
  const affordable = budget * pathsPerEffort;
  let goal = tally.effort < LEAST_EFFORT ? 0 : undefined;
  for (const { likely, atLeast } of needs) {
    const reachable = atLeast <= affordable;
    if (reachable) goal = Math.max(goal ?? 0, Math.min(likely, affordable));
    else if (tally.effort < LEAST_EFFORT) goal = Math.max(goal ?? 0, LEAST_EFFORT * pathsPerEffort);
  }
  return goal;
}

/** The need of a mean that wants the largest of these multiples of the paths so far. Part of its error may fall as 1 / paths. */
export function needFor(growths: readonly number[], { paths }: Tally): Need[] {
  const growth = Math.max(...growths);
  return growth > 1 ? [{ likely: growth * paths, atLeast: (Math.sqrt(growth) * paths) / 2 }] : [];
}
