import type { Parameter } from "../../catalog/entry";
import { fixedList } from "../../numerics/fixed-list";

/** Observed sizes, ascending. The same data give the same array, so it can key a cache. Never written to. */
export type Sample = Float64Array;

export const DATA: Parameter = {
  name: "data",
  type: { listOf: "number" },
  range: { atLeast: 0 },
  timeVarying: false,
  doc: "The observed sizes, in any order: a list, or a column read with `data(…)`.",
};

const REMEMBERED = 8;

const ofFixedLists = new WeakMap<readonly number[], Sample>();
const recent: { readonly given: Float64Array; readonly sample: Sample }[] = [];

export function sampleOf(data: readonly number[]): Sample {
  if (fixedList(data)) {
    const sample = ofFixedLists.get(data) ?? new Float64Array(data).sort();
    ofFixedLists.set(data, sample);
    return sample;
  }
  // A list that is not frozen may have changed since it was last seen.
  const known = recent.find(
    ({ given }) => given.length === data.length && given.every((x, i) => x === data[i]),
  );
  if (known) return known.sample;
  const given = new Float64Array(data);
  const sample = given.slice().sort();
  if (recent.unshift({ given, sample }) > REMEMBERED) recent.pop();
  return sample;
}
