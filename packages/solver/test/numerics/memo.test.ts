import { expect, test, vi } from "vitest";
import { memo, memoPerObject } from "../../src/numerics/memo";

test("every part of every argument is in the key", () => {
  const calls = [
    [{ rate: 1 }, 2],
    [{ rate: 1 }, 3],
    [{ rate: 1, interest: 0 }, 2],
    [{ mean: 1 }, 2],
    [{ rate: Infinity }, 2],
    [{ rate: -Infinity }, 2],
    [{ rate: [1, [2]] }, 2],
    [{ rate: [[1], 2] }, 2],
    [{ rate: Object.freeze([1, 2]) }, 2],
    [{ rate: Object.freeze([1, 3]) }, 2],
  ];
  for (const capacity of [1, 100]) {
    const echo = memo((...args) => structuredClone(args), { capacity });
    for (const args of [...calls, ...calls]) expect(echo(...args)).toEqual(args);
  }
});

test("equal content is computed once, and changed content again", () => {
  const compute = vi.fn(({ sizes }) => sizes[0]);
  const first = memo(compute, { capacity: 10 });
  const data = { sizes: [1] };
  expect([first(data), first({ sizes: [2] }), first({ sizes: [1] })]).toEqual([1, 2, 1]);
  expect(compute).toHaveBeenCalledTimes(2);
  data.sizes[0] = 3;
  expect(first(data)).toBe(3);
});

test("it holds no more than its capacity, and only what it may keep", () => {
  const compute = vi.fn((x) => x);
  const same = memo(compute, { capacity: 10, weigh: (x) => x, keep: (x) => x > 0 });
  for (const x of [4, 5, 4, 5, 0, 0, 6, 6, 4]) same(x);
  expect(compute.mock.calls.flat()).toEqual([4, 5, 0, 0, 6, 4]);
});

test("owners are told apart by identity", () => {
  const fresh = memoPerObject(() => ({}));
  const owner = {};
  expect(fresh(owner)).toBe(fresh(owner));
  expect(fresh(owner)).not.toBe(fresh({}));
});
