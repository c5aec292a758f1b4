import type { Parameter } from "../../catalog/entry";
import { fixedList, packed } from "../../numerics/fixed-list";
import { memo, memoPerObject } from "../../numerics/memo";

/** Observed sizes, ascending. The same data give the same array, so it can key a cache. Never written to. */
export type Sample = Float64Array;

export const DATA: Parameter = {
  name: "data",
  type: { listOf: "number" },
  range: { atLeast: 0 },
  timeVarying: false,
  doc: "The observed sizes, in any order: a list, or a column read with `data(…)`.",
};

const sorted = (data: readonly number[]): Sample => packed(data).sort();
const ofFixedList = memoPerObject(sorted);
/** A list that is not frozen may have changed since it was last seen. Few models have more than eight. */
const ofOtherList = memo(sorted, { capacity: 8 });

export function sampleOf(data: readonly number[]): Sample {
  return fixedList(data) ? ofFixedList(data) : ofOtherList(data);
}
