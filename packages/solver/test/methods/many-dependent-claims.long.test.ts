import { describe, expect, test } from "vitest";
import { solve, solveAll } from "../../src";
import { MARGINAL_LOST } from "../../src/engines/average/levels";
import { givesBackMarginal } from "../../src/engines/average/marginal";
import { averageByRule } from "../../src/engines/average/rule";
import { averageToAccuracy } from "../../src/engines/average/tolerance";
import { copulaVariable } from "../../src/engines/average/variable";
import { coarseSolverFor, solveIndependent } from "../../src/engines/grid";
import { hiddenFactorOf } from "../../src/laws/dependence";
import { integrate } from "../../src/numerics/quadrature";
import { Random } from "../../src/numerics/random";
import { gammaQ, logGamma, normalCdf, poissonMass } from "../../src/numerics/special";
import { toRuinProblem } from "../../src/process/compile";
import { discrete, expectCovers, exponential, model, RUIN, SURVIVAL } from "../support/models";

const LATTICE = { kind: "lattice" };
const byLattice = (riskModel, more = {}) =>
  solve({ model: riskModel, horizon: 1, quantity: RUIN, method: LATTICE, ...more });

describe("a factor that counts", () => {
  test.each(
    ["frank", "joe"].flatMap((kind) =>
      [true, false].flatMap((rotated) => [20, 90].map((claims) => [kind, rotated, claims])),
    ),
  )("%s, rotated %s, with %i claims agrees with simulation", (kind, rotated, claims) => {
    const book = model(10, 1.1 * claims, claims, exponential(1), { dependence: { kind, theta: 3, rotated } });
    const simulated = byLattice(book, { method: { kind: "simulation", paths: 10_000 } });
    expectCovers(byLattice(book), simulated.value, 2 * simulated.error);
  });

  test("the long tail of a count that is nearly always 1 is kept", () => {
    const [theta, chance] = [1.0002, 0.01];
    const factor = hiddenFactorOf({ kind: "joe", theta })!;
    const score = factor.score(1 - chance, chance);
    const bothLarge = factor
      .rule(3, 4e-8)
      .reduce((sum, { weight, at }) => sum + weight * factor.survivalGiven(score, at) ** 2, 0);
    const truth = 2 * chance - (2 * chance ** theta - chance ** (2 * theta)) ** (1 / theta);
    expect(Math.abs(bothLarge - truth)).toBeLessThan(1e-7);
  });

  test("weak dependence among a thousand claims agrees with simulation", () => {
    const book = model(60, 1050, 1000, exponential(1), { dependence: { kind: "frank", theta: 0.2 } });
    const simulated = byLattice(book, { method: { kind: "simulation", paths: 4000 } });
    expectCovers(byLattice(book), simulated.value, 2 * simulated.error);
  });
});

describe("work that is spared", () => {
  test.each([20, 400])("%i claims on a lattice under joe go straight to the lattice", (claims) => {
    const book = model(0.1 * claims + 5, 1.8 * claims, claims, discrete([1, 2, 5], [0.6, 0.3, 0.1]), {
      dependence: { kind: "joe", theta: 1.05 },
    });
    const answer = solve({ model: book, horizon: 1, quantity: RUIN });
    expect(answer).toMatchObject({ method: "lattice", notes: [expect.not.stringContaining("transform")] });
    const simulated = byLattice(book, { method: { kind: "simulation", paths: 20_000 } });
    expectCovers(answer, simulated.value, 2 * simulated.error);
  });

  test("capitals that settle at different levels of the rule each keep a true error", () => {
    const dependence = { kind: "gaussian", rho: 0.05 };
    const curve = (kind) =>
      solveAll(
        [0, 3, 20, 80, 300, 900].map((capital) => ({
          model: model(capital, 330, 300, exponential(1), { dependence }),
          horizon: 1,
          quantity: RUIN,
          method: { kind },
        })),
      );
    const onGrids = curve("lattice");
    curve("transform").forEach((answer, i) => expectCovers(answer, onGrids[i].value, onGrids[i].error));
  });

  test("a shared size beside the capital or a kink leaves the error true", () => {
    const claims = { kind: "layer", distribution: { kind: "pareto1", shape: 1.3, min: 1 }, limit: 30 };
    const book = model(19.5, 110, 28, claims, { dependence: { kind: "common_shock", p: 0.03 } });
    const inverted = byLattice(book, { method: { kind: "transform" } });
    expect(inverted.error).toBeLessThan(1e-5);
    expectCovers(byLattice(book, { accuracy: 2e-7 }), inverted.value, inverted.error);
  });
});

describe("a rule that does not give back the marginal law", () => {
  const dependence = { kind: "clayton", theta: 1 };
  const factor = hiddenFactorOf(dependence)!;

  test("is refused, though its sums agree", () => {
    const drifted = {
      ...factor,
      rule: (level, negligible) =>
        factor.rule(Math.min(level, 3), negligible).map(({ weight, at }) => ({ weight, at: [at[0] + 0.01] })),
    };
    const problem = toRuinProblem(
      { model: model(3, 1.5, 1, exponential(1), { dependence }), horizon: 2 },
      [{ capital: 3, horizon: 2, event: "ruin" }],
      Infinity,
    );
    const engine = { solve: solveIndependent, coarseSolver: (shape) => coarseSolverFor(problem, shape) };
    expect(
      averageToAccuracy(problem, averageByRule(problem, copulaVariable(problem), engine))[0].converged,
    ).toBe(true);
    expect(
      averageToAccuracy(
        problem,
        averageByRule(problem, { ...copulaVariable(problem), factor: drifted }, engine),
      ),
    ).toMatchObject([{ value: null, converged: false, notes: [MARGINAL_LOST] }]);
  });

  test("is seen along a line", () => {
    const [line] = factor.lines(0, 1e-9);
    expect(givesBackMarginal(factor, [{ ...line, at: (x) => line.at(x + 0.01) }], 0)).toBe(false);
  });

  test.each([
    ...["clayton", "gumbel", "frank", "joe"].flatMap((kind) =>
      [1e-4, 0.3, 0.96].map((tau) => ({ kind, tau })),
    ),
    ...[0.001, 0.99].map((rho) => ({ kind: "gaussian", rho })),
    ...[0, 0.5].map((rho) => ({ kind: "student", rho, df: 2 })),
  ])("is not that of %o", (spec) => {
    const sound = hiddenFactorOf(spec)!;
    expect(givesBackMarginal(sound, sound.lines(2, 1e-9), 1e-9)).toBe(true);
  });
});

describe("comonotonic claims", () => {
  const lognormal = { kind: "lognormal", meanlog: 0, sdlog: 1 };
  const survival = (x) => normalCdf(-Math.log(x));
  const alike = (capital, premium, claims) =>
    model(capital, premium, claims, lognormal, { dependence: { kind: "comonotonic" } });
  /** The chance that the claims add up to more than the funds. */
  function totalAbove(funds, claims) {
    let chance = 0;
    for (let k = 1; k < 2 * claims + 100; k++) chance += poissonMass(k, claims) * survival(funds / k);
    return chance;
  }

  test.each([100, 700, 5000])("%i of them without premium", (claims) => {
    expectCovers(byLattice(alike(1.29 * claims, 0, claims)), totalAbove(1.29 * claims, claims), 1e-14);
  });

  // A last premium that comes too late to matter keeps the sum over the counts from being used.
  test.each([100, 330])("%i of them, by quadrature over the size", (claims) => {
    const book = alike(1.29 * claims, "max(0, floor(t + 1e-12))", claims);
    expectCovers(byLattice(book), totalAbove(1.29 * claims, claims), 1e-9);
  });

  // A path is ruined by every size over the least of h(T_k) / k, which leaves little to simulate.
  test.each([
    [258, 0.02, 200],
    [258, 1, 200],
    [40, 400, 200],
    [1200, 30, 1000],
  ])("capital %s and a premium of %s against %i claims", (capital, premium, claims) => {
    const random = new Random(5, 0);
    const paths = 2e6 / claims;
    let [sum, squares] = [0, 0];
    for (let path = 0; path < paths; path++) {
      let [count, least] = [0, Infinity];
      for (let time = random.exponential() / claims; time < 1; time += random.exponential() / claims)
        least = Math.min(least, (capital + premium * time) / ++count);
      const excess = survival(least) - survival((capital + premium) / count);
      sum += excess;
      squares += excess * excess;
    }
    const doubt = 4 * Math.sqrt((squares / paths - (sum / paths) ** 2) / paths);
    const truth = totalAbove(capital + premium, claims) + sum / paths;
    expectCovers(byLattice(alike(capital, premium, claims)), truth, doubt);
  });

  test("Seal's formula for one size agrees with the lattice, here for a size that is all but sure", () => {
    const narrow = { kind: "uniform", min: 1.1, max: 1.1 + 1e-11 };
    const book = model(7.3, 160, 150, narrow, { dependence: { kind: "comonotonic" } });
    const exact = byLattice(model(7.3, 160, 150, { kind: "constant", x: 1.1 }));
    expectCovers(byLattice(book, { accuracy: 1e-8 }), exact.value, 1e-9);
  });
});

test("a common shock among a hundred claims keeps its steps", () => {
  const [capital, claims, p] = [150, 100, 0.98];
  let truth = 0;
  for (let count = 45; count < 170; count++) {
    for (let own = 0; own < 22; own++) {
      const ways = logGamma(count + 1) - logGamma(own + 1) - logGamma(count - own + 1);
      const chance = poissonMass(count, claims) * Math.exp(ways) * (1 - p) ** own * p ** (count - own);
      const largest = capital / (count - own);
      const byOwn = (size) => Math.exp(-size) * gammaQ(own, capital - (count - own) * size);
      truth +=
        chance * (Math.exp(-largest) + (own && integrate(byOwn, 0, largest, { absolute: 1e-9 }).value));
    }
  }
  const book = model(capital, 0, claims, exponential(1), { dependence: { kind: "common_shock", p } });
  expectCovers(byLattice(book, { accuracy: 1e-5 }), truth, 1e-8);
});

test("a capital near the largest number leaves the other rows alone", () => {
  const ask = (capital, quantity) => ({
    model: model(capital, 2.4, 2, { kind: "lognormal", mean: 1, sd: 2 }),
    horizon: 3,
    quantity,
  });
  const [small, vast, survives] = solveAll([ask(1, RUIN), ask(1e308, RUIN), ask(1.7e308, SURVIVAL)]);
  const simulated = solve({ ...ask(1, RUIN), method: { kind: "simulation", paths: 100_000 } });
  expectCovers(small, simulated.value, 2 * simulated.error);
  expectCovers(vast, 0);
  expectCovers(survives, 1);
});

test("two rules that agree by chance, where the claims have kinks, do not end the refinement", () => {
  const root = { op: "^", left: { op: "*", left: 50, right: { op: "t" } }, right: 0.5422140335193124 };
  const question = {
    model: {
      capital: 5,
      premium: { kind: "schedule", h: { op: "*", left: 20, right: root } },
      arrivals: { kind: "poisson", rate: 1000 },
      claims: { kind: "uniform", min: 0.6, max: 2 },
      dependence: { kind: "gumbel", tau: 0.5214847881449348 },
    },
    horizon: 0.02,
    quantity: RUIN,
  };
  // The rules of 24 and 46 nodes agree to 3e-7, and are both 2e-6 from those of 89 to 344.
  const [usual, fine] = [undefined, 2e-7].map((accuracy) => solve({ ...question, accuracy }, 200));
  expect(usual.converged && fine.converged).toBe(true);
  expect(Math.abs(usual.value - fine.value)).toBeLessThanOrEqual(usual.error + fine.error);
});
