import { describe, expect, test } from "vitest";
import { runTask, solve, solveSteps } from "../../src";
import { allowedHalfWidth } from "../../src/answers/accuracy";
import { Random } from "../../src/numerics/random";
import { gammaQ, logGamma } from "../../src/numerics/special";
import { accuracyAround, Search } from "../../src/quantities/search/search";
import { h } from "../model/time/parse";
import { constant, expectCovers, exponential, model, pareto, renewal, RUIN } from "../support/models";
import { crossing } from "../support/oracles";

const capital = (target) => ({ kind: "required_capital", target });
const loading = (target) => ({ kind: "required_loading", target });
const tail = (level) => ({ kind: "tail_value_at_risk", level });
const LATTICE = { kind: "lattice" };

/** The answer, and the tolerance of each solve by a method. */
function traced(question) {
  const steps = solveSteps([question], Infinity);
  const tolerances = [];
  let step = steps.next();
  while (!step.done) {
    const { tasks } = step.value;
    for (const { method, input } of tasks)
      if (method === question.method.kind) tolerances.push(input[0].accuracy.absolute);
    step = steps.next(tasks.map(runTask));
  }
  return { answer: step.value[0], tolerances };
}

function expectSharp(answer, truth, doubt = 1e-9) {
  expectCovers(answer, truth, doubt * Math.abs(truth));
  expect(answer.error).toBeLessThanOrEqual(1.001e-5 * Math.abs(truth));
}

/** The mean of f(n) over a Poisson count, without n = 0. */
function overCount(mean, f) {
  let total = 0;
  for (let n = 1; n < mean + 10 * Math.sqrt(mean) + 20; n++)
    total += Math.exp(n * Math.log(mean) - mean - logGamma(n + 1)) * f(n);
  return total;
}

function tailMean(survival, stopLoss, level, most) {
  const quantile = crossing(survival, 1 - level, 0, most);
  return quantile + stopLoss(quantile) / (1 - level);
}

describe.each([
  ["lattice", 20, 0.1],
  ["lattice", 20, 1e-4],
  ["transform", 3000, 0.005],
])("the curve through the readings of %s, with %s claims and a target of %s", (kind, count, target) => {
  const ruin = (u, x) =>
    solve({
      model: model(u, (1 + x) * count, count, exponential(1)),
      horizon: 1,
      quantity: RUIN,
      method: { kind: "closed_form" },
    }).value;
  const spread = Math.sqrt(count);
  const search = (quantity) =>
    traced({
      model: model(2 * spread, 1.02 * count, count, exponential(1)),
      horizon: 1,
      quantity,
      method: { kind },
    });
  const accurateOf = (tolerances) => tolerances.filter((tolerance) => tolerance < 3 * tolerances.at(-1));

  test("finds the capital of the closed form, with one accurate pass", () => {
    const { answer, tolerances } = search(capital(target));
    expectSharp(
      answer,
      crossing((u) => ruin(u, 0.02), target, 0, 20 * spread),
    );
    expect(accurateOf(tolerances)).toHaveLength(1);
  });

  test("finds its loading, with two accurate solves at most", () => {
    const { answer, tolerances } = search(loading(target));
    expectSharp(
      answer,
      crossing((x) => ruin(2 * spread, x), target, -0.9, 20),
    );
    expect(accurateOf(tolerances).length).toBeLessThanOrEqual(2);
  });
});

test("a curve is not misled by the kinks that claims of one size leave, however near", () => {
  // Under any copula, claims of one size are what they were, but the lattice then gives estimates.
  const plain = model(4, 11.3, 10, constant(1));
  const tied = { ...plain, dependence: { kind: "clayton", theta: 1 } };
  const ruin = (more) => solve({ model: { ...plain, ...more }, horizon: 1, quantity: RUIN }).value;
  // The kinks are where the capital, or the funds at the horizon, are whole.
  for (const u of [3.7, 3.7001, 3.695, 4, 4.002, 4.35]) {
    const quantity = capital(ruin({ capital: u }));
    expectSharp(solve({ model: tied, horizon: 1, quantity, method: LATTICE }), u);
  }
  for (const x of [0.1, 0.10002, 0.100004, 0.099997, 0.09998, 0.0995, 0.15]) {
    const quantity = loading(ruin({ premium: { kind: "loading", x } }));
    expectSharp(solve({ model: tied, horizon: 1, quantity, method: LATTICE }), x);
  }
});

test.each([
  ["a light tail", (x) => Math.exp(-1 - x), Math.log(10) - 1],
  ["a heavy tail", (x) => (1 + x) ** -1.2, 10 ** (1 / 1.2) - 1],
])("from noisy readings of %s, one at a time, the interval covers the truth", (_, ruin, truth) => {
  const random = new Random(1, 0);
  const goal = { target: 0.1, noun: "loading", origin: 0, leastSize: 0, budget: 1, isShared: false };
  const answers = Array.from({ length: 400 }, () => {
    const search = new Search({ ...goal, kink: 0, ladder: (rung) => [0.3 * 4 ** rung] }, {}, Infinity);
    for (let probes = search.probes(); probes.length > 0; probes = search.probes()) {
      const accuracy = accuracyAround([search.mark]);
      const read = (x) => {
        const error = Math.min(0.02, allowedHalfWidth(accuracy, ruin(x)));
        const value = Math.max(0, ruin(x) + (error / 1.96) * random.normal());
        return { x, answer: { value, error, errorKind: "confidence", converged: true, notes: [] } };
      };
      search.take(probes.map(read));
    }
    return search.answer();
  });
  expect(answers.every(({ converged, value, error }) => converged && error <= 0.0101 * value)).toBe(true);
  expect(answers.filter(({ value, error }) => Math.abs(value - truth) <= error).length).toBeGreaterThan(375);
});

describe("the tail mean from one grid", () => {
  const byLattice = (risk, horizon, level) =>
    solve({ model: risk, horizon, quantity: tail(level), method: LATTICE });

  test.each([
    [0.5, 0.3],
    [30, 0.3],
    [2000, 2.5],
  ])("of %s gamma claims with shape %s", (count, shape) => {
    const survival = (x) => overCount(count, (n) => gammaQ(n * shape, x));
    const stopLoss = (x) => overCount(count, (n) => n * shape * gammaQ(n * shape + 1, x)) - x * survival(x);
    const risk = model(0, 1, count, { kind: "gamma", shape, scale: 1 });
    expectSharp(byLattice(risk, 1, 0.99), tailMean(survival, stopLoss, 0.99, 1e4));
  });

  test("of Pareto claims under the Clayton copula that makes them exponential at a gamma rate", () => {
    const [shape, scale, count] = [4, 3, 20];
    const over = (n, a, x) => {
      let [term, total] = [(scale / (x + scale)) ** a, 0];
      for (let k = 0; k < n; k++)
        [total, term] = [total + term, (term * (a + k) * x) / ((k + 1) * (x + scale))];
      return total;
    };
    const survival = (x) => overCount(count, (n) => over(n, shape, x));
    const stopLoss = (x) =>
      overCount(count, (n) => ((n * scale) / (shape - 1)) * over(n + 1, shape - 1, x)) - x * survival(x);
    const dependence = { kind: "clayton", theta: 1 / shape, rotated: true };
    const risk = model(0, 1, count, pareto(shape, scale), { dependence });
    expectSharp(byLattice(risk, 1, 0.9), tailMean(survival, stopLoss, 0.9, 1e3));
  });

  test("of claims of one size under a copula", () => {
    const survival = (x) => overCount(30, (n) => Number(0.7 * n > x));
    const stopLoss = (x) => overCount(30, (n) => Math.max(0, 0.7 * n - x));
    const risk = model(0, 1, 30, constant(0.7), { dependence: { kind: "frank", tau: 0.2 } });
    expectSharp(byLattice(risk, 1, 0.9), tailMean(survival, stopLoss, 0.9, 100));
  });

  test("of claims that grow, after Erlang waits, agrees with simulation", () => {
    const risk = model(0, 1, 1, exponential(h("1 + t")), renewal({ kind: "erlang", shape: 3, rate: 6 }));
    const method = { kind: "simulation", paths: 20_000 };
    const simulated = solve({ model: risk, horizon: 2, quantity: tail(0.5), method });
    const question = { model: risk, horizon: 2, quantity: tail(0.5), relativeAccuracy: 1e-3 };
    expectCovers(solve({ ...question, method: LATTICE }), simulated.value, 2 * simulated.error);
  });
});
