import { describe, expect, test } from "vitest";
import { solveAll } from "../../src";
import { VaryingBook } from "../../src/engines/transform/varying/book";
import { outlineOf } from "../../src/engines/transform/varying/outline";
import { periodsOf } from "../../src/engines/transform/varying/periods";
import { claimLawOf } from "../../src/laws/claim-law";
import { lawOf } from "../../src/laws/distributions";
import { gammaQ, logGamma, normalCdf } from "../../src/numerics/special";
import { integrate } from "../../src/numerics/quadrature";
import { h } from "../model/time/parse";
import {
  constant,
  discrete,
  expectCovers,
  exponential,
  model,
  pareto,
  RUIN,
  SURVIVAL,
} from "../support/models";
import { auto, closedForm, expectAgrees, lattice, transform } from "../support/methods";

const lognormal = (mean, sd) => ({ kind: "lognormal", mean, sd });
const loading = (x) => ({ premium: { kind: "loading", x } });
const TURN = `${2 * Math.PI} * t`;

describe("exponential claims and a premium that keeps pace with the rate, against the closed form", () => {
  // By t = 1 the clock of each has come to 1. The rate of the last touches 0, and with it the premium rate.
  const paces = [
    ["0.5 + t", "0.5 * t + 0.5 * t^2"],
    ["if t < 0.25 then 2.5 else 0.5", "0.5 * t + 2 * min(t, 0.25)"],
    [`1 + cos(${TURN})`, `t + sin(${TURN}) / ${2 * Math.PI}`],
  ];
  const paced = (capital, count, premium, [rate, clock] = paces[0]) =>
    model(capital, `${premium * count} * (${clock})`, h(`${count} * (${rate})`), exponential(1));
  const steady = (capital, count, premium) => model(capital, premium * count, count, exponential(1));

  test.each([
    [8, 1.2, 3, paces[0]],
    [50, 1.1, 0, paces[1]],
    [1000, 1.02, 60, paces[2]],
    [1000, 0.8, 220, paces[0]],
    [1000, 3, 0.01, paces[1]],
    [1e6, 1.004, 1500, paces[2]],
  ])("%d claims, a premium of %d and a capital of %d", (count, premium, capital, pace) => {
    const [book, twin] = [paced(capital, count, premium, pace), steady(capital, count, premium)];
    expectAgrees(transform(book, 1), closedForm(twin, 1));
    expectAgrees(transform(book, 1, SURVIVAL, { accuracy: 1e-9 }), closedForm(twin, 1, SURVIVAL));
  });

  test.each([200, 400, 550])("a tiny probability keeps its digits, at a capital of %d", (capital) =>
    expectAgrees(
      transform(paced(capital, 1000, 1.1), 1, RUIN, { relativeAccuracy: 1e-4 }),
      closedForm(steady(capital, 1000, 1.1), 1),
    ),
  );

  test("a capital of just the size of a rare claim", () => {
    // The small claims are all but Brownian, and their gain is ten deviations. The large claim ruins only if it comes
    // before their last time under 0, whose mean is 1 / 10^2.
    const claims = { kind: "mixture", weights: [1 - 1e-9, 1e-9], parts: [exponential(1), constant(1e6)] };
    const { value, error } = transform({ ...paced(1e6, 1e4, 1 + 0.1 * Math.SQRT2), claims }, 1);
    expect(Math.abs(value - 1e-5 / 100)).toBeLessThan(error + 3e-8);
  });

  test("a table of capitals and horizons, from one pass", () => {
    const cells = [0, 1, 30, 50, 300].flatMap((capital) => [0.01, 0.6, 1, 3].map((time) => [capital, time]));
    const answers = solveAll(
      cells.map(([capital, horizon]) => ({
        model: paced(capital, 500, 1.06),
        horizon,
        quantity: RUIN,
        method: { kind: "transform" },
      })),
    );
    for (const [i, [capital, time]] of cells.entries())
      expectAgrees(answers[i], closedForm(steady(capital, 500, 1.06), (time + time * time) / 2));
  });

  test.each([20, 20_000])("the deficit is exponential too, with %d claims", (count) => {
    for (const capital of [0, 2 * Math.sqrt(count), 10 * Math.sqrt(count)])
      expectCovers(transform(paced(capital, count, 1.01), 1, { kind: "mean_deficit" }), 1);
  });

  test("a pause in the claims, in which the premium goes on, is a lump of premium", () => {
    const paused = model(0.5, 44, h("50 * (t > 0.1) * (1 - (t > 0.5) * (t < 0.6))"), exponential(1));
    expectAgrees(
      transform(paused, 1),
      lattice(model(4.9, "44 * t + 4.4 * (t >= 0.4)", 50, exponential(1)), 0.8),
    );
    expectCovers(transform(paused, 1, { kind: "mean_deficit" }), 1);
  });

  test("the mean time of ruin, with 20,000 claims", () => {
    const ruinBy = (time) => closedForm(steady(150, 20_000, 1.005), (time + time * time) / 2).value;
    const { value } = integrate((time) => 1 - ruinBy(time) / ruinBy(1), 0, 1, { relative: 1e-8 });
    expectCovers(transform(paced(150, 20_000, 1.005), 1, { kind: "mean_ruin_time" }), value, 1e-8);
  });
});

describe("exponential claims that grow by a tenth, whose total is of a negative binomial number of unit ones", () => {
  const over = (count, term) => {
    const [size, reach] = [count / Math.log(1.1), Math.ceil(14 * Math.sqrt(count) + 100)];
    const mean = Math.round(0.1 * size);
    let [sum, total] = [0, 0];
    // Each mass is from the one before, which keeps digits that their logarithms would lose.
    for (let k = Math.max(0, mean - reach), mass = 1; k < mean + reach; mass *= (size + k) / ++k / 11) {
      sum += k > 0 ? mass * term(k) : 0;
      total += mass;
    }
    return sum / total;
  };

  test.each([4, 60, 20_000])("%d claims", (count) => {
    const book = (capital) => model(capital, 0, count, exponential(h("1.1^t")));
    const tail = (x) => over(count, (k) => gammaQ(k, x));
    for (const x of [count, 1.05 * count + 6 * Math.sqrt(count)])
      expectCovers(transform(book(x), 1), tail(x), 1e-11);
    const { value, error } = transform(book(0), 1, { kind: "value_at_risk", level: 0.995 });
    expect(tail(value - error)).toBeGreaterThan(0.005);
    expect(tail(value + error)).toBeLessThan(0.005);
    const excess = over(count, (k) => k * gammaQ(k + 1, value) - value * gammaQ(k, value));
    expectCovers(
      transform(book(0), 1, { kind: "tail_value_at_risk", level: 0.995 }),
      value + excess / 0.005,
      (3 * error ** 2) / Math.sqrt(count) + 1e-9 * value,
    );
  });
});

test("two instalments for 2,000 exponential claims, against the integral over the first half's total", () => {
  const counts = Array.from({ length: 600 }, (_, k) => 700 + k);
  const masses = counts.map((k) => Math.exp(k * Math.log(1000) - 1000 - logGamma(k + 1)));
  const mixed = (term) => counts.reduce((sum, k, i) => sum + masses[i] * term(k), 0);
  const tail = (x) => mixed((k) => gammaQ(k, x));
  const density = (x) => mixed((k) => Math.exp((k - 1) * Math.log(x) - x - logGamma(k)));
  const later = integrate((x) => density(x) * tail(2080 - x), 650, 1070, { relative: 1e-9 }).value;
  expectCovers(transform(model(60, "1010 * ceil(2 * t)", 2000, exponential(1)), 1), tail(1070) + later, 1e-9);
});

test("ten thousand million claims with inflation are a Brownian motion, on the clock of their variance", () => {
  // The premium is the expected claims, and the variance of a claim at t is 2 * 1.21^t.
  const variance = (2e10 * 0.21) / Math.log(1.21);
  const book = model(2 * Math.sqrt(variance), 0, 1e10, exponential(h("1.1^t")), loading(0));
  // The skewness of the total is 2e-5.
  expectCovers(transform(book, 1, RUIN, { accuracy: 1e-5 }), 2 * normalCdf(-2), 3e-6);
});

describe("other books, against the lattice", () => {
  const grown = (x) => h(`${x} * 1.08^t`);
  const season = (count) => h(`${count} * (1 + 0.6 * sin(${TURN}))`);
  const cover = { reinsurance: { kind: "excess_of_loss", retention: 3, limit: Infinity, loading: 0 } };
  const inflated = model(15, 33, 30, lognormal(grown(1), grown(2)));
  test.each([
    ["inflation", inflated],
    ["inflation once a half year", model(10, 50, 40, pareto(3, h("2 * 1.2^floor(2 * t)")))],
    [
      "a shape that drifts",
      model(8, 0, 30, { kind: "weibull", shape: h("0.8 + t"), scale: 1 }, loading(0.1)),
    ],
    ["claims that shrink to a fiftieth", model(4, 20, 30, exponential(h("exp(-4 * t)")))],
    [
      "no capital, and a short first period",
      model(0, 0, h("25 * (t > 0.2)"), pareto(2.2, season(1.2)), loading(0.3)),
    ],
    ["a season under a flat premium", model(40, 220, season(200), lognormal(1, 2))],
    ["a season under a retention", model(30, 160, season(150), lognormal(1, 2), cover)],
    ["claims without a mean", model(400, 300, season(60), pareto(0.8, 0.3))],
    ["a premium that starts from nothing", model(25, "70 * t^2", 60, lognormal(1, 1))],
    ["a holiday from the premium", model(25, "90 * (t - max(0, min(t, 0.5) - 0.3))", 60, lognormal(1, 1))],
    ["instalments in advance", model(0, "30 * ceil(4 * t)", 100, lognormal(1, 2))],
    ["instalments on top of a rate", model(20, "50 * t + 30 * floor(3 * t)", 90, pareto(3, 2))],
    ["a copula", model(20, 55, season(50), exponential(1), { dependence: { kind: "gaussian", rho: 0.02 } })],
  ])("%s", (_, book) => expectAgrees(transform(book, 1), lattice(book, 1)));

  test.each(["mean_deficit", "mean_ruin_time"])("%s with inflation", (kind) => {
    const book = model(6, 14, 12, pareto(2.5, grown(1.5)));
    expectAgrees(transform(book, 1, { kind }), lattice(book, 1, { kind }, { relativeAccuracy: 1e-4 }));
  });

  test.each([
    ["one size in a season", model(14.3, 66, season(60), constant(1))],
    ["three sizes and instalments", model(4, "20 * ceil(4 * t)", 70, discrete([0.5, 1, 3], [0.5, 0.3, 0.2]))],
    ["one size until a corner", model(5.5, "66 * t + 40 * max(0, t - 0.4)", 60, constant(1))],
    ["a capital at the retention", model(3, 70, season(60), lognormal(1, 2), cover)],
  ])("converged or not, the error is true: %s", (_, book) => {
    const [answer, truth] = [transform(book, 1), lattice(book, 1, RUIN, { accuracy: 2e-5 })];
    expect(Math.abs(answer.value - truth.value)).toBeLessThanOrEqual(answer.error + truth.error);
  });

  test("auto leaves a rough row to the lattice", () =>
    expect(auto(model(14.3, 66, season(60), constant(1)), 1)).toMatchObject({
      converged: true,
      method: "lattice",
    }));
});

test("the outline sees a season whose rise and fall cancel between the turns of the rate", () => {
  const book = model(1300, 6000, h(`6000 * (1 + 0.6 * sin(${TURN}))`), exponential(1));
  const periods = periodsOf(book, 4);
  const { fall } = outlineOf(
    new VaryingBook(book, periods, claimLawOf(lawOf(book.claims)), 2 ** 18, 1e-20),
    4,
  );
  // In the first half of each year, the claims outrun the premium by the integral of 3600 sin(2 pi t).
  expect(fall / (3600 / Math.PI)).toBeCloseTo(1, 1);
});

test("auto takes it for every quantity of a large book with inflation", () => {
  const motor = model(5e6, 0, 20_000, lognormal(h("3000 * 1.04^t"), h("12000 * 1.04^t")), loading(0.03));
  const quantities = [
    ...["ruin", "mean_deficit", "mean_ruin_time"].map((kind) => ({ kind })),
    ...["required_capital", "required_loading"].map((kind) => ({ kind, target: 0.005 })),
    ...["value_at_risk", "tail_value_at_risk"].map((kind) => ({ kind, level: 0.995 })),
  ];
  for (const quantity of quantities)
    expect(auto(motor, 3, quantity)).toMatchObject({ converged: true, method: "transform" });
});

test("it refuses a book that changes its course too often", () => {
  const { value, notes } = transform(model(5, "0.1 * floor(1000 * t)", 90, exponential(1)), 1);
  expect(value).toBeNull();
  expect(notes[0]).toMatch(/changes its course more than 400 times/);
});
