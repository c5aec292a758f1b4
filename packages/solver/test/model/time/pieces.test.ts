import { describe, expect, it } from "vitest";
import { Budget } from "../../../src/laws/time/fault";
import { splitIntoPieces } from "../../../src/laws/time/pieces";
import { h } from "./parse";

const breaks = (source: string, horizon: number) =>
  splitIntoPieces(h(source), 0, horizon, new Budget())
    .slice(1)
    .map(({ start }) => start);

const multiples = (count: number, per: number) => Array.from({ length: count }, (_, k) => (k + 1) / per);

describe("splitIntoPieces", () => {
  it.each([
    ["floor(12 * t)", 10, multiples(119, 12)],
    ["floor(t / 0.1)", 3, multiples(29, 10)],
    ["ceil(0.1 * t)", 100, [10, 20, 30, 40, 50, 60, 70, 80, 90]],
    ["floor(-t)", 3, [1, 2]],
    ["floor(t^2)", 2, [1, Math.SQRT2, Math.sqrt(3)].map((time) => expect.closeTo(time, 14))],
    ["floor(10 * t) + floor(t / 0.3) + ceil(t / 0.7)", 3, multiples(29, 10)],
    ["min(floor(t), 3)", 10, [1, 2, 3]],
    ["abs(t - 2) + max(t, 3)", 5, [2, 3]],
    ["abs(sin(t))", 7, [expect.closeTo(Math.PI, 14), expect.closeTo(2 * Math.PI, 14)]],
    ["if t > 1 and t <= 2 or t > 4 then 1 else 0", 5, [1, 2, 4]],
    ["if t > 1 and log(t - 1) > 0 then 1 else 0", 5, [2]],
    ["sqrt((t - 1)^2)", 3, [1]],
    ["min(1 / t, 4)", 3, [0.25]],
  ])("breaks %s where it changes", (source, horizon, times) =>
    expect(breaks(source, horizon)).toEqual(times),
  );

  it.each([
    "abs((t - 1)^2)",
    "floor(sin(t)^2)",
    "max(0, sin(t) - 1)",
    "if t == 2 then 0 else t",
    "if t < 2 then t else t",
    "floor(1 - exp(-t))",
    "min(t, infinity)",
  ])("leaves %s whole", (source) => expect(breaks(source, 50)).toEqual([]));

  it("finds a condition that holds only for a moment", () => {
    const [opens, closes] = breaks("if (t - 2.3)^2 < 1e-14 then 1 else 0", 1000);
    expect(opens).toBeCloseTo(2.3 - 1e-7, 14);
    expect(closes).toBeCloseTo(2.3 + 1e-7, 14);
  });
});
