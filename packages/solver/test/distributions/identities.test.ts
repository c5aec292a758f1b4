import { describe, expect, it } from "vitest";
import { DISTRIBUTIONS, lawOf, type Law } from "../../src/laws/distributions";
import { integrate } from "../../src/numerics/quadrature";
import { Random } from "../../src/numerics/random";
import { checkSpec } from "../../src/validation/values";
import { expectRelative } from "../numerics/relative";
import { SPECIMENS } from "./specimens";

const LEVELS = [1e-40, 1e-12, 1e-4, 0.03, 0.31, 0.5];

/** The integral of weight(x) S(x) from `from` on, with breaks wherever S changes its manner. */
function survivalIntegral(law: Law, from: number, weight: (x: number) => number) {
  const end = law.tail.kind === "bounded" ? law.tail.max : Infinity;
  const breaks = [
    ...law.kinks,
    ...law.atoms(law.upperQuantile(1e-30)).map(({ value }) => value),
    ...LEVELS.flatMap((level) => [law.quantile(level), law.upperQuantile(level)]),
    ...Array.from({ length: 60 }, (_, k) => law.mean * 4 ** (k - 30)).filter((x) => law.survival(x) > 1e-40),
  ];
  return integrate((x) => weight(x) * law.survival(x), from, end, { breaks, relative: 1e-11 }).value;
}

it("has a specimen of every family", () => {
  expect(new Set(SPECIMENS.map(({ kind }) => kind))).toEqual(new Set(DISTRIBUTIONS.map(({ name }) => name)));
});

describe.each(SPECIMENS.map((spec) => [JSON.stringify(spec), spec] as const))("%s", (_, spec) => {
  const law = lawOf(spec);

  it("is valid, and takes any real argument", () => {
    expect(checkSpec(spec)).toEqual([]);
    let before = 0;
    for (const x of [-Infinity, -1, 0, 1e-300, 1e-30, 1e-3, 1, 2, 1e3, 1e9, 1e30, 1e300, Infinity]) {
      expect(law.cdf(x) + law.survival(x), `at ${x}`).toBeCloseTo(1, 12);
      expect(law.cdf(x), `cdf at ${x}`).toBeGreaterThanOrEqual(before);
      expect(law.density(x), `density at ${x}`).toBeGreaterThanOrEqual(0);
      expect(law.stopLoss(x), `stop loss at ${x}`).toBeGreaterThanOrEqual(0);
      before = law.cdf(x) - 1e-14;
    }
    expect([law.cdf(-1), law.survival(Infinity), law.stopLoss(Infinity)]).toEqual([0, 0, 0]);
    expectRelative(law.stopLoss(-1), law.mean + 1, 1e-12);
    expect(law.quantile(1)).toBe(law.tail.kind === "bounded" ? law.tail.max : Infinity);
    expect(law.cdf(law.quantile(0) * (1 - 1e-12) - 1e-300)).toBe(0);
  });

  it("has quantiles that are the least points to reach their level", () => {
    for (const level of LEVELS) {
      const lower = law.quantile(level);
      expect(law.cdf(lower * (1 + 1e-11) + 1e-300), `at ${level}`).toBeGreaterThanOrEqual(level);
      expect(law.cdf(lower * (1 - 1e-11) - 1e-300), `under ${level}`).toBeLessThan(level);
      const upper = law.upperQuantile(level);
      expect(law.survival(upper * (1 + 1e-11)), `at upper ${level}`).toBeLessThanOrEqual(level);
      expect(law.survival(upper * (1 - 1e-11) - 1e-300), `under upper ${level}`).toBeGreaterThan(level);
    }
  });

  it("has a density and atoms that add up to its cdf", () => {
    const [from, to] = [law.quantile(0.03) * 0.999, law.upperQuantile(1e-4)];
    const breaks = [...law.kinks, ...Array.from({ length: 600 }, (_, k) => from * 4 ** k)];
    breaks.push(...LEVELS.map((level) => law.quantile(level)));
    const atoms = law.atoms(to).filter(({ value }) => value > from);
    const mass = atoms.reduce(
      (total, atom) => total + atom.mass,
      integrate(law.density, from, to, { breaks }).value,
    );
    expectRelative(mass, law.cdf(to) - law.cdf(from), 1e-10);
    expect(law.atoms(Infinity).reduce((total, atom) => total + atom.mass, 0)).toBeCloseTo(law.atomicMass, 12);
  });

  it.runIf(law.mean < Infinity)("has the moments and stop losses that its survival function implies", () => {
    expectRelative(
      law.mean,
      survivalIntegral(law, 0, () => 1),
      1e-10,
      "mean",
    );
    expectRelative(
      law.variance + law.mean ** 2,
      survivalIntegral(law, 0, (x) => 2 * x),
      1e-10,
      "second moment",
    );
    for (const level of law.tail.kind === "bounded" ? [0.9, 0.03] : [0.9, 0.03, 1e-12]) {
      const x = law.upperQuantile(level);
      expectRelative(
        law.stopLoss(x),
        survivalIntegral(law, x, () => 1),
        1e-9,
        `stop loss at ${x}`,
      );
    }
  });

  it("draws samples that follow its cdf", () => {
    const random = new Random(7, 0);
    const draws = Array.from({ length: 20_000 }, () => law.sample(random));
    expect(draws.every((x) => x >= law.quantile(0) && x <= law.quantile(1))).toBe(true);
    for (const level of [0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99]) {
      const x = law.quantile(level);
      const p = law.cdf(x);
      const share = draws.filter((draw) => draw <= x).length / draws.length;
      expect(Math.abs(share - p), `at ${level}`).toBeLessThanOrEqual(
        4 * Math.sqrt((p * (1 - p)) / draws.length),
      );
    }
  });
});
