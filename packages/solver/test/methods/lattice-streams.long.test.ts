import { describe, expect, test } from "vitest";
import { solve, solveAll } from "../../src";
import { integrate } from "../../src/numerics/quadrature";
import { h } from "../model/time/parse";
import { discrete, expectCovers, exponential, model, pareto, RUIN, SURVIVAL } from "../support/models";
import { ruinByChain } from "../support/oracles";

const lattice = { kind: "lattice" };
const byLattice = (riskModel, horizon, more = {}) =>
  solve({ model: riskModel, horizon, quantity: RUIN, method: lattice, ...more });
const renewal = (wait) => ({ arrivals: { kind: "renewal", wait } });
const erlang = (shape, rate) => ({ kind: "erlang", shape, rate });

function expectAgreesWithSimulation(riskModel, horizon) {
  const simulated = byLattice(riskModel, horizon, { method: { kind: "simulation", paths: 100_000 } });
  expectCovers(byLattice(riskModel, horizon, { accuracy: 2e-5 }), simulated.value, 2 * simulated.error);
}

describe("a rate that varies, against a birth and death chain", () => {
  test.each([
    ["2 + 1.5 * sin(2 * pi * t)", (t) => 2 + 1.5 * Math.sin(2 * Math.PI * t), []],
    ["1 + cos(3 * t)", (t) => 1 + Math.cos(3 * t), []],
    ["if t < 1.3 then 0 else t", (t) => (t < 1.3 ? 0 : t), [1.3]],
  ])("%s", (source, rate, breaks) => {
    const truth = ruinByChain({ h: (t) => 3.3 + 2 * t, slope: () => 2, breaks, horizon: 2.7, rate });
    expectCovers(byLattice(model(3.3, 2, h(source), exponential(1)), 2.7, { accuracy: 1e-7 }), truth, 1e-10);
  });
});

describe("claims that vary", () => {
  test("a chance of a claim of 0 thins the arrivals", () => {
    const weights = [h("0.5 + 0.4 * sin(3 * t)"), h("0.5 - 0.4 * sin(3 * t)")];
    const claims = { kind: "mixture", weights, parts: [exponential(1), { kind: "constant", x: 0 }] };
    const rate = (t) => (1 + t) * (0.5 + 0.4 * Math.sin(3 * t));
    const truth = ruinByChain({
      h: (t) => 2 + 1.2 * t + 0.5 * Math.floor(t),
      slope: () => 1.2,
      breaks: [1, 2],
      horizon: 2.5,
      rate,
    });
    expectCovers(byLattice(model(2, "1.2 * t + 0.5 * floor(t)", h("1 + t"), claims), 2.5), truth, 1e-10);
  });

  test("without premium, a change of scale is a mixture", () => {
    const changing = model(4, 0, 1, exponential(h("if t < 1 then 0.5 else 2")));
    const mixed = { kind: "mixture", weights: [1 / 3, 2 / 3], parts: [exponential(0.5), exponential(2)] };
    const truth = byLattice(model(4, 0, 1, mixed), 3, { accuracy: 1e-10 });
    expectCovers(byLattice(changing, 3), truth.value, truth.error);
  });

  test("a tiny probability is the chance of one large claim", () => {
    const truth = integrate((t) => (1e6 / 1.1 ** t) ** -3, 0, 4).value;
    expectCovers(
      byLattice(model(1e6, 1, 1, pareto(3, h("1.1^t"))), 4, { relativeAccuracy: 1e-3 }),
      truth,
      2e-5 * truth,
    );
  });

  test.each([
    ["inflation", model(6, 1.5, 1, exponential(h("1.1^t")))],
    ["a moving atom", model(3, 1.4, 1, { kind: "constant", x: h("1 + t / 5") })],
    [
      "changing chances of fixed sizes",
      model(2, "floor(t)", 1, discrete([1, 2], [h("1 - t / 8"), h("t / 8")])),
    ],
    [
      "a copula",
      model(4, 1.5, 1, pareto(3, h("2 + sin(t)")), { dependence: { kind: "gumbel", theta: 1.5 } }),
    ],
    ["renewal arrivals", model(4, 1.5, 1, exponential(h("1.1^t")), renewal(erlang(2, 2)))],
  ])("%s agrees with simulation", (_, riskModel) => expectAgreesWithSimulation(riskModel, 3.5));
});

describe("phase-type waits", () => {
  // Two phases of the same rate, of which the wait takes just one.
  const disguised = renewal({
    kind: "phase_type",
    initial: [0.3, 0.7],
    rates: [
      [-2.5, 1],
      [4, -5.5],
    ],
  });

  test.each([
    [0, 2, RUIN],
    [3.21, 7.7, RUIN],
    [70, 10, RUIN],
    [1, 60, SURVIVAL],
  ])("that are exponential in disguise: capital %s, horizon %s", (capital, horizon, quantity) => {
    const premium = quantity === RUIN ? 2 : 0.2;
    const truth = solve({ model: model(capital, premium, 1.5, exponential(1)), horizon, quantity });
    const answer = byLattice(model(capital, premium, 0, exponential(1), disguised), horizon, {
      quantity,
      relativeAccuracy: 1e-6,
    });
    expectCovers(answer, truth.value, truth.error);
  });

  test("under stairs and a curve", () => {
    for (const [source, income, slope] of [
      ["floor(t)", Math.floor, () => 0],
      ["t^2", (t) => t * t, (t) => 2 * t],
    ]) {
      const truth = ruinByChain({
        h: (t) => 2.2 + income(t),
        slope,
        breaks: [1, 2],
        horizon: 2.5,
        rate: () => 1.5,
      });
      expectCovers(byLattice(model(2.2, source, 0, exponential(1), disguised), 2.5), truth, 1e-10);
    }
  });

  test("a long horizon tends to the closed form of Erlang waits and exponential claims", () => {
    // R solves (1 - R) (1 + 1.5 R)^2 = 1, and ruin is (1 - R) exp(-R u).
    const coefficient = (-0.75 + Math.sqrt(0.75 ** 2 + 18)) / 4.5;
    const questions = [0, 2, 5].map((capital) => ({
      model: model(capital, 3, 0, exponential(1), renewal(erlang(2, 2))),
      horizon: 40,
      quantity: RUIN,
      method: lattice,
    }));
    solveAll(questions).forEach((answer, i) =>
      expectCovers(answer, (1 - coefficient) * Math.exp(-coefficient * questions[i].model.capital), 1e-11),
    );
  });

  test("claims on a lattice are exact", () => {
    // Without premium, three unit claims are ruin, and they take six phases.
    const answer = byLattice(model(2.5, 0, 0, { kind: "constant", x: 1 }, renewal(erlang(2, 2))), 2, {
      quantity: SURVIVAL,
    });
    expect(answer.errorKind).toBe("exact");
    expectCovers(answer, Math.exp(-4) * (1 + 4 + 8 + 32 / 3 + 32 / 3 + 128 / 15), 1e-15);
  });

  test.each([
    ["ten phases", model(3, 1.2, 0, pareto(3, 2), renewal(erlang(10, 10)))],
    ["discrete claims", model(3.3, 1.7, 0, discrete([1, 3], [0.8, 0.2]), renewal(erlang(3, 3)))],
    [
      "a copula",
      model(3, 1.2, 0, exponential(1), {
        ...renewal(erlang(2, 2)),
        dependence: { kind: "clayton", theta: 1 },
      }),
    ],
    [
      "comonotonic claims",
      model(3, 1.2, 0, exponential(1), { ...renewal(erlang(2, 2)), dependence: { kind: "comonotonic" } }),
    ],
  ])("%s agree with simulation", (_, riskModel) => expectAgreesWithSimulation(riskModel, 4));
});

describe("waits that depend on the last claim", () => {
  const afterClaim = (threshold, rate_below, rate_above, first = "below") => ({
    arrivals: { kind: "after_claim", threshold, rate_below, rate_above, first },
  });

  test.each([1.234, exponential(2)])("equal rates are Poisson, whatever the threshold (%#)", (threshold) => {
    const truth = solve({ model: model(2.5, 2, 1.5, exponential(1)), horizon: 3, quantity: RUIN });
    expectCovers(
      byLattice(model(2.5, 2, 0, exponential(1), afterClaim(threshold, 1.5, 1.5)), 3),
      truth.value,
      truth.error,
    );
  });

  test.each([
    ["below", 0.689022508],
    ["above", 0.224066463],
  ])("a long horizon from %s tends to the table of Kwan and Yang", (first, ultimate) => {
    const riskModel = model(1, 10 / (1 + 9 / Math.E) ** 2, 0, exponential(1), afterClaim(1, 1, 0.1, first));
    expectCovers(byLattice(riskModel, 400, { accuracy: 1e-5 }), ultimate, 1e-6);
  });

  test.each([
    [
      "a random threshold",
      model(3, "t^2", 0, pareto(3, 2), afterClaim({ kind: "uniform", min: 0.3, max: 2.2 }, 2, 0.4)),
    ],
    [
      "a claim at the threshold",
      model(4, "floor(t)", 0, discrete([1, 2], [0.6, 0.4]), afterClaim(2, 0.5, 2, "above")),
    ],
    [
      "a copula",
      model(3, 1, 0, exponential(1), {
        ...afterClaim(1.5, 3, 0.01),
        dependence: { kind: "gaussian", rho: 0.8 },
      }),
    ],
    [
      "comonotonic claims",
      model(3, 1, 0, exponential(1), { ...afterClaim(1.5, 2, 0.2), dependence: { kind: "comonotonic" } }),
    ],
    [
      "a common shock",
      model(3, 1, 0, exponential(1), {
        ...afterClaim(1, 2, 0.2),
        dependence: { kind: "common_shock", p: 0.3 },
      }),
    ],
    ["inflation", model(3, 1, 0, exponential(h("1.2^t")), afterClaim(1.5, 2, 0.2))],
  ])("%s agrees with simulation", (_, riskModel) => expectAgreesWithSimulation(riskModel, 3));
});
