import { expect, test } from "vitest";
import { endsOf } from "../src/intervals/ends";
import { describeInterval } from "../src/output/interval";

test("a resample without a value counts against both ends", () => {
  const found = Array.from({ length: 196 }, (_, i) => ({ value: i + 1, error: 0, converged: true }));
  const missing = (beyond) => Array(3).fill({ value: null, beyond });
  expect(endsOf([...found, ...missing()], 0.9)).toEqual({ low: 7, high: 190 });
  expect(endsOf([...found, ...missing("above")], 0.9)).toEqual({ low: 10, high: 190 });
});

test.each([
  [641.3, 1912.8, "640 to 1,900"],
  [10012.3, 10089.9, "10,012 to 10,090"],
  [0, 6.63e-5, "0 to 6.6e-5"],
  [641.3, null, "from 640, with no upper end"],
  [null, null, "no value"],
])("the range %d to %d is shown with few digits", (low, high, words) => {
  expect(describeInterval({ level: 0.9, low, high })).toBe(`90% range from the data: ${words}`);
});
