import { expect, test, vi } from "vitest";
import { solve } from "../../src";
import * as kernel from "../../src/engines/grid/spectral/direct-kernel";
import { withoutKernels } from "../support/kernels";
import { expectCovers, exponential, model, pareto, RUIN } from "../support/models";

// Short ramps between jumps go through the kernel together. Some of these differ in their slope, and so in their load.
test.each([
  ["t + 0.2 * floor(t)", 4, 1, pareto(4, 2)],
  ["t + 0.37 * floor(2 * t)", 0, 2, exponential(1)],
  ["2 * t + max(0, t - 2) + 0.13 * floor(t)", 6, 2, exponential(1)],
  ["2 * t + 0.05 * max(0, t - 2) + 3.1 * floor(t)", 1.7, 2, pareto(1.5, 1)],
])("a premium of %s, against the formula of Ignatov and Kaishev", (income, capital, rate, claims) => {
  const by = (kind) =>
    solve({
      model: model(capital, income, rate, claims),
      horizon: 4,
      quantity: RUIN,
      method: { kind },
      accuracy: 1e-8,
    });
  const truth = by("ignatov_kaishev");
  const spy = vi.spyOn(kernel, "legsInKernel");
  for (const answer of [by("lattice"), withoutKernels(() => by("lattice"))])
    expectCovers(answer, truth.value, truth.error);
  expect(spy).toHaveBeenCalled();
  spy.mockRestore();
});
