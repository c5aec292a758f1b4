import { describe, expect, test } from "vitest";
import { lawOf } from "../../src";
import { jointDensityOf } from "../../src/laws/joint/density";
import { jointMassOf } from "../../src/laws/joint/mass";
import { integrate } from "../../src/numerics/quadrature";
import { discrete, exponential, pareto } from "../support/models";

const COPULAS = [
  { kind: "clayton", theta: 2 },
  { kind: "clayton", theta: 0.001, rotated: true },
  { kind: "gumbel", theta: 1.7 },
  { kind: "gumbel", theta: 20, rotated: true },
  { kind: "frank", theta: 4 },
  { kind: "frank", theta: 50 },
  { kind: "joe", theta: 2.5 },
  { kind: "gaussian", rho: 0.6 },
  { kind: "student", rho: 0.3, df: 3 },
  { kind: "student", rho: 0, df: 500 },
];
const named = (specs) => specs.map((spec) => [JSON.stringify(spec), spec]);
const serial = (copula) => ({ kind: "serial", copula });

describe("the joint density", () => {
  const law = lawOf(exponential(1));

  test.each(named(COPULAS))("%s agrees with the formula for two claims", (_, copula) => {
    const [alike, chained] = [copula, serial(copula)].map((each) => jointDensityOf(each, law)([0.3, 1.9]));
    expect(alike).toBeCloseTo(chained, 9);
  });

  test.each(named([...COPULAS, serial(COPULAS[2])]))("%s loses a claim by integration", (_, copula) => {
    const logDensity = jointDensityOf(copula, law);
    for (const count of [1, 4, 300]) {
      const amounts = Array.from({ length: count }, (_, i) => 0.8 + 0.1 * Math.sin(i));
      const before = logDensity(amounts);
      const given = (next) => Math.exp(logDensity([...amounts, next]) - before);
      const { value } = integrate(given, 0, 40, { relative: 1e-8, breaks: [0.1, 0.6, 0.8, 1, 3] });
      expect(value).toBeCloseTo(1, 6);
    }
  });

  test("rotated Clayton with Pareto claims is the multivariate Lomax law", () => {
    const logDensity = jointDensityOf({ kind: "clayton", theta: 0.25, rotated: true }, lawOf(pareto(4, 3)));
    const amounts = Array.from({ length: 400 }, (_, i) => 1 + (i % 7));
    const total = amounts.reduce((sum, amount) => sum + amount);
    const truth = amounts.reduce((sum, _, i) => sum + Math.log((4 + i) / 3), -404 * Math.log1p(total / 3));
    expect(logDensity(amounts)).toBeCloseTo(truth, 8);
  });

  test("claims that can be equal have none", () => {
    const shock = { kind: "common_shock", p: 0.5 };
    for (const each of [shock, serial(shock), { kind: "comonotonic" }, { kind: "gaussian", rho: 1 }])
      expect(jointDensityOf(each, law)).toBeUndefined();
  });
});

describe("the joint mass", () => {
  const law = lawOf(discrete([0.1, 0.3, 5], [0.5, 0.3, 0.2]));
  const massOf = (dependence, most = 3) => jointMassOf(dependence, law, { unit: 0.1, top: 4 }, most);

  test.each(named(COPULAS))("%s agrees with the rectangles of two claims", (_, copula) => {
    const [alike, chained] = [massOf(copula), massOf(serial(copula))];
    for (const units of [
      [1, 1],
      [1, 3],
      [5, 3],
      [2, 1],
    ]) {
      const gap = Math.abs(Math.exp(alike.logMass(units)) - Math.exp(chained.logMass(units)));
      expect(gap).toBeLessThanOrEqual(alike.error + chained.error);
    }
    expect(alike.error).toBeLessThan(2e-5);
  });

  test("keeps its digits for hundreds of claims", () => {
    const { logMass } = massOf({ kind: "clayton", theta: 2 }, 300);
    const corner = (low, middle) => (1 + low * (0.5 ** -2 - 1) + middle * (0.8 ** -2 - 1)) ** -0.5;
    expect(logMass(new Array(300).fill(1))).toBeCloseTo(Math.log(corner(300, 0)), 7);
    expect(logMass([...new Array(299).fill(1), 3])).toBeCloseTo(Math.log(corner(299, 1) - corner(300, 0)), 7);
  });

  test("a shared size has the masses of its definition", () => {
    const { logMass } = massOf({ kind: "common_shock", p: 0.4 });
    expect(Math.exp(logMass([3, 3]))).toBeCloseTo(0.16 * 0.3 + 0.84 * 0.09, 14);
    expect(massOf({ kind: "comonotonic" }).logMass([1, 3])).toBe(-Infinity);
  });
});
