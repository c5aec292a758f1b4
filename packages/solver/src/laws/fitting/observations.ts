import { countUpTo } from "../../numerics/lists";
import { memoPerObject } from "../../numerics/memo";
import type { Sample } from "../distributions/sample";
import type { Records } from "./records";

/** What a likelihood sums over, in units of the mean. */
interface Points {
  /** The values that are known exactly. */
  readonly sizes: Float64Array;
  /** They add up to 1. */
  readonly weights: Float64Array;
  /** The censored values and the thresholds that lie over the least threshold. */
  readonly bounds: Float64Array;
  /** On the scale of `weights`: positive for a censored value, and negative for a threshold. */
  readonly boundWeights: Float64Array;
}

/** The sizes that a fit uses, as weighted points. They are in units of their mean, so no fit depends on the currency. */
export interface Observations extends Points {
  /** The mean of the exact values, in money. */
  readonly unit: number;
  readonly records: Records;
  /** The exact values in money, ascending. */
  readonly sample: Sample;
  /** The least threshold in money; 0 where there is none. */
  readonly above: number;
  /** The same, in units of the mean, as is all below. */
  readonly threshold: number;
  /** Of the exact values. */
  readonly least: number;
  /** Of all values, the censored too. */
  readonly most: number;
}

interface Grouping {
  /** A group spans at most this share of its distance from the threshold. */
  readonly width: number;
  /** And it holds at most this share of the sizes beyond it, so those at both ends stay as they are. */
  readonly shareOfTail: number;
}

export const CONDENSED_FROM = 5000;
const FINE: Grouping = { width: 0.02, shareOfTail: 1 / 32 };
/** Some 70 points for thousands of sizes, and about five digits: enough to tell where a maximum lies. */
const ROUGH: Grouping = { width: 1, shareOfTail: 1 / 2 };

type Counted = [size: number, count: number];

/** The Gauss rule of a group: two sizes, each with a count, that have its first three moments. */
function gaussPair(group: Sample): Counted[] {
  const [count, first] = [group.length, group[0]];
  const width = group[count - 1] - first;
  if (width === 0) return [[first, count]];
  let [mean, second, third] = [0, 0, 0];
  for (let i = 0; i < count; i++) mean += (group[i] - first) / width / count;
  for (let i = 0; i < count; i++) {
    const deviation = (group[i] - first) / width - mean;
    second += deviation * deviation;
    third += deviation * deviation * deviation;
  }
  const shift = third / second / 2;
  const reach = Math.sqrt(shift * shift + second / count);
  return [-1, 1].map((side) => [
    first + width * Math.min(1, Math.max(0, mean + shift + side * reach)),
    (count * (1 - (side * shift) / reach)) / 2,
  ]);
}

/** A few thousand points over which the average of a smooth function is that over the sample, to about nine digits. */
export function condense(sample: Sample, above: number, { width, shareOfTail }: Grouping = FINE): Counted[] {
  const points: Counted[] = [];
  for (let start = 0, end = 1; start < sample.length; start = end++) {
    const furthest = start + shareOfTail * Math.min(start, sample.length - start) - 1;
    const largest = sample[start] + width * (sample[start] - above);
    while (end < furthest && sample[end] <= largest) end++;
    points.push(...gaussPair(sample.subarray(start, end)));
  }
  return points;
}

function pointsOf(sample: Sample, above: number, grouping?: Grouping): Counted[] {
  const merged: Counted[] = [];
  const add = (size: number, count: number): void => {
    const last = merged.at(-1);
    if (last?.[0] === size) last[1] += count;
    else merged.push([size, count]);
  };
  if (!grouping && sample.length < CONDENSED_FROM) for (const size of sample) add(size, 1);
  else for (const [size, count] of condense(sample, above, grouping)) add(size, count);
  return merged;
}

function weighted(records: Records, grouping?: Grouping, givenUnit?: number): Points & { unit: number } {
  const { exact, censored, higherThresholds, above } = records;
  const points = pointsOf(exact, above, grouping);
  const bounds = [
    ...pointsOf(censored.subarray(countUpTo(censored, above)), above, grouping),
    // Nothing sharp happens at the least threshold, so they need not be finer near it.
    ...pointsOf(higherThresholds, 0, grouping).map(([size, count]): Counted => [size, -count]),
  ];
  const shares = (list: Counted[]): Float64Array => new Float64Array(list.map(([, n]) => n / exact.length));
  const weights = shares(points);
  const unit = givenUnit ?? points.reduce((total, [size], i) => total + size * weights[i], 0);
  const inUnits = (list: Counted[]): Float64Array => new Float64Array(list.map(([size]) => size / unit));
  return { unit, sizes: inUnits(points), weights, bounds: inUnits(bounds), boundWeights: shares(bounds) };
}

/** Some exact value must be over the least threshold. */
export function observe(records: Records): Observations {
  const { exact: sample, used, above } = records;
  const points = weighted(records);
  const [threshold, least, most] = [above, sample[0], used[used.length - 1]].map(
    (size) => size / points.unit,
  );
  return { ...points, records, sample, above, threshold, least, most };
}

export function roughly(data: Observations): Observations {
  return { ...data, ...weighted(data.records, ROUGH, data.unit) };
}

function weightedSum(weights: Float64Array, f: (value: number) => number, values: Float64Array): number {
  // The rounding of a plain sum would blur the top of a likelihood (Kahan, 1965).
  let [total, lost] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const term = weights[i] * f(values[i]) - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return total;
}

/** Of `f` over the sizes, or over some transform of them that was worked out beforehand. */
export function average(
  { sizes, weights }: Observations,
  f: (value: number) => number,
  values: Float64Array = sizes,
): number {
  return weightedSum(weights, f, values);
}

/**
 * The sum of `f` over the censored values less that over the thresholds, for each exact value. `f` must be 0 at the least
 * threshold. For a cumulative hazard, it is what censoring and the higher thresholds take off the score.
 */
export function overBounds(
  { bounds, boundWeights }: Observations,
  f: (value: number) => number,
  values: Float64Array = bounds,
): number {
  return weightedSum(boundWeights, f, values);
}

/** All that the thresholds and censoring add to the average log density. */
export function survivalTerms(data: Observations, logSurvival: (size: number) => number): number {
  const logKept = data.threshold > 0 ? logSurvival(data.threshold) : 0;
  return overBounds(data, (size) => logSurvival(size) - logKept) - logKept;
}

interface LogSizes {
  readonly logs: Float64Array;
  readonly logBounds: Float64Array;
  /** Of the exact values. */
  readonly meanLog: number;
  readonly sdLog: number;
  /** The same as `sdLog` with the censored values taken in, which sets the scale of a search. */
  readonly spread: number;
}

export const logSizes = memoPerObject((data: Observations): LogSizes => {
  const [logs, logBounds] = [data.sizes.map(Math.log), data.bounds.map(Math.log)];
  const meanLog = average(data, (log) => log, logs);
  const square = (log: number): number => (log - meanLog) ** 2;
  const variance = average(data, square, logs);
  const censored = data.boundWeights.map((weight) => Math.max(0, weight));
  const all = (variance + weightedSum(censored, square, logBounds)) / censored.reduce((a, b) => a + b, 1);
  return { logs, logBounds, meanLog, sdLog: Math.sqrt(variance), spread: Math.sqrt(all) };
});
