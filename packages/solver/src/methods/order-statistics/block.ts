import { claimSampler } from "../../laws/dependence";
import { checkDeadline, unlessOutOfTime } from "../../numerics/deadline";
import { Random } from "../../numerics/random";
import { sobolPoints } from "../../numerics/sobol";
import { poissonMass } from "../../numerics/special";
import { classicalStream } from "../../process/claim-stream";
import { integrandOf, type Integrand, type SampledTerms } from "./integrand";

export type Sequence = "sobol" | "random";

/** One control path is drawn for this many samples. Those only check the peaks, so they can be fewer. */
export const SAMPLES_PER_CONTROL = 4;

/** A stretch of the samples of one replication. */
export interface Block {
  readonly terms: SampledTerms;
  readonly sequence: Sequence;
  readonly seed: number;
  readonly replication: number;
  readonly start: number;
  readonly count: number;
  /** The part of a weight above this is a peak, which uniform samples cannot be trusted to find. */
  readonly cap: number;
  readonly deadline: number;
}

/** Sums over a block's samples. */
export interface BlockSums {
  /** Of the summand of (22) or (23). */
  readonly whole: number;
  /** The same, with the peaks cut off. */
  readonly capped: number;
  /** What the peaks should add, according to the control paths. */
  readonly peaks: number;
  readonly lawError: number;
  readonly lawTerms: number;
}

/** Keeps the random streams apart: 32 bits for the first sample of a block, and 8 for the replication. */
const STREAMS_PER_USE = 2 ** 40;
/** Reading the clock can cost as much as a sample. */
const CLOCK_CHECK_EVERY = 16;

/** Use 0 is the control paths, and use k the term of k claims. */
function randomFor({ seed, replication }: Block, use: number, start: number): Random {
  return new Random(seed, use * STREAMS_PER_USE + replication * 2 ** 32 + start);
}

function pointsOf(block: Block, dimensions: number): (point: Float64Array) => void {
  // Every block of a replication has the same scrambling, so that together they are one sequence.
  if (block.sequence === "sobol")
    return sobolPoints(dimensions, block.start, randomFor(block, dimensions, 0));
  const random = randomFor(block, dimensions, block.start);
  return (point) => {
    for (let i = 0; i < dimensions; i++) point[i] = random.uniform();
  };
}

function sampleTerm(block: Block, integrand: Integrand, claims: number): [whole: number, capped: number] {
  const nextPoint = pointsOf(block, claims);
  const [point, sums, amounts] = [0, 1, 2].map(() => new Float64Array(claims));
  let [whole, capped] = [0, 0];
  for (let sample = 0; sample < block.count; sample++) {
    if (sample % CLOCK_CHECK_EVERY === 0) checkDeadline(block.deadline);
    nextPoint(point);
    integrand.spread(point, integrand.top, sums);
    for (let i = 0; i < claims; i++) amounts[i] = i === 0 ? sums[0] : sums[i] - sums[i - 1];
    const weight = integrand.weight(amounts);
    // An infinite weight is a pole, hit by rounding alone.
    if (weight === 0 || weight === Infinity) continue;
    const chance = integrand.chance(sums);
    whole += weight * chance;
    capped += Math.min(weight, block.cap) * chance;
  }
  return [whole, capped];
}

/** Claims drawn from their own law fall in a peak as often as it has mass, however narrow it is. */
function meanOfPeaks(block: Block, integrand: Integrand, countMasses: Float64Array): number {
  const { process, first, last } = block.terms;
  const sampler = claimSampler(process.dependence, integrand.law, randomFor(block, 0, block.start));
  const [sums, amounts] = [new Float64Array(last), new Float64Array(last)];
  const paths = Math.ceil(block.count / SAMPLES_PER_CONTROL);
  let total = 0;
  for (let path = 0; path < paths; path++) {
    checkDeadline(block.deadline);
    sampler.startPath();
    for (let claims = 1, sum = 0; claims <= last; claims++) {
      const score = sampler.nextScore();
      amounts[claims - 1] = integrand.amountOf(sampler.claimAt?.(score) ?? score);
      sums[claims - 1] = sum += amounts[claims - 1];
      if (sum > integrand.top) break;
      if (claims < first) continue;
      const weight = integrand.weight(amounts.subarray(0, claims));
      if (weight > 0 && weight <= block.cap) continue;
      // A claim that was drawn lacks a weight only where it was rounded onto the edge of a peak.
      const share = weight > 0 ? 1 - block.cap / weight : 1;
      total += countMasses[claims] * share * integrand.chance(sums.subarray(0, claims));
    }
  }
  return total / paths;
}

/** Undefined if the deadline passes first. */
export function runBlock(block: Block): BlockSums | undefined {
  return unlessOutOfTime(() => {
    checkDeadline(block.deadline);
    const { process, horizon, first, last } = block.terms;
    const integrand = integrandOf(block.terms);
    const countMasses = new Float64Array(last + 1).map((_, k) =>
      poissonMass(k, classicalStream(process).rate * horizon),
    );
    let [whole, capped] = [0, 0];
    for (let claims = first; claims <= last; claims++) {
      const [termWhole, termCapped] = sampleTerm(block, integrand, claims);
      whole += countMasses[claims] * termWhole;
      capped += countMasses[claims] * termCapped;
    }
    const peaks = block.count * meanOfPeaks(block, integrand, countMasses);
    return { whole, capped, peaks, lawError: integrand.error, lawTerms: integrand.terms };
  });
}
