import { describe, expect, test } from "vitest";
import { checkSpec, lawOf, solve } from "../../src";
import { claimSampler, isIndependent } from "../../src/laws/dependence";
import { integrate } from "../../src/numerics/quadrature";
import { Random } from "../../src/numerics/random";
import { discrete, expectCovers, exponential, model, RUIN } from "../support/models";
import { pairCopulaOf } from "../support/pair-copula";

const serial = (kind, more = {}) => ({ kind: "serial", copula: { kind, ...more } });

const TEXTBOOK = {
  clayton: (t, u, v) => Math.max(0, u ** -t + v ** -t - 1) ** (-1 / t),
  gumbel: (t, u, v) => Math.exp(-(((-Math.log(u)) ** t + (-Math.log(v)) ** t) ** (1 / t))),
  frank: (t, u, v) => -Math.log1p((Math.expm1(-t * u) * Math.expm1(-t * v)) / Math.expm1(-t)) / t,
  joe: (t, u, v) => 1 - ((1 - u) ** t + (1 - v) ** t - ((1 - u) * (1 - v)) ** t) ** (1 / t),
};
const THETAS = { clayton: [-0.4, 0.01, 2, 12], gumbel: [1.01, 3], frank: [-6, 0.01, 5], joe: [1.01, 4] };
const ARCHIMEDEAN = Object.entries(THETAS).flatMap(([kind, thetas]) =>
  thetas.flatMap((theta) => [false, true].map((rotated) => serial(kind, { theta, rotated }))),
);
const ELLIPTICAL = [-0.8, 0.3, 0.99].flatMap((rho) => [
  serial("gaussian", { rho }),
  ...[0.5, 4, 300].map((df) => serial("student", { rho, df })),
]);
const SINGULAR = [
  serial("clayton", { theta: -1 }),
  serial("comonotonic"),
  serial("common_shock", { p: 0.6 }),
];
const POINTS = [
  [0.2, 0.7],
  [0.55, 0.5],
  [0.9, 0.85],
  [0.3, 0.1],
];
const named = (specs) => specs.map((spec) => [JSON.stringify(spec.copula), spec]);

describe("the copula of two claims in a row", () => {
  test.each(named(ARCHIMEDEAN))("%s has the textbook's distribution function", (_, spec) => {
    const { kind, theta, rotated } = spec.copula;
    for (const [u, v] of POINTS) {
      const truth = rotated ? u + v - 1 + TEXTBOOK[kind](theta, 1 - u, 1 - v) : TEXTBOOK[kind](theta, u, v);
      expect(pairCopulaOf(spec).cdf(u, v)).toBeCloseTo(truth, 12);
    }
  });

  test.each(named(ELLIPTICAL))("%s meets Sheppard's formula", (_, spec) => {
    expect(pairCopulaOf(spec).cdf(0.5, 0.5)).toBeCloseTo(
      0.25 + Math.asin(spec.copula.rho) / (2 * Math.PI),
      13,
    );
  });

  test.each(named([...ARCHIMEDEAN, ...ELLIPTICAL]))("%s integrates from density to cdf", (_, spec) => {
    const pair = pairCopulaOf(spec);
    const area = (f, to) => integrate(f, 0.05, to, { absolute: 1e-11, breaks: [0.1, 0.3, 0.5, 0.8] }).value;
    for (const [u, v] of POINTS) {
      const given = pair.conditional(v, u);
      expect(area((y) => Math.exp(pair.logDensity(u, y)), v)).toBeCloseTo(
        given - pair.conditional(0.05, u),
        9,
      );
      expect(area((x) => pair.conditional(v, x), u)).toBeCloseTo(pair.cdf(u, v) - pair.cdf(0.05, v), 9);
      expect(given + pair.conditionalSurvival(v, u)).toBeCloseTo(1, 14);
    }
  });

  test("stays a number in the corners, at any strength", () => {
    const strong = Object.keys(THETAS).map((kind) => serial(kind, { theta: 500 }));
    const extreme = [serial("student", { rho: 0.5, df: 0.01 }), serial("clayton", { theta: -0.999 })];
    for (const spec of [...ARCHIMEDEAN, ...ELLIPTICAL, ...strong, ...extreme]) {
      const pair = pairCopulaOf(spec);
      for (const u of [0, 1e-200, 0.5, 1]) {
        for (const v of [0, 1e-200, 0.5, 1 - 1e-16, 1]) {
          const values = [pair.cdf(u, v), pair.conditional(v, u)];
          expect(
            values.every((x) => x >= 0 && x <= 1),
            JSON.stringify([spec, u, v]),
          ).toBe(true);
          expect(pair.logDensity(u, v), JSON.stringify([spec, u, v])).toBeLessThan(Infinity);
        }
      }
    }
  });

  test("a negative tau means the same as its theta", () => {
    const at = (spec) => pairCopulaOf(spec).cdf(0.4, 0.7);
    expect(at(serial("clayton", { tau: -1 / 3 }))).toBeCloseTo(TEXTBOOK.clayton(-0.5, 0.4, 0.7), 13);
    expect(at(serial("frank", { tau: -0.5 }))).toBeCloseTo(TEXTBOOK.frank(-5.736283, 0.4, 0.7), 7);
  });
});

function drawPaths(spec, claims, count) {
  const sampler = claimSampler(spec, lawOf(claims), new Random(7));
  const { claimAt = (score) => score } = sampler;
  return Array.from({ length: count }, () => {
    sampler.startPath();
    return [0, 1, 2].map(() => claimAt(sampler.nextScore()));
  });
}

function expectShare(paths, holds, truth) {
  const spread = Math.sqrt(Math.abs(truth * (1 - truth)) / paths.length);
  expect(Math.abs(paths.filter(holds).length / paths.length - truth)).toBeLessThan(4.5 * spread + 1e-4);
}

describe("the chain of claims", () => {
  test.each(named([...ARCHIMEDEAN, ...ELLIPTICAL, ...SINGULAR]))(
    "%s ties each claim to the last",
    (_, spec) => {
      const paths = drawPaths(spec, { kind: "uniform", min: 0, max: 1 }, 8000);
      for (const [u, v] of POINTS)
        expectShare(paths, ([, a, b]) => a <= u && b <= v, pairCopulaOf(spec).cdf(u, v));
    },
  );

  test("discrete claims are themselves the Markov chain", () => {
    const paths = drawPaths(serial("clayton", { theta: 8 }), discrete([1, 5], [0.5, 0.5]), 100_000);
    const change = (0.5 - TEXTBOOK.clayton(8, 0.5, 0.5)) / 0.5;
    expectShare(paths, ([a, b, c]) => a === 1 && b === 5 && c === 1, 0.5 * change ** 2);
    expectShare(paths, ([a, b, c]) => a + b + c === 3, 0.5 * (1 - change) ** 2);
  });

  test("simulation meets a separate one of 2e7 paths", () => {
    const dependence = serial("clayton", { theta: 2 });
    const question = { model: model(6, 1.5, 1, exponential(1), { dependence }), horizon: 4, quantity: RUIN };
    expectCovers(solve({ ...question, accuracy: 5e-4 }), 0.05951255, 2e-4);
  });
});

describe("the ranges inside serial", () => {
  test.each([
    ["clayton", { theta: -1 }],
    ["clayton", { tau: -0.5 }],
    ["frank", { theta: -40 }],
    ["frank", { tau: -0.9 }],
    ["gaussian", { rho: -1 }],
    ["student", { rho: -0.5, df: 3 }],
  ])("%s %j is valid there alone", (kind, more) => {
    expect(checkSpec(serial(kind, more))).toEqual([]);
    expect(isIndependent(serial(kind, more))).toBe(false);
    expect(checkSpec({ kind, ...more })).toMatchObject([{ code: "parameter-range" }]);
  });

  test.each([
    ["clayton", { theta: -1.5 }, /at least -1\.$/],
    ["gumbel", { theta: 0.5 }, /serial\(frank/],
    ["gaussian", { rho: -1.1 }, /at least -1 and at most 1\.$/],
    ["serial", { copula: { kind: "comonotonic" } }, /another `serial`/],
  ])("%s %j is refused", (kind, more, message) => {
    expect(checkSpec(serial(kind, more))).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  test("independent limits are recognised", () => {
    const limits = [serial("independent"), serial("frank", { tau: 0 }), serial("joe", { theta: 1 })];
    expect(limits.map((spec) => isIndependent(spec))).toEqual([true, true, true]);
  });
});
