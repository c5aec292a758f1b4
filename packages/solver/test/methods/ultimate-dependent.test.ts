import { describe, expect, test, vi } from "vitest";
import { checkProblem, solve } from "../../src";
import { ruinFloor } from "../../src/engines/ladder/dependent";
import { integrate } from "../../src/numerics/quadrature";
import { normalCdf, normalQuantile } from "../../src/numerics/special";
import { discrete, expectCovers, model, pareto, RUIN, SURVIVAL } from "../support/models";

const ruin = (risk, more = {}) => solve({ model: risk, horizon: Infinity, quantity: RUIN, ...more });
const findings = (risk, horizon = Infinity) => checkProblem({ model: risk, horizon }, [RUIN]);
const rotatedClayton = (theta) => ({ dependence: { kind: "clayton", theta, rotated: true } });

/** Exponential claims whose rate has this density, at one claim per unit of time. */
function mixedExponential(capital, premium, density) {
  const given = (rate) => Math.exp(-capital * (rate - 1 / premium)) / (premium * rate);
  const floor = integrate(density, 0, 1 / premium).value;
  return {
    floor,
    ruin: floor + integrate((rate) => density(rate) * given(rate), 1 / premium, Infinity).value,
  };
}

describe("claims that are exponential given the factor", () => {
  const gammaRate = (rate) => (81 * rate ** 3 * Math.exp(-3 * rate)) / 6;
  const levy = (rate) => Math.exp(-1 / (4 * rate)) / (2 * Math.sqrt(Math.PI) * rate ** 1.5);
  const gumbel = { dependence: { kind: "gumbel", theta: 2, rotated: true } };

  test.each([
    ["Clayton", model(20, 2, 1, pareto(4, 3), rotatedClayton(0.25)), gammaRate],
    ["a thin layer", model(1e4, 2, 1, pareto(4, 3), rotatedClayton(0.25)), gammaRate],
    ["no net profit on average", model(5, 0.9, 1, pareto(4, 3), rotatedClayton(0.25)), gammaRate],
    ["no mean on average", model(5, 2, 1, pareto(1, 1), rotatedClayton(1)), (rate) => Math.exp(-rate)],
    ["Gumbel", model(8, 3, 1, { kind: "weibull", shape: 0.5, scale: 1 }, gumbel), levy],
  ])("%s", (_, risk, density) => {
    const truth = mixedExponential(risk.capital, risk.premium.c, density);
    expectCovers(ruin(risk), truth.ruin);
    expectCovers(ruinFloor(risk), truth.floor);
  });

  test("the floor does not depend on the clock", () => {
    let now = Date.now();
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 60_000));
    const floor = ruinFloor(model(20, 2.5, 1, pareto(4, 3), rotatedClayton(0.25)));
    clock.mockRestore();
    expectCovers(floor, mixedExponential(20, 2.5, gammaRate).floor);
  });

  test("survival", () => {
    const answer = ruin(model(20, 2, 1, pareto(4, 3), rotatedClayton(0.25)), { quantity: SURVIVAL });
    expectCovers(answer, 1 - mixedExponential(20, 2, gammaRate).ruin);
  });
});

describe("claims of 0 or 1", () => {
  const [capital, premium, chance] = [0.5, 0.6, 0.3];
  const risk = (dependence) =>
    model(capital, premium, 1, discrete([0, 1], [1 - chance, chance]), { dependence });
  /** Under a capital of one claim, given the chance of a claim of 1. */
  const survival = (p) => Math.max(0, 1 - p / premium) * Math.exp((capital * p) / premium);
  const overCounts = (first, next, zeroGivenOne) => {
    let sum = 0;
    for (let k = 1, mass = first; 1 - zeroGivenOne ** k < premium; mass *= next(k++)) {
      sum += mass * survival(1 - zeroGivenOne ** k);
    }
    return 1 - sum;
  };
  const overNormal = (rho, score) => {
    const [shared, own] = [Math.sqrt(rho), Math.sqrt(1 - rho)];
    const given = (z) => Math.exp((-z * z) / 2) * survival(normalCdf((shared * z - score) / own));
    const edge = (score + own * normalQuantile(premium)) / shared;
    return integrate(given, -10, edge, { breaks: [-3, 0, 3] }).value / Math.sqrt(2 * Math.PI);
  };

  test.each([2, 14])("Frank with theta %d", (theta) => {
    const p = -Math.expm1(-theta);
    const truth = overCounts(p / theta, (k) => (p * k) / (k + 1), -Math.expm1(-theta * (1 - chance)) / p);
    expectCovers(ruin(risk({ kind: "frank", theta }), { accuracy: 1e-8 }), truth);
  });

  test.each([1.5, 6])("Joe with theta %d", (theta) => {
    const truth = overCounts(1 / theta, (k) => (k - 1 / theta) / (k + 1), 1 - chance ** theta);
    expectCovers(ruin(risk({ kind: "joe", theta }), { accuracy: 1e-8 }), truth);
  });

  test("Gaussian", () => {
    expectCovers(ruin(risk({ kind: "gaussian", rho: 0.4 })), 1 - overNormal(0.4, normalQuantile(1 - chance)));
  });

  test.each([0.01, 0.4])("Student with rho %d", (rho) => {
    // With two degrees of freedom, the quantile is explicit and the squared scale is exponential.
    const score = (1 - 2 * chance) / Math.sqrt(2 * chance * (1 - chance));
    const given = (scale) => 2 * scale * Math.exp(-scale * scale) * overNormal(rho, score * scale);
    expectCovers(
      ruin(risk({ kind: "student", rho, df: 2 })),
      1 - integrate(given, 0, 7, { relative: 1e-9 }).value,
    );
  });
});

describe("a shared size", () => {
  const uniform = { kind: "uniform", min: 1, max: 3 };

  // Under the least claim, survival only depends on the mean claim.
  test.each([1, 0.7])("with chance %d", (p) => {
    const risk = model(0.5, 2.4, 1, uniform, { dependence: { kind: "common_shock", p } });
    const edge = (2.4 - 2 * (1 - p)) / p;
    const survival = (size) => (1 - (p * size + 2 * (1 - p)) / 2.4) * Math.exp(0.5 / 2.4);
    expectCovers(ruin(risk), 1 - integrate(survival, 1, edge).value / 2);
    expectCovers(ruinFloor(risk), (3 - edge) / 2, 1e-12);
  });

  test("a size that breaks even is ruin, unless the waits are constant too", () => {
    const risk = model(0, 2, 1, discrete([1, 2, 3], [0.5, 0.3, 0.2]), {
      dependence: { kind: "comonotonic" },
    });
    expectCovers(ruin(risk), 0.5 / 2 + 0.5);
    expectCovers(ruin({ ...risk, arrivals: { kind: "renewal", wait: { kind: "constant", x: 1 } } }), 0.2);
  });
});

describe("the ruin-floor warning", () => {
  const risk = model(20, 2, 1, pareto(4, 3), rotatedClayton(0.25));

  test("gives the floor, on the dependence", () => {
    expect(findings(risk)).toMatchObject([
      {
        code: "ruin-floor",
        severity: "warning",
        path: ["model", "dependence"],
        message: expect.stringContaining("0.065642"),
      },
    ]);
  });

  test("needs an infinite horizon, dependence, and claims that can outrun the premium", () => {
    expect(findings(risk, 10)).toEqual([]);
    expect(findings({ ...risk, dependence: undefined })).toEqual([]);
    expect(findings({ ...risk, claims: { kind: "uniform", min: 0, max: 1.9 } })).toEqual([]);
  });
});
