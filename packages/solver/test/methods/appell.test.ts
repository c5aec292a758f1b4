import { orderedArrivalsChance, RECURRENCES, truncationPoints } from "../../src/engines/appell";
import { expectedAppell } from "../../src/engines/appell/recurrences";
import { Walk } from "../../src/engines/appell/walk";
import { Random } from "../../src/numerics/random";
import { poissonMass } from "../../src/numerics/special";
import { describe, expect, test } from "vitest";

/**
 * k! A_k(x; times) / x^k by the given recurrence, for k ascending times from 0 to the horizon x. That is a
 * probability, so it is in range at any degree. The error is that of rounding, and is 1 once every digit is lost.
 */
function appellPolynomial(times, horizon, recurrence) {
  const degree = times.length;
  if (degree === 0) return { value: 1, error: 0 };
  const onePath = {
    starts: Int32Array.from({ length: degree + 2 }, (_, state) => Math.min(state, degree)),
    targets: Int32Array.from(times, (_, state) => state + 1),
    weights: new Float64Array(degree).fill(1),
  };
  const delays = Float64Array.from([0, ...times], (time) => (degree * time) / horizon);
  const walk = new Walk(degree, delays, onePath, undefined, () => undefined);
  const { values, rounding } = expectedAppell(walk, recurrence, { first: degree, last: degree });
  const scale = poissonMass(degree, degree);
  if (rounding >= scale) return { value: 0.5, error: 1 };
  return { value: Math.min(1, Math.max(0, values[degree] / scale)), error: rounding / scale };
}

/** k! A_k(x) / x^k for whole times, by integrating as in definition (5). k! A_k has whole coefficients. */
function exactChance(times, horizon) {
  const valueAt = (coefficients, x) => coefficients.reduceRight((sum, c) => sum * BigInt(x) + c, 0n);
  let coefficients = [1n];
  times.forEach((time, i) => {
    coefficients = [0n, ...coefficients.map((c, power) => (c * BigInt(i + 1)) / BigInt(power + 1))];
    coefficients[0] = -valueAt(coefficients, time);
  });
  return (
    Number((valueAt(coefficients, horizon) << 900n) / BigInt(horizon) ** BigInt(times.length)) / 2 ** 900
  );
}

const HORIZON = 1000;

function randomTimes(random, degree, latest) {
  const zeros = random.uniform();
  const draw = () => (random.uniform() < zeros / 2 ? 0 : Math.floor(latest * random.uniform()));
  return Array.from({ length: degree }, draw).sort((a, b) => a - b);
}

describe.each(RECURRENCES)("the recurrence %s", (recurrence) => {
  test("has nine digits up to degree 10", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 110; trial++) {
      const times = randomTimes(random, trial % 11, HORIZON);
      const { value, error } = appellPolynomial(times, HORIZON, recurrence);
      expect(Math.abs(value - exactChance(times, HORIZON))).toBeLessThanOrEqual(error);
      expect(error).toBeLessThan(1e-9);
    }
  });

  test("owns up to the digits that it loses at higher degrees", () => {
    const random = new Random(2);
    for (let degree = 11; degree <= 90; degree++) {
      const times = randomTimes(random, degree, HORIZON * random.uniform());
      const { value, error } = appellPolynomial(times, HORIZON, recurrence);
      expect(Math.abs(value - exactChance(times, HORIZON))).toBeLessThanOrEqual(error);
    }
  });

  test("does not overflow at degree 250, where x^k and k! both do", () => {
    const times = Array.from({ length: 250 }, (_, i) => Math.min(10, 2 * i));
    const { value, error } = appellPolynomial(times, HORIZON, recurrence);
    expect(Math.abs(value - exactChance(times, HORIZON))).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-9);
  });
});

describe("the chance that ordered arrivals are late enough", () => {
  test("keeps its relative precision", () => {
    const random = new Random(3);
    for (const degree of [0, 1, 2, 3, 5, 8, 13, 30, 60, 150]) {
      const times = randomTimes(random, degree, HORIZON);
      expect(orderedArrivalsChance(times, HORIZON) / exactChance(times, HORIZON)).toBeCloseTo(1, 12);
    }
    expect(orderedArrivalsChance(new Array(40).fill(990), HORIZON) / 1e-80).toBeCloseTo(1, 11);
  });

  test("is that of Daniels (1945) for times on a line, at degree 800", () => {
    const times = Array.from({ length: 800 }, (_, i) => i + 1);
    expect(orderedArrivalsChance(times, HORIZON)).toBeCloseTo(0.2, 11);
  });

  test("is 0 where a time is not before the horizon", () => {
    expect([1, Infinity].map((time) => orderedArrivalsChance([0, time], 1))).toEqual([0, 0]);
  });
});

describe("the truncation points of Dimitrova, Kaishev and Zhao (2016)", () => {
  const row = (allowed, mostClaims) =>
    [1, 5, 10, 20, 50, 100]
      .map((load) => truncationPoints(load, allowed, { mostClaims }))
      .map(({ first, last }) => (last < first ? "none" : `${first}-${last}`))
      .join(" ");

  test.each([
    [1e-4, 1, "0-1 0-1 1-1 none none none"],
    [1e-4, 5, "0-5 0-5 1-5 none none none"],
    [1e-4, 10, "0-6 0-10 1-10 5-10 none none"],
    [1e-4, 20, "0-6 0-15 1-20 5-20 none none"],
    [1e-4, 50, "0-6 0-15 1-24 5-39 25-50 none"],
    [1e-4, 100, "0-6 0-15 1-24 5-39 25-79 64-100"],
    [1e-6, 1, "0-1 0-1 0-1 none none none"],
    [1e-6, 5, "0-5 0-5 0-5 3-5 none none"],
    [1e-6, 10, "0-9 0-10 0-10 3-10 none none"],
    [1e-6, 20, "0-9 0-19 0-20 3-20 20-20 none"],
    [1e-6, 50, "0-9 0-19 0-28 3-45 20-50 none"],
    [1e-6, 100, "0-9 0-19 0-28 3-45 20-88 55-100"],
  ])("Table 4: accuracy %s, n = %s", (allowed, mostClaims, printed) => {
    expect(row(allowed, mostClaims)).toBe(printed);
  });

  test("Table 5", () => {
    expect(row(1e-4, Infinity)).toBe("0-6 0-15 1-24 5-39 25-79 64-141");
    expect(row(1e-6, Infinity)).toBe("0-9 0-19 0-28 3-45 20-88 55-152");
  });

  test("the bound is the mass left out", () => {
    expect(truncationPoints(1, 0.1)).toEqual({
      first: 0,
      last: 2,
      bound: expect.closeTo(1 - 2.5 / Math.E, 14),
    });
  });
});
