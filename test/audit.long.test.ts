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

// Lines, yearly counts, policy terms, covers and checks, in models that need no simulation and are solved at once.
// The programmes have a stop loss over five years and over one, and a tower with a list of reinstatement premiums.
test.each([400_008, 400_015, 400_018, 500_001, 500_025, 500_029])(
  "company or programme %i keeps the promise",
  (seed) => {
    const result = examine(seed, SECONDS, SECONDS);
    expect(faultsOf(result)).toEqual([]);
    const opinions = result.simulated.flatMap((one) => one.opinions);
    expect(opinions.length).toBeGreaterThan(0);
    expect(opinions.filter(({ ratio }) => ratio > 1)).toEqual([]);
  },
);

test("every estimate covers the truth, and about 95% of the intervals do", () => {
  const [estimates, intervals] = ["estimate", "confidence"].map((kind) => coverageOf(results, kind));
  expect(estimates.count).toBeGreaterThan(150);
  expect(estimates.covered).toBe(estimates.count);
  expect(intervals.count).toBeGreaterThan(100);
  expect(intervals.covered / intervals.count).toBeGreaterThan(0.9);
});
