import { describe, expect, test } from "vitest";
import { lawOf } from "../../src";
import { mgfOf } from "../../src/laws/distributions/integrated-mgf";
import { discrete, exponential, pareto } from "../support/models";
import { layer, quota } from "./cases";

const part = (gross, treaty, side = "retained") => lawOf({ kind: "part", side, treaty, gross });
const { exp, log } = Math;

describe("Exp(1) claims outside the layer from 1 to 3", () => {
  const law = part(exponential(1), layer(1, 2));
  const mean = 1 - exp(-1) + exp(-3);

  test("have an atom at the retention, and the tail beyond", () => {
    expect(law.atoms(10)).toEqual([{ value: 1, mass: expect.closeTo(exp(-1) - exp(-3), 15) }]);
    expect(law.atomicMass).toBeCloseTo(exp(-1) - exp(-3), 15);
    expect([0.5, 1, 2].map(law.survival)).toEqual([0.5, 3, 4].map((x) => expect.closeTo(exp(-x), 15)));
    expect([0.5, 0.2, 0.01].map(law.upperQuantile)).toEqual(
      [log(2), 1, log(100) - 2].map((x) => expect.closeTo(x, 13)),
    );
    expect([law.kinks, law.tail, law.exponentialRate]).toEqual([[1], { kind: "light", rate: 1 }, undefined]);
  });

  test("have the moments of their survival function", () => {
    expect(law.mean).toBeCloseTo(mean, 14);
    expect(law.variance).toBeCloseTo(2 - 4 * exp(-1) + 4 * exp(-3) - mean ** 2, 11);
    expect(law.stopLoss(0.5)).toBeCloseTo(exp(-0.5) - exp(-1) + exp(-3), 14);
    expect(law.stopLoss(2)).toBeCloseTo(exp(-4), 15);
  });

  test.each([-3, 0.01, 0.5, 0.9])("have a generating function at %d within its error", (r) => {
    const truth = Math.log1p((r / (1 - r)) * (1 - exp(r - 1) + exp(r - 3)));
    const { value, error } = mgfOf(law).log(r);
    expect(Math.abs(value - truth)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-10);
  });
});

test("a retention bounds a heavy tail, and a limit leaves it", () => {
  expect(part(pareto(3, 2), layer(5)).tail).toEqual({ kind: "bounded", max: 5 });
  expect(part(pareto(3, 2), layer(5, 10)).tail).toEqual({ kind: "power", index: 3, scale: 2 });
  expect(part(pareto(3, 2), quota(0.5)).tail).toEqual({ kind: "power", index: 3, scale: 1 });
});

test("a limited layer has a mean where the claims have none", () => {
  expect(part(pareto(1, 1), layer(2, 5), "ceded").mean).toBeCloseTo(log(8 / 3), 11);
});

test("a thin layer far out keeps its digits", () => {
  const truth = exp(-40) * -Math.expm1(-(2 ** -20));
  expect(part(exponential(1), layer(40, 2 ** -20), "ceded").mean / truth).toBeCloseTo(1, 9);
});

test("claims that all pass the retention leave a constant", () => {
  const law = part({ kind: "pareto1", shape: 2, min: 3 }, layer(2));
  expect([law.atomicMass, law.atoms(9), law.mean, law.kinks]).toEqual([1, [{ value: 2, mass: 1 }], 2, []]);
});

test.each([quota(0.1), quota(0.6), quota(0.7), layer(0.3, 0.7), layer(1.1, 2.3)])(
  "rounding never moves an atom across its own size under %o",
  (treaty) => {
    const sizes = Array.from({ length: 200 }, (_, i) => i / 10);
    const law = part(discrete(sizes, Array(200).fill(0.005)), treaty);
    let total = 0;
    for (const { value, mass } of law.atoms(Infinity))
      expect(law.cdf(value)).toBeCloseTo((total += mass), 12);
    expect(total).toBeCloseTo(1, 12);
  },
);
