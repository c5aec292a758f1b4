import { describe, expect, test } from "vitest";
import { checkProblem, lawOf, solve, solveAll } from "../src";
import { integratedMgf, mgfOf } from "../src/laws/distributions/integrated-mgf";
import { h } from "./model/time/parse";
import { constant, discrete, expectCovers, exponential, model, pareto, RUIN } from "./support/models";

const COEFFICIENT = { kind: "adjustment_coefficient" };
const BOUND = { kind: "lundberg_bound" };
const truncated = (distribution, limits) => ({ kind: "truncated", distribution, ...limits });
const renewal = (wait) => ({ kind: "renewal", wait });

const CLAIMS = {
  gamma: { kind: "gamma", shape: 0.3, rate: 2 },
  invg: { kind: "inverse_gaussian", mean: 1, shape: 9 },
  uniform: { kind: "uniform", min: 1, max: 3 },
  discrete: discrete([1, 20], [0.9, 0.1]),
  geometric: { kind: "geometric", p: 0.25 },
  logarithmic: { kind: "logarithmic", p: 0.5 },
  phases: {
    kind: "phase_type",
    initial: [1, 0],
    rates: [
      [-3, 2],
      [0, -1.5],
    ],
  },
  mixture: { kind: "mixture", weights: [0.5, 0.5], parts: [exponential(1), constant(2)] },
  rayleigh: { kind: "weibull", shape: 2, scale: 1 },
  weibull: { kind: "weibull", shape: 1.05, scale: 1 },
  shifted: truncated(exponential(1), { above: 2 }),
  capped: truncated(exponential(1), { below: 5 }),
  beta: { kind: "gpd", shape: -0.5, scale: 1 },
  cutPareto: truncated(pareto(2, 1), { below: 100 }),
  cutGeometric: truncated({ kind: "geometric", p: 0.5 }, { below: 4 }),
};
const ARRIVALS = {
  poisson: { kind: "poisson", rate: 3 },
  erlang: renewal({ kind: "erlang", shape: 3, rate: 1 }),
  pareto: renewal(pareto(1.5, 1)),
  constant: renewal(constant(2)),
  uniform: renewal({ kind: "uniform", min: 0, max: 1 }),
};
const LOADINGS = [1e-6, 0.2, 1000];

/** By bisection on the closed forms of the transforms, with 60 digits in mpmath. */
const ROOTS = [
  ["gamma", "poisson", [3.0769194477357104e-6, 0.4963282280811196, 1.9999999890931444]],
  ["invg", "poisson", [1.7999986680011523e-6, 0.31451092043336565, 4.480577747329802]],
  ["uniform", "poisson", [9.230762676382525e-7, 0.16221427201484595, 3.6236144560200167]],
  ["discrete", "poisson", [1.4180915969046064e-7, 0.024075793025410415, 0.4767479081443486]],
  ["geometric", "poisson", [2.8571400194391646e-7, 0.0476731581887616, 0.28739269221410246]],
  ["logarithmic", "poisson", [9.999990000009166e-7, 0.16620702432217982, 0.6931471805599453]],
  ["phases", "poisson", [1.3999986497791018e-6, 0.23483463019943007, 1.4982879149801887]],
  ["mixture", "poisson", [9.999992222228765e-7, 0.17330064209798937, 0.9996662899906819]],
  ["rayleigh", "poisson", [1.7724524588247753e-6, 0.3072741599473447, 4.986308727650331]],
  ["weibull", "poisson", [1.0689486200741645e-6, 0.1789434544009884, 1.2699255644570155]],
  ["shifted", "poisson", [5.999995440003907e-7, 0.10440611870713136, 0.997546283666137]],
  ["capped", "poisson", [1.0962171115373451e-6, 0.18563342418276577, 2.673229985207282]],
  ["beta", "poisson", [1.9999984000014934e-6, 0.3459951924446626, 6.377526166619871]],
  ["cutPareto", "poisson", [3.127058129204796e-7, 0.03721525396360324, 0.16170866512560605]],
  ["cutGeometric", "poisson", [8.965509942467209e-7, 0.15468108507780964, 2.762061953873429]],
  ["gamma", "erlang", [3.636359008269722e-6, 0.5766922999422208, 2.0]],
  ["uniform", "erlang", [2.3999982080016676e-6, 0.41944724646838444, 9.774146403662394]],
  ["rayleigh", "constant", [8.259260276229583e-6, 1.4396875515590262, 3548.4427498310797]],
  ["mixture", "pareto", [4.244126288456006e-13, 0.013315280565419219, 0.9989959331392522]],
  ["discrete", "uniform", [1.6433683319507277e-7, 0.027971514311291152, 0.5152827236535238]],
  ["shifted", "constant", [5.999976000084e-6, 0.6419813173416998, 1.0]],
];

const loaded = (claims, x, arrivals = ARRIVALS.poisson) => ({
  capital: 1,
  premium: { kind: "loading", x },
  arrivals,
  claims,
});
const ask = (model, quantity = COEFFICIENT) => solve({ model, horizon: Infinity, quantity });

describe("the adjustment coefficient", () => {
  test.each(ROOTS)("of %s claims and %s arrivals has ten digits", (claims, arrivals, roots) => {
    LOADINGS.forEach((loading, i) => {
      const answer = ask(loaded(CLAIMS[claims], loading, ARRIVALS[arrivals]));
      expectCovers(answer, roots[i]);
      expect(answer.error).toBeLessThan(1e-10 * roots[i]);
    });
  });

  test.each([1e-100, 1e-8, 1, 1e8, 1e100])("scales with a mean claim of %d", (mean) => {
    expectCovers(ask(loaded(exponential(mean), 0.2)), 1 / (6 * mean));
    expectCovers(ask(loaded({ ...CLAIMS.rayleigh, scale: mean }, 0.2)), 0.3072741599473447 / mean);
  });

  test("counts the rounding of a premium rate next to break-even", () => {
    const answer = ask(model(0, 1.000001, 1, exponential(1)));
    expectCovers(answer, 1e-6 / 1.000001);
    expect(answer.notes.join()).toContain("loading(...)");
  });

  test("is not invented where it rests on a tail that underflows", () => {
    const claims = truncated({ kind: "lognormal", meanlog: 0, sdlog: 0.1 }, { below: 1e6 });
    expect(ask(loaded(claims, 0.2)).value).toBeNull();
  });

  test("needs no method", () => {
    const problem = { model: loaded(CLAIMS.rayleigh, 0.2), horizon: 5, method: { kind: "closed_form" } };
    expect(checkProblem(problem, [COEFFICIENT, BOUND])).toEqual([]);
    expect(checkProblem(problem, [COEFFICIENT, RUIN])).toMatchObject([{ code: "method-not-applicable" }]);
  });

  const base = model(1, 2, 1, exponential(1));
  test.each([
    ["heavy tail of index 3", { claims: pareto(3, 2) }],
    ["heavy tail", { claims: { kind: "lognormal", mean: 1, sd: 0.1 } }],
    ["heavy tail", { claims: { kind: "weibull", shape: 0.99, scale: 1 } }],
    ["no net profit", { claims: exponential(2) }],
    ["not independent", { dependence: { kind: "clayton", theta: 1 } }],
    ["claims vary in time", { claims: exponential(h("1 + t")) }],
    ["arrivals varies in time", { arrivals: { kind: "poisson", rate: h("1 + t") } }],
    ["constant rate", { premium: { kind: "schedule", h: h("t^2") } }],
    ["ruin cannot happen", { claims: constant(0) }],
    ["covers the largest claim", { claims: CLAIMS.uniform, arrivals: ARRIVALS.constant }],
    ["too high", loaded({ kind: "inverse_gaussian", mean: 1, shape: 1 }, 2.44)],
    ["too high", loaded(truncated({ kind: "inverse_gaussian", mean: 1, shape: 1 }, { above: 1 }), 100)],
  ])("is refused: %s", (reason, change) => {
    const errors = checkProblem({ model: { ...base, ...change }, horizon: 1 }, [RUIN, BOUND]);
    expect(errors.filter(({ severity }) => severity === "error")).toMatchObject([
      {
        code: "no-adjustment-coefficient",
        path: ["quantities", 1],
        message: expect.stringContaining(reason),
      },
    ]);
  });

  test("of an inverse Gaussian law exists up to the loading 2e - 3", () => {
    const { value } = ask(loaded({ kind: "inverse_gaussian", mean: 1, shape: 1 }, 2.43));
    expect(Math.exp(1 - Math.sqrt(1 - 2 * value)) - 1).toBeCloseTo(3.43 * value, 11);
  });
});

test("Lundberg's bound is exp(-Ru), and may be asked together with other quantities", () => {
  const questions = [0, 10, 600].flatMap((capital) =>
    [BOUND, RUIN, COEFFICIENT].map((quantity) => ({
      model: model(capital, 1.25, 1, exponential(1)),
      horizon: Infinity,
      quantity,
    })),
  );
  const truths = [0, 10, 600].flatMap((capital) => [
    Math.exp(-capital / 5),
    0.8 * Math.exp(-capital / 5),
    0.2,
  ]);
  solveAll(questions).forEach((answer, i) => expectCovers(answer, truths[i]));
});

test.each(["gamma", "invg", "uniform", "discrete", "geometric", "logarithmic", "phases", "mixture"])(
  "the closed and the integrated transforms of %s agree",
  (name) => {
    const law = lawOf(CLAIMS[name]);
    const [closed, integrated] = [mgfOf(law), integratedMgf(law)];
    for (const r of [-50, -1, -1e-7, 1e-9, 0.2]) {
      for (const form of ["log", "remainder"]) {
        const [one, other] = [closed[form](r), integrated[form](r)];
        expect(Math.abs(one.value - other.value), `${form}(${r})`).toBeLessThanOrEqual(
          one.error + other.error,
        );
        expect(other.error).toBeLessThan(1e-10 * Math.abs(one.value));
      }
    }
  },
);
