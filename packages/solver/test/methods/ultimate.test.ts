import { describe, expect, test } from "vitest";
import { checkProblem, lawOf, solve, solveAll } from "../../src";
import { sizesOf, scaledSizes } from "../../src/engines/ladder/sizes";
import { solveWalk } from "../../src/engines/ladder/walk";
import { integrate } from "../../src/numerics/quadrature";
import { findRoot } from "../../src/numerics/roots";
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

const gamma = (shape, rate) => ({ kind: "gamma", shape, rate });
const renewal = (capital, premium, wait, claims) =>
  model(capital, premium, 1, claims, { arrivals: { kind: "renewal", wait } });
const question = (risk, more = {}) => ({
  model: risk,
  horizon: Infinity,
  quantity: RUIN,
  method: { kind: "lattice" },
  ...more,
});
const ruin = (risk, more) => solve(question(risk, more));

/** Exponential claims of mean 1, at one claim per unit of time. */
const cramer = (capital, premium) => Math.exp((-capital * (premium - 1)) / premium) / premium;

/** Claims of 1 (Erlang's formula for a queue with constant service). */
function erlang(capital, load) {
  let sum = 0;
  for (let k = 0, factorial = 1; k <= capital; factorial *= ++k) {
    sum += ((load * (k - capital)) ** k * Math.exp(load * (capital - k))) / factorial;
  }
  return 1 - (1 - load) * sum;
}

const PHASES = {
  kind: "phase_type",
  initial: [0.5614, 0.4386],
  rates: [
    [-8.64, 1.997],
    [0.101, -1.095],
  ],
};

describe("Poisson arrivals", () => {
  test.each([
    [0, 1.1],
    [1e-3, 1.1],
    [10, 1.1],
    [3000, 1.1],
    [1e4, 1.0001],
    [20, 1000],
  ])("exponential claims at capital %d and premium %d", (capital, premium) => {
    const answer = ruin(model(capital, premium, 1, exponential(1)), { relativeAccuracy: 1e-6 });
    expectCovers(answer, cramer(capital, premium));
  });

  test("a sweep over capital keeps the digits of each probability", () => {
    const capitals = [0, 0.01, 0.5, 3, 17.3, 100, 250, 900];
    const questions = capitals.map((u) =>
      question(model(u, 2, 1, exponential(1)), { relativeAccuracy: 1e-7 }),
    );
    solveAll(questions).forEach((answer, i) => expectCovers(answer, cramer(capitals[i], 2)));
  });

  test("survival", () => {
    expectCovers(ruin(model(2, 1.0001, 1, exponential(1)), { quantity: SURVIVAL }), 1 - cramer(2, 1.0001));
  });

  test("phase-type claims, against R's actuar", () => {
    expectCovers(ruin(model(10, 1, 1.5, PHASES), { accuracy: 1e-10 }), 0.294412079354, 1e-12);
    expectCovers(ruin(model(10, 1.25, 1, gamma(20, 20)), { accuracy: 1e-10 }), 0.0146242405804, 1e-13);
  });

  test("auto takes Pareto claims", () => {
    const answer = ruin(model(100, 1.1, 1, pareto(2, 1)), { accuracy: 1e-8, method: undefined });
    expect(answer.method).toBe("pollaczek_khinchine");
    expectCovers(answer, 0.164859140892, 1e-12);
  });

  test.each([1e6, 1e9])("a power tail at capital %d follows its second-order expansion", (capital) => {
    // The record lows have the mean 1.5, and there are 10 of them on average.
    const expansion = 10 * (3 / (3 + capital)) ** 3 * (1 + (2 * 10 * 1.5 * 3) / capital);
    const answer = ruin(model(capital, 1.1, 1, pareto(4, 3)), { relativeAccuracy: 1e-6 });
    expectCovers(answer, expansion, (expansion * 1e5) / capital ** 2);
  });

  test.each([0.3, 1, 2.5, Math.PI, 7])("claims on a lattice are exact at capital %d", (capital) => {
    const answer = ruin(model(0.1 * capital, 0.125, 1, constant(0.1)));
    expect(answer.errorKind).toBe("exact");
    expect(answer.error).toBeLessThan(1e-12);
    expectCovers(answer, erlang(capital, 0.8), 1e-13);
  });

  test("atoms off any lattice", () => {
    // The larger claim is over the capital, so it only counts by its mean and by ending the run of small ones.
    const [capital, premium, small, large] = [1.2, 2, 1, Math.SQRT2];
    const slack = 1 - (small + large) / 2 / premium;
    const over = (capital - small) / premium;
    const truth = 1 - slack * (Math.exp(capital / premium) - (over / 2) * Math.exp(over));
    expectCovers(ruin(model(capital, premium, 1, discrete([small, large], [0.5, 0.5]))), truth);
  });

  test("a fixed span gives the claims on that grid, with no error", () => {
    const method = { kind: "pollaczek_khinchine", span: 1 };
    // On this grid, half of the claims are 0 and half are 1.
    const answer = ruin(model(2.5, 1, 1, { kind: "uniform", min: 0, max: 1 }), { method });
    expect(answer).toMatchObject({ error: null, errorKind: "none", converged: true });
    expect(answer.value).toBeCloseTo(erlang(2.5, 0.5), 11);
  });
});

describe("renewal arrivals", () => {
  test.each([
    ["Erlang", gamma(2, 2)],
    ["singular", gamma(0.4, 0.4)],
    ["constant", constant(1)],
    ["uniform", { kind: "uniform", min: 0.3, max: 1.7 }],
    ["lognormal", { kind: "lognormal", meanlog: -0.5, sdlog: 1 }],
    ["Pareto", pareto(1.5, 0.5)],
  ])("exponential claims after %s waits", (_, wait) => {
    // Ruin is (1 - R) exp(-R u) for any waits, and Lundberg's equation becomes this.
    const law = lawOf(wait);
    const discounted = (r) =>
      integrate((t) => 1.4 * Math.exp(-1.4 * r * t) * law.survival(t), 0, Infinity, { breaks: [0.3, 1, 1.7] })
        .value;
    const root = findRoot((r) => discounted(r) - 1, 1e-3, 1);
    for (const capital of [0, 4, 150]) {
      const answer = ruin(renewal(capital, 1.4, wait, exponential(1)), { relativeAccuracy: 1e-5 });
      expectCovers(answer, (1 - root) * Math.exp(-root * capital));
    }
  });

  test("phase-type claims and waits, against R's actuar", () => {
    const wait = { kind: "mixture", weights: [0.4, 0.6], parts: [exponential(0.2), exponential(1)] };
    expectCovers(ruin(renewal(10, 1, wait, PHASES), { accuracy: 1e-9 }), 0.306461955281, 1e-12);
  });

  test("the walk has the Poisson value for Pareto claims", () => {
    const step = {
      claims: sizesOf(lawOf(pareto(2, 1))),
      premiums: scaledSizes(lawOf(exponential(1)), 1.1),
    };
    const cells = [{ capital: 100, horizon: Infinity, event: "ruin" }];
    const problem = { cells, accuracy: {}, ruinWhen: "negative", deadline: Infinity };
    const [answer] = solveWalk(problem, step);
    expectCovers(answer, 0.164859140892, 1e-12);
  });

  test("heavy claims after waits with atoms off the grid stay inside their bracket", () => {
    const risk = renewal(5, 3.3, discrete([0.8, 2.3, Math.PI], [0.5, 0.4, 0.1]), pareto(2.7, 4));
    const bracket = ruin(risk, { method: { kind: "lattice", bracket: true, span: 0.1 } });
    expect(bracket.error).toBeLessThan(0.01);
    expectCovers(ruin(risk), bracket.value, bracket.error);
  });

  test("the gambler's ruin, under both meanings of ruin", () => {
    const gamble = (capital, ruinWhen) =>
      ruin(renewal(capital, 1, constant(1), discrete([0, 2], [0.6, 0.4])), { ruinWhen });
    expect(gamble(3).errorKind).toBe("exact");
    expectCovers(gamble(3), (2 / 3) ** 4);
    expectCovers(gamble(3, "nonpositive"), (2 / 3) ** 3);
    expectCovers(gamble(3.5, "nonpositive"), (2 / 3) ** 4);
    expectCovers(gamble(0, "nonpositive"), 0.8);
  });
});

describe("brackets", () => {
  const bracket = (more, span) => ({ method: { kind: "lattice", bracket: true, span }, ...more });
  const classical = model(10, 1.1, 1, exponential(1));

  test.each([
    ["an infinite horizon", classical, Infinity, cramer(10, 1.1)],
    [
      "renewal arrivals",
      renewal(10, 1.5, gamma(2, 2), exponential(1 / 1.2)),
      Infinity,
      (4 / 9) * Math.exp(-20 / 3),
    ],
    [
      "a finite horizon",
      classical,
      5,
      ruin(classical, { horizon: 5, method: { kind: "closed_form" } }).value,
    ],
  ])("hold the truth for %s", (_, risk, horizon, truth) => {
    for (const settings of [bracket({ horizon, accuracy: 2e-4 }), bracket({ horizon }, 0.1)]) {
      const answer = ruin(risk, settings);
      expect(answer.errorKind).toBe("bound");
      expectCovers(answer, truth);
    }
  });

  test("close on an atom that ties with the funds", () => {
    const claims = {
      kind: "mixture",
      weights: [0.5, 0.5],
      parts: [constant(0.3), { kind: "uniform", min: 1, max: 2 }],
    };
    const tied = (ruinWhen) => ruin(model(0.3, 0, 1, claims), bracket({ horizon: 1, ruinWhen }));
    expectCovers(tied("negative"), 1 - 1.5 * Math.exp(-1));
    expectCovers(tied("nonpositive"), 1 - Math.exp(-1));
  });

  test("say when the accuracy is out of reach", () => {
    const answer = ruin(classical, bracket({ accuracy: 1e-10 }));
    expect(answer).toMatchObject({ converged: false, errorKind: "bound" });
    expect(answer.notes.join()).toMatch(/Ask for less accuracy/);
    expect(Math.abs(answer.value - cramer(10, 1.1))).toBeLessThanOrEqual(answer.error);
  });

  test("are refused for dependent claims", () => {
    const answer = ruin({ ...classical, dependence: { kind: "gaussian", rho: 0.2 } }, bracket());
    expect(answer.notes.join()).toMatch(/only proved for independent claims/);
  });
});

describe("corners", () => {
  test.each([
    ["at break-even", model(10, 1, 1, pareto(3, 2))],
    ["at break-even but for rounding", model(10, 0.1 + 0.2, 1, constant(0.3))],
    ["without a mean", model(10, 50, 1, pareto(1, 1))],
    ["without premium", renewal(10, 0, gamma(2, 2), pareto(3, 2))],
  ])("ruin is exactly 1 %s", (_, risk) => {
    const answer = ruin(risk, { method: undefined });
    expect(answer).toMatchObject({ value: 1, error: 0, errorKind: "exact" });
    expect(answer.notes.join()).toMatch(/net profit/);
  });

  test("ruin never comes without claims, or when constants break even", () => {
    expect(ruin(model(1, 0, 0, pareto(1, 1))).value).toBe(0);
    expect(ruin(model(1, 0, 1, constant(0))).value).toBe(0);
    expect(ruin(renewal(0, 2, constant(1), constant(2))).value).toBe(0);
    expect(ruin(renewal(0, 2, constant(1), constant(2)), { ruinWhen: "nonpositive" }).value).toBe(1);
  });

  test.each([
    [model(1, "t^2", 1, pareto(3, 2)), /constant rate/],
    [model(1, 3, h("2 + sin(t)"), pareto(3, 2)), /varies in time/],
    [model(1, 3, 1, pareto(3, h("1 + t"))), /varies in time/],
    [
      model(1, 3, 1, pareto(3, 2), { dependence: { kind: "serial", copula: { kind: "frank", theta: 2 } } }),
      /tied to the one before/,
    ],
  ])("a model without a method is refused (%#)", (risk, reason) => {
    const errors = checkProblem(question(risk), [RUIN]).filter(({ severity }) => severity === "error");
    expect(errors.map(({ message }) => message).join()).toMatch(reason);
  });
});
