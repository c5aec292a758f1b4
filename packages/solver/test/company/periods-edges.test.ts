// What a coarse grid, a short rule or a narrow window would miss, and still seem to have settled.
import { expect, test } from "vitest";
import { checkProblem, solve } from "../../src";
import { gaussLobatto, integrate } from "../../src/numerics/quadrature";
import { findRoot } from "../../src/numerics/roots";
import { gammaQ } from "../../src/numerics/special";
import { h } from "../model/time/parse";
import { expectCovers } from "../support/models";
import { constant, exponential, RUIN } from "../support/specs";
import { binomial, every, excessOfLoss, line, negativeBinomial, poisson, quotaShare, rate } from "./specs";

const method = { kind: "periods" };
const above = (model, amount, more = {}) =>
  solve({ model, horizon: 1, method, quantity: { kind: "total_above", amount }, ...more });
const indexed = (distribution, index = "1.03^t") => ({ kind: "scaled", distribution, factor: h(index) });
/** When 1,000 has grown to an amount. */
const timeOf = (amount) => Math.log(amount / 1000) / Math.log(1.03);

/** For an answer that need not converge. */
function expectHonest({ value, error }, truth, widest) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThan(widest);
}

test.each([5, 7, 49])("Lobatto's rule of %d nodes has both ends, and its full degree", (n) => {
  const { nodes, weights } = gaussLobatto(n);
  expect([nodes[0], nodes[n - 1]]).toEqual([0, 1]);
  expect(nodes.reduce((sum, x, i) => sum + weights[i] * x ** (2 * n - 3), 0)).toBeCloseTo(
    1 / (2 * n - 2),
    14,
  );
});

test.each([1000.3, 1010, 1029])("an indexed claim of one size passes %d within the year", (amount) => {
  const answer = above({ arrivals: poisson(1), claims: indexed(constant(1000)) }, amount);
  expectHonest(answer, 1 - Math.exp(-1) * (1 + timeOf(amount)), 0.05);
});

test("a claim that soon outgrows the grid starts on it", () => {
  expectHonest(
    above({ arrivals: binomial(1, 1), claims: indexed(constant(1000), "0.001 + t") }, 20),
    0.981,
    0.5,
  );
});

test("an indexed least size leaves a kink in time", () => {
  const claims = indexed({ kind: "pareto1", shape: 2, min: 1000 });
  const truth = (1 - (1000 / 1010) ** 2) / (2 * Math.log(1.03)) + 1 - timeOf(1010);
  expectHonest(above({ arrivals: binomial(1, 1), claims }, 1010), truth, 1e-4);
});

test("claims far under a span lift a total off its atom", () => {
  const lines = [
    line("Large", undefined, poisson(0.5), constant(1)),
    line("Small", undefined, poisson(0.002), exponential(2e-5)),
  ];
  const answer = above({ lines }, 1, { accuracy: 1e-3 });
  expectCovers(answer, 1 - Math.exp(-0.5) * (1 + 0.5 * Math.exp(-0.002)));
});

test("over all time, the window holds rare claims that are far over the funds", () => {
  const [size, mean] = [3000, 0.9974];
  const model = { capital: 0, premium: rate(1), arrivals: poisson(mean / size), claims: constant(size) };
  // The surplus rises by at most 1 at a time, so the ballot theorem gives the chance of survival.
  const truth = 1 - (1 - mean) * Math.exp(mean / size);
  expectHonest(solve({ model, horizon: Infinity, method, quantity: RUIN, ...every(1) }), truth, 1e-4);
});

test("more laws than memory can hold are refused", () => {
  const model = { capital: 5, premium: rate(20), arrivals: poisson(10), claims: indexed(exponential(1)) };
  const [{ message }] = checkProblem({ model, horizon: 10, method, ...every(1 / 365) }, [RUIN]);
  expect(message).toContain("more than 2,000 periods");
});

test("the time of a rare ruin is that of a check", () => {
  const model = { capital: 328.5, premium: rate(3050), arrivals: binomial(2998, 1), claims: exponential(1) };
  const answer = solve({ model, horizon: 2, method, quantity: { kind: "mean_ruin_time" }, ...every(1) });
  // A year's total is gamma. Ruin at either check is no likelier than the sum of the two chances, nor less than the second.
  const [first, second] = [gammaQ(2998, 328.5 + 3050), gammaQ(2 * 2998, 328.5 + 2 * 3050)];
  for (const ruin of [second, first + second]) expectHonest(answer, 2 - first / ruin, 0.01);
});

test("where every claim is 0, so is each part in the tail", () => {
  const lines = ["A", "B"].map((name) => line(name, undefined, binomial(2, 0.5), constant(0)));
  const quantity = { kind: "tail_contribution", level: 0.9, line: "A" };
  expect(solve({ model: { lines }, horizon: 1, method, quantity })).toMatchObject({ value: 0, error: 0 });
});

test("an indexed limit that grows into a layer is seen through a quota share", () => {
  const claims = indexed({ kind: "layer", distribution: exponential(400), limit: 600 });
  const model = {
    lines: [line("A", undefined, binomial(300, 1), claims, { reinsurance: quotaShare(0.8, 0.1) })],
    reinsurance: excessOfLoss(500, 0.3),
  };
  // The mean retained claim has a kink in time where the limit of 480 has grown to 500.
  const meanAt = (time) => 320 * 1.03 ** time * -Math.expm1(-Math.min(480, 500 / 1.03 ** time) / 320);
  const edges = [0, timeOf(500 / 0.48), 5];
  const mean = [0, 1].reduce((total, k) => total + 300 * integrate(meanAt, edges[k], edges[k + 1]).value, 0);
  // The total is far over this retention, so all of its mean above that is the excess.
  const quantity = { kind: "stop_loss_premium", retention: 300_000 };
  expectCovers(
    solve({ model, horizon: 5, method, quantity, relativeAccuracy: 1e-8 }),
    mean - 300_000,
    1e-9 * mean,
  );
  expect(above(model, mean, { horizon: 5 }).converged).toBe(true);
});

test("a thin margin over all time keeps its digits, though the walk adds up the rounding", () => {
  const model = {
    capital: 600,
    premium: rate(21),
    arrivals: negativeBinomial(20, 1),
    claims: exponential(1),
  };
  // A geometric number of these claims is 0 with a chance of 1 / 21, and otherwise exponential with a mean of 21.
  const root = findRoot((r) => Math.log(1 / 21 + 20 / 21 / (1 - 21 * r)) - 21 * r, 1e-4, 0.04);
  const answer = solve({ model, horizon: Infinity, method, quantity: RUIN, accuracy: 1e-8, ...every(1) });
  expectCovers(answer, (1 - 21 * root) * Math.exp(-600 * root), 1e-12);
});

test.each([
  ["at any time", poisson(30), undefined],
  ["on dates, with a copula", { kind: "renewal", wait: constant(1 / 4) }, { kind: "gaussian", rho: 0.2 }],
])("simulated claims %s follow an index, a policy's terms and treaties", (_, arrivals, dependence) => {
  const loss = indexed(exponential(1), "1 + floor(t) / 2");
  const claims = { kind: "layer", distribution: loss, deductible: h("0.1 + t / 10"), limit: 4 };
  const model = {
    lines: [line("A", undefined, arrivals, claims, { dependence, reinsurance: quotaShare(0.8, 0.1) })],
    reinsurance: excessOfLoss(1, 0.3, 1.5),
  };
  const amount = dependence ? 5 : 34;
  const simulated = above(model, amount, { horizon: 2, method: { kind: "simulation", paths: 8000 } });
  const { value, error } = above(model, amount, { horizon: 2, accuracy: 1e-4 });
  expect(Math.abs(value - 0.5)).toBeLessThan(0.4);
  expectCovers(simulated, value, error + simulated.error);
});

test("what a band leaves out in each of several years does not add up to more than the accuracy", () => {
  const model = {
    capital: 100,
    premium: rate(440),
    arrivals: negativeBinomial(400, 8),
    claims: exponential(1),
  };
  const by = (method) => solve({ model, horizon: 5, method, quantity: RUIN, ...every(1) });
  const simulated = by({ kind: "simulation", paths: 3000 });
  expectCovers(by(method), simulated.value, 2 * simulated.error);
});
