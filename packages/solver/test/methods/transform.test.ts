import { describe, expect, test } from "vitest";
import { solve, solveAll } from "../../src";
import { Random } from "../../src/numerics/random";
import { integrate } from "../../src/numerics/quadrature";
import { gammaQ, poissonMass } from "../../src/numerics/special";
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
const gamma = (shape) => ({ kind: "gamma", shape, scale: 1 / shape });

/** Converged or not, the error must be true. */
function expectHonest(answer, reference) {
  expect(Math.abs(answer.value - reference.value)).toBeLessThanOrEqual(answer.error + reference.error);
}

describe("exponential claims, against the closed form", () => {
  test.each([
    [5, 1.2, 3],
    [50, 1.1, 0],
    [1000, 1.02, 60],
    [1000, 0.9, 100],
    [100_000, 1.01, 500],
    [1e6, 1.004, 1500],
  ])("%d claims, a premium of %d and a capital of %d", (count, premium, capital) => {
    const book = model(capital, premium * count, count, exponential(1));
    expectAgrees(transform(book, 1), closedForm(book, 1));
    expectAgrees(transform(book, 1, RUIN, { accuracy: 1e-10 }), closedForm(book, 1));
    expectAgrees(transform(book, 1, SURVIVAL), closedForm(book, 1, SURVIVAL));
  });

  test.each([200, 400, 1000, 2000])("a tiny probability keeps its digits, at a capital of %d", (capital) => {
    const book = model(capital, 1100, 1000, exponential(1));
    expectAgrees(transform(book, 1, RUIN, { relativeAccuracy: 1e-4 }), closedForm(book, 1));
    const total = model(capital + 1000, 0, 1000, exponential(1));
    expectAgrees(transform(total, 1, RUIN, { relativeAccuracy: 1e-4 }), closedForm(total, 1));
  });

  test("a table of capitals and horizons, which share their terms", () => {
    const questions = [0, 1, 30, 40, 50, 300].flatMap((capital) =>
      [0.01, 0.6, 0.8, 1, 7].map((horizon) => ({
        model: model(capital, 530, 500, exponential(1)),
        horizon,
        quantity: RUIN,
      })),
    );
    const truths = solveAll(questions);
    solveAll(questions.map((question) => ({ ...question, method: { kind: "transform" } }))).forEach(
      (answer, i) => expectAgrees(answer, truths[i]),
    );
  });

  test.each([1e4, 3e7, 1e9])("along the steep front of %d claims at a loss", (count) => {
    for (const [premium, away] of [
      [0.1, 0.02],
      [0.1, 8],
      [0.7, -3],
      [0.7, 3],
      [1e-7, 1],
    ]) {
      const book = model(
        (1 - premium) * count + away * Math.sqrt(count),
        premium * count,
        count,
        exponential(1),
      );
      expectAgrees(transform(book, 1), closedForm(book, 1));
    }
  });

  test("a premium far over the claims", () => {
    const book = model(12, 80_000, 600, exponential(1));
    expectAgrees(transform(book, 1), closedForm(book, 1));
  });

  test.each([1e-9, 1e12])("in units of %d", (unit) => {
    const truth = closedForm(model(60, 1020, 1000, exponential(1)), 1);
    expectAgrees(transform(model(60 * unit, 1020 * unit, 1000, exponential(unit)), 1), truth);
  });

  test.each([20, 20_000])("the deficit is exponential too, with %d claims", (count) => {
    for (const capital of [0, 6 * Math.sqrt(count), 20 * Math.sqrt(count)])
      expectCovers(
        transform(model(capital, 3.01 * count, count, exponential(3)), 1, { kind: "mean_deficit" }),
        3,
      );
  });
});

describe("the total of gamma claims, against the sum over their number", () => {
  const over = (count, term) => {
    const reach = Math.ceil(12 * Math.sqrt(count) + 100);
    let sum = 0;
    for (let k = Math.max(1, count - reach); k < count + reach; k++) sum += poissonMass(k, count) * term(k);
    return sum;
  };
  const tail = (count, shape, x) => over(count, (k) => gammaQ(k * shape, shape * x));

  test.each([
    [3, 0.5],
    [60, 4],
    [20_000, 0.3],
    [1e6, 2],
  ])("%d claims of shape %d", (count, shape) => {
    const sd = Math.sqrt(count * (1 + 1 / shape));
    for (const x of [Math.max(0, count - 30 * sd), count - sd / 2, count + 3 * sd, count + 8 * sd])
      expectCovers(transform(model(x, 0, count, gamma(shape)), 1), tail(count, shape, x), 1e-11);

    const book = model(0, 0, count, gamma(shape));
    const { value, error } = transform(book, 1, { kind: "value_at_risk", level: 0.995 });
    expect(tail(count, shape, value - error)).toBeGreaterThan(0.005);
    expect(tail(count, shape, value + error)).toBeLessThan(0.005);
    const excess = over(
      count,
      (k) => k * gammaQ(k * shape + 1, shape * value) - value * gammaQ(k * shape, shape * value),
    );
    // The sum is flat in the threshold at the value at risk, so that one's error counts only to the second order.
    expectCovers(
      transform(book, 1, { kind: "tail_value_at_risk", level: 0.995 }),
      value + excess / 0.005,
      (error ** 2 / sd) * 3 + 1e-9 * value,
    );
  });
});

describe("other laws, against the lattice", () => {
  const random = new Random(3, 0);
  const observed = {
    kind: "empirical",
    data: Array.from({ length: 1500 }, () => 0.4 * random.uniform() ** -0.6),
  };
  const cover = { reinsurance: { kind: "excess_of_loss", retention: 3, limit: Infinity, loading: 0 } };
  test.each([
    ["lognormal", model(30, 220, 200, lognormal(1, 4))],
    ["Pareto without a variance", model(40, 110, 100, pareto(1.5, 0.5))],
    ["Pareto without a mean", model(400, 300, 60, pareto(0.8, 0.3))],
    ["a density that is infinite at 0", model(0.3, 66, 60, gamma(0.2))],
    ["uniform", model(15, 126, 80, { kind: "uniform", min: 1, max: 2 })],
    ["under a retention", model(12, 310, 300, lognormal(1, 3), cover)],
    ["observed", model(25, 105, 100, observed)],
    ["at a loss", model(100, 200, 300, lognormal(1, 1))],
    ["a steep tilt on few light claims", model(0.62, 2.2, 2, { kind: "erlang", shape: 3, scale: 1 / 3 })],
    ["Gaussian copula", model(20, 110, 100, gamma(2), { dependence: { kind: "gaussian", rho: 0.05 } })],
    ["a steep loss", model(1550, 1500, 3000, lognormal(1, 1))],
    ["Frank copula", model(20, 70, 60, lognormal(1, 2), { dependence: { kind: "frank", tau: 0.3 } })],
  ])("%s", (_, book) => expectAgrees(transform(book, 1), lattice(book, 1, RUIN, { accuracy: 1e-7 })));

  test.each([{ kind: "mean_deficit" }, { kind: "tail_value_at_risk", level: 0.99 }])(
    "$kind under a copula",
    (quantity) => {
      const book = model(12, 46, 40, lognormal(1, 1), { dependence: { kind: "gaussian", rho: 0.02 } });
      expectAgrees(transform(book, 1, quantity), lattice(book, 1, quantity));
    },
  );

  test.each(["mean_deficit", "mean_ruin_time"])("%s of Pareto claims", (kind) => {
    const book = model(20, 66, 60, pareto(2.5, 1.5));
    expectAgrees(transform(book, 1, { kind }), lattice(book, 1, { kind }));
  });
});

describe("claims of set sizes, whose ripples no level of the series sees", () => {
  const sizes = [constant(1), discrete([0.5, 1, 3], [0.5, 0.3, 0.2]), gamma(30_000)];
  const books = sizes.flatMap((claims) =>
    [60, 400].flatMap((count) => [
      model(0.7 * Math.sqrt(count), 1.17 * count, count, claims),
      model(1.1 * count + 0.01, 0, count, claims),
    ]),
  );

  test.each(books.map((book) => [book.claims.kind, book.arrivals.rate, book.premium.c, book]))(
    "%s, %d claims, premium %d",
    (_, __, ___, book) => {
      const truth =
        book.claims.kind === "gamma" ? lattice(book, 1, RUIN, { accuracy: 1e-5 }) : lattice(book, 1);
      expectHonest(transform(book, 1), truth);
    },
  );

  test.each([1, 0.98])("observed sizes, of which a share of %d were rounded to a fine unit", (share) => {
    const random = new Random(8, 0);
    const data = Array.from(
      { length: 1000 },
      (_, i) => Math.ceil(-300 * Math.log(random.uniform())) + (i < 1000 * share ? 0 : 0.5),
    );
    const book = model(19_000.01, 0, 50, { kind: "empirical", data });
    expectHonest(transform(book, 1), lattice(book, 1));
  });

  test("it says so, and auto leaves the row to the lattice", () => {
    const book = model(66.01, 0, 60, constant(1));
    expect(transform(book, 1)).toMatchObject({
      converged: false,
      notes: [expect.stringMatching(/not smooth/)],
    });
    expect(auto(book, 1)).toMatchObject({ converged: true, method: "lattice", errorKind: "exact" });
    expect(auto(model(5.5, 66, 60, constant(1)), 1, { kind: "mean_deficit" })).toMatchObject({
      converged: true,
      method: "lattice",
    });
  });
});

describe("a sharp size that only a few of the claims have", () => {
  const mixed = (share, common, rare) => ({
    kind: "mixture",
    weights: [1 - share, share],
    parts: [common, rare],
  });
  const sumOver = (count, term) =>
    Array.from({ length: 3 * Math.ceil(count) + 40 }, (_, k) => poissonMass(k, count) * term(k)).reduce(
      (a, b) => a + b,
    );
  /** That a gamma total of this shape and rate is over x. */
  const isOver = (shape, rate, x) => (x < 0 ? 1 : shape && gammaQ(shape, rate * x));

  test.each([300, 30_000])("the others are 0, and its shape is %d", (shape) => {
    const book = model(66.3, 0, 60_000, mixed(0.001, constant(0), gamma(shape)));
    const truth = sumOver(60, (k) => isOver(k * shape, shape, 66.3));
    expectHonest(transform(book, 1), { value: truth, error: 1e-12 });
  });

  test("a low total, whose fewer claims damp the ripples less", () => {
    const [shape, size, x] = [170.678, 1.70734, 30.8192];
    const claims = mixed(19.013 / 31.568, gamma(shape), {
      kind: "gamma",
      shape: shape * size,
      scale: 1 / shape,
    });
    const truth = sumOver(19.013, (j) => sumOver(12.555, (k) => isOver(shape * (k + j * size), shape, x)));
    expectHonest(transform(model(x, 0, 31.568, claims), 1), { value: truth, error: 1e-12 });
  });

  const sharp = (size) => [constant(size), { kind: "uniform", min: size - 1e-6, max: size + 1e-6 }];

  test.each([1e4, 1e8].flatMap((size) => sharp(size).map((rare) => [rare.kind, size, rare])))(
    "the total just past a %s claim of %d",
    (_, size, rare) => {
      const x = size + 140;
      const truth = sumOver(1e-5, (j) => sumOver(100, (k) => isOver(k, 1, x - j * size)));
      const book = model(x, 0, 100 + 1e-5, mixed(1e-5 / (100 + 1e-5), exponential(1), rare));
      expectHonest(transform(book, 1), { value: truth, error: 1e-12 });
    },
  );

  test.each(sharp(1e6))("ruin at a capital of just the $kind size", (rare) => {
    // The small claims are all but Brownian, and their gain is ten deviations. The large claim ruins only if it comes
    // before their last time under 0, whose mean is 1 / 10^2.
    const book = model(1e6, 1e4 + 10 * Math.sqrt(2e4), 1e4, mixed(1e-9, exponential(1), rare));
    expectHonest(transform(book, 1), { value: 1e-5 / 100, error: 3e-8 });
  });
});

test("a premium of any size gives a true error or a refusal", () => {
  // Without capital, ruin over all time is the expected claims over the premium, and here it comes at once.
  expectHonest(transform(model(0, 1e30, 100, gamma(2)), 1), { value: 1e-28, error: 0 });
  expect(auto(model(100, 1e-300, 100, gamma(2)), 1).method).not.toBe("transform");
});

test("a common shock among 2,000 claims, against a simulation", () => {
  const book = model(600, 2200, 2000, lognormal(1, 2), { dependence: { kind: "common_shock", p: 0.3 } });
  const simulated = solve({
    model: book,
    horizon: 1,
    quantity: RUIN,
    method: { kind: "simulation", paths: 4000 },
  });
  expectCovers(auto(book, 1, RUIN, { accuracy: 1e-4 }), simulated.value, 2 * simulated.error);
});

test("auto takes it for a large book, and leaves a small one to the lattice", () => {
  const large = model(5e6, 6.18e7, 20_000, lognormal(3000, 12_000));
  for (const kind of ["ruin", "mean_deficit", "mean_ruin_time"])
    expect(auto(large, 1, { kind })).toMatchObject({ converged: true, method: "transform" });
  expect(auto(model(5, 6, 5, lognormal(1, 2)), 1).method).toBe("lattice");
});

test("over a long horizon, ruin of a large book is that of Pollaczek and Khinchine", () => {
  const book = model(100, 1.05e6, 1e6, lognormal(1, 2));
  expectAgrees(transform(book, 100), auto(book, Infinity, RUIN, { accuracy: 1e-8 }));
});

test.each([
  [2000, 30],
  [1e6, 10_000],
])(
  "%d Pareto claims under the Clayton copula that makes them exponential given its factor",
  (count, shape) => {
    const [capital, premium] = [count / Math.sqrt(shape), 1.01 * count];
    const given = (rate) => closedForm(model(capital, premium, count, exponential(shape / rate)), 1).value;
    const density = (rate) => poissonMass(shape - 1, rate);
    const [low, high] = [Math.max(1, shape - 8 * Math.sqrt(shape)), shape + 10 * Math.sqrt(shape)];
    const breaks = Array.from({ length: 18 }, (_, k) => low + (k * (high - low)) / 18);
    const truth = integrate((rate) => density(rate) * given(rate), low, high, { breaks, absolute: 1e-10 });
    const dependence = { kind: "clayton", theta: 1 / shape, rotated: true };
    expectCovers(
      transform(model(capital, premium, count, pareto(shape, shape), { dependence }), 1),
      truth.value,
      truth.error,
    );
  },
);
