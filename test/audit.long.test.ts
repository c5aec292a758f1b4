import { expect, test } from "vitest";
import { examine, faultsOf } from "./audit/examine";
import { coverageOf } from "./audit/summary";

const [BATCHES, BATCH] = [12, 25];
/** Whether a model is solved in time depends on the machine, so that is left to `npm run audit`. */
const SECONDS = 4;
const results = [];

test.each(Array.from({ length: BATCHES }, (_, i) => i * BATCH))(
  "generated models from %i keep the promise",
  (first) => {
    const batch = Array.from({ length: BATCH }, (_, i) => examine(first + i, SECONDS));
    results.push(...batch);
    expect(batch.flatMap(faultsOf)).toEqual([]);
  },
);

test("every estimate covers the truth, and about 95% of the intervals do", () => {
  const [estimates, intervals] = ["estimate", "confidence"].map((kind) => coverageOf(results, kind));
  expect(estimates.count).toBeGreaterThan(150);
  expect(estimates.covered).toBe(estimates.count);
  expect(intervals.count).toBeGreaterThan(100);
  expect(intervals.covered / intervals.count).toBeGreaterThan(0.9);
});
