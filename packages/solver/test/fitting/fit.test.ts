import { describe, expect, test } from "vitest";
import { checkSpec, fitted, lawOf } from "../../src";
import { Random } from "../../src/numerics/random";
import { draw, total } from "./losses";

// Perturbed quantiles of a Burr and of a Lomax distribution.
const HUMPED = [
  0.24, 0.42, 0.54, 0.62, 0.67, 0.72, 0.78, 0.88, 1, 1.11, 1.2, 1.24, 1.24, 1.23, 1.25, 1.31, 1.42, 1.57,
  1.69, 1.77, 1.78, 1.75, 1.72, 1.73, 1.82, 1.97, 2.15, 2.29, 2.36, 2.35, 2.29, 2.25, 2.28, 2.41, 2.62, 2.85,
  3.02, 3.08, 3.05, 2.97, 2.94, 3.02, 3.23, 3.54, 3.85, 4.07, 4.15, 4.12, 4.07, 4.1, 4.32, 4.75, 5.32, 5.91,
  6.41, 6.78, 7.12, 7.68, 9.03, 13.53,
];
const FALLING = [
  0.01, 0.04, 0.07, 0.1, 0.12, 0.15, 0.17, 0.21, 0.26, 0.3, 0.35, 0.38, 0.4, 0.41, 0.43, 0.47, 0.53, 0.61,
  0.68, 0.73, 0.76, 0.77, 0.78, 0.81, 0.87, 0.97, 1.09, 1.2, 1.26, 1.29, 1.29, 1.3, 1.35, 1.46, 1.63, 1.81,
  1.96, 2.05, 2.08, 2.08, 2.11, 2.22, 2.43, 2.73, 3.04, 3.3, 3.46, 3.53, 3.58, 3.72, 4.04, 4.58, 5.31, 6.12,
  6.91, 7.65, 8.45, 9.71, 12.42, 21.62,
];

const fit = (family, data, above?) => ({ kind: "fit", family, data, above }) as const;

function logLikelihood(distribution, data, above = 0) {
  const law = lawOf(distribution);
  return total(data.filter((x) => x >= above).map((x) => Math.log(law.density(x) / law.survival(above))));
}

// By R's optim, on the densities of stats and actuar.
const FROM_R = [
  ["gamma", 0, { shape: 1.921687, rate: 0.6566876 }, -118.1514948],
  ["gamma", 1, { shape: 1.084444, rate: 0.4589907 }, -94.9143256],
  ["erlang", 0, { shape: 2, rate: 0.6834491 }, -118.1797134],
  ["erlang", 1, { shape: 1, rate: 0.4380423 }, -94.9228709],
  ["weibull", 0, { shape: 1.376246, scale: 3.22496 }, -119.6579876],
  ["weibull", 1, { shape: 1.006968, scale: 2.301434 }, -94.9223884],
  ["lognormal", 0, { meanlog: 0.7915442, sdlog: 0.7780721 }, -117.5727987],
  ["lognormal", 1, { meanlog: 0.8315237, sdlog: 0.7198328 }, -94.7734662],
  ["inverse_gaussian", 0, { mean: 2.926333, shape: 3.484618 }, -118.9245339],
  ["inverse_gaussian", 1, { mean: 3.010348, shape: 4.978355 }, -94.7394874],
  ["pareto", 0, { shape: 2.775109, scale: 4.552396 }, -111.3185836],
  ["pareto", 1, { shape: 3.232671, scale: 6.00713 }, -70.8206758],
  ["burr", 0, { shape1: 1.658735, shape2: 1.972538, scale: 3.221542 }, -117.316789],
  ["burr", 1, { shape1: 3.580082, shape2: 1.440499, scale: 5.867719 }, -94.7823262],
  ["gpd", 0, { shape: -0.150098, scale: 3.345629 }, -123.4534101],
] as const;

describe.each(FROM_R)("%s above %d", (family, above, parameters, expected) => {
  const data = family === "pareto" ? FALLING : HUMPED;

  test("matches R", () => {
    const result = fitted(fit(family, data, above));
    for (const [name, value] of Object.entries(parameters))
      expect(result.distribution[name] / value, name).toBeCloseTo(1, 5);
    expect(result.logLikelihood).toBeCloseTo(expected, 6);
    expect(result.aic).toBeCloseTo(2 * Object.keys(parameters).length - 2 * expected, 5);
  });

  test.each([1e-9, 1, 1e12])("is that law given the threshold, in money of %d", (unit) => {
    const law = lawOf(
      fit(
        family,
        data.map((x) => x * unit),
        above * unit,
      ),
    );
    const base = lawOf({ kind: family, ...parameters });
    expect(law.cdf(above * unit)).toBe(0);
    for (const x of [1.5, 4, 10])
      expect(law.survival(x * unit)).toBeCloseTo(base.survival(x) / base.survival(above), 5);
  });
});

test("the estimators that have a closed form", () => {
  const data = [2, 8, 4, 1];
  const close = (value) => expect.closeTo(value, 12);
  expect(fitted(fit("exponential", data, 2))).toMatchObject({
    distribution: { rate: close(3 / 8) },
    logLikelihood: close(3 * Math.log(3 / 8) - 3),
    leftOut: 1,
  });
  expect(lawOf(fit("exponential", [1e6 + 1, 1e6 + 3], 1e6)).survival(1e6 + 2)).toBeCloseTo(Math.exp(-1), 9);
  expect(fitted(fit("pareto1", data)).distribution).toMatchObject({ shape: close(4 / Math.log(64)), min: 1 });
  const cut = fitted(fit("pareto1", data, 0.5));
  expect(cut.distribution).toMatchObject({ shape: close(4 / Math.log(1024)), min: 0.5 });
  expect(cut.aic).toBeCloseTo(2 - 2 * logLikelihood(cut.distribution, data), 12);
  expect(fitted(fit("uniform", data))).toMatchObject({
    distribution: { min: 1, max: 8 },
    logLikelihood: close(-4 * Math.log(7)),
  });
});

test.each([
  [{ kind: "gamma", shape: 0.05, rate: 1e-6 }, 0],
  [{ kind: "gamma", shape: 4000, rate: 2 }, 1990],
  [{ kind: "weibull", shape: 0.4, scale: 1e5 }, 1e4],
  [{ kind: "weibull", shape: 60, scale: 3 }, 0],
  [{ kind: "lognormal", meanlog: 12, sdlog: 2 }, 1e5],
  [{ kind: "pareto", shape: 0.7, scale: 50 }, 10],
  [{ kind: "burr", shape1: 0.5, shape2: 6, scale: 1e3 }, 500],
  [{ kind: "burr", shape1: 3, shape2: 0.5, scale: 1 }, 0],
  [{ kind: "gpd", shape: -0.6, scale: 2 }, 0],
  [{ kind: "inverse_gaussian", mean: 5, shape: 400 }, 4.5],
  [{ kind: "loglogistic", shape: 1.5, scale: 1e5 }, 0],
  [{ kind: "loglogistic", shape: 12, scale: 2 }, 1.9],
  [{ kind: "inverse_gamma", shape: 0.7, scale: 1e-3 }, 0],
  [{ kind: "inverse_gamma", shape: 300, scale: 600 }, 1.9],
  [{ kind: "inverse_weibull", shape: 0.8, scale: 40 }, 0],
  [{ kind: "inverse_weibull", shape: 4, scale: 40 }, 36],
  [{ kind: "loggamma", shapelog: 30, ratelog: 4 }, 0],
  [{ kind: "loggamma", shapelog: 2, ratelog: 1.5 }, 2],
  [{ kind: "beta", shape1: 0.4, shape2: 6 }, 0],
  [{ kind: "beta", shape1: 50, shape2: 3 }, 0.93],
])("a large sample of %j above %d gives it back, at a maximum of the full likelihood", (truth, above) => {
  const data = draw(truth, 20_000);
  const { distribution, logLikelihood: reported } = fitted(fit(truth.kind, data, above));
  const best = logLikelihood(distribution, data, above);
  expect(Math.abs(reported - best)).toBeLessThan(1e-4);
  // Twice the gain is chi-squared, with at most three degrees of freedom.
  const gain = best - logLikelihood(truth, data, above);
  expect(gain).toBeGreaterThan(0);
  expect(gain).toBeLessThan(8);
  for (const name of Object.keys(truth).slice(1)) {
    for (const factor of [0.9999, 1.0001]) {
      const moved = { ...distribution, [name]: distribution[name] * factor };
      expect(logLikelihood(moved, data, above), name).toBeLessThan(best);
    }
  }
});

describe("what cannot be fitted says why", () => {
  const power = draw({ kind: "pareto1", shape: 1.3, min: 1 }, 500);
  // Its tail is heavier than any power law that starts at 1.
  const heavier = power.map((x) => Math.exp(Math.log(x) ** 1.5));
  const even = Array.from({ length: 50 }, (_, i) => i + 1);
  test.each([
    [fit("burr", heavier), /does not converge.*toward `pareto1\(/],
    [fit("burr", even), /does not converge.*toward `weibull\(/],
    [fit("pareto", even), /toward `exponential\(rate: 0.03921569\)`/],
    [fit("gpd", even), /`shape` falls to -1.*`uniform\(min: 1, max: 50\)`/],
    [fit("pareto", heavier, 1), /toward `pareto1\(.*min: 1\)`/],
    [fit("lognormal", heavier, 1), /toward `pareto1\(/],
    [fit("weibull", heavier, 1), /toward `pareto1\(/],
    [fit("gamma", power, 1), /`shape` falls to 0/],
    [fit("inverse_gaussian", power, 1), /does not converge/],
    [fit("gpd", [0, 0, 0, 0, 0, 0, 1, 9]), /`scale` falls to 0/],
    [
      fit(
        "gamma",
        FALLING.map((x) => 1e4 + x),
        1e4,
      ),
      /too extreme to compute with/,
    ],
    [fit("lognormal", [0, 0, 2, 3, 4]), /2 of the values are 0.*`above: 2`/],
    [fit("burr", [1, 2, 3]), /at least 4 values, but the data have only 3/],
    [fit("gamma", [1, 2, 3], 2.5), /only 1 of the data reaches 2.5/],
    [fit("weibull", [5, 5, 5]), /`constant\(5\)`/],
    [fit("gamma", Object.freeze([1, NaN, 3])), /Item 2 .* not a number/],
  ])("%#", (spec, message) => {
    expect(checkSpec(spec)).toMatchObject([{ severity: "error", message: expect.stringMatching(message) }]);
  });
});

test("any small sample gives a message, or a valid law with the likelihood reported", () => {
  const random = new Random(7);
  const families = [...new Set(FROM_R.map(([family]) => family)), "exponential", "pareto1"];
  for (let round = 0; round < 60; round++) {
    const sdlog = 10 ** (3.5 * random.uniform() - 3);
    const data = draw({ kind: "lognormal", meanlog: 10 * random.normal(), sdlog }, 4 + (round % 15), round);
    const above = round % 2 ? Math.min(...data) * (1 - Math.min(0.9, sdlog) * random.uniform()) : 0;
    for (const family of families) {
      const spec = fit(family, data, above);
      const [fault] = checkSpec(spec);
      if (fault) expect(fault.message).toMatch(/does not converge/);
      else {
        const result = fitted(spec);
        expect(checkSpec(result.conditional), `${family} ${round}`).toEqual([]);
        expect(logLikelihood(result.conditional, data), `${family} ${round}`).toBeCloseTo(
          result.logLikelihood,
          5,
        );
      }
    }
  }
});
