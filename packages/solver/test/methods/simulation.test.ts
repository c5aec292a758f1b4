import { afterEach, describe, expect, test, vi } from "vitest";
import { proportion } from "../../src/engines/paths/proportion";
import { estimatesBy, obstacleTo } from "../../src/methods/method";
import { simulation } from "../../src/methods/simulation";

const t = { op: "t" };
const rate = (c) => ({ kind: "rate", c });
const exponential = { kind: "exponential", mean: 1 };
const pareto = { kind: "pareto", shape: 4, scale: 2 };
const constant = (x) => ({ kind: "constant", x });
const ruinAt = (capital, horizon) => ({ capital, horizon, event: "ruin" });

function problemOf(model, cells, settings = {}) {
  return {
    process: { premium: rate(1.1), arrivals: { kind: "poisson", rate: 1 }, claims: exponential, ...model },
    cells,
    ruinWhen: "negative",
    accuracy: {},
    seed: 1,
    deadline: Date.now() + 60_000,
    ...settings,
  };
}

const work = ({ input }) => simulation.work(structuredClone(input));

function simulate(model, cells, { paths, runRound = (tasks) => tasks.map(work), ...settings } = {}) {
  const steps = estimatesBy(simulation, problemOf(model, cells, settings), { kind: "simulation", paths });
  let step = steps.next();
  while (!step.done) step = steps.next(runRound(step.value.tasks));
  return step.value;
}

/** Twice the half-width is four standard errors. */
function expectCovers(estimate, truth) {
  expect(estimate.errorKind).toBe("confidence");
  expect(Math.abs(estimate.value - truth)).toBeLessThan(2 * estimate.error);
}

afterEach(() => vi.restoreAllMocks());

describe("against other methods", () => {
  test.each([
    [{ kind: "gumbel", theta: 2 }, 0.0713165515112],
    [{ kind: "frank", theta: 3 }, 0.061717380436],
    [{ kind: "gaussian", rho: 0.4 }, 0.0583376502114],
    [{ kind: "clayton", tau: 0.5 }, 0.0683581411304],
    [{ kind: "student", rho: 0.4, df: 2 }, 0.05618695],
  ])("%j", (dependence, truth) => {
    expectCovers(simulate({ premium: rate(1.5), dependence }, [ruinAt(6, 4)], { paths: 150_000 })[0], truth);
  });

  const yearly = { kind: "schedule", h: { op: "+", left: 3, right: { op: "floor", operand: t } } };
  const curved = { kind: "schedule", h: { op: "^", left: t, right: 2 } };
  const twoSizes = { kind: "discrete", values: [1, 1000], probabilities: [0.99, 0.01] };
  test.each([
    [{ premium: yearly, claims: pareto }, 3, 3, 0.10245366478],
    [
      {
        premium: curved,
        arrivals: { kind: "poisson", rate: 2 },
        claims: { kind: "gamma", shape: 2, scale: 0.5 },
      },
      2,
      3,
      0.470016348391,
    ],
    [
      { premium: rate(1), claims: pareto, dependence: { kind: "clayton", theta: 1, rotated: true } },
      5,
      5,
      1 - 0.931404391866,
    ],
    [{ premium: rate(1), claims: twoSizes, dependence: { kind: "comonotonic" } }, 990, 10, 0.0099995460007],
    [
      {
        premium: rate(2),
        claims: { kind: "pareto1", shape: 3, min: 1 },
        dependence: { kind: "common_shock", p: 0.5 },
      },
      10,
      4,
      0.01406905,
    ],
  ])("%j", (model, capital, horizon, truth) => {
    expectCovers(simulate(model, [ruinAt(capital, horizon)], { paths: 200_000 })[0], truth);
  });

  test("one set of paths serves cells in any order", () => {
    // Dickson's table of survival probabilities.
    const table = [
      [10, 50, 0.8163137],
      [0, 10, 0.21457316],
      [20, 30, 0.99078008],
      [10, 10, 0.96809698],
      [0, 50, 0.12836021],
      [10, 30, 0.87584301],
    ];
    const cells = table.flatMap(([u, horizon]) => [
      { ...ruinAt(u, horizon), event: "survival" },
      ruinAt(u, horizon),
    ]);
    const estimates = simulate({}, cells, { paths: 50_000 });
    table.forEach(([, , survival], row) => {
      expectCovers(estimates[2 * row], survival);
      expect(estimates[2 * row].value + estimates[2 * row + 1].value).toBeCloseTo(1, 14);
    });
  });

  test("capitals and horizons need not form a grid", () => {
    // Without premium, the first of these claims ruins any of the capitals.
    const cells = Array.from({ length: 50_000 }, (_, k) => ruinAt(k, 1 - k / 50_000));
    const estimates = simulate({ premium: rate(0), claims: constant(1e6) }, cells, { paths: 20_000 });
    for (const k of [0, 20_000, 49_000]) expectCovers(estimates[k], -Math.expm1(-cells[k].horizon));
  });
});

describe("ties", () => {
  const atLeastThreeClaims = 1 - 2.5 / Math.E;
  const atLeastFourClaims = atLeastThreeClaims - 1 / 6 / Math.E;

  // In doubles, three claims of 0.1 are over 0.3, and three of 0.7 under 2.1.
  test.each([
    [0.1, 0.3, "negative", atLeastFourClaims],
    [0.1, 0.3, "nonpositive", atLeastThreeClaims],
    [0.7, 2.1, "negative", atLeastFourClaims],
    [0.7, 2.1, "nonpositive", atLeastThreeClaims],
  ])("claims of %s against %s, ruin when %s", (size, capital, ruinWhen, truth) => {
    const model = { premium: rate(0), claims: constant(size) };
    expectCovers(simulate(model, [ruinAt(capital, 1)], { paths: 20_000, ruinWhen })[0], truth);
  });

  test("a claim too small for a double still ruins an empty fund", () => {
    const model = { premium: rate(0), claims: { kind: "gamma", shape: 0.001, scale: 1 } };
    expectCovers(simulate(model, [ruinAt(0, 1)], { paths: 20_000 })[0], 1 - 1 / Math.E);
  });

  test("what is certain is not simulated", () => {
    const settings = { ruinWhen: "nonpositive", paths: 20_000 };
    const [atOnce, noTime] = simulate({ premium: rate(0) }, [ruinAt(0, 1), ruinAt(0, 0)], settings);
    expect(atOnce).toMatchObject({ value: 1, errorKind: "exact", converged: true });
    expect(noTime).toMatchObject({ value: 0, errorKind: "exact", converged: true });
    expectCovers(simulate({}, [ruinAt(0, 10)], settings)[0], 1 - 0.21457316);
  });
});

describe("the interval", () => {
  test.each([1, 2, 3, 10, 1000, 1e6])("keeps its coverage with %s paths", (paths) => {
    for (let p = 0.01 / paths; p < Math.min(0.5, 300 / paths); p *= 1.02) {
      let coverage = 0;
      let mass = (1 - p) ** paths;
      for (let hits = 0; hits <= Math.min(paths, 600); hits++) {
        const { value, halfWidth } = proportion(hits, paths);
        if (Math.abs(value - p) <= halfWidth) coverage += mass;
        mass *= ((paths - hits) / (hits + 1)) * (p / (1 - p));
      }
      expect(coverage).toBeGreaterThanOrEqual(0.95);
    }
  });

  test("is no wider than it has to be for many ruins", () => {
    expect(proportion(100_000, 1e6).halfWidth / (1.96 * 0.0003)).toBeCloseTo(1, 2);
  });

  test("bounds a ruin that was never seen", () => {
    const [estimate] = simulate({}, [ruinAt(100, 1)], { paths: 1000 });
    expect(estimate).toMatchObject({ value: 0, converged: true });
    expect(estimate.error).toBeGreaterThan(3 / 1000);
    expect(estimate.notes[0]).toMatch(/No ruin was seen in 1,000 paths.* under 0.0037/);
  });
});

describe("stopping", () => {
  const cells = [ruinAt(1, 1)];
  const truth = 1 - 0.599488284721;
  const model = { premium: rate(1), claims: { kind: "exponential", mean: 2 } };

  test.each([
    [{ relative: 0.002 }, 0.002 * truth],
    [{ absolute: 7e-4 }, 7e-4],
  ])("it stops at the accuracy %j", (accuracy, allowed) => {
    const [estimate] = simulate(model, cells, { accuracy });
    expectCovers(estimate, truth);
    expect(estimate.converged).toBe(true);
    expect(estimate.error / allowed).toBeLessThan(1.02);
    expect(estimate.error / allowed).toBeGreaterThan(0.85);
  });

  test("the digits depend on the seed, and not on the order of the work", () => {
    const accuracy = { absolute: 1e-3 };
    const runRound = (tasks) => tasks.toReversed().map(work).toReversed();
    const first = simulate(model, cells, { accuracy });
    expect(simulate(model, cells, { accuracy, runRound })).toEqual(first);
    expect(simulate(model, cells, { accuracy, seed: 2 })[0].value).not.toBe(first[0].value);
  });

  test("it gives up on what is out of reach, and finishes the rest", () => {
    const [unseen, reachable] = simulate({}, [ruinAt(100, 10), ruinAt(0, 10)]);
    expect(unseen).toMatchObject({ value: 0, converged: false });
    expect(unseen.notes[1]).toMatch(/Stopped early.*at least/);
    expect(reachable.converged).toBe(true);
    expect(reachable.error).toBeLessThan(0.01 * reachable.value);
  });

  test("it says how many paths an impossible accuracy needs", () => {
    const [estimate] = simulate(model, cells, { accuracy: { absolute: 1e-8 } });
    expectCovers(estimate, truth);
    expect(estimate.converged).toBe(false);
    expect(estimate.notes[1]).toMatch(/Stopped early.*about 9.3e15 paths/);
  });

  /** A clock that moves one millisecond each time it is read. */
  function tickingClock() {
    let now = 0;
    vi.spyOn(Date, "now").mockImplementation(() => now++);
  }

  test("the deadline keeps the paths so far", () => {
    tickingClock();
    const [estimate] = simulate(model, cells, { paths: 1e12, deadline: 3000 });
    expectCovers(estimate, truth);
    expect(estimate.converged).toBe(false);
    expect(estimate.notes[1]).toContain("time limit");
  });

  test("the deadline ends an enormous path", () => {
    tickingClock();
    const [estimate] = simulate({}, [ruinAt(1000, 1e9)], { deadline: 100 });
    expect(estimate).toMatchObject({ value: null, converged: false });
  });

  test("a path that was cut short counts both ways", () => {
    // Ruin comes early or never, so the finished paths are all ruined: alone, they would say 1.
    tickingClock();
    const [estimate] = simulate({}, [ruinAt(0, 1e9)], { deadline: 100 });
    expect(estimate.value).toBeLessThan(1);
    expect(Math.abs(estimate.value - 1 / 1.1)).toBeLessThan(estimate.error);
  });
});

test.each([
  [Infinity, "infinite"],
  [1e12, "billion"],
])("it does not apply at horizon %s", (horizon, reason) => {
  expect(obstacleTo(simulation, problemOf({}, [ruinAt(1, horizon)]))).toContain(reason);
});
