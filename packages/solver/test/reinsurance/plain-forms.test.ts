import { expect, test } from "vitest";
import { solve } from "../../src";
import { h } from "../model/time/parse";
import { constant, expectCovers, exponential, model, RUIN } from "../support/models";

const ruinOf = (risk, horizon, more = {}) => solve({ model: risk, horizon, quantity: RUIN, ...more });
const freeLayer = (retention, limit) => ({
  reinsurance: { kind: "excess_of_loss", retention, limit, loading: -1 },
});
const LATTICE = { method: { kind: "lattice" } };
const BY_SEAL = { method: { kind: "seal" } };

test("a loading on seasonal claims under a quota share is a constant rate on their clock", () => {
  const seasonal = {
    ...model(3, 0, h("20 * (1 + sin(7 * t))"), exponential(1)),
    premium: { kind: "loading", x: 0.2 },
    reinsurance: { kind: "quota_share", retained: 0.5, loading: 0.3 },
  };
  const count = 20 * (1 + (1 - Math.cos(7)) / 7);
  const truth = ruinOf(model(3, 1.2 - 0.5 * 1.3, 1, exponential(0.5)), count);
  expectCovers(ruinOf(seasonal, 1, LATTICE), truth.value, truth.error);
});

test("claims of one size that grow inside a layer all leave the retention", () => {
  const truth = ruinOf(model(6.3, 101.7, 100, constant(1)), 2, BY_SEAL);
  const inside = ruinOf(model(6.3, 101.7, 100, constant(h("1 + t")), freeLayer(1, 2)), 2, LATTICE);
  expect(inside.errorKind).toBe("exact");
  expectCovers(inside, truth.value, truth.error);
  const through = model(6.3, 101.7, 100, constant(h("1 + t")), freeLayer(1, 1.5));
  expect(ruinOf(through, 2, { accuracy: 0.01 }).value).toBeGreaterThan(truth.value + 0.1);
});

test("the stairs of claims that nearly all leave the retention are in the error of a grid that smooths them", () => {
  const growing = { kind: "uniform", min: h("1.07 ^ t"), max: h("2 * 1.07 ^ t") };
  const truth = ruinOf(model(11.7, 29 * Math.PI, 100, constant(1)), 1, BY_SEAL);
  const answer = ruinOf(model(11.7, 29 * Math.PI, 100, growing, freeLayer(1)), 1, {
    ...LATTICE,
    accuracy: 1e-3,
  });
  expectCovers(answer, truth.value, truth.error);
});

test.each([
  [30, 20],
  [2000, 90],
])("%s whole claims, of which very few pass a layer's odd limit, are solved on their lattice", (count, u) => {
  const whole = { kind: "geometric", p: 0.6 };
  const risk = (limit) => model(u, 1.7 * count, count, whole, freeLayer(5, limit));
  const answer = ruinOf(risk(10 * Math.PI), 1, LATTICE);
  expect(answer.errorKind).toBe("bound");
  // The truth lies between those for the whole limits on either side.
  for (const limit of [31, 32]) {
    const beside = ruinOf(risk(limit), 1, count < 100 ? BY_SEAL : {});
    expectCovers(answer, beside.value, beside.error);
  }
});
