import { expect, test } from "vitest";
import { checkSpec, evidenceOf, fitted, lawOf, solve } from "../../src";
import { draw, logLikelihoodOf, MIXED, simulatedLosses } from "./losses";

const fit = (family, losses) => ({ kind: "fit", family, ...losses }) as const;
const close = (value, digits = 10) => expect.closeTo(value, digits);

// Each parameter with its standard error, by SciPy's Nelder-Mead and central differences on its own densities.
test.each([
  ["exponential", { rate: [0.2513405, 0.045888] }, -71.4284026],
  ["weibull", { shape: [0.3544918, 0.25837], scale: [0.249517, 0.9777] }, -68.0439921],
  ["lognormal", { meanlog: [0.3034949, 1.1567], sdlog: [1.363139, 0.54972] }, -67.787005],
  ["pareto", { shape: [1.580033, 0.7951], scale: [2.250576, 2.4537] }, -67.551422],
  ["pareto1", { shape: [0.8372981, 0.15287] }, -68.9369775],
  ["gpd", { shape: [0.6328983, 0.31849], scale: [2.057284, 0.69793] }, -67.551422],
  ["inverse_gaussian", { mean: [3.899023, 1.8897], shape: [1.570608, 2.0828] }, -68.0963827],
  ["loglogistic", { shape: [1.478275, 0.39777], scale: [1.980216, 0.95405] }, -67.297972],
  ["inverse_gamma", { shape: [1.512083, 0.48162], scale: [3.101135, 1.8325] }, -67.127918],
  ["inverse_weibull", { shape: [1.400698, 0.28716], scale: [2.117591, 0.51389] }, -66.9429667],
  ["loggamma", { shapelog: [2.005806, 0.56663], ratelog: [1.589529, 0.47208] }, -66.4208419],
])("%s under limits and thresholds matches SciPy", (family, expected, logLikelihood) => {
  const evidence = evidenceOf(fit(family, MIXED));
  for (const [name, [value, error]] of Object.entries(expected)) {
    expect(evidence.parameters![name] / value, name).toBeCloseTo(1, 5);
    expect(evidence.standardErrors![name]! / error, name).toBeCloseTo(1, 3);
  }
  expect(evidence.logLikelihood).toBeCloseTo(logLikelihood, 6);
  expect(evidence.bic).toBeCloseTo(Object.keys(expected).length * Math.log(35) - 2 * logLikelihood, 5);
  expect(lawOf(evidence.claims!).quantile(0)).toBeCloseTo(1, 12);
});

test.each([
  { kind: "gamma", shape: 3, rate: 1e-6 },
  { kind: "weibull", shape: 0.6, scale: 1e5 },
  { kind: "lognormal", meanlog: 12, sdlog: 2 },
  { kind: "burr", shape1: 0.5, shape2: 6, scale: 1e3 },
  { kind: "inverse_gaussian", mean: 5, shape: 40 },
  { kind: "loglogistic", shape: 1.5, scale: 1e5 },
  { kind: "beta", shape1: 2, shape2: 6 },
])("a thousand losses of %j give it back, at a maximum of the full likelihood", (truth) => {
  const losses = simulatedLosses(truth, 1000);
  const { distribution, logLikelihood } = fitted(fit(truth.kind, losses));
  const best = logLikelihoodOf(distribution, losses);
  expect(logLikelihood).toBeCloseTo(best, 7);
  // Twice the gain is chi-squared, with at most three degrees of freedom.
  const gain = best - logLikelihoodOf(truth, losses);
  expect(gain).toBeGreaterThan(0);
  expect(gain).toBeLessThan(8);
  for (const name of Object.keys(truth).slice(1))
    for (const factor of [0.99999, 1.00001])
      expect(
        logLikelihoodOf({ ...distribution, [name]: distribution[name] * factor }, losses),
        name,
      ).toBeLessThan(best);
});

test("condensing many limits and thresholds keeps the likelihood", () => {
  const losses = simulatedLosses({ kind: "weibull", shape: 0.7, scale: 3 }, 80_000);
  const { distribution, logLikelihood, censored } = fitted(fit("weibull", losses));
  expect(censored).toBeGreaterThan(5000);
  expect(logLikelihood / logLikelihoodOf(distribution, losses)).toBeCloseTo(1, 8);
});

test("the estimators that have a closed form", () => {
  const losses = {
    data: [2, 8, 4, 5, 1],
    above: [1, 2, 1, 1, 3],
    censored: [false, true, false, false, false],
  };
  expect(fitted(fit("exponential", losses))).toMatchObject({
    distribution: { rate: close(3 / 14) },
    censored: 1,
    leftOut: 1,
    above: 1,
  });
  expect(fitted(fit("pareto1", losses)).distribution).toMatchObject({
    shape: close(3 / Math.log(160)),
    min: 1,
  });
  expect(fitted(fit("erlang", MIXED)).distribution).toMatchObject({ shape: 1, rate: close(0.2513405, 6) });
  // The likelihood is (max - 8) / (max - 2)^4.
  expect(fitted(fit("uniform", losses)).distribution).toMatchObject({ min: 2, max: close(10, 6) });
});

test("equal thresholds are the same as their number, and no censored value the same as none", () => {
  const { data } = MIXED;
  const lists = { data, above: data.map(() => 2), censored: data.map(() => false) };
  expect(fitted(fit("lognormal", lists))).toEqual(fitted(fit("lognormal", { data, above: 2 })));
});

test("ignoring a policy limit understates the tail, and `censored` recovers it", () => {
  const pareto = { kind: "pareto", shape: 1.4, scale: 10 } as const;
  const truth = lawOf(pareto);
  const limit = truth.upperQuantile(0.1);
  const data = draw(pareto, 20_000).map((loss) => Math.min(limit, loss));
  const share = (losses) => lawOf(fit("pareto", losses)).upperQuantile(0.005) / truth.upperQuantile(0.005);
  expect(share({ data })).toBeLessThan(0.3);
  expect(Math.abs(share({ data, censored: data.map((paid) => paid >= limit) }) - 1)).toBeLessThan(0.15);
});

test("the rows say how many claims the higher thresholds hid", () => {
  // The rate is 4 / 8, so each of the two losses over 3 stands for e claims over 1.
  const claims = fit("exponential", { data: [2, 4, 5, 5, 2], above: [1, 1, 3, 3, 3] });
  const model = { arrivals: { kind: "poisson", rate: 1 }, claims } as const;
  const { value, notes } = solve({ model, horizon: 1, quantity: { kind: "mean_total" } });
  expect(value).toBeCloseTo(3, 10);
  expect(notes.join(" ")).toMatch(/leaves out 1 of 5 .* at least 1, .* its 4 values stand for about 7 such/);
});

const FIVE = [1, 2, 3, 4, 5];

test.each([
  // On these two, SciPy's search runs off in the same way.
  [fit("gamma", MIXED), /no maximum, and keeps rising as `shape` falls to 0/],
  [fit("burr", MIXED), /no maximum.*toward `pareto1\(shape: 0.9\d+, min: 1.24\)`/],
  [fit("gamma", simulatedLosses({ kind: "pareto1", shape: 1.2, min: 1 }, 300)), /`shape` falls to 0/],
  [
    fit("gpd", { data: [3, 4, 5, 6, 7], censored: FIVE.map((x) => x === 5) }),
    /`shape` falls to -1.*`uniform\(min: 3, max: 8\)`/,
  ],
  [fit("gamma", { data: FIVE, above: [1, 1] }), /`above` has length 2 and `data` has length 5/],
  [fit("gamma", { data: FIVE, censored: [true] }), /`censored` has length 1 and `data` has length 5/],
  [fit("gamma", { data: FIVE, censored: FIVE.map(() => true) }), /all 5 are censored/],
  [
    fit("gamma", { data: FIVE, censored: FIVE.map((x) => x > 2) }),
    /3 values that are known exactly, but only 2 of 5 are/,
  ],
  [fit("gamma", { data: FIVE, above: FIVE }), /No value is over its own threshold/],
  [fit("gamma", { data: FIVE, above: [0, 9, 9, 9, 9] }), /only 1 of the data reaches its own threshold/],
  [fit("gamma", { data: [2, 2, 2, 5], censored: [false, false, false, true] }), /not censored are 2/],
  [fit("gamma", { data: [2], censored: Object.freeze([1]) }), /must be `true` or `false`/],
  [fit("gamma", { data: Object.freeze([true]) }), /must be a number/],
])("what cannot be fitted says why: %#", (spec, message) => {
  expect(checkSpec(spec)).toMatchObject([{ severity: "error", message: expect.stringMatching(message) }]);
});
