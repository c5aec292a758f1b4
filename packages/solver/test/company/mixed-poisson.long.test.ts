import { expect, test } from "vitest";
import { h } from "../model/time/parse";
import { auto, expectAgrees, lattice } from "../support/methods";
import { expectCovers, exponential } from "../support/models";
import { book, expectNearSimulation, mixed, overPoisson } from "./gamma-rate";
import { loading } from "./specs";

test("a premium that is paid in halves", () => {
  const model = book(4, 0, 3, 2, exponential(1), {
    premium: { kind: "schedule", h: h("2 * ceil(2 * t)") },
  });
  expectCovers(mixed(model, 1), overPoisson(model, [-9, 3, 0.3], lattice, 1), 5e-8);
});

test("a loading on claims that grow is priced over all the rates", () => {
  const model = book(4, 0, 3, 2, exponential(h("1 + t")), { premium: loading(0.2) });
  expectNearSimulation(mixed(model, 1, { accuracy: 1e-4 }), model, 1, 100_000);
});

test("a copula", () => {
  const model = book(6, 6, 5, 2, exponential(1), { dependence: { kind: "clayton", theta: 1 } });
  expectNearSimulation(mixed(model, 1, { accuracy: 1e-4 }), model, 1, 100_000);
});

test("ruin over all time is the limit of long horizons, and under Lundberg's bound", () => {
  const model = book(60, 34, 20, 4);
  const ruin = auto(model, Infinity);
  expectAgrees(ruin, mixed(model, 50));
  expect(ruin.value).toBeLessThan(auto(model, Infinity, { kind: "lundberg_bound" }).value);
});

test("the adjustment coefficient is the rate at which ruin falls", () => {
  const [near, far] = [100, 140].map((capital) => auto(book(capital, 26, 20, 4), Infinity));
  const { value } = auto(book(0, 26, 20, 4), Infinity, { kind: "adjustment_coefficient" });
  expect(Math.log(near.value / far.value) / 40 / value).toBeCloseTo(1, 3);
});
