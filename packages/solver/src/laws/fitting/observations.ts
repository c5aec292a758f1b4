import type { Sample } from "../distributions/sample";

/** The sizes that a fit uses, as weighted points. They are in units of their mean, so no fit depends on the currency. */
export interface Observations {
  /** The mean, in money. */
  readonly unit: number;
  /** In money, ascending. */
  readonly sample: Sample;
  /** In money; 0 where there is none. */
  readonly above: number;
  /** The same, in units of the mean, as is all below. */
  readonly threshold: number;
  readonly least: number;
  readonly most: number;
  readonly sizes: Float64Array;
  /** They add up to 1. */
  readonly weights: Float64Array;
}

export const CONDENSED_FROM = 5000;
/** A group spans at most this share of its distance from the threshold. */
const WIDTH = 0.02;
/** And it holds at most this share of the sizes beyond it, so those at both ends stay as they are. */
const SHARE_OF_TAIL = 1 / 32;

/** The Gauss rule of a group: two sizes, each with a count, that have its first three moments. */
function gaussPair(group: Sample): [size: number, count: number][] {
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
export function condense(sample: Sample, above: number): [size: number, count: number][] {
  const points: [number, number][] = [];
  for (let start = 0, end = 1; start < sample.length; start = end++) {
    const furthest = start + SHARE_OF_TAIL * Math.min(start, sample.length - start) - 1;
    const largest = sample[start] + WIDTH * (sample[start] - above);
    while (end < furthest && sample[end] <= largest) end++;
    points.push(...gaussPair(sample.subarray(start, end)));
  }
  return points;
}

/** The sample must hold nothing under `above`, and something over it. */
export function observe(sample: Sample, above: number): Observations {
  const points =
    sample.length < CONDENSED_FROM ? Array.from(sample, (size) => [size, 1]) : condense(sample, above);
  const weights = Float64Array.from(points, ([, count]) => count / sample.length);
  const unit = points.reduce((total, [size], i) => total + size * weights[i], 0);
  return {
    unit,
    sample,
    above,
    threshold: above / unit,
    least: sample[0] / unit,
    most: sample[sample.length - 1] / unit,
    sizes: Float64Array.from(points, ([size]) => size / unit),
    weights,
  };
}

/** Of `f` over the sizes, or over some transform of them that was worked out beforehand. */
export function average(
  { sizes, weights }: Observations,
  f: (value: number) => number,
  values: Float64Array = sizes,
): number {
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

/** The logarithms of the sizes, with their mean and standard deviation. */
export function logSizes(data: Observations): { logs: Float64Array; meanLog: number; sdLog: number } {
  const logs = data.sizes.map(Math.log);
  const meanLog = average(data, (log) => log, logs);
  return { logs, meanLog, sdLog: Math.sqrt(average(data, (log) => (log - meanLog) ** 2, logs)) };
}
