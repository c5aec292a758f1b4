import { expect, test } from "vitest";
import { solve } from "../../src";
import {
  constant,
  expectCovers,
  exponential,
  model,
  pareto,
  renewal,
  RUIN,
  SURVIVAL,
} from "../support/models";

const ask = (wait, premium, capital, more = {}) =>
  solve({
    model: model(capital, premium, 1, exponential(2), renewal(wait)),
    horizon: Infinity,
    quantity: RUIN,
    ...more,
  });

/** Waits, premium rate, capital and ruin: by bisection of Lundberg's equation with 25 to 40 digits. */
test.each([
  [constant(1), 2.5, 10, 0.09816910051007119],
  [constant(1), 120, 10, 5.90009054159706e-29],
  [{ kind: "gamma", shape: 0.5, scale: 2 }, 2.002, 3000, 0.367961028820435],
  [{ kind: "uniform", min: 0.5, max: 1.5 }, 3, 400, 1.15875270402962e-48],
  [{ kind: "lognormal", meanlog: 0, sdlog: 1 }, 4, 20, 0.0002583558743611769],
])("exponential claims after waits of %j, at a premium of %d", (wait, premium, capital, ruin) => {
  const answer = ask(wait, premium, capital);
  expect(answer).toMatchObject({ method: "closed_form", converged: true });
  expect(answer.error).toBeLessThan(1e-9 * ruin);
  expectCovers(answer, ruin);
  expectCovers(ask(wait, premium, capital, { quantity: SURVIVAL }), 1 - ruin, 1e-16);
});

test.each([pareto(3, 2), pareto(1.5, 1), { kind: "discrete", values: [0, 2], probabilities: [0.5, 0.5] }])(
  "it agrees with the lattice for waits of %j",
  (wait) => {
    const [formula, grid] = ["closed_form", "lattice"].map((kind) => ask(wait, 3, 4, { method: { kind } }));
    expect(grid.error).toBeLessThan(1e-4);
    expectCovers(formula, grid.value, grid.error);
  },
);

test("without a net profit, ruin is certain", () => {
  expect(ask(constant(1), 2, 50)).toMatchObject({ value: 1, error: 0, method: "closed_form" });
  expect(ask(pareto(3, 2), 0, 50)).toMatchObject({ value: 1, error: 0 });
});
