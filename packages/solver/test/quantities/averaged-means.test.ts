import { describe, expect, test } from "vitest";
import { gaussLegendre, integrate } from "../../src/numerics/quadrature";
import { gammaP, logGamma } from "../../src/numerics/special";
import { h } from "../model/time/parse";
import { withoutKernels } from "../support/kernels";
import { auto, closedForm, expectAgrees, lattice, transform } from "../support/methods";
import { constant, discrete, expectCovers, exponential, model, pareto, RUIN } from "../support/models";

const [TIME, DEFICIT] = [{ kind: "mean_ruin_time" }, { kind: "mean_deficit" }];
const TURN = `${2 * Math.PI} * t`;
const by = (kind, parameters) => ({ dependence: { kind, ...parameters } });

/** The integral of f over [from, to] by Gauss's rule with so many nodes. */
function gauss(f, from, to, count) {
  const { nodes, weights } = gaussLegendre(count);
  return nodes.reduce((sum, node, k) => sum + (to - from) * weights[k] * f(from + (to - from) * node), 0);
}

describe("the transform, under the Clayton copula that makes Pareto claims exponential given its factor", () => {
  // The rate of the exponential law is gamma, with this shape and a mean of 1.
  describe.each([
    { count: 30, shape: 40, capital: 12, premium: 1.2 },
    { count: 3000, shape: 4000, capital: 120, premium: 1.02 },
  ])("$count claims", ({ count, shape, capital, premium }) => {
    const frailty = by("clayton", { theta: 1 / shape, rotated: true });
    const density = (rate) =>
      Math.exp(shape * Math.log(shape * rate) - shape * rate - logGamma(shape)) / rate;
    const reach = 6.5 / Math.sqrt(shape);
    const overRate = (f) =>
      gauss((x) => Math.exp(x) * density(Math.exp(x)) * f(Math.exp(x)), -1.2 * reach, reach, 48);
    const ruinBy = (clock, rate) =>
      closedForm(model(capital, premium * count, count, exponential(1 / rate)), clock).value;
    const ruin = () => overRate((rate) => ruinBy(1, rate));

    test("the deficit", () => {
      const book = model(capital, premium * count, count, pareto(shape, shape), frailty);
      expectCovers(transform(book, 1, DEFICIT), overRate((rate) => ruinBy(1, rate) / rate) / ruin(), 1e-7);
    });

    test.each([
      ["a steady book", count, premium * count, (t) => t],
      [
        "a growing one",
        h(`${count} * (0.5 + t)`),
        `${premium * count} * (t + t^2) / 2`,
        (t) => (t + t * t) / 2,
      ],
    ])("the time in %s", (_, rate, income, clock) => {
      const area = gauss((x) => 2 * x * overRate((own) => ruinBy(clock(x * x), own)), 0, 1, 20);
      const book = model(capital, income, rate, pareto(shape, shape), frailty);
      expectCovers(transform(book, 1, TIME), 1 - area / ruin(), 1e-7);
    });
  });
});

test("the deficit of exponential claims between instalments, in a season, is the mean claim", () =>
  expectCovers(
    transform(model(12, "26 * ceil(t)", h(`20 * (1 + 0.6 * sin(${TURN}))`), exponential(1)), 1.7, DEFICIT),
    1,
  ));

test("the time between instalments, in a season, is the integral of the probabilities", () => {
  const book = model(12, "14 * ceil(t)", h(`20 * (1 + 0.6 * sin(${TURN}))`), exponential(1));
  const ruinBy = (horizon) => lattice(book, horizon, RUIN, { accuracy: 1e-8 }).value;
  const area = gauss(ruinBy, 0, 1, 24) + gauss(ruinBy, 1, 1.5, 16);
  expectCovers(transform(book, 1.5, TIME), 1.5 - area / ruinBy(1.5), 1e-7);
});

test("a common shock in a steady book, against the lattice", () => {
  const book = model(12, 24, 20, exponential(1), by("common_shock", { p: 0.2 }));
  expectAgrees(transform(book, 1), lattice(book, 1));
});

test("the deficit of equal claims against a trickle of premium is not smoothed to a half", () => {
  // The 201st claim is ruin, at about t = 0.2.
  const { value, error } = transform(model(200.25, 0.01, 1000, constant(1)), 1, DEFICIT);
  if (value !== null) expect(Math.abs(value - (0.75 - 0.01 * 0.201))).toBeLessThanOrEqual(error);
  expect(auto(model(200.25, 0.01, 1000, constant(1)), 1, DEFICIT).value).toBeCloseTo(0.75 - 0.01 * 0.201, 5);
});

describe("claims of set sizes", () => {
  const sizes = discrete([1, 2, 5], [0.5, 0.3, 0.2]);

  test.each([20, 2000])("without premium, ruin by %d equal claims comes at a gamma time", (count) => {
    const truth = (count * gammaP(count + 1, count)) / gammaP(count, count);
    expectCovers(lattice(model(count - 0.5, 0, 1, constant(1)), count, TIME), truth, 1e-9 * truth);
  });

  test.each([
    { capital: 7.3, values: [1, 2, 5] },
    { capital: 900.3, values: [1, 2, 5] },
    { capital: 7.3, values: [Math.SQRT2, Math.PI] },
    { capital: 30, values: [Math.SQRT2, Math.E, 2 * Math.PI] },
  ])(
    "at a loss, the time and the deficit meet Wald's identity: $values from $capital",
    ({ capital, values }) => {
      const book = model(
        capital,
        0.7,
        1,
        discrete(
          values,
          values.map(() => 1 / values.length),
        ),
      );
      // Ruin is all but sure by the horizon.
      const [time, deficit] = [TIME, DEFICIT].map((quantity) =>
        lattice(book, capital + 90, quantity, { relativeAccuracy: 1e-6 }),
      );
      const loss = values.reduce((a, b) => a + b) / values.length - 0.7;
      expect(time.converged).toBe(true);
      expectCovers(deficit, loss * time.value - capital, loss * time.error);
    },
  );

  test.each([TIME, DEFICIT])("$kind hardly moves as a size leaves the lattice", (quantity) => {
    const withSize = (size) =>
      model(6.3, "1.4 * t + 2.15 * floor(t / 3)", 1, discrete([1, size, 5], [0.5, 0.3, 0.2]));
    const [on, off] = [2, 2 + Math.PI * 1e-9].map((size) => lattice(withSize(size), 11, quantity));
    expectCovers(off, on.value, on.error + 1e-7);
  });

  test("geometric claims against whole instalments leave a geometric deficit", () => {
    const claims = { kind: "geometric", p: 0.4 };
    const truth = 1 / 0.4;
    expectCovers(lattice(model(30, "70 * ceil(4 * t)", 100, claims), 2, DEFICIT), truth, 1e-9);
  });

  test("the time under a copula and a season is the integral of the exact probabilities", () => {
    const book = model(
      9,
      "14 * ceil(2 * t)",
      h(`12 * (1 + 0.5 * sin(${TURN}))`),
      sizes,
      by("frank", { tau: 0.2 }),
    );
    const ruinBy = (horizon) => lattice(book, horizon, RUIN, { accuracy: 1e-9 }).value;
    const area = gauss(ruinBy, 0, 0.5, 12) + gauss(ruinBy, 0.5, 1, 12);
    const answer = lattice(book, 1, TIME);
    expectCovers(answer, 1 - area / ruinBy(1), 1e-7);
    expect(withoutKernels(() => lattice(book, 1, TIME)).value).toBeCloseTo(answer.value, 10);
  });

  test("a retention under all the claims leaves one size, whatever the inflation", () => {
    const cover = { reinsurance: { kind: "excess_of_loss", retention: 1, limit: Infinity, loading: 0 } };
    const book = model(4.5, "10 * (2^t - 1) / 0.6931471805599453 + 2 * t", 10, constant(h("2^t")), cover);
    // The cover costs all of the first term of the premium but 10 t.
    expectAgrees(auto(book, 1, DEFICIT), lattice(model(4.5, 12, 10, constant(1)), 1, DEFICIT));
  });

  test("comonotonic claims without premium", () => {
    // Claims of size x need 1 + floor(3 / x) of them, which come at a gamma time.
    const law = (k) => Math.exp(-3 / k) - (k > 1 ? Math.exp(-3 / (k - 1)) : 0);
    const overCount = (f) =>
      Array.from({ length: 80 }, (_, k) => law(k + 1) * f(k + 1)).reduce((a, b) => a + b);
    const truth = overCount((k) => k * gammaP(k + 1, 8)) / overCount((k) => gammaP(k, 8));
    expectCovers(lattice(model(3, 0, 1, exponential(1), by("comonotonic")), 8, TIME), truth, 1e-9);
  });

  test("a curved premium", () => {
    // The first claim is ruin.
    const deficit = (t) => 10 - 1 - t * t;
    const truth = integrate((t) => Math.exp(-t) * deficit(t), 0, 2).value / -Math.expm1(-2);
    expectCovers(lattice(model(1, "t^2", 1, constant(10)), 2, DEFICIT), truth, 1e-9);
  });
});
