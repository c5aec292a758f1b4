import { describe, expect, test } from "vitest";
import { checkProblem, solve } from "../../src";
import { binomial, every, loading, negativeBinomial, poisson, rate } from "../company/specs";
import { h } from "../model/time/parse";
import { constant, exponential, model, pareto, renewal, RUIN, SURVIVAL } from "../support/specs";

const by = (formula) => ({ method: { kind: "approximation", formula } });
const ask = (formula, model, horizon, quantity, more = {}) =>
  solve({ model, horizon, quantity, ...by(formula), ...more });
const above = (amount) => ({ kind: "total_above", amount });
const stopLoss = (retention) => ({ kind: "stop_loss_premium", retention });
const [AT_RISK, IN_TAIL] = ["value_at_risk", "tail_value_at_risk"].map((kind) => ({ kind, level: 0.995 }));
const Z = 2.5758293035489;

function expectGives(answer, value, digits = 11) {
  expect(answer).toMatchObject({ error: null, errorKind: "none", converged: true, method: "approximation" });
  expect(answer.value / value, JSON.stringify(answer)).toBeCloseTo(1, digits);
}

describe("for the total", () => {
  // Its cumulants are 20, 140 and 1720.
  const BOOK = { arrivals: negativeBinomial(20, 4), claims: exponential(1) };

  // By integrating each law's quantile or survival function, in 30 digits.
  test.each([
    ["normal", [50.4776233348824, 54.2179973561447, 0.0173052787578537, 1.31257476827256]],
    ["normal_power", [62.0157449464973, 69.4710514690246, 0.0397401387449463, 1.79870186324878]],
    ["translated_gamma", [61.6734734474054, 69.4694571069427, 0.0368458120137776, 1.69253583506492]],
  ])("%s gives each quantity, and ruin at a single check", (formula, values) => {
    [AT_RISK, IN_TAIL, above(45), stopLoss(30)].forEach((quantity, k) =>
      expectGives(ask(formula, BOOK, 1, quantity), values[k]),
    );
    const funded = { ...BOOK, capital: 21, premium: loading(0.2) };
    expectGives(ask(formula, funded, 1, RUIN, every(1)), values[2]);
    expectGives(ask(formula, funded, 1, SURVIVAL, every(5)), 1 - values[2]);
    expectGives(
      ask(formula, funded, 1, { kind: "required_capital", target: 0.005 }, every(1)),
      values[0] - 24,
    );
    expectGives(
      ask(formula, funded, 1, { kind: "required_loading", target: 0.005 }, every(1)),
      (values[0] - 41) / 20,
    );
  });

  test("the value at risk is the formula's, though the claims are whole numbers", () => {
    const groups = [
      [800, 0.01, 1],
      [500, 0.03, 2],
      [200, 0.08, 5],
    ];
    const lines = groups.map(([size, p, x]) => ({
      name: `Of${x}`,
      arrivals: binomial(size, p),
      claims: constant(x),
    }));
    const moment = (term) => groups.reduce((sum, [size, p, x]) => sum + size * p * term(p, x), 0);
    const [variance, third] = [
      moment((p, x) => (1 - p) * x ** 2),
      moment((p, x) => (1 - p) * (1 - 2 * p) * x ** 3),
    ];
    const normal = 118 + Z * Math.sqrt(variance);
    expectGives(ask("normal", { lines }, 1, AT_RISK), normal);
    expectGives(ask("normal_power", { lines }, 1, AT_RISK), normal + ((Z * Z - 1) * third) / variance / 6);
  });

  test.each([
    ["heavy claims, and thousands", poisson(5000), pareto(3.5, 2.5), 1, [5000, 5000 * (10 / 3), 5000 * 50]],
    ["half a year", negativeBinomial(40, 4), exponential(1), 0.5, [20, 140, 1720]],
    ["a rate that varies", poisson(h("2 * t")), exponential(1), 3, [9, 18, 54]],
    ["claims that grow", poisson(12), exponential(h("1 + t")), 1, [18, 56, 270]],
    ["one uniform loss", binomial(1, 1), constant(h("6 * t")), 1, [3, 3, 0]],
    ["a skew to the left", binomial(100, 0.9), constant(1), 1, [90, 9, -7.2]],
  ])("normal_power takes %s", (_, arrivals, claims, horizon, [mean, variance, third]) => {
    const value = mean + Z * Math.sqrt(variance) + ((Z * Z - 1) * third) / variance / 6;
    expectGives(ask("normal_power", { arrivals, claims }, horizon, AT_RISK), value, 9);
  });

  test("translated_gamma is exact for a gamma total", () => {
    const one = { arrivals: binomial(1, 1), claims: exponential(2) };
    expectGives(ask("translated_gamma", one, 1, AT_RISK), 2 * Math.log(200));
    expectGives(ask("translated_gamma", one, 1, stopLoss(30)), 2 * Math.exp(-15), 9);
  });

  test.each([[poisson(2)], [binomial(4, 0.9)]])(
    "a stop-loss premium falls by the chance above, also past normal_power's vertex",
    (arrivals) => {
      const valueOf = (quantity) => ask("normal_power", { arrivals, claims: constant(1) }, 1, quantity).value;
      for (const x of [0.1, 2, 4.2, 9])
        expect((valueOf(stopLoss(x - 1e-5)) - valueOf(stopLoss(x + 1e-5))) / 2e-5).toBeCloseTo(
          valueOf(above(x)),
          7,
        );
    },
  );
});

describe("for ruin at any time", () => {
  const GAMMA = model(10, 1.2, 1, { kind: "gamma", shape: 2, rate: 2 });

  // The last two by integrating the density of the time of first passage.
  test.each([
    ["de_vylder", 1.2, Infinity, 0.0882324590547],
    ["beekman_bowers", 1.2, Infinity, 0.0885348742723784],
    ["diffusion", 1.2, Infinity, Math.exp(-4 / 1.5)],
    ["diffusion", 1.2, 20, 0.014789235417907],
    ["diffusion", 0.8, 20, 0.212845435245937],
    ["de_vylder", 0.8, Infinity, 1],
  ])("%s at a premium of %d up to %d", (formula, premium, horizon, value) => {
    expectGives(ask(formula, { ...GAMMA, premium: rate(premium) }, horizon, RUIN), value, 10);
  });

  test.each([
    ["de_vylder", 7],
    ["de_vylder", Infinity],
    ["beekman_bowers", Infinity],
  ])("%s is exact for exponential claims up to %d", (formula, horizon) => {
    for (const book of [model(8, 7, 3, exponential(2)), model(300, 2020, 1000, exponential(2))]) {
      const exact = solve({ model: book, horizon, quantity: RUIN });
      expect(Math.abs(ask(formula, book, horizon, RUIN).value - exact.value)).toBeLessThan(
        exact.error + 1e-11,
      );
    }
  });

  test("de_vylder is the fitted model's ruin up to a horizon", () => {
    // A mean of 3 / (3 * 1.5), a rate of 1.5 / (2 * mean²), and the same profit.
    const fitted = model(10, 0.2 + 1.125, 27 / 16, exponential(2 / 3));
    expectGives(
      ask("de_vylder", GAMMA, 20, RUIN),
      solve({ model: fitted, horizon: 20, quantity: RUIN }).value,
    );
  });

  test("the searches go through them", () => {
    const [capital, margin] = ["required_capital", "required_loading"].map((kind) => ({
      kind,
      target: 0.01,
    }));
    expectGives(ask("diffusion", GAMMA, Infinity, capital), (1.5 * Math.log(100)) / 0.4);
    expectGives(ask("diffusion", GAMMA, Infinity, margin), (1.5 * Math.log(100)) / 20);
    for (const [formula, horizon] of [
      ["de_vylder", 5],
      ["de_vylder", 0.5],
      ["beekman_bowers", Infinity],
    ]) {
      const book = { ...GAMMA, capital: 3.6 };
      const premium = loading(ask(formula, book, horizon, margin).value);
      expectGives(ask(formula, { ...book, premium }, horizon, RUIN), 0.01, 9);
    }
  });
});

describe("refusals", () => {
  const PLAIN = model(5, 2, 1, exponential(1));
  const errorsOf = (problem, quantity) =>
    checkProblem(problem, [quantity])
      .flatMap(({ severity, message }) => (severity === "error" ? message : []))
      .join(" ");

  test.each([
    ["normal", PLAIN, 1, RUIN, "a single check"],
    ["normal", model(5, 2, 1, pareto(2, 1)), 1, AT_RISK, "the variance of the claims, which is infinite"],
    [
      "normal_power",
      model(5, 2, 1, pareto(3, 1)),
      1,
      AT_RISK,
      "the third moment of the claims, which is infinite",
    ],
    [
      "de_vylder",
      model(5, 2, 1, pareto(3, 1)),
      Infinity,
      RUIN,
      "the third moment of the claims, which is infinite",
    ],
    ["normal_power", { ...PLAIN, dependence: { kind: "clayton", theta: 1 } }, 1, AT_RISK, "has no formula"],
    ["diffusion", PLAIN, 1, AT_RISK, "are for the total"],
    ["beekman_bowers", PLAIN, 1, RUIN, "an infinite horizon"],
    ["de_vylder", { ...PLAIN, ...renewal(constant(1)) }, Infinity, RUIN, "not Poisson"],
    ["de_vylder", PLAIN, 1, { kind: "mean_ruin_time" }, "only probabilities"],
    [undefined, PLAIN, 1, RUIN, "formula"],
  ])("by %s, %#", (formula, model, horizon, quantity, reason) => {
    expect(errorsOf({ model, horizon, ...by(formula) }, quantity)).toContain(reason);
  });

  test("of a total that has no skew to the right, or no spread", () => {
    const whyNot = (formula, arrivals) => ask(formula, { arrivals, claims: constant(1) }, 1, AT_RISK);
    expect(whyNot("translated_gamma", binomial(10, 0.5))).toMatchObject({
      value: null,
      notes: [expect.stringContaining("skewed")],
    });
    expect(whyNot("normal", binomial(10, 1))).toMatchObject({
      value: null,
      notes: [expect.stringContaining("does not vary")],
    });
  });

  test("it is never offered in place of another method", () => {
    const message = errorsOf(
      { model: model(5, 2, 1, constant(1)), horizon: Infinity, method: { kind: "simulation" } },
      RUIN,
    );
    expect(message).toContain("Methods that do");
    expect(message).not.toContain("approximation");
  });
});
