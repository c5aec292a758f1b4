import { describe, expect, test } from "vitest";
import { checkProblem, solve, solveAll } from "../../src";
import { runTask, solveSteps } from "../../src/solve";
import { constant, discrete, exponential, model, pareto, renewal, RUIN, SURVIVAL } from "../support/models";

const RARE = { kind: "rare_event" };
const pareto1 = (shape) => ({ kind: "pareto1", shape, min: 1 });
const lognormal = (sdlog) => ({ kind: "lognormal", meanlog: (-sdlog * sdlog) / 2, sdlog });
const shock = (p) => ({ dependence: { kind: "common_shock", p } });
const afterClaim = { arrivals: { kind: "after_claim", threshold: 1, rate_below: 1, rate_above: 0.1 } };
const floods = (count, threshold, usual, severe) => ({
  kind: "after_short_gaps",
  count,
  threshold,
  usual,
  severe,
});
const ask = (risk, horizon, more = {}) => ({
  model: risk,
  horizon,
  quantity: RUIN,
  method: RARE,
  relativeAccuracy: 0.04,
  ...more,
});

/** Twice a 95% interval is nearly four standard errors. */
function expectNear(answer, truth, doubt = 0) {
  expect(answer, JSON.stringify(answer)).toMatchObject({
    converged: true,
    errorKind: "confidence",
    method: "rare_event",
  });
  expect(Math.abs(answer.value - truth), `${JSON.stringify(answer)} against ${truth}`).toBeLessThan(
    2 * answer.error + doubt,
  );
}

function expectAsLattice(question) {
  const other = solve({ ...question, method: { kind: "lattice" }, relativeAccuracy: 2e-3 });
  expect(other.converged).toBe(true);
  expectNear(solve(question), other.value, other.error);
}

describe("against formulas", () => {
  test.each([3, 100, 1200])("ultimate ruin for exponential claims from capital %d", (capital) => {
    expectNear(solve(ask(model(capital, 1.5, 1, exponential(1)), Infinity)), Math.exp(-capital / 3) / 1.5);
  });

  test("a gap rule whose streams are alike is the ordinary model", () => {
    const claims = floods(2, 0.5, exponential(1), exponential(1));
    expectNear(solve(ask(model(60, 1.5, 1, claims), Infinity)), Math.exp(-20) / 1.5);
  });

  test("a wait that only rounding puts over the threshold is short", () => {
    const claims = { kind: "by_gap", threshold: 0.3, long: exponential(10), short: exponential(1) };
    expectNear(solve(ask(model(20, 0, 1, claims, renewal(constant(3 * 0.1))), 0.5)), Math.exp(-20));
  });

  test("Kwan and Yang's model, from the delay equation at 60 digits", () => {
    const premium = 10 / (1 + 9 / Math.E) ** 2;
    expectNear(solve(ask(model(30, premium, 1, exponential(1), afterClaim), Infinity)), 3.79597745e-8);
  });

  test.each([
    ["negative", 31],
    ["nonpositive", 30],
  ])("a tie under %s", (ruinWhen, least) => {
    let [mass, tail] = [Math.exp(-2), 0];
    for (let count = 1; count < 80; count++) {
      mass *= 2 / count;
      if (count >= least) tail += mass;
    }
    expectNear(solve(ask(model(3, 0, 1, constant(0.1)), 2, { ruinWhen })), tail);
  });

  test("three comonotonic claims, the last of them on the horizon", () => {
    const more = { ...renewal(constant(0.1)), dependence: { kind: "comonotonic" } };
    expectNear(solve(ask(model(3e5, 0, 1, pareto1(3), more), 0.3)), 1e-15);
  });

  test("a stream so rare that plain paths never meet it, but which makes nearly all the ruin", () => {
    // Each of the three waits is short with chance 1e-9, and then brings a severe claim.
    const wait = discrete([0.9, 1], [1e-9, 1 - 1e-9]);
    const claims = floods(1, 0.95, pareto1(6), pareto1(2));
    expectNear(solve(ask(model(1e8, 0, 1, claims, renewal(wait)), 3.5)), 3e-9 * 1e-16);
  });

  test("no capital and a heavy tail, over all time", () => {
    expectNear(solve(ask(model(0, 1.25, 1, pareto(4, 3)), Infinity)), 0.8);
  });
});

describe("against the lattice", () => {
  const withAtom = { kind: "mixture", weights: [0.8, 0.2], parts: [constant(2), pareto(5, 1)] };
  test.each([
    ["a short horizon", model(40, 1.2, 1, exponential(1)), 2],
    ["a horizon in which a claim is rare", model(10, 1.2, 1, exponential(1)), 1e-4],
    ["bounded claims", model(20, 1, 1, { kind: "uniform", min: 0, max: 1 }), 5],
    ["a premium that jumps before the horizon", model(20, "t + 30 * floor(t / 2)", 1, exponential(1)), 3],
    ["Erlang waits", model(30, 1.2, 1, exponential(1), renewal({ kind: "erlang", shape: 2, rate: 2 })), 5],
    ["waits that depend on the claims", model(20, 1, 1, exponential(1), afterClaim), 10],
    ["a Pareto tail", model(1000, 1.2, 1, pareto(3, 2)), 3],
    ["a Pareto tail and a curved premium", model(5, "t^2", 1, pareto(3, 2)), 6],
    ["a heavy tail with an atom", model(9, 1, 1, withAtom), 2],
    ["a Weibull tail", model(80, 1.3, 1, { kind: "weibull", shape: 0.8, scale: 1 }), 10],
    ["a lognormal tail that ruins by many claims", model(40, 1.1, 1, lognormal(0.4)), 30],
    ["a common shock", model(40, 1.2, 1, exponential(1), shock(0.4)), 5],
    ["a common shock with a heavy tail", model(15, 1.2, 1, pareto(4, 3), shock(0.4)), 2],
    ["ladder heights", model(1000, 1.2, 1, pareto(4, 3)), Infinity],
  ])("%s", (_, risk, horizon) => expectAsLattice(ask(risk, horizon)));
});

describe("the interval", () => {
  test("covers the truth about 95% of the time", () => {
    const question = ask(model(30, 2, 1, exponential(1)), Infinity, { method: { ...RARE, paths: 1000 } });
    const answers = Array.from({ length: 60 }, (_, seed) => solve({ ...question, seed }));
    const covering = answers.filter(({ value, error }) => Math.abs(value - Math.exp(-15) / 2) <= error);
    expect(covering.length).toBeGreaterThanOrEqual(53);
    expect(answers.every(({ value, error }) => error < 0.1 * value)).toBe(true);
  });

  test("is withheld from a poor sample", () => {
    const answer = solve(ask(model(40, 1.2, 1, exponential(1)), 2, { method: { ...RARE, paths: 200 } }));
    expect(answer).toMatchObject({ error: null, errorKind: "none", converged: false });
    expect(answer.notes[0]).toMatch(/Too few of them carry the estimate/);
  });

  test("is never 0 ± 0 where the probability underflows", () => {
    const answer = solve(ask(model(1e6, 1.2, 1, exponential(1)), 1, { method: { ...RARE, paths: 1000 } }));
    expect(answer.value).toBeNull();
    expect(answer.notes[0]).toMatch(/found no ruin/);
  });
});

describe("a batch", () => {
  const cells = [
    [30, 5],
    [29, 5],
    [30, 4.5],
    [2, 1],
    [30, 0],
  ];
  const method = { ...RARE, paths: 30_000 };
  const questions = cells.map(([capital, horizon]) =>
    ask(model(capital, 1.2, 1, exponential(1)), horizon, { method }),
  );

  function run(reversed) {
    const steps = solveSteps([...questions, { ...questions[3], quantity: SURVIVAL }], Infinity);
    let plans = 0;
    for (let step = steps.next(); ;) {
      if (step.done) return { answers: step.value, plans };
      const tasks = structuredClone(step.value.tasks);
      plans += tasks.filter(({ input }) => "scope" in input).length;
      step = steps.next(reversed ? tasks.reverse().map(runTask).reverse() : tasks.map(runTask));
    }
  }

  test("shares paths among near cells, and has the same digits in any order of work", () => {
    const { answers, plans } = run(false);
    const exact = solveAll(questions.map((question) => ({ ...question, method: { kind: "closed_form" } })));
    exact.slice(0, 4).forEach(({ value }, i) => expectNear(answers[i], value));
    expect(answers[4]).toMatchObject({ value: 0, errorKind: "exact" });
    expectNear(answers[5], 1 - exact[3].value);
    expect(plans).toBeLessThanOrEqual(2);
    expect(run(true).answers).toEqual(answers);
  });
});

describe("auto", () => {
  const claims = { kind: "by_gap", threshold: 2, long: pareto1(3), short: pareto1(6) };

  test("gives it only the cells in which ruin is rare", () => {
    const [common, rare] = solveAll(
      [0.5, 1e6].map((capital) =>
        ask(model(capital, 0.1, 0.1, claims, shock(0.4)), 10, { method: undefined, relativeAccuracy: 0.01 }),
      ),
    );
    expect(common.method).toBe("simulation");
    // Proposition 2.1 of Biard, Lefèvre, Loisel and Nagaraja, in exact rationals.
    expectNear(rare, 7.72831966103e-19);
    expect(rare.notes.at(-1)).toMatch(/^Chosen because plain simulation sees too few ruins: 0 in a trial of/);
  });

  test("has it as the last resort over an infinite horizon", () => {
    const light = floods(2, 0.5, exponential(1), exponential(1));
    expectNear(solve(ask(model(6, 1.5, 1, light), Infinity, { method: undefined })), Math.exp(-2) / 1.5);
  });
});

test.each([
  [model(5, 2, 1, pareto(4, 3), { dependence: { kind: "clayton", theta: 1 } }), 1, /tied by a copula/],
  [model(5, 2, 1, pareto(4, 3), afterClaim), 1, /the tail is heavy/],
  [model(5, 2, 1, pareto(4, 3), renewal(constant(1))), Infinity, /needs Poisson arrivals/],
  [model(5, 1, 1, exponential(1)), Infinity, /no net profit/],
  [model(5, 2, 1e7, exponential(1)), 1, /more than a million claims/],
])("says why it does not apply: %#", (risk, horizon, reason) => {
  const findings = checkProblem({ model: risk, horizon, method: RARE }, [RUIN]);
  expect(findings.find(({ code }) => code === "method-not-applicable").message).toMatch(reason);
});
