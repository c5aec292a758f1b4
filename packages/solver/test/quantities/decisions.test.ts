import { describe, expect, test } from "vitest";
import { checkProblem, runTask, solve, solveAll, solveSteps } from "../../src";
import { discrete, expectCovers, exponential, model, pareto } from "../support/models";
import { crossing } from "../support/oracles";

const capital = (target) => ({ kind: "required_capital", target });
const loading = (target) => ({ kind: "required_loading", target });
const atRisk = (level) => ({ kind: "value_at_risk", level });
const tail = (level) => ({ kind: "tail_value_at_risk", level });
const ask = (risk, horizon, quantity, more = {}) => solve({ model: risk, horizon, quantity, ...more });

const CLASSICAL = model(10, 1.1, 1, exponential(1));
const ONE_CLAIM = { arrivals: { kind: "renewal", wait: { kind: "constant", x: 1 } } };
const COMONOTONIC = { dependence: { kind: "comonotonic" } };

function expectSharp(answer, truth, share = 1e-5) {
  expectCovers(answer, truth, 1e-11 * Math.abs(truth));
  expect(answer.error).toBeLessThanOrEqual(1.001 * share * Math.abs(truth));
}

function expectNone(answer, reason) {
  expect(answer.value).toBeNull();
  expect(answer.notes.join(" ")).toMatch(reason);
}

function poissonMasses(mean, count = 120) {
  const masses = [Math.exp(-mean)];
  for (let n = 1; n < count; n++) masses.push((masses[n - 1] * mean) / n);
  return masses;
}

const sum = (terms) => terms.reduce((a, b) => a + b, 0);

/** The value at risk and its tail mean, from the survival and stop-loss functions of n claims and the masses of n. */
function measures(masses, survival, stopLoss, level) {
  const mixed = (f) => (x) => sum(masses.map((mass, n) => (n === 0 ? 0 : mass * f(n, x))));
  const quantile = crossing(mixed(survival), 1 - level, 0, 1e5);
  return [quantile, quantile + mixed(stopLoss)(quantile) / (1 - level)];
}

const erlangSurvival = (n, x) => sum(poissonMasses(x, n));
const erlangStopLoss = (n, x) => n * erlangSurvival(n + 1, x) - x * erlangSurvival(n, x);

function expectMeasures(risk, horizon, level, [quantile, mean], more = {}, share = 1e-5) {
  expectSharp(ask(risk, horizon, atRisk(level), more), quantile, share);
  expectSharp(ask(risk, horizon, tail(level), more), mean, share);
}

function countRounds(questions) {
  const steps = solveSteps(questions, Infinity);
  let [step, rounds] = [steps.next(), 0];
  for (; !step.done; rounds++) step = steps.next(step.value.tasks.map(runTask));
  return rounds;
}

describe("required_capital", () => {
  const ultimate = (target) => -11 * Math.log(1.1 * target);

  test.each(["auto", "pollaczek_khinchine"])("inverts ultimate ruin by %s", (kind) => {
    for (const target of [0.9, 0.005, 1e-9])
      expectSharp(ask(CLASSICAL, Infinity, capital(target), { method: { kind } }), ultimate(target));
  });

  test("works in any unit of money, and to the relative accuracy", () => {
    for (const unit of [1e-6, 1e9]) {
      const answer = ask(model(0, 1.1 * unit, 1, exponential(unit)), Infinity, capital(0.01), {
        relativeAccuracy: 1e-9,
      });
      expectSharp(answer, unit * ultimate(0.01), 1e-9);
    }
  });

  test("takes a few passes, for a whole sweep too", () => {
    const questions = [0, 5, 20].flatMap((u) =>
      [0.1, 0.01, 0.001].map((target) => ({
        model: model(u, 1.5, 1, pareto(3, 2)),
        horizon: 10,
        quantity: capital(target),
      })),
    );
    expect(countRounds(questions)).toBeLessThanOrEqual(4);
    const answers = solveAll(questions);
    expect(answers.slice(3, 6)).toEqual(answers.slice(0, 3));
  });

  test.each([
    ["a curved h(t)", model(0, "t^2 / 2 + floor(t)", 1, pareto(3, 2))],
    ["claims on a lattice", model(0, 2.5, 1, discrete([1, 2, 5], [0.5, 0.3, 0.2]))],
    ["dependent claims", model(0, 1.5, 1, exponential(1), { dependence: { kind: "clayton", theta: 1 } })],
  ])("lies between a capital that fails and one that does not, with %s", (_, risk) => {
    const { value, error, converged } = ask(risk, 3, capital(0.01));
    const ruin = (u) => ask({ ...risk, capital: u }, 3, { kind: "ruin" }, { accuracy: 1e-9 }).value;
    expect(converged).toBe(true);
    expect(ruin(value - error)).toBeGreaterThan(0.01);
    expect(ruin(value + error)).toBeLessThanOrEqual(0.01);
  });

  test("is the start of a flat stretch at the target, under either meaning of ruin", () => {
    const risk = model(0, 0, 1, { kind: "constant", x: 2 });
    const target = 1 - 2 * Math.exp(-1);
    expectSharp(ask(risk, 1, capital(target)), 2, 1e-14);
    expectSharp(ask(risk, 1, capital(target - 1e-9)), 4, 1e-14);
    const strict = ask(risk, 1, capital(target), { ruinWhen: "nonpositive" });
    expect(strict.value).toBe(2);
    expect(strict.notes[0]).toMatch(/must be more than this/);
  });

  test("is 0 where none is needed", () => {
    expect(ask(CLASSICAL, Infinity, capital(0.95))).toMatchObject({ value: 0, error: 0, converged: true });
    expect(ask(CLASSICAL, 0, capital(0.01))).toMatchObject({ value: 0, converged: true });
  });

  test("says when no capital is enough", () => {
    expectNone(ask(model(0, 1, 1, exponential(1)), Infinity, capital(0.5)), /net profit/);
    // One size for all claims leaves no net profit with probability exp(-3).
    const shared = model(0, 3, 1, exponential(1), COMONOTONIC);
    expectNone(ask(shared, Infinity, capital(0.04)), /0\.04979 at any/);
    expect(ask(shared, Infinity, capital(0.2)).converged).toBe(true);
  });

  test("has no error on a fixed grid or by an asymptotic formula", () => {
    const fixed = ask(CLASSICAL, 10, capital(0.005), { method: { kind: "lattice", span: 0.1 } });
    expect(fixed).toMatchObject({ error: null, errorKind: "none", converged: true, method: "lattice" });
    expect(fixed.value).toBeCloseTo(14.4978, 1);
    const formula = ask(CLASSICAL, Infinity, capital(0.005), { method: { kind: "asymptotic" } });
    expect(formula).toMatchObject({ error: null, errorKind: "none", converged: true });
    expect(formula.value).toBeCloseTo(ultimate(0.005), 2);
  });
});

describe("required_loading", () => {
  const ultimate = (u, x, mean = 1) => Math.exp((-u * x) / (1 + x) / mean) / (1 + x);

  test("inverts ultimate ruin, whatever the premium was", () => {
    for (const [u, premium] of [
      [0, 0.5],
      [10, "floor(t)"],
      [2000, 3],
    ]) {
      const truth = crossing((x) => ultimate(u, x), 0.01, 0, 1000);
      expectSharp(ask(model(u, premium, 1, exponential(1)), Infinity, loading(0.01)), truth);
    }
  });

  test("is on the gross claims", () => {
    const reinsurance = { kind: "quota_share", retained: 0.5, loading: 0.4 };
    const truth = crossing((x) => ultimate(10, (1 + x - 0.7) / 0.5 - 1, 0.5), 0.01, 0.2, 10);
    expectSharp(ask({ ...CLASSICAL, reinsurance }, Infinity, loading(0.01)), truth);
    const idle = ask({ ...CLASSICAL, reinsurance }, 0.1, loading(0.01));
    expectCovers(idle, -0.3);
    expect(idle.notes[0]).toMatch(/pays for the reinsurance/);
  });

  test("may be negative, or anything", () => {
    // A claim of 1 is ruin only if it is the second, or comes before the premium has reached 1/2.
    const risk = model(0.5, 1, 0.1, { kind: "constant", x: 1 });
    const ruin = (x) => 1 - Math.exp(-1) * (1 + Math.max(0, 1 - 0.5 / (1 + x)));
    expectSharp(ask(risk, 10, loading(0.55)), crossing(ruin, 0.55, -1, 0.4));
    const any = ask(risk, 10, loading(0.7));
    expect(any.value).toBe(-1);
    expect(any.notes[0]).toMatch(/Any loading/);
  });

  test("says when none is enough, or there is none", () => {
    const bunched = { arrivals: { kind: "renewal", wait: discrete([0, 1], [0.5, 0.5]) } };
    expectNone(ask(model(1, 2, 1, exponential(1), bunched), 1, loading(0.01)), /No loading is enough/);
    expectNone(ask(model(0, 1, 1, exponential(1)), Infinity, loading(1e-12)), /No loading up to/);
    expectNone(ask(model(1, 2, 1, pareto(0.9, 1)), 1, loading(0.01)), /no finite mean/);
  });
});

describe("the value at risk and its tail mean", () => {
  test.each([0.01, 0.9, 0.995, 1 - 2 ** -27])("of exponential claims at the level %s", (level) => {
    const truth = measures(poissonMasses(10), erlangSurvival, erlangStopLoss, level);
    for (const kind of ["auto", "lattice"]) expectMeasures(CLASSICAL, 10, level, truth, { method: { kind } });
  });

  test("under Erlang waits", () => {
    const phases = poissonMasses(6);
    const masses = Array.from({ length: 40 }, (_, n) => phases[2 * n] + phases[2 * n + 1]);
    const arrivals = { kind: "renewal", wait: { kind: "erlang", shape: 2, rate: 2 } };
    for (const level of [0.01, 0.5, 0.99]) {
      const [quantile, mean] = measures(masses, erlangSurvival, erlangStopLoss, level);
      expectSharp(ask({ ...CLASSICAL, arrivals }, 3, tail(level)), mean);
      expectCovers(ask({ ...CLASSICAL, arrivals }, 3, atRisk(level)), quantile, 1e-12);
    }
  });

  test("of equal claims with a heavy tail", () => {
    const truth = measures(
      poissonMasses(2, 40),
      (n, x) => (1 + x / n) ** -1.5,
      (n, x) => 2 * n * (1 + x / n) ** -0.5,
      0.99,
    );
    expectMeasures(model(0, 1, 1, pareto(1.5, 1), COMONOTONIC), 2, 0.99, truth);
  });

  test.each(["negative", "nonpositive"])("of a discrete total, when ruin is a %s surplus", (ruinWhen) => {
    const truth = measures(
      poissonMasses(3),
      (n, x) => Number(0.7 * n > x),
      (n, x) => Math.max(0, 0.7 * n - x),
      0.95,
    );
    const risk = model(0, 5, 1, { kind: "constant", x: 0.7 });
    expectMeasures(risk, 3, 0.95, truth, { ruinWhen }, 1e-7);
    expect(ask(risk, 3, atRisk(0.95), { ruinWhen }).errorKind).toBe("exact");
  });

  test("where there is likely no claim", () => {
    const risk = model(0, 1, 0.001, pareto(2, 3));
    expect(ask(risk, 1, atRisk(0.995)).value).toBe(0);
    expectSharp(ask(risk, 1, tail(0.995)), 0.003 / 0.005);
  });

  test("are of the retained claims, with an atom at the retention", () => {
    const reinsurance = { kind: "excess_of_loss", retention: 2, loading: 0 };
    const risk = model(0, 1, 0.01, exponential(1), { reinsurance });
    expectSharp(ask(risk, 1, atRisk(0.999)), 2, 1e-8);
    const share = { reinsurance: { kind: "quota_share", retained: 0.5, loading: 0 } };
    const truth = measures(poissonMasses(10), erlangSurvival, erlangStopLoss, 0.99).map((x) => x / 2);
    expectMeasures({ ...CLASSICAL, ...share }, 10, 0.99, truth);
  });

  test("without a mean, only the tail mean is infinite", () => {
    const risk = model(0, 1, 1, pareto(1, 1));
    expect(ask(risk, 1, atRisk(0.99)).converged).toBe(true);
    expectNone(ask(risk, 1, tail(0.99)), /infinite/);
  });

  test("need a finite horizon, and a method that does without premium", () => {
    expect(checkProblem({ model: CLASSICAL, horizon: Infinity }, [atRisk(0.9)])).toMatchObject([
      { code: "argument", path: ["quantities", 0] },
    ]);
    const steps = {
      model: model(1, "2 * floor(t)", 1, exponential(1)),
      horizon: 3,
      method: { kind: "closed_form" },
    };
    expect(checkProblem(steps, [atRisk(0.9), loading(0.1)])).toEqual([]);
    expect(checkProblem(steps, [capital(0.1)])).toMatchObject([{ code: "method-not-applicable" }]);
  });
});

describe("by simulation", () => {
  test("reaches 1% by default", () => {
    const risk = model(0, 1, 1, exponential(1), ONE_CLAIM);
    for (const [quantity, truth] of [
      [capital(0.1), Math.log(10) - 1],
      [atRisk(0.9), Math.log(10)],
      [tail(0.9), Math.log(10) + 1],
      [loading(0.1), Math.log(10) - 1],
    ]) {
      const answer = ask(risk, 1, quantity, { method: { kind: "simulation" } });
      expect(answer.errorKind).toBe("confidence");
      expectSharp(answer, truth, 0.0102);
    }
  });

  test("the intervals cover the truth, also for claims without a variance", () => {
    const risk = model(0, 1, 1, pareto(1.5, 1), COMONOTONIC);
    const truths = measures(
      poissonMasses(2, 40),
      (n, x) => (1 + x / n) ** -1.5,
      (n, x) => 2 * n * (1 + x / n) ** -0.5,
      0.9,
    );
    [atRisk(0.9), tail(0.9)].forEach((quantity, which) => {
      const answers = Array.from({ length: 60 }, (_, seed) =>
        ask(risk, 2, quantity, { seed, method: { kind: "simulation", paths: 3000 } }),
      );
      expect(answers.every(({ value, error, converged }) => converged && error < 0.3 * value)).toBe(true);
      expect(
        answers.filter(({ value, error }) => Math.abs(value - truths[which]) <= error).length,
      ).toBeGreaterThanOrEqual(54);
    });
  });

  test("a naive simulation agrees where each claim sets the next wait", () => {
    let state = 12345;
    const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
    const paths = Array.from({ length: 200_000 }, () => {
      let [time, total, worst] = [-Math.log(uniform()) / 2, 0, 0];
      while (time <= 3) {
        const claim = 3 * (uniform() ** -0.25 - 1);
        total += claim;
        worst = Math.max(worst, total - 1.5 * time);
        time -= Math.log(uniform()) / (claim < 1 ? 2 : 0.5);
      }
      return { total, worst };
    });
    const worstTenth = (key) =>
      Float64Array.from(paths, (path) => path[key])
        .sort()
        .slice(180_000);
    const arrivals = { kind: "after_claim", threshold: 1, rate_below: 2, rate_above: 0.5 };
    const risk = model(0, 1.5, 1, pareto(4, 3), { arrivals });
    expectCovers(ask(risk, 3, capital(0.1)), worstTenth("worst")[0], 0.05);
    expectCovers(ask(risk, 3, atRisk(0.9)), worstTenth("total")[0], 0.05);
    expectCovers(ask(risk, 3, tail(0.9)), sum([...worstTenth("total")]) / 20_000, 0.08);
  });
});
