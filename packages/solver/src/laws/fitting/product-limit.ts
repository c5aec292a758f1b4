// The survival function that the data themselves give (Kaplan and Meier, 1958). A loss is at risk from its threshold up to
// its value, both included. Without censoring or higher thresholds, it is the plain share of the values beyond each size.
import { memoPerObject } from "../../numerics/memo";
import type { Records } from "./records";

export interface ProductLimit {
  /** The distinct exact values, ascending. */
  readonly sizes: Float64Array;
  /** How many exact values each stands for. */
  readonly ties: Float64Array;
  readonly atRisk: Float64Array;
  /** The chance of a loss over each. */
  readonly survival: Float64Array;
  /** Whether all the losses at risk end at some size, though others come later: the data then say nothing of the sizes between. */
  readonly hasGap: boolean;
}

export function productLimit({
  exact,
  censored,
  higherThresholds,
}: Pick<Records, "exact" | "censored" | "higherThresholds">): ProductLimit {
  const [sizes, ties, atRisk, survival] = [0, 1, 2, 3].map(() => new Float64Array(exact.length));
  const count = exact.length + censored.length;
  let [steps, gone, entered, share, hasGap] = [0, 0, 0, 1, false];
  for (let first = 0, next = 1; first < exact.length; next++) {
    const size = exact[first];
    if (next < exact.length && exact[next] === size) continue;
    while (gone < censored.length && censored[gone] < size) gone++;
    while (entered < higherThresholds.length && higherThresholds[entered] <= size) entered++;
    const waiting = higherThresholds.length - entered;
    let risk = count - first - gone - waiting;
    if (risk === next - first && waiting > 0) {
      // The estimate would fall to 0 for good. One of the later losses is taken to be at risk already.
      hasGap = true;
      risk++;
    }
    share *= 1 - (next - first) / risk;
    sizes[steps] = size;
    ties[steps] = next - first;
    atRisk[steps] = risk;
    survival[steps++] = share;
    first = next;
  }
  const filled = (list: Float64Array): Float64Array => list.subarray(0, steps);
  return {
    sizes: filled(sizes),
    ties: filled(ties),
    atRisk: filled(atRisk),
    survival: filled(survival),
    hasGap,
  };
}

export const productLimitOf = memoPerObject((records: Records) => productLimit(records));
