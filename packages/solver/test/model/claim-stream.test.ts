import { describe, expect, it } from "vitest";
import { CLASSICAL_MODEL } from "../../src/methods/classical/algorithm";
import {
  claimsAt,
  expectedCount,
  poissonRate,
  steadyClaims,
  streamBreaks,
} from "../../src/process/claim-stream";
import { toRuinProblem } from "../../src/process/compile";
import { featuresOf } from "../../src/process/features";
import { refusal } from "../../src/process/forms";
import { constantPremiumRate, incomeOf } from "../../src/process/income";
import { discrete, exponential, model, pareto } from "../support/models";
import { h } from "./time/parse";

const withRate = (rate, premium = 1) => model(0, premium, h(rate), exponential(1));
const expectNear = (value, truth, share = 2e-14) =>
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThanOrEqual(share * Math.abs(truth));

describe("the expected number of claims", () => {
  it.each([
    ["2 + 1.5 * sin(2 * pi * t)", 300, (t) => 2 * t + (1.5 * Math.sin(Math.PI * t) ** 2) / Math.PI],
    ["exp(t)", 100, Math.expm1],
    ["sqrt(t)", 4, (t) => t ** 1.5 / 1.5],
    ["1 / (1 + t)", 1e6, Math.log1p],
    ["1 + floor(t)", 7.5, (t) => (Math.floor(t) + 1) * (t - Math.floor(t) / 2)],
    ["1 + sin(t)", 20, (t) => t + 2 * Math.sin(t / 2) ** 2],
  ])("integrates %s to near rounding, and inverts that", (rate, horizon, truth) => {
    const count = expectedCount(withRate(rate), horizon);
    const income = incomeOf({ ...withRate("1"), premium: { kind: "rate", c: h(rate) } }, horizon);
    for (const share of [1e-9, 0.003, 0.11, 0.37, 0.5, 0.83, 1]) {
      const time = share * horizon;
      expectNear(count(time), truth(time), 5e-14);
      if (share < 1) expectNear(income.timeToReach(truth(time)), time, 1e-12);
    }
  });

  it("finds a narrow peak", () => {
    const count = expectedCount(withRate("1 + 1e6 * exp(-1e12 * (t - 0.7391)^2)"), 10);
    expectNear(count(10), 10 + Math.sqrt(Math.PI), 1e-10);
  });
});

describe("the stream of claims", () => {
  const claims = {
    kind: "mixture",
    weights: [0.5, 0.5],
    parts: [discrete([1, h("2 + floor(t)")], [0.5, 0.5]), pareto(3, 2)],
  };

  it("evaluates parameters at any depth", () => {
    expect(claimsAt({ claims }, 1.5).parts).toEqual([discrete([1, 3], [0.5, 0.5]), pareto(3, 2)]);
    expect(steadyClaims({ claims })).toBeUndefined();
    expect(steadyClaims({ claims: exponential(h("2 * 1^t")) })).toEqual(exponential(2));
  });

  it("lists jumps, kinks and turns", () => {
    const breaks = streamBreaks(model(0, 1, h("max(2 + sin(pi * t), 1.5)"), claims), 2);
    expect(breaks).toEqual([0.5, 1, 7 / 6, 11 / 6].map((time) => expect.closeTo(time, 12)));
  });

  it("says why it is not classical", () => {
    expect(poissonRate(withRate("3 + 0 * t"))).toBe(3);
    const classicalObstacle = (stream) =>
      refusal([CLASSICAL_MODEL], featuresOf({ ...stream, premium: { kind: "rate", c: 1 } }, 1));
    expect(classicalObstacle(withRate("3"))).toBeUndefined();
    expect(classicalObstacle(withRate("t"))).toMatch(/rate/);
    expect(classicalObstacle(model(0, 1, 1, claims))).toMatch(/claims vary/);
    expect(classicalObstacle({ claims, arrivals: { kind: "renewal", wait: exponential(1) } })).toMatch(
      /not Poisson/,
    );
  });
});

describe("premium", () => {
  const premium = { kind: "loading", x: 0.5 };

  it("has flat, linear and curved pieces", () => {
    const c = h("if t < 1 then 0 else if t < 2 then 3 else t");
    expect(incomeOf({ ...withRate("1"), premium: { kind: "rate", c } }, 4).pieces).toEqual([
      { start: 0, end: 1, from: 0, to: 0, shape: "flat" },
      { start: 1, end: 2, from: 0, to: 3, shape: "linear" },
      { start: 2, end: 4, from: 3, to: expect.closeTo(9, 13), shape: "curved" },
    ]);
  });

  it("loads the expected claims of each time", () => {
    const income = incomeOf(model(0, 1, h("t"), pareto(3, h("2 * exp(t)")), { premium }), 3);
    for (const t of [0.5, 2, 3]) expectNear(income.at(t), 1.5 * ((t - 1) * Math.exp(t) + 1));
    const stepped = incomeOf(model(0, 1, 2, exponential(h("1 + floor(t)")), { premium }), 2);
    expect(stepped.pieces.map(({ to, shape }) => [to, shape])).toEqual([
      [3, "linear"],
      [9, "linear"],
    ]);
  });

  it("loads the mean claim over the mean wait", () => {
    const arrivals = { kind: "renewal", wait: { kind: "uniform", min: 0, max: 8 } };
    expect(constantPremiumRate({ premium, arrivals, claims: exponential(2) }, Infinity)).toBe(0.75);
  });
});

describe("operational time", () => {
  const changed = (risk, horizon) =>
    toRuinProblem({ model: risk, horizon }, [{ capital: 0, horizon, event: "ruin" }], Infinity);

  it("maps the horizon and the premium", () => {
    const { process: risk, cells } = changed(withRate("2 * t", 3), 4);
    expect(poissonRate(risk)).toBe(1);
    expectNear(cells[0].horizon, 16);
    const income = incomeOf(risk, 9);
    for (const count of [0.01, 2, 9]) expectNear(income.at(count), 3 * Math.sqrt(count));
    expectNear(income.timeToReach(6), 4);
    expect(income.timeToReach(9.1)).toBe(Infinity);
    expect(income.pieces.at(-1).end).toBe(9);
  });

  it("turns a time without claims into a jump, and splits at the breaks of both", () => {
    const { process: risk } = changed(
      withRate("if t < 1 or (t > 2 and t < 4) then 0 else 2", "t + 10 * (t >= 4.5)"),
      5,
    );
    expect(incomeOf(risk, 4).pieces).toEqual([
      { start: 0, end: 2, from: 1, to: 2, shape: "linear" },
      { start: 2, end: 3, from: 4, to: 4.5, shape: "linear" },
      { start: 3, end: 4, from: 14.5, to: 15, shape: "linear" },
    ]);
  });

  it("makes a loading a constant rate", () => {
    const { process: risk } = changed(
      { ...withRate("2 + sin(t)"), premium: { kind: "loading", x: 0.25 } },
      5,
    );
    expect(constantPremiumRate(risk, Infinity)).toBe(1.25);
  });
});
