import { describe, expect, test } from "vitest";
import { checkProblem, runTask, solve, solveAll, solveSteps } from "../../src";
import {
  descendingOrderStatistics,
  sequentialSample,
} from "../../src/methods/order-statistics/ordered-samples";
import { discrete, expectCovers, exponential, model, pareto, RUIN, SURVIVAL } from "../support/models";

const method = (more = {}) => ({ kind: "order_statistics", ...more });
const logarithmic = (p) => ({ kind: "logarithmic", p });
const CLAYTON = { dependence: { kind: "clayton", theta: 1 } };
const ROTATED = { dependence: { kind: "clayton", theta: 1, rotated: true } };
const EXAMPLE_6_2 = { model: model(1, 1.25, 1, exponential(2)), horizon: 1, quantity: SURVIVAL };

describe("ordered samples", () => {
  test("the descending method inverts the law of the largest value first", () => {
    const sums = new Float64Array(3);
    descendingOrderStatistics(Float64Array.of(1 / 8, 1 / 4, 1 / 5), 20, sums);
    [1, 5, 10].forEach((value, i) => expect(sums[i]).toBeCloseTo(value, 13));
  });

  test("method A gives every subset the same share of the unit cube", () => {
    const counts = new Map();
    const sums = new Float64Array(2);
    for (let i = 0; i < 3600; i++) {
      sequentialSample(Float64Array.of(((i % 60) + 0.5) / 60, (Math.floor(i / 60) + 0.5) / 60), 5, sums);
      counts.set(sums.join(""), (counts.get(sums.join("")) ?? 0) + 1);
    }
    expect([...counts.keys()].sort()).toEqual(["12", "13", "14", "15", "23", "24", "25", "34", "35", "45"]);
    expect(new Set(counts.values())).toEqual(new Set([360]));
  });
});

describe("Dimitrova, Kaishev and Zhao (2016)", () => {
  // Figures 2 and 3 are as printed. The others are from a separate lattice computation.
  test.each([
    ["2a", model(5, 1, 1, logarithmic(0.9)), 10, 0.0507, 5e-5],
    ["2b", model(5, 1, 1, logarithmic(0.5)), 10, 0.4602, 5e-5],
    ["3a", model(15, 1, 1, logarithmic(0.9)), 5, 0.5744, 5e-5],
    ["3b", model(15, 1, 1, logarithmic(0.5)), 5, 0.994, 5e-5],
    ["4a", model(15, 1, 1, logarithmic(0.9), CLAYTON), 5, 0.616895295272, 0],
    ["4b", model(15, 1, 1, logarithmic(0.5), CLAYTON), 5, 0.984504583004, 0],
    ["5a", model(10, 3, 1, pareto(2, 2), ROTATED), 1, 0.972060464812, 0],
    ["5b", model(5, 1, 1, pareto(4, 2), ROTATED), 5, 0.931404391866, 0],
    ["6", model(4, "t + 0.2 * min(floor(t), 5)", 1, pareto(4, 2), ROTATED), 5, 0.924142274255, 0],
  ])("Figure %s", { timeout: 60_000 }, (_, model, horizon, truth, doubt) => {
    const answer = solve({ model, horizon, quantity: SURVIVAL, method: method(), accuracy: 5e-3 });
    // Of nine 95% intervals, one may well miss, so these are widened to 99.4%. Coverage is tested below.
    expectCovers(answer, truth, doubt + answer.error / 2);
    expect(answer.errorKind).toBe("confidence");
  });

  test("Example 6.2 by sampling alone, where Sobol points beat random ones", () => {
    const [sobol, random] = ["sobol", "random"].map((sequence) =>
      solve({ ...EXAMPLE_6_2, method: method({ sequence, samples: 8192, exact_up_to: 0 }) }),
    );
    for (const answer of [sobol, random]) expectCovers(answer, 0.614843, 5e-7 + answer.error / 2);
    expect(sobol.error).toBeLessThan(random.error / 30);
    expect(sobol.notes.join(" ")).toMatch(/0 to 8 claims.*8,192 samples in 16 replications/);
  });
});

describe("the interval", () => {
  const covered = (question, samples) => {
    const truth = solve({ ...question, accuracy: 1e-8 }).value;
    const answers = Array.from({ length: 100 }, (_, seed) =>
      solve({ ...question, seed, method: method({ samples, exact_up_to: 0 }) }),
    );
    return answers.filter(({ value, error }) => Math.abs(value - truth) <= error).length;
  };
  const short = (claims, more = {}) => ({
    model: model(2, 1, 0.3, claims, more),
    horizon: 1,
    quantity: RUIN,
  });

  test.each([
    ["a smooth density", short(exponential(2))],
    ["discrete claims", short(logarithmic(0.5))],
    ["an unbounded density", short({ kind: "gamma", shape: 0.2, scale: 2 })],
    ["an unbounded copula density", short(exponential(1), { dependence: { kind: "clayton", theta: 5 } })],
  ])("covers the truth with %s", (_, question) => {
    expect(covered(question, 1024)).toBeGreaterThanOrEqual(90);
  });

  test("says so when the samples miss the peaks", () => {
    const answer = solve({
      model: model(6, 1.5, 1, exponential(1), { dependence: { kind: "clayton", tau: 0.5 } }),
      horizon: 4,
      quantity: RUIN,
      method: method({ exact_up_to: 0 }),
      // With about one seed in three, the shortfall is not beyond doubt, and only the error shows it.
      seed: 2,
    });
    expect(answer.converged).toBe(false);
    expect(answer.notes.join(" ")).toMatch(/peaks too narrow.*Stopped early/);
    expect(Math.abs(answer.value - 0.0683581411304)).toBeLessThan(answer.error);
  });
});

describe("other models", () => {
  test("a chain of discrete claims agrees with simulation", () => {
    const dependence = { kind: "serial", copula: { kind: "frank", theta: -6 } };
    const chain = model(0.3, 0.2, 1, discrete([0.1, 0.2, 0.4], [0.5, 0.3, 0.2]), { dependence });
    const question = { model: chain, horizon: 2, quantity: RUIN, accuracy: 2e-3 };
    const simulated = solve({ ...question, method: { kind: "simulation" } });
    expectCovers(
      solve({ ...question, method: method({ exact_up_to: 1 }) }),
      simulated.value,
      simulated.error,
    );
  });

  test.each([
    ["negative", 1 + 1 + 1 / 2],
    ["nonpositive", 1 + 1],
  ])("a tie under ruin_when = %s", (ruinWhen, terms) => {
    const flat = model(0.2, 0, 1, { kind: "constant", x: 0.1 });
    const question = { model: flat, horizon: 1, quantity: SURVIVAL, ruinWhen };
    expect(solve({ ...question, method: method({ exact_up_to: 0 }) }).value).toBeCloseTo(terms / Math.E, 13);
  });

  test("a small probability is truncated more closely", () => {
    const question = { model: model(15, 1, 1, exponential(1)), horizon: 1, quantity: RUIN };
    expectCovers(solve({ ...question, method: method() }), solve(question).value);
  });

  test("each point of a sweep has the digits that it has alone", () => {
    const questions = [0, 0.5, 1].map((horizon) => ({
      ...EXAMPLE_6_2,
      horizon,
      method: method({ exact_up_to: 1 }),
    }));
    expect(solveAll(questions)).toEqual(questions.map((question) => solve(question)));
  });

  test("the order in which tasks run does not change the digits", () => {
    const question = { ...EXAMPLE_6_2, method: method({ samples: 5000, exact_up_to: 1 }) };
    const steps = solveSteps([question], Date.now() + 60_000);
    let step = steps.next();
    while (!step.done)
      step = steps.next(structuredClone(step.value.tasks).toReversed().map(runTask).toReversed());
    expect(step.value).toEqual([solve(question)]);
  });
});

test.each([
  [model(5, 1, 1, exponential(1), { dependence: { kind: "comonotonic" } }), {}, /no joint density/],
  [model(5, 1, 1, discrete([0, 1], [0.5, 0.5])), {}, /can be 0/],
  [model(5, 1, 1, discrete([1, Math.SQRT2], [0.5, 0.5])), {}, /whole multiples/],
  [model(5, 600, 500, exponential(1)), {}, /too long.*simulation/],
  [model(5, 2, 1, exponential(1)), { samples: 1e9 }, /too long.*simulation/],
])("it says beforehand what it cannot do: %#", (model, more, message) => {
  const findings = checkProblem({ model, horizon: 2, method: method(more) }, [RUIN]);
  expect(findings.find(({ code }) => code === "method-not-applicable")?.message).toMatch(message);
});
