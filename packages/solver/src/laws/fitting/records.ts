// The losses as a likelihood sees them. One that is known exactly counts with the density f(x) / S(d), and one that is
// censored with S(x) / S(d), where S is the survival function and d the threshold from which that loss was recorded.
import type { Finding } from "../../catalog/entry";
import { argumentError } from "../../catalog/findings";
import { firstIndex } from "../../numerics/lists";
import { memoPerObject } from "../../numerics/memo";
import { sampleOf, type Sample } from "../distributions/sample";
import type { Fit } from "../distributions/spec";

export type Losses = Pick<Fit, "data" | "above" | "censored">;

/** The values that reach their threshold, in money. The same losses give the same object, so it can key a cache. */
export interface Records {
  /** All of them, ascending, as are the next three. */
  readonly used: Sample;
  readonly exact: Sample;
  readonly censored: Sample;
  /** Those of their thresholds that are over the least. */
  readonly higherThresholds: Sample;
  /** The least threshold; 0 where there is none. */
  readonly above: number;
  /** How many values were under their threshold. */
  readonly leftOut: number;
  /** Of all the values, used or not. */
  readonly largest: number;
  /** Where the thresholds differ: the losses as given, which tell whose each is. */
  readonly paired?: Losses & { readonly above: readonly number[] };
}

const NONE: Sample = new Float64Array(0);

/** For each sample. They share its memory, and take a few hundred bytes. */
const MOST_PLAIN = 100_000;
/** The values held for each sample where each set of records has copies: 48 MB at worst. */
const MOST_COPIED = 2_000_000;

const plainRecords = memoPerObject(
  (sample: Sample, above: number): Records => {
    const leftOut = firstIndex(sample.length, (i) => sample[i] >= above);
    const used = sample.subarray(leftOut);
    return {
      used,
      exact: used,
      censored: NONE,
      higherThresholds: NONE,
      above,
      leftOut,
      largest: sample[sample.length - 1],
    };
  },
  { capacity: MOST_PLAIN },
);

/** A list that is not frozen may change later. */
const kept = <Item>(list: readonly Item[]): readonly Item[] => (Object.isFrozen(list) ? list : [...list]);

function sortOut(sample: Sample, losses: Losses): Records {
  const { data, above = 0, censored } = losses;
  const least = typeof above === "number" ? above : above.reduce((a, b) => Math.min(a, b));
  // The exact values fill it from the front, and the censored from the back.
  const values = new Float64Array(data.length);
  const thresholds = new Float64Array(typeof above === "number" ? 0 : data.length);
  let [front, back, higher] = [0, data.length, 0];
  for (let i = 0; i < data.length; i++) {
    const threshold = typeof above === "number" ? above : above[i];
    if (data[i] < threshold) continue;
    values[censored?.[i] ? --back : front++] = data[i];
    if (threshold > least) thresholds[higher++] = threshold;
  }
  const plain = plainRecords(sample, least);
  const [leftOut, isCensored] = [back - front, back < data.length];
  const isPaired = higher > 0 || leftOut > plain.leftOut;
  if (!isPaired && !isCensored) return plain;
  const used =
    leftOut === plain.leftOut ? plain.used : values.filter((_, i) => i < front || i >= back).sort();
  return {
    ...plain,
    used,
    exact: isCensored ? values.subarray(0, front).sort() : used,
    censored: values.subarray(back).sort(),
    higherThresholds: thresholds.subarray(0, higher).sort(),
    leftOut,
    paired: isPaired
      ? { data: kept(data), above: kept(above as readonly number[]), censored: censored && kept(censored) }
      : undefined,
  };
}

const otherRecords = memoPerObject(sortOut, {
  capacity: MOST_COPIED,
  weigh: ({ used, leftOut }) => used.length + leftOut,
});

/** For lists that pass `checkLengths`. */
export function recordsOf({ data, above = 0, censored }: Losses): Records {
  return typeof above === "number" && !censored
    ? plainRecords(sampleOf(data), above)
    : otherRecords(sampleOf(data), { data, above, censored });
}

export function checkLengths(losses: Losses): Finding | undefined {
  for (const name of ["above", "censored"] as const) {
    const list = losses[name];
    if (typeof list !== "object" || list.length === losses.data.length) continue;
    const [have, need] = [list.length, losses.data.length].map((count) => count.toLocaleString("en"));
    const advice = name === "above" ? "Give one threshold for all, or one" : "Give one condition";
    return argumentError(
      [name],
      `\`${name}\` has length ${have} and \`data\` has length ${need}. ${advice} for each value.`,
    );
  }
  return undefined;
}
