import { describe, expect, test } from "vitest";
import { checkProblem, claimsAt, netOf, solve } from "../../src";
import { incomeOf } from "../../src/process/income";
import { h } from "../model/time/parse";
import { expectCovers } from "../support/models";
import { constant, exponential, pareto, RUIN } from "../support/specs";
import {
  binomial,
  COVERED,
  every,
  excessOfLoss,
  line,
  loading,
  negativeBinomial,
  PLAIN,
  poisson,
  quotaShare,
  rate,
} from "./specs";

const errorsOf = (model, more = {}, quantities = [RUIN]) =>
  checkProblem({ model, horizon: 1, ...more }, quantities).filter(({ severity }) => severity === "error");
const receivedBy = (model, time) => incomeOf(netOf(model), time).at(time);

describe("Poisson lines", () => {
  test.each(["lattice", "transform"])("are one mixture to %s, each with its own cover", (kind) => {
    const model = { capital: 8, lines: [PLAIN, COVERED] };
    expectCovers(solve({ model, horizon: 4, quantity: RUIN, method: { kind } }), 0.0580574827921, 1e-8);
  });

  test("keep their closed form over all time", () => {
    const large = line("Large", loading(0.3), poisson(0.5), exponential(4));
    const answer = solve({
      model: { capital: 30, lines: [PLAIN, large] },
      horizon: Infinity,
      quantity: RUIN,
    });
    expect(answer.method).toBe("closed_form");
    expectCovers(answer, 0.0796167853853, 1e-13);
  });

  test("may have rates that vary, and vanish together", () => {
    // Claims above 0 are expected: 1 of the first line, and half of 1 / 3 of the second.
    const halfFree = { kind: "discrete", values: [0, 1], probabilities: [0.5, 0.5] };
    const lines = [
      line("A", rate(0), poisson(h("2 * t")), constant(1)),
      line("B", rate(0), poisson(h("t^2")), halfFree),
    ];
    const answer = solve({ model: { lines }, horizon: 1, quantity: { kind: "total_above", amount: 0 } });
    expectCovers(answer, -Math.expm1(-7 / 6), 1e-12);
    // Watched all the time they are one book, whose shares are defined where no claims come.
    const sharesAt = (time) => claimsAt(netOf({ lines }), time).weights;
    expect([sharesAt(0), sharesAt(2), sharesAt(6)]).toEqual([
      [0.5, 0.5],
      [0.5, 0.5],
      [0.25, 0.75],
    ]);
  });
});

describe("the premium", () => {
  // The layer above 5 of a Pareto claim with shape 3 and scale 4 has a mean of 4^3 / (2 * 9^2).
  const cost = (1.5 * 0.5 * 64) / 162;

  test("is the sum of the lines', less their covers", () => {
    expect(receivedBy({ lines: [PLAIN, COVERED] }, 2)).toBeCloseTo(2 * (2.4 + 1.6 - cost), 10);
  });

  test("of the company replaces the gross sum, and the covers still cost", () => {
    expect(receivedBy({ premium: rate(7), lines: [PLAIN, COVERED] }, 1)).toBeCloseTo(7 - cost, 10);
    expect(receivedBy({ premium: loading(0.1), lines: [PLAIN, COVERED] }, 1)).toBeCloseTo(3.3 - cost, 10);
  });

  test("pays for the company's cover on what the lines retain", () => {
    const retained = 3 - cost / 1.5;
    const model = { lines: [PLAIN, COVERED], reinsurance: quotaShare(0.6, 0.2) };
    expect(receivedBy(model, 1)).toBeCloseTo(4 - cost - 1.2 * 0.4 * retained, 10);
  });

  test("adds schedules, with each jump on its own side of the date", () => {
    const paid = (name, source) => ({ ...PLAIN, name, premium: { kind: "schedule", h: h(source) } });
    const income = incomeOf(
      netOf({ lines: [paid("A", "7 + 2 * floor(t)"), paid("B", "3 * ceil(t)"), PLAIN] }),
      3,
    );
    expect([income.at(0.5), income.onDate(1), income.at(1)].map((x) => +x.toFixed(10))).toEqual([
      4.2, 7.4, 10.4,
    ]);
  });

  test("is held against the claims of the whole company", () => {
    const warnings = (c) =>
      checkProblem({ model: { capital: 1, lines: [PLAIN, { ...PLAIN, premium: rate(c) }] }, horizon: 1 });
    expect(warnings(1.7)).toEqual([]);
    expect(warnings(1.5)).toMatchObject([{ code: "net-profit", path: ["model", "lines"] }]);
  });

  test("that is required is on the gross claims of all lines", () => {
    // Ruin over all time without capital is the retained claims over the net premium.
    const quantity = { kind: "required_loading", target: 0.8 };
    const answer = solve({ model: { capital: 0, lines: [PLAIN, COVERED] }, horizon: Infinity, quantity });
    expectCovers(answer, ((3 - cost / 1.5) / 0.8 + cost) / 3 - 1, 1e-9);
  });
});

describe("bad input", () => {
  test("in a line names the line", () => {
    const bad = { ...PLAIN, name: "Fire", claims: exponential(-1) };
    const [error] = errorsOf({ capital: 1, lines: [PLAIN, { name: "Property", lines: [bad] }] });
    expect(error.path).toEqual(["model", "lines", 1, "lines", 0, "claims", "mean"]);
    expect(error.message).toMatch(/^In the line `Fire` of `Property`: /);
    expect(errorsOf({ capital: 1, lines: [PLAIN, { ...COVERED, claims: pareto(0.9, 1) }] })).toMatchObject([
      { code: "infinite-mean", path: ["model", "lines", 1, "claims"] },
    ]);
  });

  test("a line that holds itself", () => {
    const circle = { name: "Circle", lines: [PLAIN] };
    circle.lines.push(circle);
    expect(errorsOf({ capital: 1, lines: [circle] })[0].message).toBe("The line `Circle` holds itself.");
  });

  test("claims beside lines", () => {
    expect(errorsOf({ capital: 1, lines: [PLAIN], claims: exponential(1) })).toMatchObject([
      { path: ["model", "claims"] },
    ]);
  });

  test("more than 200 lines, or 100,000 checks", () => {
    const company = (count) => ({ capital: 1, lines: Array(count).fill(PLAIN) });
    expect(errorsOf(company(200), every(1e-5))).toEqual([]);
    expect(errorsOf(company(201))).toMatchObject([{ code: "limit", path: ["model", "lines"] }]);
    expect(errorsOf(company(1), every(0.99e-5))).toMatchObject([{ code: "limit", path: ["ruinCheck"] }]);
  });

  test("a negative binomial with a variance under its mean", () => {
    const model = (variance) => ({
      capital: 1,
      lines: [{ ...PLAIN, arrivals: { kind: "negative_binomial", mean: 2, variance } }],
    });
    expect(errorsOf(model(1.9))[0].message).toMatch(/is 1.9, but it must be at least the `mean` of 2/);
    expect(netOf(model(2)).arrivals).toEqual(poisson(2));
  });

  test("a company's cover that has no price, or costs more than all premiums", () => {
    const wild = line("Wild", rate(1), poisson(1), pareto(0.9, 1));
    expect(
      errorsOf({ capital: 1, lines: [PLAIN, wild], reinsurance: excessOfLoss(5, 0) })[0].message,
    ).toMatch(/no price/);
    expect(errorsOf({ capital: 1, lines: [PLAIN], reinsurance: quotaShare(0, 0.3) })[0].message).toMatch(
      /cover costs 2.6/,
    );
  });

  test("only the total does without a capital and a premium", () => {
    const model = {
      lines: [
        { name: "Life", arrivals: binomial(5, 0.1), claims: constant(1), reinsurance: quotaShare(0.5, 0.3) },
      ],
    };
    const total = { kind: "value_at_risk", level: 0.9 };
    expect(checkProblem({ model, horizon: 1 }, [total])).toEqual([]);
    expect(errorsOf(model, {}, [total, RUIN]).map(({ message }) => message)).toEqual([
      "The setting capital is missing.",
      "In the line `Life`: The setting premium is missing.",
    ]);
  });
});

describe("simulation", () => {
  const simulated = (model, horizon, more = {}, quantity = RUIN) => {
    const answer = solve({
      model,
      horizon,
      quantity,
      method: { kind: "simulation", paths: 100_000 },
      ...more,
    });
    // Twice a 95% interval, so that no seed decides.
    return { ...answer, error: 2 * answer.error };
  };
  const book = (capital, premium, arrivals, claims = exponential(1)) => ({
    capital,
    premium,
    arrivals,
    claims,
  });

  test("draws a negative binomial afresh each year", () => {
    expectCovers(simulated(book(15, rate(24), negativeBinomial(20, 4)), 3), 0.193738519042);
  });

  test("looks only at year ends", () => {
    expectCovers(simulated(book(10, rate(11), poisson(10)), 5, every(1)), 0.12368706101);
  });

  test("spreads a year's claims evenly, and checks at the horizon", () => {
    // Ruin is any claim, and each policy has one within 1.5 years unless it escapes a year and a half.
    expectCovers(simulated(book(0, rate(0), binomial(3, 0.2)), 1.5, every(1)), 1 - (0.8 * 0.9) ** 3);
    const counts = { kind: "counts", values: [0, 2], probabilities: [0.3, 0.7] };
    expectCovers(simulated(book(0, rate(0), counts), 0.25), 0.7 * (1 - 0.75 ** 2));
  });

  test("adds up lines of any kind", () => {
    // Two negative binomials with one ratio of mean to size add up to a third.
    const lines = [
      line("A", rate(6), negativeBinomial(5, 1), exponential(1)),
      line("B", rate(18), negativeBinomial(15, 3), exponential(1)),
    ];
    expectCovers(simulated({ capital: 15, lines }, 3), 0.193738519042);
  });

  test("dates ruin by its check, and takes the deficit there", () => {
    const model = book(0, rate(1), binomial(1, 1));
    expectCovers(simulated(model, 1, every(1), { kind: "mean_ruin_time" }), 1);
    expectCovers(simulated(model, 1, every(1), { kind: "mean_deficit" }), 1);
  });
});

test("claims that vary in time ruin nobody at a horizon of 0", () => {
  const model = { capital: 1, lines: [{ ...PLAIN, claims: { kind: "exponential", mean: h("1 + t") } }] };
  for (const quantity of [RUIN, { kind: "value_at_risk", level: 0.9 }])
    expect(solve({ model, horizon: 0, quantity }).value).toBe(0);
});
