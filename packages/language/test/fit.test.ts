import { expect, test } from "vitest";
import { completionsAt } from "../src/editor/completion";
import { hoverAt } from "../src/editor/hover";
import { expectFaults, plan, programOf, scenario } from "./support";

const LOSSES = "let losses = [1, 2, 3, 6]\n";
const hover = (marked) => hoverAt(programOf(marked.replace("‸", "")), marked.indexOf("‸"))?.contents.value;

test("the family is a bare name, directly or through a let, a function or a sweep", async () => {
  const { points } = await plan(
    `${LOSSES} let family = gamma  let gamma_fit(f) = fit(f, data: losses)
    ${scenario("premium = loading(10%) claims = gamma_fit(family) sweep family in [lognormal, weibull]")}`,
  );
  expect(points.map(({ point, problem }) => [point.family, problem.model.claims])).toEqual(
    ["lognormal", "weibull"].map((family) => [family, { kind: "fit", family, data: [1, 2, 3, 6] }]),
  );
  const shadowed = await plan(`${LOSSES} let gamma = 1 ${scenario("claims = fit(gamma, data: losses)")}`);
  expect(shadowed.points[0].problem.model.claims.family).toBe("gamma");
});

test.each([
  ["fit(«geometric», data: losses)", "type", /`exponential`.*`uniform`/],
  ["fit(«gamma(shape: 1, rate: 1)», data: losses)", "type", /bare name, `gamma`/],
  ['fit(«"gamma"», data: losses)', "type", /without the quotes/],
  ["fit(gamma, data: losses, above: «1 + t»)", "type", /cannot vary in time/],
  ["fit(gamma, data: losses, censored: [false, false, false, «t > 1»])", "type", /cannot vary in time/],
  ["«fit(poisson, data: losses)»", "type", /a kind of arrivals. Its family decides.*`fit\(lognormal/],
  ["empirical([1, «t»])", "type", /cannot vary in time/],
  ["empirical([1, «-2»])", "parameter-range", /at least 0/],
  [
    "fit(gamma, data: losses, above: «10»)",
    "parameter-range",
    /none of the data reaches 10. The largest is 6/,
  ],
  ["«fit(pareto, data: losses)»", "parameter-range", /does not converge.*exponential\(rate: 0.3333333\)/],
])("%s", (claims, code, message) => {
  expectFaults(LOSSES + scenario(`claims = ${claims}`), code, message);
});

test("hover gives the parameters, the log-likelihood and the AIC", () => {
  // The mean is 3, so the log-likelihood is -4 (log 3 + 1).
  expect(hover(`${LOSSES} let unused = ‸fit(exponential, data: losses)`)).toMatch(
    /^`exponential\(rate: 0.3333333\)`\s+Log-likelihood -8.394, AIC 18.789, from 4 values/,
  );
});

test("hover follows a sweep, and says what is left out", () => {
  const text = hover(
    `${LOSSES} let from = 0 let over(u) = ‸fit(exponential, data: losses, above: u)
    ${scenario("claims = over(from) sweep from in [1, 2] sweep capital in 1..50")}`,
  );
  expect(text.match(/rate: [\d.]+/g)).toEqual(["rate: 0.5", "rate: 0.6"]);
  expect(text).toContain("from 3 values (1 smaller left out)");
});

test("hover gives the standard errors, and the number of censored values", () => {
  // Three exact values in a total of 12: the rate is 1/4, with a standard error of the rate over sqrt(3).
  expect(hover(`${LOSSES} let unused = ‸fit(exponential, data: losses, censored: losses >= 6)`)).toMatch(
    /rate: 0.25\)[^]*from 4 values, 1 of them censored\.\s+Standard error: `rate` 0.144\./,
  );
  // The mean of 4 Poisson counts has the variance 3 / 4.
  expect(hover(`${LOSSES} let unused = ‸fit(poisson, data: losses)`)).toMatch(
    /poisson\(rate: 3\)[^]*from 4 years\.\s+Standard error: `rate` 0.866\./,
  );
});

test("fitted counts are arrivals, also through a let, a function and a sweep", async () => {
  const { points } = await plan(
    `let family = poisson  let fitted(n) = fit(family, data: n)  let yearly = fitted([0, 1, 8] * 2)
    ${scenario("premium = loading(10%)  arrivals = yearly  sweep family in [poisson, negative_binomial]")}`,
  );
  expect(points.map(({ problem }) => problem.model.arrivals)).toEqual(
    ["poisson", "negative_binomial"].map((family) => ({ kind: "fit", family, data: [0, 2, 16] })),
  );
  expectFaults(LOSSES + scenario("claims = «fit(poisson, data: losses)»"), "type", /arrivals/);
  expectFaults(LOSSES + scenario("arrivals = «fit(gamma, data: losses)»"), "type", /distribution/);
});

test("names of the user's own keep their meaning beside fitted counts", async () => {
  const { points } = await plan(
    `${LOSSES} let negative_binomial = gamma  let fit(x) = poisson(rate: x)
    ${scenario("premium = loading(10%)  arrivals = fit(2)  claims = fit(negative_binomial, data: losses)")}`,
  );
  expect(points[0].problem.model).toMatchObject({ arrivals: { rate: 2 }, claims: { family: "gamma" } });
});

test("completion offers the families and the names that suit the place", () => {
  const offered = (text) => completionsAt(programOf(text), text.length).map(({ label }) => label);
  expect(offered("model M { arrivals = fit(")).toEqual(["data", "poisson", "negative_binomial"]);
  expect(offered("model M { claims = fit(")).not.toContain("poisson");
  const lets = "let n = fit(poisson, data: [1])  let x = fit(gamma, data: [1]) ";
  expect(offered(`${lets} model M { arrivals = `).filter((name) => name.length === 1)).toEqual(["n"]);
});
