import { describe, expect, it } from "vitest";
import { evaluate } from "../../../src/laws/time/evaluate";
import { FaultError, orFault } from "../../../src/laws/time/fault";
import { scheduledIncome } from "../../../src/process/schedule";
import { h } from "./parse";

function faultOf(source: string, horizon: number) {
  const analysis = orFault(() => scheduledIncome(h(source), horizon));
  return analysis instanceof FaultError ? analysis.fault : undefined;
}

describe("a function that never falls", () => {
  it.each([
    "t + sin(t)",
    "t - sin(t)",
    "t^3",
    "(t - 1)^3",
    "t^3 - 3 * t^2 + 3 * t",
    "sqrt(t)",
    "t + t - t",
    "floor(t) + (t - floor(t))^2",
    "1 - exp(-t)",
    "t / (1 + t)",
    "t + sin(t) * cos(t)",
    "t + sin(2 * pi * t) / (2 * pi)",
    "t + abs(sin(t))",
    "1 - (1 + t) * exp(-t)",
    "max(0, log(t))",
    "0.1 * floor(t) + 0.1 * (t - floor(t))",
    "floor(t / 7) + sqrt(t / 7 - floor(t / 7))",
    "if t > 0.1 then sqrt(3 * t - 0.3) else 0",
    "1 / (1 + exp(2000 - 100 * t))",
  ])("%s passes", (source) => {
    expect(faultOf(source, 10)).toBeUndefined();
    expect(faultOf(source, 1000)).toBeUndefined();
    expect(faultOf(`5e9 + 1e9 * (${source})`, 1000)).toBeUndefined();
  });

  it("is only judged up to the horizon", () => {
    expect(faultOf("sin(t)", Math.PI / 2)).toBeUndefined();
    expect(faultOf("5 - sqrt(5 - t)", 5)).toBeUndefined();
    expect(faultOf("sin(t)", 1.58)?.kind).toBe("falls");
  });
});

describe("a fall", () => {
  it.each([
    ["t - 0.001 * exp(-((t - 2.3) * 1e4)^2)", 2.3, 1e-3],
    ["1e9 * (t - 0.001 * exp(-((t - 777.7) * 1e4)^2))", 777.7, 1e-3],
    ["t + 1e-8 * exp(-((t - 2.3) * 1e9)^2)", 2.3, 1e-8],
    ["t + 1.000001 * sin(t)", Math.PI, 2e-3],
    ["(t - 1)^3 - 1e-8 * t", 1, 1e-4],
  ])("in %s is found, with times that show it", (source, near, within) => {
    const fault = faultOf(source, 1000);
    if (fault?.kind !== "falls") return expect.fail("No fall was found.");
    expect(Math.abs(fault.start - near)).toBeLessThan(within);
    expect(Math.abs(fault.end - near)).toBeLessThan(within);
    expect(evaluate(h(source), fault.end)).toBeLessThan(evaluate(h(source), fault.start));
  });

  it.each([
    ["t - 1e-9 * floor(t / 3)", 3],
    ["1e9 + t - (if t >= 2.5 then 1e-9 else 0)", 2.5],
    ["t - 1e-9 * ceil(t)", 0],
    ["if t < 10 then t else 10 - 1e-9", 10],
    ["if t <= 10 then t else 10 - 1e-9", 10],
  ])("by a small step in %s is found", (source, time) => {
    const drop = expect.closeTo(1e-9, 13);
    expect(faultOf(source, 10)).toEqual({ kind: "falls", start: time, end: time, drop });
  });

  it("is found however slow", () => expect(faultOf("1e9 - 1e-20 * t^2", 1)?.kind).toBe("falls"));

  it("is found exactly when the slope 1 + a w cos(w t + p) can be negative", () => {
    for (let i = 1; i <= 60; i++) {
      const [speed, phase] = [1 + ((i * 7.3) % 11), (i * 1.7) % 6];
      const size = (1 + (i % 2 ? 1 : -1) * 10 ** -(1 + (i % 7))) / speed;
      const source = `t + ${size} * sin(${speed} * t + ${phase})`;
      expect(faultOf(source, 10)?.kind, source).toBe(i % 2 ? "falls" : undefined);
    }
  });
});

describe("a missing value", () => {
  it.each([
    ["log(t)", "infinite", 0],
    ["t * log(t)", "undefined", 0],
    ["1 / (2.3 - t)", "undefined", 2.3],
    ["1 / (t^2 - 2 * t + 1)", "undefined", 1],
    ["1 / (10 - t)", "infinite", 10],
    ["t + 0 * sin(t - 1) / (t - 1)", "undefined", 1],
    ["if t < 4 then t else infinity", "infinite", 4],
    ["exp(100 * t)", "infinite", expect.closeTo(7.0978, 4)],
    ["t + 0 * sqrt((t - 2)^2 - 1e-12)", "undefined", expect.closeTo(2, 5)],
    ["t - sqrt(3 - t)", "undefined", expect.toSatisfy((time) => time > 3 && time < 3.1)],
  ])("in %s is found", (source, kind, time) => expect(faultOf(source, 10)).toEqual({ kind, time }));
});

describe("the limits", () => {
  it("refuse too many pieces", () => expect(faultOf("floor(1e9 * t)", 10)?.kind).toBe("too-many-pieces"));

  it("refuse what cannot be proved in time", () =>
    expect(faultOf("sin(1e4 * t)^2 + cos(1e4 * t)^2", 10)?.kind).toBe("too-many-steps"));
});
