import { describe, expect, test } from "vitest";
import { claimSampler, isIndependent } from "../../src/laws/dependence";
import { clayton } from "../../src/laws/dependence/clayton";
import { frank } from "../../src/laws/dependence/frank";
import { gumbel } from "../../src/laws/dependence/gumbel";
import { joe } from "../../src/laws/dependence/joe";
import { lawOf } from "../../src/laws/distributions";
import { Random } from "../../src/numerics/random";

const PAIRS = 30_000;

/** The first two claims of many paths, with uniform margins. */
function pairsOf(spec) {
  const sampler = claimSampler(spec, lawOf({ kind: "uniform", min: 0, max: 1 }), new Random(7));
  return Array.from({ length: PAIRS }, () => {
    sampler.startPath();
    return [sampler.nextScore(), sampler.nextScore()].map((score) => sampler.claimAt?.(score) ?? score);
  });
}

function expectShare(items, holds, probability) {
  const share = items.filter(holds).length / items.length;
  const standardError = Math.sqrt((probability * (1 - probability)) / items.length);
  expect(Math.abs(share - probability)).toBeLessThanOrEqual(4.5 * standardError);
}

// The Frank and Joe values are from their integral and series, in mpmath.
const TAUS = [
  [clayton, 0.001, 0.001 / 2.001],
  [clayton, 2, 0.5],
  [clayton, 50, 50 / 52],
  [clayton, 500, 500 / 502],
  [gumbel, 1.001, 0.001 / 1.001],
  [gumbel, 2, 0.5],
  [gumbel, 50, 0.98],
  [gumbel, 500, 0.998],
  [frank, 0.001, 0.00011111111000000002],
  [frank, 0.29, 0.03219516202884684],
  [frank, 0.31, 0.03441139733136858],
  [frank, 3.0, 0.3072469594307238],
  [frank, 50.0, 0.9226318945069572],
  [frank, 500.0, 0.9920263189450695],
  [joe, 1.001, 0.0005793530028513356],
  [joe, 2.0, 0.35506593315177354],
  [joe, 3.0, 0.5179624982298888],
  [joe, 50.0, 0.9609975327493626],
  [joe, 500.0, 0.9960102834231374],
].map(([family, theta, tau]) => ({ kind: family.name, family, theta, tau }));

test.each(TAUS)("$kind has theta $theta at tau $tau", ({ kind, family, theta, tau }) => {
  expect(family.theta({ kind, tau }) / theta).toBeCloseTo(1, 10);
});

test.each([clayton, gumbel, frank, joe])("$name converts the most extreme taus", (family) => {
  const thetas = [0, 1e-300, 1e-17, 1e-9, 1 - 1e-9, 1 - 2 ** -53].map((tau) => family.theta({ tau }));
  expect(thetas.every(Number.isFinite)).toBe(true);
  thetas.slice(1).forEach((theta, index) => expect(theta).toBeGreaterThanOrEqual(thetas[index] - 1e-13));
});

describe("samplers", () => {
  const elliptical = (spec) => [spec, (2 * Math.asin(spec.rho)) / Math.PI];

  test.each([
    ...TAUS.map(({ kind, theta, tau }) => [{ kind, theta }, tau]),
    ...["clayton", "gumbel", "frank", "joe"].flatMap((kind) =>
      [0, 1e-14, 0.9999].map((tau) => [{ kind, tau, rotated: true }, tau]),
    ),
    ...[0, 0.4, 0.99, 1].map((rho) => elliptical({ kind: "gaussian", rho })),
    ...[0.001, 2, 50, 1e12].map((df) => elliptical({ kind: "student", rho: 0.4, df })),
    [{ kind: "independent" }, 0],
    [{ kind: "comonotonic" }, 1],
  ])("%j has uniform margins and its Kendall's tau", (spec, tau) => {
    const pairs = pairsOf(spec);
    expect(pairs.every(([u, v]) => u > 0 && u < 1 && v > 0 && v < 1)).toBe(true);
    for (const p of [0.002, 0.1, 0.5, 0.9, 0.998]) expectShare(pairs, ([, v]) => v <= p, p);
    const half = PAIRS / 2;
    const concordant = ([u, v], index) => u < pairs[half + index][0] === v < pairs[half + index][1];
    expectShare(pairs.slice(0, half), concordant, (1 + tau) / 2);
  });

  // The copulas as Nelsen (2006) tabulates them.
  test.each([
    ["clayton", (u, v) => (u ** -3 + v ** -3 - 1) ** (-1 / 3)],
    ["gumbel", (u, v) => Math.exp(-Math.cbrt(-(Math.log(u) ** 3) - Math.log(v) ** 3))],
    ["frank", (u, v) => -Math.log1p((Math.expm1(-3 * u) * Math.expm1(-3 * v)) / Math.expm1(-3)) / 3],
    ["joe", (u, v) => 1 - Math.cbrt((1 - u) ** 3 + (1 - v) ** 3 - ((1 - u) * (1 - v)) ** 3)],
  ])("%s has its joint distribution, plain and rotated", (kind, copula) => {
    const plain = pairsOf({ kind, theta: 3 });
    const rotated = pairsOf({ kind, theta: 3, rotated: true });
    for (const a of [0.05, 0.5, 0.9]) {
      expectShare(plain, ([u, v]) => u <= a && v <= a, copula(a, a));
      expectShare(rotated, ([u, v]) => u > 1 - a && v > 0.9, copula(a, 0.1));
    }
  });

  test("two claims share a common shock with probability p squared", () => {
    expectShare(pairsOf({ kind: "common_shock", p: 0.3 }), ([u, v]) => u === v, 0.09);
  });

  test("a claim far in the tail keeps its digits", () => {
    // With V = 1 and E = 1e-30, the uniform is 1 / (1 + 1e-30).
    const random = { logGamma: () => 0, logExponential: () => Math.log(1e-30) };
    const sampler = claimSampler(
      { kind: "clayton", theta: 1 },
      lawOf({ kind: "exponential", mean: 1 }),
      random,
    );
    sampler.startPath();
    expect(sampler.claimAt(sampler.nextScore())).toBeCloseTo(30 * Math.LN10, 12);
  });
});

test.each([
  [undefined, true],
  [{ kind: "independent" }, true],
  [{ kind: "clayton", theta: 0 }, true],
  [{ kind: "frank", tau: 0 }, true],
  [{ kind: "gumbel", theta: 1, rotated: true }, true],
  [{ kind: "joe", tau: 0 }, true],
  [{ kind: "gaussian", rho: 0 }, true],
  [{ kind: "common_shock", p: 0 }, true],
  [{ kind: "clayton", theta: 0.001 }, false],
  [{ kind: "student", rho: 0, df: 4 }, false],
  [{ kind: "comonotonic" }, false],
])("whether %j is independent", (spec, expected) => {
  expect(isIndependent(spec)).toBe(expected);
});
