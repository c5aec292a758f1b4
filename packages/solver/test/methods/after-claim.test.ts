import { describe, expect, test } from "vitest";
import { checkProblem, lawOf, solve, solveAll } from "../../src";
import { Random } from "../../src/numerics/random";
import { incomeOf } from "../../src/process/income";
import { chancesOf } from "../../src/process/threshold";
import { h } from "../model/time/parse";
import { afterClaim, bisect, exponentialThreshold } from "../support/after-claim";
import { constant, discrete, expectCovers, exponential, pareto, RUIN } from "../support/models";

const LATTICE = { kind: "lattice" };
const COEFFICIENT = { kind: "adjustment_coefficient" };
const BOUND = { kind: "lundberg_bound" };
const PAPER_PREMIUM = 10 / (1 + 9 * Math.exp(-1)) ** 2;

const loading = (x) => ({ kind: "loading", x });
const uniform = (min, max) => ({ kind: "uniform", min, max });
const gamma = (shape, scale) => ({ kind: "gamma", shape, scale });
const paper = (capital, first?) => afterClaim(capital, PAPER_PREMIUM, exponential(1), 1, 1, 0.1, first);
const ultimate = (model, more = {}) =>
  solve({ model, horizon: Infinity, quantity: RUIN, method: LATTICE, ...more });
const findings = (model, horizon = 1, quantities = [RUIN]) => checkProblem({ model, horizon }, quantities);

function simulated(model, horizon, paths = 100_000) {
  return solve({ model, horizon, quantity: RUIN, method: { kind: "simulation", paths } });
}

/** Twice a 95% interval is nearly four standard errors. */
function expectNear({ value, error }, truth) {
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThan(2 * error);
}

function logUniform(seed) {
  const random = new Random(seed, 0);
  return (low, high) => low * (high / low) ** Math.exp(-random.exponential());
}

describe("the threshold", () => {
  test.each([
    ["fixed", 1, exponential(2), 1 - Math.exp(-0.5)],
    ["at an atom", 2, discrete([1, 2, 3], [0.2, 0.3, 0.5]), 0.2],
    ["at an atom but for rounding", 0.1 + 0.2, discrete([0.1, 0.3], [0.4, 0.6]), 0.4],
    ["0", 0, discrete([0, 1], [0.5, 0.5]), 0],
    ["exponential", exponential(3), exponential(1), 0.75],
    ["like the claims, with no density at 0", gamma(0.1, 2), gamma(0.1, 2), 0.5],
    ["heavier than the claims", pareto(0.5, 1), pareto(1.5, 1), 0.75],
    ["uniform, for discrete claims", uniform(0, 4), discrete([1, 2], [0.5, 0.5]), 0.625],
    ["discrete, with ties", discrete([0, 1, 2], [0.2, 0.3, 0.5]), discrete([0, 1], [0.5, 0.5]), 0.65],
  ])("the chance of a claim below one that is %s", (_, threshold, claims, chance) => {
    expect(chancesOf(threshold, lawOf(claims)).below).toBeCloseTo(chance, 13);
  });

  test.each([
    [-1, "parameter-range", "at least 0"],
    [true, "type", "a number or a distribution"],
    [h("t"), "type", "cannot vary in time"],
    [exponential(h("1 + t")), "type", "cannot vary in time"],
    [exponential(-1), "parameter-range", "above 0"],
    [{ kind: "geometric", p: 1e-9 }, "limit", "distinct values"],
  ])("%j is refused", (threshold, code, words) => {
    const [finding] = findings(afterClaim(1, 1, exponential(1), threshold, 1, 2));
    expect(finding).toMatchObject({ code, message: expect.stringContaining(words) });
    expect(finding.path.slice(0, 3)).toEqual(["model", "arrivals", "threshold"]);
  });
});

describe("the premium", () => {
  const meanWait = 1 + 9 * Math.exp(-1);

  test("a loading is on the mean claim over the long-run mean wait", () => {
    const model = afterClaim(0, loading(0.2), exponential(1), 1, 1, 0.1);
    expect(incomeOf(model, 5).at(5)).toBeCloseTo(6 / meanWait, 13);
  });

  test("a loading follows the share of large claims through time", () => {
    // The mean claim is 1 + t, and the mean wait 1 + t / (1 + t), so the integral is that of (1 + t)^2 / (1 + 2t).
    const model = afterClaim(0, loading(0), uniform(0, h("2 + 2 * t")), 2, 1, 0.5);
    expect(incomeOf(model, 1).at(1)).toBeCloseTo(1 + Math.log(3) / 8, 10);
  });

  test("the net-profit warning turns at the break-even rate, and ruin is then certain", () => {
    const at = (share) => afterClaim(1, share / meanWait, exponential(1), 1, 1, 0.1);
    expect(findings(at(1.0001))).toEqual([]);
    expect(findings(at(0.9999))).toMatchObject([{ code: "net-profit" }]);
    expect(ultimate(at(0.9999))).toMatchObject({ value: 1, error: 0 });
    expect(findings(at(0.9999), 1, [COEFFICIENT]).at(-1).code).toBe("no-adjustment-coefficient");
  });
});

describe("the adjustment coefficient and the bound", () => {
  test("the paper's example", () => {
    expectCovers(ultimate(paper(3), { quantity: COEFFICIENT }), 0.577614916722, 1e-12);
    expectCovers(ultimate(paper(3), { quantity: BOUND }), 0.554036895544, 1e-12);
    expectCovers(ultimate(paper(3, "above"), { quantity: BOUND }), Math.exp(-3 * 0.577614916722), 1e-12);
    expect(ultimate(paper(0.5), { quantity: BOUND }).value).toBe(1);
  });

  test("discrete claims, one of them at the threshold", () => {
    const excess = (r) => (0.7 * Math.exp(r)) / (1 + r) + (0.3 * Math.exp(2 * r)) / (1 + 4 * r) - 1;
    const model = afterClaim(0, 2, discrete([1, 2], [0.7, 0.3]), 2, 2, 0.5);
    expectCovers(ultimate(model, { quantity: COEFFICIENT }), bisect(excess, 0, 5), 1e-14);
  });

  test.each([0.01, 1, 1e4])("a random threshold, at a loading of %d", (x) => {
    const answer = ultimate(afterClaim(0, loading(x), exponential(1), exponential(1), 4, 1), {
      quantity: COEFFICIENT,
    });
    expectCovers(answer, exponentialThreshold((1 + x) / 0.625, 1, 4, 1).coefficient, 1e-13);
    expect(answer.error).toBeLessThan(1e-10 * answer.value);
  });

  test("heavy tails and dependent claims have none", () => {
    const dependent = { ...paper(1), dependence: { kind: "clayton", theta: 1 } };
    for (const model of [afterClaim(1, 5, pareto(3, 2), 1, 1, 0.1), dependent])
      expect(findings(model, 1, [BOUND])).toMatchObject([{ code: "no-adjustment-coefficient" }]);
  });

  test("the bound is never below the probability, though the paper's often is", () => {
    const draw = logUniform(11);
    const claims = [exponential(1), gamma(3, 0.4), uniform(0, 2), discrete([0, 1, 3], [0.3, 0.5, 0.2])];
    let underPaper = 0;
    for (let i = 0; i < 24; i++) {
      const threshold = [draw(0.2, 3), 1, exponential(draw(0.3, 3))][i % 3];
      const [below, above, premium] = [draw(0.1, 10), draw(0.1, 10), loading(draw(0.05, 3))];
      for (const first of ["below", "above"]) {
        const models = [0, 4, 10].map((capital) =>
          afterClaim(capital, premium, claims[i % 4], threshold, below, above, first),
        );
        const [ruins, bounds] = [RUIN, BOUND].map((quantity) =>
          solveAll(models.map((model) => ({ model, horizon: Infinity, quantity, method: LATTICE }))),
        );
        ruins.forEach(({ value, error, converged }, k) => {
          expect(converged).toBe(true);
          expect(bounds[k].value, JSON.stringify(models[k])).toBeGreaterThanOrEqual(value - error);
        });
        const root = ultimate(models[0], { quantity: COEFFICIENT }).value;
        const rate = first === "below" ? below : above;
        if (ruins[0].value > rate / (rate + root * incomeOf(models[0], 1).at(1))) underPaper++;
      }
    }
    expect(underPaper).toBeGreaterThan(10);
  });
});

describe("simulation", () => {
  test("agrees with a separate lattice computation", () => {
    expectNear(simulated(afterClaim(3, 1, exponential(1), 1, 1, 0.1), 10), 0.0774424090945);
  });

  test.each(["below", "above"])("draws a threshold for each claim, from a first wait %s", (first) => {
    const model = afterClaim(1, 4, exponential(1), exponential(2), 2, 0.5, first);
    expectNear(simulated(model, 30, 40_000), exponentialThreshold(4, 0.5, 2, 0.5).ruin(1, first));
  });

  test("comonotonic claims keep one rate after the first wait", () => {
    // With no premium, ruin is a second claim: of size 2, which is at the threshold, or of size 1.5.
    const model = afterClaim(2.5, 0, discrete([1.5, 2], [0.4, 0.6]), 2, 1, 3, "below", {
      dependence: { kind: "comonotonic" },
    });
    const [slow, fast] = [1 - 2 * Math.exp(-1), 1 - (3 * Math.exp(-1) - Math.exp(-3)) / 2];
    expectNear(simulated(model, 1), 0.4 * slow + 0.6 * fast);
  });

  test("a copula that is all but independent changes nothing", () => {
    const model = afterClaim(3, 1, exponential(1), 1, 1, 0.1, "below", {
      dependence: { kind: "gaussian", rho: 1e-6 },
    });
    expectNear(simulated(model, 10), 0.0774424090945);
  });
});

describe("an infinite horizon on the lattice", () => {
  test.each([
    [0, "below", 0.921131804495],
    [1, "above", 0.224066463102],
    [1.5, "below", 0.529343603726],
    [10, "below", 0.00394841727977],
  ])("the paper's example at capital %d from %s", (capital, first, truth) => {
    expectCovers(ultimate(paper(capital, first), { accuracy: 1e-10 }), truth, 1e-12);
  });

  test("gamma claims, also with a bracket and on a fixed grid", () => {
    const [model, truth] = [afterClaim(2, 2, gamma(2, 0.5), 1, 1, 0.25), 0.0511864918131];
    expectCovers(ultimate(model, { method: undefined }), truth, 1e-10);
    const bracket = ultimate(model, { method: { ...LATTICE, bracket: true }, accuracy: 1e-4 });
    expect(bracket.errorKind).toBe("bound");
    expectCovers(bracket, truth);
    const fixed = ultimate(model, { method: { ...LATTICE, span: 0.01 } });
    expect(fixed.error).toBeNull();
    expect(fixed.value).toBeCloseTo(truth, 5);
  });

  test("the error covers the closed form for an exponential threshold", () => {
    const draw = logUniform(3);
    for (let i = 0; i < 16; i++) {
      const [nu, below, above, capital] = [draw(0.1, 10), draw(0.05, 20), draw(0.05, 20), draw(0.05, 50)];
      const premium = ((1 + draw(0.01, 5)) * (1 + nu)) / (1 / below + nu / above);
      const first = i % 2 ? "below" : "above";
      const truth = exponentialThreshold(premium, nu, below, above).ruin(capital, first);
      const model = afterClaim(capital, premium, exponential(1), exponential(1 / nu), below, above, first);
      expectCovers(ultimate(model), truth, 1e-11 * truth);
    }
  });

  test("claims that are all at the threshold arrive as a Poisson process", () => {
    // Erlang's formula for constant claims, at a capital between 1 and 2.
    const truth = 1 - 0.5 * (Math.exp(0.75) - 0.25 * Math.exp(0.25));
    expectCovers(ultimate(afterClaim(1.5, 1, constant(1), 1, 7, 0.5, "above")), truth, 1e-15);
  });

  test("discrete claims and a random threshold agree with a long simulation", () => {
    const model = afterClaim(2, loading(2), discrete([0.7, Math.PI], [0.8, 0.2]), uniform(0.5, 4), 0.5, 2);
    expectNear(simulated(model, 80, 40_000), ultimate(model).value);
  });

  test("a heavy tail tends to the stop loss over the mean gain", () => {
    const answer = ultimate(afterClaim(1e9, loading(0.5), pareto(2.5, 1.5), 1, 1, 0.1), {
      relativeAccuracy: 1e-5,
    });
    const limit = 2 * (1 + 1e9 / 1.5) ** -1.5;
    expectCovers(answer, limit, 1e-7 * limit);
  });

  test("dependent claims are refused, with the reason", () => {
    expect(findings({ ...paper(1), dependence: { kind: "clayton", theta: 1 } }, Infinity)).toMatchObject([
      { code: "method-not-applicable", message: expect.stringContaining("finite horizon") },
    ]);
  });
});
