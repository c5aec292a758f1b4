import { expect, it } from "vitest";
import { LEAST_REFINEMENT, refine } from "../../src/numerics/refinement";

const EVEN = { span: 1, scale: 1, powers: [2, 4, 6, 8] };
const within = (error) => ({ largest: Infinity, allowedError: () => error });

/** Refines functions of the span side by side, and lists the grids on which each was asked for. */
function run(goals, noise = 0) {
  const asked = goals.map(() => []);
  const outcomes = refine(EVEN, goals, (factor, open) => {
    if (factor > 2 ** 20) return "Too fine.";
    for (const goal of open) asked[goals.indexOf(goal)].push(factor);
    return {
      values: open.map(({ at }) => ({ value: at(1 / factor), noise, ceiling: 1, interpolationError: 0 })),
    };
  });
  return outcomes.map((outcome, i) => ({ ...outcome, factors: asked[i] }));
}

it("claims no error from fewer than five grids, and goes on only for the numbers that need it", () => {
  const [constant, slope] = run([
    { ...within(1e-9), at: () => 7 },
    { ...within(1e-9), at: (span) => (1000 * Math.sinh(span)) / span },
  ]);
  expect(constant.factors).toEqual([1, 2, 3, 4, LEAST_REFINEMENT]);
  expect(slope.factors.slice(5, 7)).toEqual([8, 12]);
  expect(slope.best.converged).toBe(true);
  expect(Math.abs(slope.best.value - 1000)).toBeLessThanOrEqual(slope.best.error + 1e-12);
});

it.each([0.25, 0.5, 1, 1.5, 3])("covers the limit when the error has the unexpected power %d", (power) => {
  const [{ best }] = run([{ ...within(1e-2), at: (span) => 3 + span ** power }]);
  expect(Math.abs(best.value - 3)).toBeLessThanOrEqual(best.error);
});

it("stops when only noise is left, and keeps its best", () => {
  const [{ best, stop }] = run([{ ...within(1e-9), at: (span) => 3 + span ** 2 }], 1e-6);
  expect(stop).toMatch(/^Rounding/);
  expect(best.converged).toBe(false);
  expect(Math.abs(best.value - 3)).toBeLessThanOrEqual(best.error);
});
