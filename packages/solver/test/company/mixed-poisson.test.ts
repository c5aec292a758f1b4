import { describe, expect, test } from "vitest";
import { checkProblem, solveAll } from "../../src";
import { h } from "../model/time/parse";
import { auto, closedForm, expectAgrees, lattice, transform } from "../support/methods";
import { constant, discrete, expectCovers, exponential, pareto, RUIN, SURVIVAL } from "../support/models";
import { every, excessOfLoss, loading, negativeBinomial, poisson, rate } from "./specs";
import {
  book,
  expectNearSimulation,
  LOGNORMAL,
  method,
  mixed,
  OVERDISPERSED,
  overGamma,
  overPoisson,
} from "./gamma-rate";

describe("within a year", () => {
  test("auto takes it, and it meets the closed form averaged over the rate", () => {
    const answer = auto({ ...OVERDISPERSED, premium: loading(0.2) }, 1);
    expect(answer.method).toBe("mixed_poisson");
    expectCovers(answer, 0.0867794075201, 1e-10);
    expectCovers(mixed(OVERDISPERSED, 1, { accuracy: 1e-10 }), 0.0867794075201, 1e-12);
  });

  test.each([
    ["a part year without capital", book(0, 24, 20, 4), 0.3, [-7, 3, 0.15]],
    ["a tiny size", book(30, 6, 5, 0.05), 1, [-22, 6.5, 0.08]],
    ["a book at a loss", book(60, 150, 200, 40), 1, [-1.3, 1, 0.03]],
  ])("%s", (_, model, horizon, range) => {
    expectCovers(mixed(model, horizon), overPoisson(model, range, closedForm, horizon), 1e-9);
  });

  test.each([
    [book(700, 5200, 5000, 400, LOGNORMAL), [-0.35, 0.35, 0.015]],
    [book(8000, 103_000, 100_000, 400, LOGNORMAL), [-0.05, 0.33, 0.004]],
  ])("a large book meets the transform, averaged over the rate", (model, range) => {
    expectCovers(mixed(model, 1), overPoisson(model, range, transform, 1), 2e-8);
  });

  test("a tiny probability keeps three digits", () => {
    const model = book(120, 24, 20, 4);
    const truth = overGamma(model.arrivals, [-1, 3.2, 0.04], (count) => {
      return closedForm({ ...model, arrivals: poisson(count) }, 1).value;
    });
    expect(truth).toBeLessThan(1e-6);
    expectCovers(mixed(model, 1), truth, 1e-14);
  });
});

describe("over several years", () => {
  test("each year has a rate of its own", () => {
    expectCovers(auto(OVERDISPERSED, 3), 0.193738519042, 1e-9);
    expectCovers(auto(OVERDISPERSED, 3, SURVIVAL), 1 - 0.193738519042, 1e-9);
  });

  test.each([
    [book(60, 220, 200, 1e14, LOGNORMAL), 4.5],
    [book(300, 5100, 5000, 1e15, pareto(1.8, 0.8)), 3],
    [book(2500, 99_500, 100_000, 1e18), 5.25],
    [book(60, 230, 200, 1e14, LOGNORMAL, { reinsurance: excessOfLoss(10, 0.2) }), Infinity],
    [book(40, 24, 20, 1e12, pareto(2.5, 1.5)), Infinity],
  ])("a huge size gives Poisson arrivals", (model, horizon) => {
    const limit = auto({ ...model, arrivals: poisson(model.arrivals.mean) }, horizon, RUIN, {
      accuracy: 1e-8,
    });
    expectAgrees(mixed(model, horizon), limit);
  });

  test.each([
    ["a tiny size", book(20, 6, 5, 0.05), 2.5],
    ["a retention", book(10, 24, 20, 4, exponential(1), { reinsurance: excessOfLoss(2, 0.3) }), 2.5],
  ])("%s meets a simulation", (_, model, horizon) => {
    const answer = mixed(model, horizon);
    expect(answer.converged).toBe(true);
    expectNearSimulation(answer, model, horizon, 60_000);
  });

  test("whole claims under a premium too small to pay one are a tail of the count", () => {
    // Two years of size 1 and mean 1 have k claims with the chance (k + 1) / 2^(k + 2).
    expectCovers(mixed(book(3.2, 0.3, 1, 1, constant(1)), 2), 1 - (1 / 4 + 2 / 8 + 3 / 16 + 4 / 32), 1e-15);
  });

  test("claims on a lattice meet the lattice where the size is huge, and a simulation where it is not", () => {
    const model = book(2.3, 3.1, 2, 1e13, discrete([0, 0.5, 2], [0.1, 0.4, 0.5]));
    expectAgrees(mixed(model, 3.7), lattice({ ...model, arrivals: poisson(2) }, 3.7));
    const dispersed = { ...model, arrivals: negativeBinomial(2, 0.7) };
    expectNearSimulation(mixed(dispersed, 3.7), dispersed, 3.7, 100_000);
  });

  test("a few sizes without a unit are not converged, with an error that covers their kinks", () => {
    const model = book(2.3, 2.2, 2, 1e13, discrete([0.5, Math.SQRT2], [0.6, 0.4]));
    const [answer, exact] = [mixed(model, 2), lattice({ ...model, arrivals: poisson(2) }, 2)];
    expect(answer.converged).toBe(false);
    expect(Math.abs(answer.value - exact.value)).toBeLessThan(answer.error);
  });

  test("one pass gives many capitals and horizons", () => {
    const model = book(0, 24, 20, 1e13);
    const points = [0, 3, 25].flatMap((capital) =>
      [0.2, 1.2, 2, 2.7, 12.2].map((horizon) => [capital, horizon]),
    );
    const answers = solveAll(
      points.map(([capital, horizon]) => ({ model: { ...model, capital }, horizon, quantity: RUIN, method })),
    );
    points.forEach(([capital, horizon], i) => {
      expectAgrees(answers[i], closedForm({ ...model, capital, arrivals: poisson(20) }, horizon));
    });
  });

  test("the capital for a target has that ruin", () => {
    const answer = auto(OVERDISPERSED, 3, { kind: "required_capital", target: 0.193738519042 });
    expectCovers(answer, 15, 1e-6);
  });
});

describe("over all time", () => {
  test("ruin is certain without a net profit", () => {
    expect(mixed(book(15, 20, 20, 4), Infinity)).toMatchObject({ value: 1, error: 0 });
  });
});

test.each([
  [{ horizon: 2, model: { ...OVERDISPERSED, premium: rate(h("24 + t")) } }, /over a year and the premium/],
  [{ horizon: 2, model: OVERDISPERSED, ...every(1) }, /only on set dates/],
  [{ horizon: 2, model: { ...OVERDISPERSED, arrivals: poisson(20) } }, /not negative binomial/],
])("it says what it does not take", (problem, reason) => {
  const errors = checkProblem({ ...problem, method }, [RUIN]).filter(({ severity }) => severity === "error");
  expect(errors.map(({ message }) => message).join()).toMatch(reason);
});
