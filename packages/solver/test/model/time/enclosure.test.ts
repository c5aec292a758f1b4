import { describe, expect, it } from "vitest";
import { enclose, encloseTaylor } from "../../../src/laws/time/enclosure";
import { evaluate } from "../../../src/laws/time/evaluate";
import { Budget } from "../../../src/laws/time/fault";
import type { Formula } from "../../../src/laws/time/formula";
import { lineOf } from "../../../src/laws/time/line";
import { turningPoints } from "../../../src/laws/time/turning-points";
import { h } from "./parse";

const formula = (source: string) => h(source) as Formula;

describe("evaluate", () => {
  it.each([
    ["2 + 3 * t - t / 4", 7.5],
    ["-t^2", -4],
    ["floor(t / 3) + ceil(t / 3) + abs(1 - t)", 2],
    ["min(t, 1) + max(t, 5) + sqrt(8 * t)", 10],
    ["if t >= 2 and not(t == 3) then 1 else 7", 1],
    ["if t < 2 or t != 2 then 1 else 7", 7],
    ["if t > 5 and log(t - 5) > 0 then 1 else 7", 7],
    ["sqrt(1 - t)", NaN],
    ["if log(1 - t) > 0 then 1 else 7", NaN],
  ])("%s at t = 2", (source, value) => expect(evaluate(h(source), 2)).toBe(value));
});

describe("lineOf", () => {
  it("reads a line however it is written", () => {
    const line = lineOf(h("2 * (t + 1) / 3 - t / 7"))!;
    expect(line.intercept).toBeCloseTo(2 / 3, 15);
    expect(line.slope).toBeCloseTo(11 / 21, 15);
    expect(lineOf(h("0.3 * t - 0.1 * t - 0.2 * t"))).toEqual({ intercept: 0, slope: 0 });
    expect(lineOf(h("sqrt(4) * t^1"))).toEqual({ intercept: 0, slope: 2 });
  });

  it.each(["t * t", "1 / t", "2^t", "floor(t)", "t / 0", "0 * log(t)"])("finds none in %s", (source) =>
    expect(lineOf(h(source))).toBeUndefined(),
  );
});

describe("enclosures", () => {
  it.each([
    ["exp(2 * t)", [1, 2, 2, 4 / 3, 2 / 3]],
    ["log(1 + t)", [0, 1, -1 / 2, 1 / 3, -1 / 4]],
    ["sqrt(1 + t)", [1, 1 / 2, -1 / 8, 1 / 16, -5 / 128]],
    ["sin(t) / cos(t)", [0, 1, 0, 1 / 3, 0]],
    ["exp(sin(t))", [1, 1, 1 / 2, 0, -1 / 8]],
    ["(1 + t)^t", [1, 0, 1, -1 / 2, 5 / 6]],
    ["(t - 1)^3", [-1, 3, -3, 1, 0]],
  ])("give the Maclaurin series of %s", (source, series) => {
    const terms = encloseTaylor(formula(source), { low: 0, high: 0 }, 4);
    series.forEach((term, k) => {
      expect(terms[k].low).toBeLessThanOrEqual(term);
      expect(terms[k].high).toBeGreaterThanOrEqual(term);
      expect(terms[k].high - terms[k].low).toBeLessThan(1e-13);
    });
  });

  it.each(["sin(3 * t)", "cos(t^2)", "(t - 2)^2", "(t - 2)^3", "1 / (t - 9)", "(t - 9)^-2", "t^t"])(
    "hold every value of %s",
    (source) => {
      for (let low = 0; low < 6; low += 0.37) {
        const range = enclose(formula(source), { low, high: low + 0.8 });
        const values = Array.from({ length: 33 }, (_, i) => evaluate(h(source), low + (0.8 * i) / 32));
        expect(Math.min(...values)).toBeGreaterThanOrEqual(range.low);
        expect(Math.max(...values)).toBeLessThanOrEqual(range.high);
      }
    },
  );
});

describe("turningPoints", () => {
  it("include every extreme", () => {
    const times = [...turningPoints(formula("exp(-t) * sin(t)"), 0, 20, new Budget())];
    for (let k = 0; k <= 6; k++) {
      const extreme = Math.PI / 4 + k * Math.PI;
      expect(Math.min(...times.map((time) => Math.abs(time - extreme)))).toBeLessThan(1e-12);
    }
    expect(times.at(-1)).toBe(20);
  });
});
