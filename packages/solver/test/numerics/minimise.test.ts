import { expect, test } from "vitest";
import { maximise, minimise } from "../../src/numerics/minimise";

test.each([
  ["smooth", (x) => Math.exp(x) - 2 * x, Math.LN2],
  ["kinked", (x) => Math.abs(x - 7), 7],
  ["rising", (x) => x, 0],
  ["falling", (x) => -x, 10],
  ["mostly infinite", (x) => (x < 0.01 ? (x - 0.004) ** 2 : Infinity), 0.004],
  ["falling until it is undefined", (x) => Math.sqrt(1 - x), 1],
])("finds the least point of a function that is %s", (_, f, truth) => {
  expect(Math.abs(minimise(f, 0, 10, 1e-6).at - truth)).toBeLessThan(2.1e-6);
});

test("ends where nothing is finite", () => {
  expect(minimise(() => Infinity, 1, 2, 0).value).toBe(Infinity);
});

test("never gives less than the start", () => {
  const spike = { at: 3, value: 1 };
  expect(maximise(() => 0, 0, 10, 1e-6, spike)).toEqual(spike);
});
