import { describe, expect, test } from "vitest";
import { checkProblem, solve, solveAll } from "../../src";
import { h } from "../model/time/parse";
import { expectCovers } from "../support/models";
import { constant, discrete, exponential, pareto } from "../support/specs";
import { binomial, excessOfLoss, negativeBinomial, poisson } from "./specs";

const [MEAN, SD] = [{ kind: "mean_total" }, { kind: "sd_total" }];
const SIMULATION = { method: { kind: "simulation" } };
const book = (arrivals, claims, more = {}) => ({ arrivals, claims, ...more });
const company = (lines) => ({ lines: Object.entries(lines).map(([name, model]) => ({ name, ...model })) });
const ask = (model, horizon, quantity, more = {}) => solve({ model, horizon, quantity, ...more });
const lognormal = (meanlog, sdlog) => ({ kind: "lognormal", meanlog, sdlog });
const counts = (values, probabilities) => ({ kind: "counts", values, probabilities });
const renewal = (wait) => ({ kind: "renewal", wait });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const upTo = (count) => Array.from({ length: count }, (_, k) => k);

function poissonMasses(mean) {
  let log = -mean;
  return upTo(Math.ceil(mean + 30 * Math.sqrt(mean) + 200)).map((k) =>
    Math.exp((log += k && Math.log(mean / k))),
  );
}

function expectMoments(model, horizon, mean, variance, method = "moment_formula", more = {}) {
  for (const [quantity, truth] of [
    [MEAN, mean],
    [SD, Math.sqrt(variance)],
  ]) {
    const answer = ask(model, horizon, quantity, more);
    expectCovers(answer, truth, 1e-13 * truth);
    if (quantity === SD) expect(answer.method).toBe(method);
  }
}

/** For claims with a mean and a variance, and a count with these masses. */
function expectCompound(model, horizon, masses, [size, spread], ...rest) {
  const mean = sum(masses.map((mass, k) => k * mass)) / sum(masses);
  const variance = sum(masses.map((mass, k) => (k - mean) ** 2 * mass)) / sum(masses);
  expectMoments(model, horizon, mean * size, mean * spread + variance * size ** 2, ...rest);
}

describe("the mean and the standard deviation of the total", () => {
  test("add up over years, part years and lines", () => {
    expectMoments(book(negativeBinomial(20, 4), exponential(1)), 2, 40, 280);
    // Half a year of a negative binomial is one with half the mean, and of a binomial one with half the chance.
    expectMoments(book(negativeBinomial(5000, 400), constant(1)), 1.5, 7500, 67500 + 2500 + 2500 ** 2 / 400);
    expectCompound(book(counts([0, 2], [0.5, 0.5]), exponential(2)), 0.5, [0.625, 0.25, 0.125], [2, 4]);
    const lines = company({
      A: book(binomial(50, 0.2), constant(3)),
      B: book(poisson(h("2 * t")), pareto(3, 4)),
    });
    expectMoments(lines, 0.5, 15 + 0.25 * 2, 9 * 50 * 0.1 * 0.9 + 0.25 * 16);
  });

  test("are of the retained claims", () => {
    const model = book(poisson(3), exponential(1), { reinsurance: excessOfLoss(2, 0.3) });
    expectMoments(model, 1, 3 * (1 - Math.exp(-2)), 3 * (2 - 6 * Math.exp(-2)));
  });

  test("follow claims that vary in time", () => {
    const growing = exponential(h("1 + t"));
    expectMoments(book(poisson(h("t")), growing), 2, 2 + 8 / 3, 2 * (2 + 16 / 3 + 4));
    // One loss a year, at a uniform time. The second year's comes by the horizon with a chance of a half.
    const variance = 2 * (7 / 3) - 1.5 ** 2 + (2 * (2.5 ** 3 - 8)) / 3 - 1.125 ** 2;
    expectMoments(book(binomial(1, 1), growing), 1.5, 1.5 + 1.125, variance);
  });

  test.each([20, 2000])("add up over the dates of %i claims that vary in time", (count) => {
    const dated = (claims, more = {}) => book(renewal(constant(2 / count)), claims, more);
    // The k-th claim has the mean 1 + 2 k / count, and the last falls on the horizon.
    const [means, squares] = [
      2 * count + 1,
      3 * count + 2 + (2 * (count + 1) * (2 * count + 1)) / (3 * count),
    ];
    expectMoments(dated(exponential(h("1 + t"))), 2, means, squares);
    expectMoments(dated(constant(h("1 + t"))), 2, means, 0);
    const dependence = { kind: "common_shock", p: 0.5 };
    expectMoments(
      dated(exponential(h("1 + t")), { dependence }),
      2,
      means,
      squares + (means ** 2 - squares) / 4,
    );
  });

  test("take a claim on the date of a jump at its size on that date", () => {
    const yearly = (mean) => book(renewal(constant(1)), exponential(h(mean)));
    expectMoments(yearly("1 + floor(t)"), 3, 2 + 3 + 4, 4 + 9 + 16);
    expectMoments(yearly("1 + ceil(t)"), 3.5, 2 + 3 + 4, 4 + 9 + 16);
  });

  const UNIFORM = { kind: "uniform", min: 0, max: 1 };
  test.each([
    ["common_shock", { kind: "common_shock", p: 0.5 }, exponential(2), [2, 4], 0.25],
    [
      "gaussian",
      { kind: "gaussian", rho: 0.3 },
      lognormal(0, 1),
      [Math.exp(0.5), Math.E * (Math.E - 1)],
      Math.expm1(0.3) / (Math.E - 1),
    ],
    [
      "gaussian, on ranks",
      { kind: "gaussian", rho: 0.9 },
      UNIFORM,
      [0.5, 1 / 12],
      (6 / Math.PI) * Math.asin(0.45),
    ],
    // Mardia's multivariate Pareto law.
    ["rotated clayton", { kind: "clayton", theta: 0.4, rotated: true }, pareto(2.5, 3), [2, 20], 0.4],
    // Both of two claims are 0 with a chance of C(1/2, 1/2).
    [
      "clayton",
      { kind: "clayton", theta: 2 },
      discrete([0, 1], [0.5, 0.5]),
      [0.5, 0.25],
      4 / Math.sqrt(7) - 1,
    ],
    [
      "gumbel",
      { kind: "gumbel", theta: 2 },
      discrete([0, 1], [0.5, 0.5]),
      [0.5, 0.25],
      4 * 0.5 ** Math.SQRT2 - 1,
    ],
    ["student", { kind: "student", rho: 0.5, df: 4 }, discrete([0, 1], [0.5, 0.5]), [0.5, 0.25], 1 / 3],
  ])("have the covariance of two claims under %s", (_, dependence, claims, [mean, variance], correlation) => {
    for (const count of [20, 5000]) {
      const spread = count * variance * (1 + (count - 1) * correlation);
      expectMoments(book(binomial(count, 1), claims, { dependence }), 1, count * mean, spread);
    }
  });

  test("take a copula with inflation", () => {
    const model = book(poisson(100), lognormal(h("0.1 * t"), 1), {
      dependence: { kind: "gaussian", rho: 0.3 },
    });
    const mean = 1000 * Math.expm1(0.2) * Math.exp(0.5);
    expectMoments(model, 2, mean, 500 * Math.expm1(0.4) * Math.exp(2) + mean ** 2 * Math.expm1(0.3));
  });

  /** With Erlang waits, every second point of a Poisson process is a claim. */
  const everySecond = (mean) =>
    poissonMasses(mean).flatMap((mass, k, all) => (k % 2 ? [] : mass + (all[k + 1] ?? 0)));

  test.each([0.3, 10, 3000])("count claims after Erlang waits, up to %d", (horizon) => {
    const model = book(renewal({ kind: "erlang", shape: 2, rate: 2 }), exponential(3));
    expectCompound(model, horizon, everySecond(2 * horizon), [3, 9]);
  });

  test("count a claim that a constant wait puts on the horizon", () => {
    expectMoments(book(renewal(constant(0.1)), exponential(1)), 0.3, 3, 3);
  });

  test("see that a claim sets the next wait", () => {
    // The chances of the last claim's side and the total so far, stepped by Runge and Kutta's rule.
    const [rates, most, steps] = [[3, 0.5], 80, 400];
    const slope = (sides) => {
      const flow = (total) => (total < 0 ? 0 : rates[0] * sides[0][total] + rates[1] * sides[1][total]);
      return sides.map((side, k) =>
        side.map((mass, total) => [0.7, 0.3][k] * flow(total - [1, 4][k]) - rates[k] * mass),
      );
    };
    const moved = (sides, by, step) =>
      sides.map((side, k) => side.map((mass, total) => mass + step * by[k][total]));
    let sides = [0, 1].map((k) => upTo(most).map((total) => Number(k + total === 0)));
    for (let step = 0; step < steps; step++)
      sides = [4, 3, 2, 1].reduce((next, order) => moved(sides, slope(next), 2 / steps / order), sides);
    const masses = sides[0].map((mass, total) => mass + sides[1][total]);
    const mean = sum(masses.map((mass, total) => mass * total));
    const sd = Math.sqrt(sum(masses.map((mass, total) => mass * (total - mean) ** 2)));
    const arrivals = { kind: "after_claim", threshold: 4, rate_below: 3, rate_above: 0.5 };
    const model = book(arrivals, discrete([1, 4], [0.7, 0.3]));
    expectCovers(ask(model, 2, MEAN), mean, 1e-8);
    expectCovers(ask(model, 2, SD), sd, 1e-8);
  });

  test("simulate only the line that has no formula, also with a heavy tail", () => {
    // Under the short waits' threshold of 0, every claim is a `long` one.
    const claims = { kind: "by_gap", threshold: 0, long: pareto(2.1, 1.1), short: constant(1) };
    const model = company({ A: book(poisson(10), claims), B: book(poisson(1e7), constant(0.001)) });
    expectMoments(model, 1, 10 + 1e4, 220 + 10, "simulation");
  });

  test("simulate claims that each repeat the last", () => {
    const dependence = { kind: "serial", copula: { kind: "common_shock", p: 0.5 } };
    expectMoments(
      book(binomial(3, 1), exponential(1), { dependence }),
      1,
      3,
      3 + 4 / 4 + 2 / 16,
      "simulation",
    );
  });

  test("say where they are infinite, but not for a line without claims", () => {
    expect(ask(book(poisson(1), pareto(2, 1)), 1, SD)).toMatchObject({
      value: null,
      notes: [expect.stringContaining("infinite")],
    });
    expect(ask(book(poisson(1), pareto(1, 1)), 1, MEAN)).toMatchObject({
      value: null,
      notes: [expect.stringContaining("infinite")],
    });
    expectMoments(company({ A: book(poisson(0), pareto(1, 1)), B: book(poisson(2), constant(1)) }), 1, 2, 2);
    expectMoments(book(poisson(1), pareto(1, 1)), 0, 0, 0);
  });
});

/** For claims of mean 1: the total of n is over x if under n points of a Poisson process are under x. */
function exponentialStopLoss(masses, x) {
  const points = poissonMasses(x);
  let [above, excess, premium] = [0, 0, 0];
  masses.forEach((mass, n) => {
    excess += above += points[n - 1] ?? 0;
    premium += mass * excess;
  });
  return premium;
}

describe("the total above an amount", () => {
  const above = (amount) => ({ kind: "total_above", amount });
  const stopLoss = (retention) => ({ kind: "stop_loss_premium", retention });

  test("leaves out a total of just that amount, whatever counts as ruin", () => {
    const model = book(poisson(2), constant(1), { capital: 7 });
    const questions = [-1, 0, 1].map((amount) => ({
      model,
      horizon: 1,
      ruinWhen: "nonpositive",
      quantity: above(amount),
    }));
    const truths = [1, 1 - Math.exp(-2), 1 - 3 * Math.exp(-2)];
    solveAll(questions).forEach((answer, k) => expectCovers(answer, truths[k], 1e-15));
  });

  test("has the values of a negative binomial", () => {
    const model = book(negativeBinomial(20, 4), exponential(1));
    expectCovers(ask(model, 1, above(45)), 0.036890828845, 1e-12);
    expectCovers(ask(model, 1, stopLoss(30)), 1.69511877262, 1e-11);
  });

  test.each([
    [20, 0, "auto"],
    [20, 30, "lattice"],
    [20, 120, "auto"],
    [100, 300, "transform"],
    [2000, 1500, "auto"],
    [2000, 2100, "transform"],
    [2000, 2600, "auto"],
  ])("has the stop-loss premium of %d claims above %d, by %s", (count, retention, kind) => {
    const premium = exponentialStopLoss(poissonMasses(count), retention);
    const answer = ask(book(poisson(count), exponential(1)), 1, stopLoss(retention), { method: { kind } });
    expectCovers(answer, premium, 1e-10 * premium);
    expect(answer.error).toBeLessThan(1e-5 * premium);
  });

  test.each([3, 7.3, 30.5])("has the stop-loss premium of claims of one size above %d", (retention) => {
    const premium = sum(poissonMasses(5).map((mass, count) => mass * Math.max(0, count - retention)));
    expectCovers(ask(book(poisson(5), constant(1)), 1, stopLoss(retention)), premium, 1e-13 * premium);
  });

  test.each([150, 330])(
    "follows the tail above %d over the level stretches between rare large claims",
    (retention) => {
      const model = book(poisson(5.001), discrete([1, 100], [5 / 5.001, 0.001 / 5.001]));
      const terms = poissonMasses(5).flatMap((small, i) =>
        poissonMasses(0.001).map((large, j) => small * large * Math.max(0, i + 100 * j - retention)),
      );
      expectCovers(ask(model, 1, stopLoss(retention)), sum(terms), 1e-12 * sum(terms));
    },
  );

  test("has the excess of all the claims after constant waits, and not of those up to the first that passes", () => {
    const model = book(renewal(constant(1)), exponential(1));
    expectCovers(ask(model, 5.5, stopLoss(3)), exponentialStopLoss([0, 0, 0, 0, 0, 1], 3), 1e-12);
  });

  test("gives no value for a retention that no path reaches", () => {
    const method = { kind: "simulation", paths: 1000 };
    for (const model of [
      book(poisson(1), exponential(1)),
      book(counts([1, 40], [1 - 1e-9, 1e-9]), constant(30)),
    ])
      expect(ask(model, 1, stopLoss(30), { method })).toMatchObject({ value: null, converged: false });
  });
});

describe("a line's part in the tail", () => {
  const part = (level, line) => ({ kind: "tail_contribution", level, line });
  const partsOf = (model, level, names, more) =>
    solveAll([...names].map((name) => ({ model, horizon: 1, quantity: part(level, name), ...more })));
  const ROUGHLY = { ...SIMULATION, relativeAccuracy: 0.03 };

  /** For two Poisson counts of claims of set sizes, from all their pairs. */
  function byPairs([one, other], sizes, chance) {
    const pairs = poissonMasses(one).flatMap((p, i) =>
      poissonMasses(other).map((q, j) => ({ mass: p * q, amounts: [i * sizes[0], j * sizes[1]] })),
    );
    const massAt = [];
    for (const { mass, amounts } of pairs) massAt[sum(amounts)] = mass + (massAt[sum(amounts)] ?? 0);
    const weightAt = (total) =>
      Math.min(1, Math.max(0, (chance - sum(massAt.slice(total + 1))) / massAt[total]));
    const weights = massAt.map((_, total) => weightAt(total) || 0);
    return [0, 1].map(
      (k) => sum(pairs.map(({ mass, amounts }) => mass * amounts[k] * weights[sum(amounts)])) / chance,
    );
  }

  test("shares out an atom at the value at risk, with intervals that cover the truth", () => {
    const model = company({ A: book(poisson(3), constant(1)), B: book(poisson(0.3), constant(4)) });
    const truths = byPairs([3, 0.3], [1, 4], 0.1);
    expectCovers(ask(model, 1, { kind: "tail_value_at_risk", level: 0.9 }), sum(truths), 1e-12);
    partsOf(model, 0.9, "AB").forEach((answer, k) => expectCovers(answer, truths[k], 1e-12));
    const method = { kind: "simulation", paths: 5000 };
    const runs = upTo(60).flatMap((seed) => partsOf(model, 0.9, "AB", { method, seed }));
    const misses = runs.map(({ value, error }, k) => Math.abs(value - truths[k % 2]) / error);
    expect(misses.filter((miss) => miss > 1).length).toBeLessThanOrEqual(10);
    expect(misses.filter((miss) => miss > 0.5).length).toBeGreaterThan(10);
  });

  test("goes with the line's rate where the claims are alike, also without a variance", () => {
    const claims = pareto(1.5, 1);
    const model = company({ A: book(poisson(1), claims), B: book(poisson(3), claims) });
    const whole = ask(book(poisson(4), claims), 1, { kind: "tail_value_at_risk", level: 0.95 });
    partsOf(model, 0.95, "AB", ROUGHLY).forEach((answer, k) =>
      expectCovers(answer, whole.value * [0.25, 0.75][k], whole.error),
    );
  });

  test("is of a line at any depth, and counts one that is listed twice twice", () => {
    const line = (name) => ({ name, ...book(poisson(500), exponential(1)) });
    const model = { lines: [{ name: "G", lines: [line("A"), line("B")] }, line("A"), line("C")] };
    const whole = ask(book(poisson(2000), exponential(1)), 1, { kind: "tail_value_at_risk", level: 0.9 });
    partsOf(model, 0.9, "GABC", ROUGHLY).forEach((answer, k) =>
      expectCovers(answer, whole.value * [0.5, 0.5, 0.25, 0.25][k], whole.error),
    );
  });

  test("allows for a line that is too rare to be seen", () => {
    const model = company({ A: book(poisson(1), constant(1)), B: book(poisson(1e-9), constant(1e9)) });
    const [{ value, error }] = partsOf(model, 0.9, "B", { method: { kind: "simulation", paths: 5000 } });
    expect(Math.abs(value - 10)).toBeLessThan(error);
  });

  test("is infinite only for a line without a mean", () => {
    const model = company({ A: book(poisson(1), pareto(0.9, 1)), B: book(binomial(1, 1), constant(2)) });
    const [heavy, light] = partsOf(model, 0.9, "AB", ROUGHLY);
    expect(heavy).toMatchObject({ value: null, notes: [expect.stringContaining("infinite")] });
    expectCovers(light, 2);
  });

  test("needs a line of the model, and a method that tells the lines apart", () => {
    const plain = book(poisson(1), exponential(1));
    const model = company({ Motor: plain, Storm: plain });
    const messageOf = (model, line, more) =>
      checkProblem({ model, horizon: 1, ...more }, [part(0.9, line)])
        .map(({ message }) => message)
        .join();
    expect(messageOf(model, "Storm")).toBe("");
    expect(messageOf(model, "Strom")).toContain("Did you mean `Storm`?");
    expect(messageOf(model, "Fire")).toContain("It has `Motor` and `Storm`.");
    expect(messageOf(plain, "Storm")).toContain("this model has none");
    expect(messageOf(model, "Storm", { method: { kind: "lattice" } })).toMatch(
      /Methods that do: .*simulation/,
    );
    expect(messageOf(model, "Storm", { horizon: Infinity })).toContain("must be finite");
  });
});
