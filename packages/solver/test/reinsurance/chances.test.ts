import { describe, expect, test } from "vitest";
import { chancesOfLayer, programmesOf, runTask } from "../../src";
import { runInPlace } from "../../src/answers/steps";
import { constant, expectCovers, exponential, model, pareto } from "../support/models";

const layer = (retention, limit, more = {}) => ({
  kind: "excess_of_loss",
  retention,
  limit,
  loading: 0.3,
  ...more,
});
const book = (rate, claims, reinsurance) => model(0, 1e6, rate, claims, { reinsurance });
const chances = (risk, place = 0, horizon = 1) =>
  runInPlace(chancesOfLayer({ model: risk, horizon }, place, Date.now() + 60_000), runTask);

/** The chances of 0, 1, 2 and so on, for a mean of up to some thousands. */
function poisson(mean, terms = Math.ceil(mean + 12 * Math.sqrt(mean) + 30)) {
  let log = -mean;
  return Array.from({ length: terms }, (_, n) => Math.exp(n === 0 ? log : (log += Math.log(mean / n))));
}
const sum = (terms) => terms.reduce((a, b) => a + b, 0);
const atLeast = (count, mean) => 1 - sum(poisson(mean, count));

/** That a Poisson number of exponential claims of mean 1 come to more than x. */
function totalAbove(mean, x) {
  const counts = poisson(mean);
  const under = poisson(x, counts.length);
  let soFar = 0;
  return sum(counts.map((chance, n) => chance * (soFar += under[n - 1] ?? 0)));
}

/** The same for claims cut at `limit`, and a total of at least two limits. By inclusion and exclusion over those cut. */
function reachesTwoLimits(mean, limit) {
  const cut = Math.exp(-limit);
  const below = (n, x) => (n === 0 ? 1 : atLeast(n, x));
  const short = poisson(mean).map(
    (chance, n) =>
      chance *
      (below(n, 2 * limit) - n * cut * below(n, limit) + (n > 0 ? n * cut * below(n - 1, limit) : 0)),
  );
  return 1 - sum(short);
}

function expectComputed(answer, truth) {
  expectCovers(answer, truth, 1e-12);
  expect(answer.error).toBeLessThan(5e-4 * truth);
}

/** One 95% interval in twenty misses, so a simulated one is held to twice its width. */
function expectSimulated(answer, truth) {
  expectCovers(answer, truth, answer.errorKind === "confidence" ? answer.error : 1e-12);
  expect(answer.error).toBeLessThanOrEqual(2e-3);
}

describe("a layer", () => {
  test.each([
    [20, 3],
    [5000, 8],
  ])("among %d exponential claims, from %d", (rate, retention) => {
    const reaching = rate * Math.exp(-retention);
    const [once, twice] = [0, 1].map((reinstatements) =>
      chances(book(rate, exponential(1), layer(retention, 1.5, { reinstatements }))),
    );
    expectComputed(once.hit, 1 - Math.exp(-reaching));
    expectComputed(once.runsOut, totalAbove(reaching, 1.5));
    expectComputed(twice.runsOut, reachesTwoLimits(reaching, 1.5));
    const deducted = chances(
      book(rate, exponential(1), layer(retention, Infinity, { aggregate_deductible: 2 })),
    );
    expectComputed(deducted.hit, totalAbove(reaching, 2));
    expect(deducted.runsOut).toBeUndefined();
  });

  test.each([
    [10, 3, 5],
    [0.3, 0.1, 0.2],
    [0.8, 0.7, 0.1],
  ])(
    "that claims of %d fill runs out at a whole number of limits, and a deductible of one takes two",
    (claim, retention, limit) => {
      const terms = { reinstatements: 2, aggregate_deductible: limit };
      const { hit, runsOut } = chances(book(3, constant(claim), layer(retention, limit, terms)), 0, 0.5);
      expectComputed(hit, atLeast(2, 1.5));
      expectComputed(runsOut, atLeast(4, 1.5));
    },
  );

  test("of claims without a common unit counts the years that end exactly at its terms", () => {
    // Of the sizes in the layer, the last two fill it.
    const values = [1, 2 + Math.SQRT2, 2 + Math.E, 2 + 4, 2 + 4 * Math.PI];
    const terms = { reinstatements: 0, aggregate_deductible: 4 };
    const { hit, runsOut } = chances(book(2, { kind: "empirical", values }, layer(2, 4, terms)));
    const [each, full] = [poisson(0.4), poisson(0.8)];
    const chanceThat = (holds) =>
      sum(
        each.flatMap((p, i) =>
          each.flatMap((q, j) =>
            full.map((r, m) => (holds(i * Math.SQRT2 + j * Math.E + 4 * m) ? p * q * r : 0)),
          ),
        ),
      );
    expectComputed(
      hit,
      chanceThat((total) => total > 4),
    );
    expectComputed(
      runsOut,
      chanceThat((total) => total >= 8),
    );
  });

  test("of a tower sees what a quota share leaves, also of claims without a mean", () => {
    const share = { kind: "quota_share", retained: 0.5, cost: 1 };
    const risk = book(4, pareto(0.9, 2), [share, layer(1, 2), layer(3, 5, { reinstatements: 1 })]);
    for (const [place, gross] of [
      [1, 2],
      [2, 6],
    ])
      expectComputed(chances(risk, place).hit, 1 - Math.exp(-4 * (1 + gross / 2) ** -0.9));
    expect(chances(risk, 1).runsOut).toBeUndefined();
  });

  test("above every claim is never hit", () => {
    const { hit, runsOut } = chances(book(3, constant(2), layer(2, 1, { reinstatements: 0 })));
    expect([hit, runsOut]).toMatchObject(Array(2).fill({ value: 0, error: 0 }));
  });
});

describe("a stop loss", () => {
  test.each([
    [10, 15, 5],
    [3000, 3100, 80],
  ])("over %d claims", (rate, retention, limit) => {
    const { hit, runsOut } = chances(
      book(rate, exponential(1), { kind: "stop_loss", retention, limit, cost: 1 }),
    );
    expectComputed(hit, totalAbove(rate, retention));
    expectComputed(runsOut, totalAbove(rate, retention + limit));
  });

  test("sees what a layer leaves once it has run out", () => {
    // The year's claims come to 3, 6, 14, 22 and so on.
    const stopLoss = { kind: "stop_loss", retention: 6, limit: 16, loading: 0.5 };
    const { hit, runsOut } = chances(book(2, constant(8), [layer(3, 5, { reinstatements: 1 }), stopLoss]), 1);
    expectSimulated(hit, atLeast(3, 2));
    expectSimulated(runsOut, atLeast(4, 2));
  });
});

test("a company's layer takes what falls through that of a line, and the claims of its other lines", () => {
  const fire = { name: "Fire", ...book(2, constant(8), layer(3, 5, { reinstatements: 0 })) };
  const storm = { name: "Storm", ...book(0.5, constant(9)) };
  const company = { lines: [storm, fire], reinsurance: layer(3, 4, { reinstatements: 1 }) };
  expect(programmesOf(company)).toMatchObject([
    { names: ["Fire"], first: 0, followsLines: false },
    { names: [], first: 1, followsLines: true },
  ]);
  // Every storm fills it, and every fire but the first.
  const fires = poisson(2);
  const filled = (times) =>
    sum(fires.map((chance, n) => chance * atLeast(Math.max(0, times - Math.max(0, n - 1)), 0.5)));
  const { hit, runsOut } = chances(company, 1);
  expectSimulated(hit, filled(1));
  expectSimulated(runsOut, filled(2));
});
