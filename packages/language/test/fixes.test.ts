import { expect, it, vi } from "vitest";
import { BASE, diagnose, expectFixes, fixed, scenario } from "./support";

// A busy machine must not cut a survey of sweep points short.
vi.spyOn(performance, "now").mockReturnValue(0);

it.each([
  ["claims = exponentail(mean: 1)", "unknown-name", ["= exponential(mean: 1)"]],
  ["captial = 3", "unknown-name", ["\ncapital = 3", "let captial = 3"]],
  ["u = 3", "unknown-name", ["\ncapital = 3", "let u = 3"]],
  ["let size = 1\ncapital = sise", "unknown-name", ["capital = size", "let sise = 1\ncapital"]],
  ["/** Kept */ capital = reserves", "unknown-name", ["let reserves = 1\n/** Kept */"]],
  ["claims = exponential(0.8)", "argument", ["(mean: 0.8)", "(rate: 0.8)"]],
  [
    "claims = gamma(1, 0.8)",
    "argument",
    ["(shape: 1, scale: 0.8)", "(shape: 1, rate: 0.8)", "(mean: 1, sd: 0.8)"],
  ],
  ["claims = pareto(scale: 1, 3)", "argument", ["(scale: 1, shape: 3)"]],
  ["claims = pareto(shape: 3)", "argument", ["(shape: 3, scale: 3)"]],
  ["claims = pareto(shape: 3,)", "argument", ["(shape: 3, scale: 3,)"]],
  ["claims = pareto", "argument", ["pareto(shape: 4, scale: 3)", "pareto(mean: 1, sd: 2)"]],
  ["claims = exponential()", "argument", ["(mean: 1)", "(rate: 1)"]],
  ["claims = lognormal(meanlog: 0)", "argument", ["(meanlog: 0, sdlog: 1)"]],
  ["claims = truncated(pareto(shape: 3), below: 9)", "argument", ["pareto(shape: 3, scale: 3)"]],
  ["claims = pareto(shap: 3, scale: 1)", "argument", ["(shape: 3, scale: 1)"]],
  ["claims = exponential(mean: 1, rate: 1)", "argument", ["exponential(mean: 1)"]],
  ["arrivals = poisson(lambda: 1)", "argument", ["\narrivals = poisson(rate: 1)"]],
  ["dependence = clayton(rotated: true)", "argument", ["true, theta: 2)", "true, tau: 0.5)"]],
  ["claims = discrete(values: [1, 2])", "argument", ["probabilities: [1/2, 1/2]"]],
  ["claims = lomax(shape: 3, scale: 1)", "unknown-name", ["= pareto("]],
  ["report psi", "unknown-name", ["report ruin"]],
  ["claims = exp(mean: 1)", "argument", ["\nclaims = exponential(mean: 1)"]],
  ["premium = rate", "argument", ["rate(1.25)"]],
  ["report required_capital", "argument", ["required_capital(target: 0.5%)"]],
  ["premium = 1.5", "type", ["rate(1.5)", "loading(1.5)"]],
  ["arrivals = 1.5", "type", ["poisson(rate: 1.5)"]],
  ["premium = rate(0.5)", "net-profit", ["rate(1.1)", "loading(10%)"]],
  ["premium = loading(0)", "net-profit", ["loading(10%)", "rate(1.1)"]],
  ["let p = rate(0.5) premium = p", "net-profit", ["p = rate(1.1)", "p = loading(10%)"]],
  [
    "let m = 1 claims = constant(m) premium = rate(1.5) sweep m in [1, 2, 3]",
    "net-profit",
    ["rate(3.3)", "loading(10%)"],
  ],
  // The cover costs 0.75, and the retained claims 0.5.
  [
    "premium = loading(10%) reinsurance = quota_share(retained: 50%, loading: 50%)",
    "net-profit",
    ["loading(30%)", "rate(1.3)"],
  ],
  ["premium = rate(1) arrivals = poisson(rate: 1 + t)", "net-profit", ["loading(10%)"]],
  ["h(t) = 5 + 0.6 * t", "net-profit", ["5 + 0.6 * t + 0.5 * t"]],
  ["h(t) = if t < 2 then 5 else 6", "net-profit", ["else 6) + 1.1 * t"]],
])("%s", (body, code, expected) => expectFixes(scenario(body), code, expected));

it("reads `exp` as the distribution, and then asks what its argument is", () => {
  const [text] = fixed(scenario("claims = exp(1)"), "type");
  expectFixes(text, "argument", ["exponential(mean: 1)", "exponential(rate: 1)"]);
});

it("corrects the name of a model", () => {
  expectFixes(`${BASE}scenario S for Bsae { horizon = 1 }`, "unknown-name", ["for Base"]);
});

it("adds missing settings in the layout of their block", () => {
  expectFixes(`${BASE}scenario S for Base {}`, "missing-setting", [
    "{\n  horizon = 10\n}",
    "horizon = infinity",
  ]);
  expectFixes(
    "model M {\r\n\tcapital = 1 // Note\r\n}\r\nscenario S for M { horizon = 1  claims = constant(1) }",
    "missing-setting",
    ["// Note\r\n\tpremium = loading(10%)\r\n\tarrivals = poisson(rate: 1)\r\n}"],
  );
});

it("mends an imported model in the scenario", () => {
  const text = 'import "a.ruin" scenario S for Base { horizon = 1 }';
  const library = (from, to) => ({ "a.ruin": BASE.replace(from, to) });
  expectFixes(text, "missing-setting", ["horizon = 1 capital = 10 }"], library("capital = 5", ""));
  expectFixes(text, "net-profit", ["premium = rate(1.1)", "loading(10%)"], library("rate(2)", "rate(1)"));
  expect(fixed(text, "argument", library("mean: 1", "1"))).toEqual([]);
});

it.each(["method = pollaczek_khinchine", "sweep method in [lattice, pollaczek_khinchine]"])(
  "offers the methods that apply: %s",
  (body) => {
    const results = fixed(scenario(body), "method-not-applicable");
    expect(results[0]).toContain("auto");
    expect(results.join()).toContain("simulation");
    for (const result of results) expect(diagnose(result, {}), result).toEqual([]);
  },
);

it("offers a finite horizon where no method reaches an infinite one", () => {
  const text = scenario("claims = pareto(shape: 3, scale: 1) dependence = serial(gumbel(theta: 2))");
  expectFixes(text.replace("horizon = 1", "horizon = infinity"), "method-not-applicable", ["horizon = 10"]);
});
