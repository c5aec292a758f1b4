import { describe, expect, test } from "vitest";
import { auto } from "../support/methods";
import { constant, discrete, expectCovers, exponential, model, pareto, renewal } from "../support/models";
import { binomial, every, line, loading, negativeBinomial, poisson, rate } from "./specs";

const coefficient = (company, more) => auto(company, Infinity, { kind: "adjustment_coefficient" }, more);
const bound = (company, more) => auto(company, Infinity, { kind: "lundberg_bound" }, more);
const book = (c, arrivals, claims = exponential(1), capital = 50) => ({
  capital,
  premium: rate(c),
  arrivals,
  claims,
});

describe("the adjustment coefficient of a year", () => {
  // Each premium is the one that makes the root R: log P(M(R)) / R.
  const ofNegativeBinomial = (mean, size, mgf) => -size * Math.log1p((-mean * (mgf - 1)) / size);
  test.each([
    ["a negative binomial", negativeBinomial(20, 4), 0.05, (m) => ofNegativeBinomial(20, 4, m)],
    ["a root beside its pole", negativeBinomial(20, 4), 1 / 6 - 1e-9, (m) => ofNegativeBinomial(20, 4, m)],
    ["a tiny size", negativeBinomial(5000, 0.05), 5e-6, (m) => ofNegativeBinomial(5000, 0.05, m)],
    ["one loss a year", binomial(1, 1), 0.4, (m) => Math.log(m)],
    ["policies", binomial(800, 0.01), 0.9, (m) => 800 * Math.log(0.99 + 0.01 * m)],
    [
      "a table of counts",
      { kind: "counts", values: [0, 1, 4], probabilities: [0.5, 0.3, 0.2] },
      0.3,
      (m) => Math.log(0.5 + 0.3 * m + 0.2 * m ** 4),
    ],
  ])("%s", (_, arrivals, root, logOf) => {
    const answer = coefficient(book(logOf(1 / (1 - root)) / root, arrivals), every(1));
    expectCovers(answer, root, 1e-9 * root);
  });

  test("lines add their logarithms", () => {
    const root = 0.02;
    const logs =
      ofNegativeBinomial(20, 4, 1 / 0.98) + 3 * (1 / 0.9 - 1) + 10 * Math.log(0.8 + 0.2 * Math.exp(0.14));
    const lines = [
      line("Motor", rate(logs / root), negativeBinomial(20, 4), exponential(1)),
      line("Fire", rate(0), poisson(3), exponential(5)),
      line("Life", rate(0), binomial(10, 0.2), constant(7)),
      line("Closed", rate(0), poisson(0), pareto(3, 2)),
    ];
    expectCovers(coefficient({ capital: 10, lines }), root, 1e-14);
  });

  test("a tiny loading keeps its digits", () => {
    // R is twice the profit over the variance, 20 * 2 + 400 / 4, to first order.
    const answer = coefficient({ ...book(0, negativeBinomial(20, 4)), premium: loading(1e-12) });
    expectCovers(answer, 40e-12 / 140, 1e-23);
  });

  test("a premium so high that the root is the pole to rounding", () => {
    expectCovers(coefficient(book(1e5, negativeBinomial(20, 4))), 1 / 6, 1e-16);
  });

  test("checks leave that of Poisson or renewal arrivals as it is", () => {
    expectCovers(coefficient(model(5, 1.25, 1, exponential(1)), every(0.3)), 0.2, 1e-16);
    expectCovers(bound(model(5, 1.25, 1, exponential(1)), every(7)), Math.exp(-1), 1e-15);
    const waits = model(5, 2 * Math.log(2), 1, exponential(1), renewal(constant(1)));
    expectCovers(coefficient(waits, every(2)), 0.5, 1e-15);
  });

  test.each([
    [book(30, negativeBinomial(20, 4), pareto(3, 2)), /heavy tail/],
    [book(20, negativeBinomial(20, 4)), /no net profit/],
    [book(6, binomial(3, 0.5), discrete([1, 2], [0.5, 0.5])), /covers the most that its claims can cost, 6/],
    [book(6, binomial(3, 0)), /no claim ever costs/],
    [{ ...book(30, negativeBinomial(20, 4)), dependence: { kind: "clayton", theta: 1 } }, /not independent/],
    [
      {
        capital: 5,
        lines: [
          line("Motor", rate(30), negativeBinomial(20, 4), exponential(1)),
          line("Fire", rate(3), renewal(constant(1)).arrivals, exponential(1)),
        ],
      },
      /waits/,
    ],
  ])("it says why there is none", (company, reason) => {
    const { value, notes } = coefficient(company);
    expect(value).toBeNull();
    expect(notes.join()).toMatch(reason);
  });
});

describe("Lundberg's bound under yearly counts", () => {
  const oneLoss = (capital) => book(2 * Math.log(2), binomial(1, 1), exponential(1), capital);

  test("is exp(-R u) at checks that are whole years apart", () => {
    const answer = bound(oneLoss(6), every(2));
    expectCovers(answer, Math.exp(-3), 1e-15);
    expect(answer.notes.join()).toMatch(/whole years/);
  });

  test.each([[{}], [every(0.5)]])("otherwise a year's premium comes off the capital", (checks) => {
    const answer = bound(oneLoss(6), checks);
    expectCovers(answer, 2 * Math.exp(-3), 1e-15);
    expect(answer.notes.join()).toMatch(/only at year ends/);
    expect(bound(oneLoss(1), checks).value).toBe(1);
  });

  test("which is needed: ruin between year ends can exceed exp(-R u)", () => {
    // A loss of 4 or more in the first two fifths of the year is ruin.
    const company = book(5, binomial(1, 1), discrete([4, 5.5], [0.9, 0.1]), 2);
    expect(bound(company, every(1)).value).toBeLessThan(0.4);
    expect(bound(company).value).toBeGreaterThan(0.4);
  });
});
