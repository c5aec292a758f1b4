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
/** The values held for each sample where each set of records has copies: 64 MB at worst. */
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

function sortOut(sample: Sample, losses: Losses): Records {
  const { data, above = 0, censored } = losses;
  const least = typeof above === "number" ? above : above.reduce((a, b) => Math.min(a, b));
  const [exact, capped, higher]: number[][] = [[], [], []];
  for (let i = 0; i < data.length; i++) {
    const threshold = typeof above === "number" ? above : above[i];
    if (data[i] < threshold) continue;
    (censored?.[i] ? capped : exact).push(data[i]);
    if (threshold > least) higher.push(threshold);
  }
  const plain = plainRecords(sample, least);
  const leftOut = data.length - exact.length - capped.length;
  if (leftOut === plain.leftOut && capped.length + higher.length === 0) return plain;
  const sorted = (values: readonly number[]): Sample => new Float64Array(values).sort();
  const used = leftOut === plain.leftOut ? plain.used : sorted(exact.concat(capped));
  return {
    ...plain,
    used,
    exact: capped.length === 0 ? used : sorted(exact),
    censored: sorted(capped),
    higherThresholds: sorted(higher),
    leftOut,
    paired:
      higher.length > 0 || leftOut > plain.leftOut
        ? { data, above: above as readonly number[], censored }
        : undefined,
  };
}

const otherRecords = memoPerObject(sortOut, { capacity: MOST_COPIED, weigh: ({ used }) => used.length + 1 });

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
