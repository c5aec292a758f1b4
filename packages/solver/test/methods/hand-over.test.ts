// The clock is a fake one, which only the work moves.
import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../src";
import { Pace } from "../../src/engines/grid/refined/pace";
import { TOO_SLOW } from "../../src/numerics/deadline";
import { exponential, model, renewal, RUIN } from "../support/models";

let now = 0;
function tickBy(milliseconds) {
  now = 0;
  vi.spyOn(Date, "now").mockImplementation(() => (now += milliseconds));
}
afterEach(() => void vi.restoreAllMocks());

/** After grids whose time goes with the square of their factor, under a time limit of 10 s. */
function paceAfter(factors, unit, limits = { deadline: 9000, overtime: 10_000 }) {
  tickBy(0);
  const pace = new Pace({ accuracy: {}, ...limits } as never, 100);
  for (const factor of factors) pace.timed(factor, () => (now += unit * factor ** 2));
  return pace;
}
const best = (error) => [{ value: 0.1, error }] as never;
const FIVE_GRIDS = [1, 2, 3, 4, 6];

test("a refinement hands over after its first grids, but only if the fifth is out of reach", () => {
  // The five grids take 66 units.
  expect(paceAfter([1, 2, 3], 200).deadlineFor(4, [undefined])).toBe(TOO_SLOW);
  expect(paceAfter([1, 2, 3], 130).deadlineFor(4, [undefined])).toBe(9000);
  expect(paceAfter([1, 2, 3], 200, { deadline: 9000 } as never).deadlineFor(4, [undefined])).toBe(9000);
});

test("it keeps all the time once no simulation could do better", () => {
  expect(paceAfter(FIVE_GRIDS, 100).deadlineFor(8, best(1e-4))).toBe(10_000);
  expect(paceAfter(FIVE_GRIDS, 100).deadlineFor(8, best(1e-2))).toBe(TOO_SLOW);
});

test("it does not wait for the grid to fill", () => {
  expect(paceAfter([...FIVE_GRIDS, 96], 0).deadlineFor(128, best(0.1))).toMatch(/limit of \d+ points/);
});

const BOOK = {
  horizon: 5,
  quantity: RUIN,
  model: model(3, 1.2, 1, exponential(1), renewal({ kind: "erlang", shape: 2, scale: 0.5 })),
};

test("a row that is cut short has a value whose error covers the truth, and says why", () => {
  const truth = solve({ ...BOOK, method: { kind: "simulation" } });
  const cutShort = [3, 6, 12, 24].map((seconds) => {
    tickBy(1000);
    return solve({ ...BOOK, method: { kind: "lattice" } }, seconds);
  });
  const rough = cutShort.filter(({ value, converged }) => value !== null && !converged);
  expect(rough.length).toBeGreaterThan(0);
  for (const { value, error, notes } of rough) {
    expect(Math.abs(value - truth.value)).toBeLessThan(Math.min(0.03, error + 2 * truth.error));
    expect(notes[0]).toMatch(/time limit/);
  }
});
