import { describe, expect, it } from "vitest";
import type { Premium } from "../../src/model/premium";
import { constantPremiumRate, incomeOf } from "../../src/process/income";
import { h } from "./time/parse";

const model = (premium: Premium) =>
  ({ premium, arrivals: { kind: "poisson", rate: 3 }, claims: { kind: "exponential", mean: 2 } }) as const;
const scheduled = (source: string) => model({ kind: "schedule", h: h(source) });
const income = (source: string, horizon: number) => incomeOf(scheduled(source), horizon);

describe("incomeOf", () => {
  it("follows a rate or a loading", () => {
    const steady = incomeOf(model({ kind: "loading", x: 0.5 }), 4);
    expect(steady.pieces).toEqual([{ start: 0, end: 4, from: 0, to: 36, shape: "linear" }]);
    expect([steady.at(2), steady.timeToReach(18), steady.timeToReach(36)]).toEqual([18, 2, 4]);
    expect([steady.timeToExceed(0), steady.timeToExceed(36)]).toEqual([0, Infinity]);
    expect(incomeOf(model({ kind: "rate", c: 2 }), Infinity).timeToReach(1e9)).toBe(5e8);
  });

  it("is flat without a premium", () => {
    const none = incomeOf(model({ kind: "rate", c: 0 }), Infinity);
    expect(none.pieces[0].shape).toBe("flat");
    expect([none.at(7), none.timeToReach(0), none.timeToExceed(0)]).toEqual([0, 0, Infinity]);
  });

  it("tells flat, linear and curved pieces apart, and leaves out the capital", () => {
    expect(income("7 + min(t, 1) + (if t >= 2 then t^2 else 0)", 3).pieces).toEqual([
      { start: 0, end: 1, from: 0, to: 1, shape: "linear" },
      { start: 1, end: 2, from: 1, to: 1, shape: "flat" },
      { start: 2, end: 3, from: 5, to: 10, shape: "curved" },
    ]);
  });

  it("inverts across flats and jumps", () => {
    const steps = income("3 + floor(t)", 3);
    expect([0, 0.5, 1, 3, 3.1].map((x) => steps.timeToReach(x))).toEqual([0, 1, 1, 3, Infinity]);
    expect([0, 0.5, 1, 2, 3].map((x) => steps.timeToExceed(x))).toEqual([1, 1, 2, 3, Infinity]);
  });

  it("inverts a curve to rounding", () => {
    const [square, root] = [income("2 + t^2", 10), income("sqrt(t)", 10)];
    for (const x of [1e-12, 0.3, 2, 3.1]) {
      expect(square.timeToReach(x) / Math.sqrt(x)).toBeCloseTo(1, 14);
      expect(root.timeToExceed(x) / x ** 2).toBeCloseTo(1, 14);
    }
  });

  it("is right-continuous however it is written, also at 0 and at the horizon", () => {
    expect([0, 0.5, 1, 2].map((t) => income("ceil(t)", 2).at(t))).toEqual([1, 1, 2, 3]);
    expect(income("if t > 1 then 5 else 0", 1).at(1)).toBe(5);
    expect(income("floor(t / 0.1)", 0.3).at(0.3)).toBe(3);
  });

  it("takes a horizon of 0", () => {
    for (const empty of [income("1 + t^2", 0), incomeOf(model({ kind: "rate", c: 2 }), 0)]) {
      expect([empty.at(0), empty.timeToReach(0), empty.timeToReach(1)]).toEqual([0, 0, Infinity]);
    }
    expect(income("ceil(t)", 0).at(0)).toBe(1);
  });

  it("keeps its digits beside a large capital", () => expect(income("1e15 + t^2", 1).at(0.001)).toBe(1e-6));

  it("refuses a schedule that falls", () => expect(() => income("sin(t)", 3)).toThrow(RangeError));
});

describe("constantPremiumRate", () => {
  it.each([
    ["4 + 2 * t", Infinity, 2],
    ["4", Infinity, 0],
    ["min(2 * t, 10)", 5, 2],
    ["min(2 * t, 10)", 6, undefined],
    ["min(2 * t, 10)", Infinity, undefined],
    ["0.1 * floor(t) + 0.1 * (t - floor(t))", 50, 0.1],
    ["floor(t)", 0.5, 0],
    ["t + floor(t)", 1, undefined],
    ["t + ceil(t)", 0.5, undefined],
    ["t^2", 1, undefined],
  ])("of %s up to %d", (source, horizon, rate) =>
    expect(constantPremiumRate(scheduled(source), horizon)).toBe(rate),
  );
});
