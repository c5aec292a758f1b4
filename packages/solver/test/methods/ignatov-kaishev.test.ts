import { describe, expect, test } from "vitest";
import { solve } from "../../src";
import { RECURRENCES } from "../../src/engines/appell";
import { discrete, expectCovers, exponential, model, pareto, RUIN, SURVIVAL } from "../support/models";
import { ruinByChain } from "../support/oracles";

const IK = { kind: "ignatov_kaishev" };
const LL = { kind: "lefevre_loisel" };
const VARIANTS = ["by_count", "by_crossing"].flatMap((formula) =>
  RECURRENCES.map((recurrence) => ({ ...IK, formula, recurrence })),
);
const ruin = (riskModel, horizon, method = IK, more = {}) =>
  solve({ model: riskModel, horizon, quantity: RUIN, method, ...more });
const serial = (copula) => ({ dependence: { kind: "serial", copula } });

function expectLattice(riskModel, horizon, method, more = {}) {
  const truth = ruin(riskModel, horizon, { kind: "lattice" }, { accuracy: 1e-7, ...more });
  expectCovers(ruin(riskModel, horizon, method, more), truth.value, truth.error);
}

describe("continuous claims", () => {
  test.each(VARIANTS)("$formula, $recurrence", (method) => {
    const riskModel = model(2.3, 1.4, 1.2, exponential(1));
    const truth = ruin(riskModel, 2.5, { kind: "closed_form" });
    expectCovers(ruin(riskModel, 2.5, method, { accuracy: 1e-10 }), truth.value, truth.error);
  });

  test.each([
    ["t * t", (t) => t * t, (t) => 2 * t, []],
    ["t + sin(2 * t) / 2", (t) => t + Math.sin(2 * t) / 2, (t) => 1 + Math.cos(2 * t), []],
    ["floor(t)", Math.floor, () => 0, [1, 2]],
    [
      "min(t, 1) + 0.5 * floor(t / 2)",
      (t) => Math.min(t, 1) + 0.5 * Math.floor(t / 2),
      (t) => (t < 1 ? 1 : 0),
      [1, 2],
    ],
  ])("h(t) = 1.5 + %s", (source, income, slope, breaks) => {
    const truth = ruinByChain({
      h: (t) => 1.5 + income(t),
      slope,
      breaks,
      horizon: 3,
      rate: () => 1,
      shape: 2,
      scale: 0.5,
      steps: 500,
    });
    expectCovers(ruin(model(1.5, source, 1, { kind: "erlang", shape: 2, scale: 0.5 }), 3), truth, 1e-10);
  });

  test.each([
    { kind: "gamma", shape: 0.3, scale: 3 },
    { kind: "uniform", min: 0.3, max: 1.4 },
    { kind: "pareto1", shape: 2, min: 0.7 },
    { kind: "lognormal", meanlog: 0, sdlog: 0.1 },
  ])("$kind", (claims) => expectLattice(model(2.3, 1.5, 1, claims), 3.7, IK));

  test("a small probability gets three digits", () => {
    const riskModel = model(20, 1, 1, exponential(1));
    const [answer, truth] = [IK, { kind: "closed_form" }].map((method) => ruin(riskModel, 1, method));
    expectCovers(answer, truth.value);
    expect(answer.error / truth.value).toBeLessThan(5e-4);
  });

  test.each([
    [{ kind: "frank", theta: 3 }, 0.061717380436],
    [{ kind: "gaussian", rho: 0.4 }, 0.0583376502114],
    [{ kind: "gumbel", theta: 2 }, 0.0713165515112],
  ])("%j", (dependence, truth) => {
    expectCovers(ruin(model(6, 1.5, 1, exponential(1), { dependence }), 4, IK, { accuracy: 1e-5 }), truth);
  });
});

/** Survival under h(t) = capital + t, for whole claims with a given joint mass, by listing every sequence. */
function survivalByListing(capital, horizon, amounts, massOf) {
  const visit = (claims, sum, polynomial) => {
    const valueAt = (coefficients, t) => coefficients.reduceRight((value, c) => value * t + c, 0);
    let survival = massOf(claims) * valueAt(polynomial, horizon);
    for (const amount of amounts.filter((amount) => sum + amount <= capital + horizon)) {
      const integral = [0, ...polynomial.map((c, power) => c / (power + 1))];
      integral[0] = -valueAt(integral, Math.max(0, sum + amount - capital));
      survival += visit([...claims, amount], sum + amount, integral);
    }
    return survival;
  };
  return Math.exp(-horizon) * visit([], 0, [1]);
}

describe.each([
  IK,
  { ...IK, formula: "by_crossing", recurrence: "split" },
  { ...IK, recurrence: "goncharov" },
  LL,
])("discrete claims by %j", (method) => {
  const amounts = [1, 2, 3, 9];
  const claims = discrete(amounts, [0.5, 0.25, 0.125, 0.125]);
  const cdf = (x) => [0, 0.5, 0.75, 0.875][Math.min(x, 3)];
  const mass = (x) => cdf(x) - cdf(x - 1);
  const product = (factors) => factors.reduce((all, factor) => all * factor, 1);
  const claytonMass = (theta, sizes, chosen = []) => {
    if (sizes.length === 0)
      return (
        Math.max(
          0,
          chosen.reduce((sum, u) => sum + u ** -theta - 1, 1),
        ) **
        (-1 / theta)
      );
    const [size, ...rest] = sizes;
    return (
      claytonMass(theta, rest, [...chosen, cdf(size)]) - claytonMass(theta, rest, [...chosen, cdf(size - 1)])
    );
  };
  const chainMass = (theta) => (sizes) =>
    product(
      sizes.map((size, i) =>
        i === 0 ? mass(size) : claytonMass(theta, [sizes[i - 1], size]) / mass(sizes[i - 1]),
      ),
    );
  const shockMass = (p) => (sizes) =>
    amounts.reduce(
      (sum, shared) =>
        sum +
        (shared === 9 ? 0.125 : mass(shared)) *
          product(sizes.map((size) => (1 - p) * mass(size) + (size === shared ? p : 0))),
      0,
    );

  test.each([
    [{ kind: "independent" }, shockMass(0)],
    [{ kind: "comonotonic" }, shockMass(1)],
    [{ kind: "common_shock", p: 0.4 }, shockMass(0.4)],
    [{ kind: "clayton", theta: 2 }, (sizes) => claytonMass(2, sizes)],
    [serial({ kind: "clayton", theta: 2 }).dependence, chainMass(2)],
    [serial({ kind: "clayton", theta: -0.5 }).dependence, chainMass(-0.5)],
  ])("%j", (dependence, massOf) => {
    const answer = ruin(model(3.5, 1, 1, claims, { dependence }), 4, method);
    expectCovers(answer, 1 - survivalByListing(3.5, 4, amounts, massOf), 1e-14);
  });

  test.each(["negative", "nonpositive"])("ties under ruin_when = %s", (ruinWhen) => {
    expectLattice(model(0.3, "0.1 * floor(t)", 1, discrete([0, 0.1, 0.2], [0.2, 0.5, 0.3])), 3, method, {
      ruinWhen,
    });
  });

  test("amounts with no common unit", () => {
    const uneven = [1, Math.SQRT2, Math.PI];
    const truth = survivalByListing(3, 4, uneven, (sizes) => 3 ** -sizes.length);
    expectCovers(ruin(model(3, 1, 1, discrete(uneven, [1 / 3, 1 / 3, 1 / 3])), 4, method), 1 - truth, 1e-14);
  });
});

test.each([
  [990, 1000, "independent", -Math.expm1(-0.1)],
  [990, 1000, "comonotonic", -0.01 * Math.expm1(-10)],
  // Eleven or more large claims: 0.01 P(N > 10).
  [100, 10, "comonotonic", 0.004169602498070145],
])(
  "Lefèvre and Loisel (2007), section 5: capital %s, claims of 1 or %s, %s",
  (capital, large, kind, truth) => {
    const answer = ruin(
      model(capital, 1, 1, discrete([1, large], [0.99, 0.01]), { dependence: { kind } }),
      10,
      LL,
    );
    expectCovers(answer, truth, 1e-14);
    expect(answer.errorKind).toBe("exact");
  },
);

describe("continuous serial claims", () => {
  test("two claims have the law that the copula gives to any two", () => {
    const copula = { kind: "clayton", theta: 2, rotated: true };
    const upToTwo = (more) => ruin(model(1, 1, 1, pareto(3, 2), more), 2, { ...IK, terms: 2 }).value;
    expect(Math.abs(upToTwo(serial(copula)) - upToTwo({ dependence: copula }))).toBeLessThan(2e-7);
  });

  test.each([
    { kind: "clayton", theta: 2 },
    { kind: "frank", theta: -8 },
  ])("auto takes %j here, and simulation agrees", (copula) => {
    const riskModel = model(2, 1.5, 1, exponential(1), serial(copula));
    const answer = ruin(riskModel, 2, { kind: "auto" });
    const simulated = ruin(riskModel, 2, { kind: "simulation", paths: 400_000 });
    expect(answer.method).toBe("ignatov_kaishev");
    expectCovers(answer, simulated.value, 2 * simulated.error);
  });

  test("auto simulates when the claims are many", () => {
    const riskModel = model(10, 65, 60, exponential(1), serial({ kind: "clayton", theta: 2 }));
    expect(ruin(riskModel, 1, { kind: "auto" }, { accuracy: 0.02 }).method).toBe("simulation");
  });
});

describe("limits", () => {
  test.each([
    [IK, model(5, 1, 1, exponential(1)), Infinity, /the horizon is infinite/],
    [IK, model(50, 1100, 1000, exponential(1)), 5, /would take too long.*Methods that do: .*lattice/],
    [
      LL,
      model(50, 2200, 1000, { kind: "geometric", p: 0.5 }),
      5,
      /would take too long.*Methods that do: .*lattice/,
    ],
    [LL, model(5, 1, 1, exponential(1)), 1, /not discrete/],
    [IK, model(5, 1, 1, exponential(1), { dependence: { kind: "comonotonic" } }), 1, /no joint density/],
    [
      IK,
      model(5, 1, 1, {
        kind: "mixture",
        weights: [0.5, 0.5],
        parts: [exponential(1), { kind: "constant", x: 1 }],
      }),
      1,
      /both atoms and a density/,
    ],
    [{ ...IK, refine: 2, terms: 3 }, model(5, 1, 1, exponential(1)), 1, /only one of them/],
  ])("refuses (%#)", (method, riskModel, horizon, reason) => {
    const { value, notes } = ruin(riskModel, horizon, method);
    expect(value).toBeNull();
    expect(notes.join(" ")).toMatch(reason);
  });

  test.each(RECURRENCES)("the error of %s covers its rounding as the claims grow many", (recurrence) => {
    const riskModel = model(2, 1.1, 1, { kind: "constant", x: 1 });
    const answers = [10, 20, 30, 45, 60, 130].map((horizon) => {
      const ask = (method) => solve({ model: riskModel, horizon, quantity: SURVIVAL, method });
      const [answer, truth] = [ask({ ...IK, recurrence }), ask({ kind: "lattice" })];
      if (answer.value !== null)
        expect(Math.abs(answer.value - truth.value)).toBeLessThanOrEqual(answer.error + truth.error);
      return answer;
    });
    expect(answers[0].converged).toBe(true);
    expect(answers.at(-1).converged).toBe(false);
    expect(answers.at(-1).notes.join(" ")).toMatch(/rounding/);
  });
});
