import type { Steps } from "../../answers/steps";
import { SAMPLES_PER_CONTROL, type Block, type BlockSums } from "./block";
import { effortPerSample, SECOND } from "./effort";

/** Sobol points give no error by themselves, so the interval comes from this many independent scramblings. */
export const REPLICATIONS = 16;
/** The 97.5% point of Student's t with one degree of freedom fewer than there are replications. */
const T = 2.131449545559776;

/** A power of two for each replication, as Sobol points are most even in such numbers. */
export const FIRST_SAMPLES = 256 * REPLICATIONS;
/** With fewer, the replications may all miss an outcome, and the interval is widened for that. */
const FEW_SAMPLES = 512;
/** Weights average at most 1, so the part of one above this is treated as a peak. */
const CAP = 32;
/** So that a small fixed run still meets weights at the cap. */
const SAMPLES_PER_CAP = FIRST_SAMPLES / CAP;
/** Long enough to be worth sending to a thread, and short enough to lose little at the deadline. */
const BLOCK_EFFORT = 0.05 * SECOND;
/** In one round. A round that the deadline cuts short is lost whole. */
const MOST_BLOCKS_PER_REPLICATION = 4;
/** The number of a sample within its replication has to fit in 32 bits. */
const MOST_SAMPLES = 2 ** 30 * REPLICATIONS;
/** Spent even on an accuracy that is out of reach, so that the answer is of some use. */
const LEAST_SHARE_OF_BUDGET = 0.01;

/** The sum of the sampled terms. */
export interface Average {
  readonly samples: number;
  readonly value: number;
  /** Half a 95% interval. */
  readonly error: number;
  /** What the samples have missed in the peaks, where that is significant, and otherwise 0. */
  readonly missed: number;
}

export interface Experiment extends Pick<Block, "terms" | "sequence" | "seed" | "deadline"> {
  /** The chance that the number of claims is that of a sampled term. */
  readonly mass: number;
  /** A fixed number, which sets `allowedFor` aside. */
  readonly samples?: number;
  /** The effort that is worth spending. */
  readonly budget: number;
  allowedFor(average: Average): number;
}

export interface Run {
  /** Undefined if the deadline came before the end of the first round. */
  readonly average?: Average;
  readonly ending: "complete" | "deadline" | "out-of-reach";
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/**
 * The summand may have a tail so heavy that the replications agree and are all wrong. But its capped part and
 * the control paths' estimate of the rest are both bounded, so their sum has an interval that can be trusted.
 * The error is the distance from the plain average to the far end of that interval.
 */
function summarise(replications: readonly BlockSums[], count: number, mass: number): Average {
  const samples = count * REPLICATIONS;
  const value = mean(replications.map(({ whole }) => whole / count));
  const checks = replications.map(({ capped, peaks }) => (capped + peaks) / count);
  const centre = mean(checks);
  const spread = T * Math.sqrt(mean(checks.map((check) => (check - centre) ** 2)) / (REPLICATIONS - 1));
  // Replications that agree say nothing of an outcome too rare for any control path: the rule of three.
  const isCoarse = spread === 0 || samples < FEW_SAMPLES || mean(replications.map(({ peaks }) => peaks)) > 0;
  const halfWidth = Math.hypot(spread, isCoarse ? (3 * mass * SAMPLES_PER_CONTROL) / samples : 0);
  const error = Math.abs(value - centre) + halfWidth + mass * (replications[0].lawError + 1e-12);
  return { samples, value, error, missed: centre - value > 3 * halfWidth ? centre - value : 0 };
}

function add(sums: BlockSums | undefined, more: BlockSums): BlockSums {
  if (!sums) return more;
  const { whole, capped, peaks } = sums;
  return { ...more, whole: whole + more.whole, capped: capped + more.capped, peaks: peaks + more.peaks };
}

/**
 * Doubles the samples until the error is small enough. Blocks are sized from the problem, so the digits do not
 * depend on the threads unless the deadline cuts in.
 */
export function* replicate(experiment: Experiment, method: string): Steps<Run> {
  const { terms, sequence, seed, deadline, mass, samples: fixed, budget } = experiment;
  const cap = Math.min(CAP, Math.max(1, (fixed ?? Infinity) / SAMPLES_PER_CAP));
  const replications = new Array<BlockSums>(REPLICATIONS);
  let wanted = Math.ceil((fixed ?? FIRST_SAMPLES) / REPLICATIONS);
  let done = 0;
  let average: Average | undefined;
  for (;;) {
    const effort = effortPerSample(terms, replications[0]?.lawTerms);
    const size = 2 ** Math.max(4, Math.floor(Math.log2(BLOCK_EFFORT / effort)));
    const end = Math.min(wanted, done + (done === 0 ? 1 : MOST_BLOCKS_PER_REPLICATION) * size);
    const blocks: Block[] = [];
    for (let start = done; start < end; start += size) {
      const count = Math.min(size, end - start);
      for (let replication = 0; replication < REPLICATIONS; replication++)
        blocks.push({ terms, sequence, seed, replication, start, count, cap, deadline });
    }
    const results = (yield {
      tasks: blocks.map((block) => ({ method, input: { block } })),
      progress: fixed === undefined ? undefined : end / wanted,
    }) as readonly (BlockSums | undefined)[];
    if (!results.every((sums) => sums !== undefined)) return { average, ending: "deadline" };
    blocks.forEach(
      ({ replication }, i) => (replications[replication] = add(replications[replication], results[i])),
    );
    done = end;
    average = summarise(replications, done, mass);
    if (done < wanted) continue;

    const allowed = experiment.allowedFor(average);
    if (fixed !== undefined || average.error <= allowed) return { average, ending: "complete" };
    // Doubling the samples finds few of the peaks that have been missed so far.
    const growth = allowed > 0 ? (average.error / allowed) ** (average.missed > 0 ? 3 : 2) : Infinity;
    const spent = average.samples * effort;
    const isOutOfReach = spent * Math.max(2, growth) > budget && spent >= LEAST_SHARE_OF_BUDGET * budget;
    if (isOutOfReach || average.samples >= MOST_SAMPLES) return { average, ending: "out-of-reach" };
    wanted *= 2;
  }
}
