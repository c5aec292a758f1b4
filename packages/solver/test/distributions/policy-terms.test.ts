import { describe, expect, test } from "vitest";
import { solve } from "../../src";
import { lawOf } from "../../src/laws/distributions";
import { mgfOf } from "../../src/laws/distributions/integrated-mgf";
import { checkSpec } from "../../src/validation/values";
import { expectRelative } from "../numerics/relative";
import { constant, discrete, expectCovers, exponential, model, pareto, RUIN } from "../support/models";
import { layer, scaled, shifted, spliced, uniform } from "./made-of-others";

const ruin = (book, horizon, more = {}) => solve({ model: book, horizon, quantity: RUIN, ...more });
const table = discrete([1, 2, 5], [0.5, 0.3, 0.2]);

test.each([
  [{ kind: "loglogistic", shape: 3, scale: 2 }, 4, 1 / 9],
  [{ kind: "inverse_gamma", shape: 2, scale: 6 }, 4, 1 - Math.exp(-1.5) * 2.5],
  [{ kind: "inverse_weibull", shape: 2, scale: 6 }, 4, 1 - Math.exp(-2.25)],
  [{ kind: "loggamma", shapelog: 2, ratelog: 3 }, 4, (1 + 3 * Math.log(4)) / 64],
  [{ kind: "beta", shape1: 2, shape2: 3 }, 0.4, 0.6 ** 4 + 4 * 0.4 * 0.6 ** 3],
  [layer(exponential(2), { deductible: 1, limit: 5 }), 4, Math.exp(-2.5)],
  [layer(exponential(2), { deductible: 1, limit: 5, franchise: true }), 4, Math.exp(-2)],
  [layer(exponential(2), { deductible: 1, franchise: true }), 0.5, Math.exp(-0.5)],
  [spliced(uniform(0, 10), pareto(2, 1), 4), 9, 0.6 / 4],
  [spliced(uniform(0, 10), pareto(2, 1), 4, 0.1), 1, 0.1 + 0.9 * 0.75],
])("%j has the tail of its formula", (spec, x, survival) =>
  expectRelative(lawOf(spec).survival(x), survival, 1e-13),
);

test.each(["gamma", "weibull", "pareto"])("%s has the mean and the sd that it was given", (kind) => {
  for (const sd of kind === "pareto" ? [3001, 12_000, 3e6] : [1, 900, 3000, 12_000, 3e6]) {
    const law = lawOf({ kind, mean: 3000, sd });
    expectRelative(law.mean, 3000, 1e-13);
    expectRelative(Math.sqrt(law.variance), sd, 1e-8);
  }
});

test.each([
  [layer(table, { deductible: 2, franchise: true }), { 0: 0.8, 5: 0.2 }],
  [layer(table, { deductible: 1, limit: 3 }), { 0: 0.5, 1: 0.3, 3: 0.2 }],
  [spliced(table, constant(7), 2), { 1: 0.5, 7: 0.5 }],
  [spliced(constant(1), table, 2, 0.5), { 1: 0.5, 2: 0.3, 5: 0.2 }],
  [
    { kind: "empirical", values: [5, 1, 5], weights: [0.01, 0.06, 0.01] },
    { 1: 0.75, 5: 0.25 },
  ],
])("a size exactly on a bound falls on the side that is stated: %j", (spec, masses) => {
  const atoms = lawOf(spec).atoms(Infinity);
  expect(atoms.map(({ value }) => String(value))).toEqual(Object.keys(masses));
  for (const { value, mass } of atoms) expect(mass).toBeCloseTo(masses[value], 14);
});

test("a shift multiplies the moment generating function by exp(r amount)", () => {
  const mgf = mgfOf(lawOf(shifted(exponential(1), 0.5)));
  for (const r of [-3, -0.2, 0.3, 0.9]) {
    expectRelative(mgf.log(r).value, r / 2 - Math.log1p(-r), 1e-13);
    expectRelative(mgf.remainder(r).value, Math.exp(r / 2) / (1 - r) - 1 - 1.5 * r, 1e-12);
  }
});

test.each([
  [layer(exponential(1), {}), /needs `deductible:`.*`limit:`/],
  [shifted(uniform(1, 2), -1.5), /start at 1, .*use `layer`/],
  [spliced(uniform(5, 6), exponential(1), 2, 0.1), /`body` gives sizes under 2 no probability/],
  [spliced(exponential(1), uniform(0, 1), 2), /`tail` gives sizes of at least 2 no probability/],
  [{ kind: "pareto", mean: 3, sd: 2 }, /always above its `mean`/],
  [{ kind: "weibull", mean: 3, sd: 1e-9 }, /use `constant`/],
  [{ kind: "gamma", shape: 2, sd: 1 }, /cannot take `shape` and `sd` together/],
  [{ kind: "empirical", data: [1, 2], weights: [1] }, /1 `weights` for 2 sizes/],
  [{ kind: "empirical", data: [1, 2], weights: [0, 0] }, /add up to 0/],
  [{ kind: "fit", family: "beta", data: [0.2, 0.5, 1] }, /only sizes under 1.*largest is 1/],
  [{ kind: "fit", family: "loggamma", data: [0.2, 5, 9] }, /only sizes over 1.*least is 0.2/],
  [[1, 2, 3, 4, 5].reduce((inner, limit) => layer(inner, { limit }), exponential(1)), /nested at most 4/],
])("%j is refused with its cause", (spec, message) => {
  expect(checkSpec(spec)).toMatchObject([{ severity: "error", message: expect.stringMatching(message) }]);
});

describe("ruin", () => {
  test.each([2, 2000])("a deductible thins %d exponential losses", (rate) => {
    const paid = rate * Math.exp(-0.5);
    const premium = paid + Math.sqrt(paid);
    for (const horizon of [6, Infinity]) {
      const truth = ruin(model(5, premium, paid, exponential(1)), horizon);
      expect(truth.method).toBe("closed_form");
      expectCovers(
        ruin(model(5, premium, rate, layer(exponential(1), { deductible: 0.5 })), horizon),
        truth.value,
        truth.error,
      );
    }
  });

  test("the claim that sets the next wait is the payment, not the loss", () => {
    const arrivals = { kind: "after_claim", threshold: 1.5, rate_below: 1, rate_above: 3 };
    const cover = { kind: "quota_share", retained: 1, loading: 0 };
    const [one, other] = [scaled(exponential(1), 2), exponential(2)].map((claims) =>
      ruin(model(5, 5, 1, claims, { arrivals, reinsurance: cover }), 3),
    );
    expectCovers(one, other.value, other.error);
  });
});
