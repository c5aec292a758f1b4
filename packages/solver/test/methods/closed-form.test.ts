import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { closedForm } from "../../src/methods/closed-form";
import { estimatesBy, obstacleTo } from "../../src/methods/method";

const exponential = { kind: "exponential", mean: 1 };

function problemOf({ capital, c, rate = 1, horizon, ruinWhen = "negative", ...model }) {
  return {
    process: {
      premium: { kind: "rate", c },
      arrivals: { kind: "poisson", rate },
      claims: exponential,
      ...model,
    },
    cells: ["ruin", "survival"].map((event) => ({ capital, horizon, event })),
    ruinWhen,
    accuracy: {},
    seed: 1,
    deadline: Infinity,
  };
}

function solve(settings) {
  const steps = estimatesBy(closedForm, problemOf(settings), { kind: "closed_form" });
  let step = steps.next();
  if (!step.done) step = steps.next(step.value.tasks.map(({ input }) => closedForm.work(input)));
  const [ruin, survival] = step.value;
  return { ruin, survival };
}

function expectExact(estimate, truth, relativeError) {
  expect(estimate).toMatchObject({ errorKind: "exact", converged: true });
  expect(Math.abs(estimate.value - truth)).toBeLessThanOrEqual(estimate.error);
  expect(estimate.error).toBeLessThanOrEqual(relativeError * truth);
}

describe("a finite horizon", () => {
  // From the textbook's trigonometric integral, in mpmath with 50 to 340 digits.
  test.each([
    [60, 2, 1, 1000, 4.6788114844200874e-14, 0.9999999999999533],
    [260, 1.25, 1, 2, 6.62791546407187e-98, 1],
    [460, 2, 1, 500, 6.474990962347551e-101, 1],
    [700, 1.1, 1, 10, 6.053770240839819e-243, 1],
    [5, 1.2, 1, 1e-9, 6.737947008518593e-12, 0.9999999999932621],
    [0, 1, 1, 1e6, 0.9994358104517141, 0.000564189548285904],
    [10, 1, 1, 100, 0.4479104123822955, 0.5520895876177044],
    [2000, 1_001_000, 1e6, 1, 0.04951559746455801, 0.950484402535442],
    [3000, 1_100_000, 1e6, 1, 3.2708279847858903e-119, 1],
    [0, 990_000, 1e6, 1, 0.9999999999999999, 1.3098938763572586e-16],
    [150, 2100, 2000, 1, 0.0002471429780416776, 0.9997528570219584],
    [3, 0.5, 1, 2500, 1, 5.729504236199832e-97],
    [0, 0.25, 1, 0.5, 0.3750944292799766, 0.6249055707200234],
    [0.003, 1.1, 1, 10, 0.7848634948386186, 0.21513650516138141],
    [0.001, 50, 1, 3, 0.01998040960086346, 0.9800195903991366],
  ])("capital %s, premium %s, rate %s, horizon %s", (capital, c, rate, horizon, ruin, survival) => {
    const found = solve({ capital, c, rate, horizon });
    const relativeError = rate * horizon < 1e6 ? 3e-12 : 1e-10;
    expectExact(found.ruin, ruin, relativeError);
    expectExact(found.survival, survival, relativeError);
  });

  // Dimitrova, Kaishev and Zhao (2016) print the first three to six digits.
  test.each([
    [1, 1, 1, 2, 1, 1 - 0.599488284721],
    [1, 1.25, 1, 2, 1, 1 - 0.614843343837],
    [1, 1.5, 1, 2, 1, 1 - 0.629475195283],
    [50, 1.1, 1, 1, 500, 1 - 0.993611819855],
    [Math.PI, Math.E / 2, 1, 1, Math.sqrt(7), 0.112604019124],
    [2_500_000, 1_100_000, 4, 250_000, 2.5, 0.0319030240905],
  ])("capital %s, premium %s, rate %s, mean claim %s", (capital, c, rate, mean, horizon, ruin) => {
    const claims = { kind: "exponential", mean };
    expect(solve({ capital, c, rate, horizon, claims }).ruin.value).toBeCloseTo(ruin, 11);
  });

  test.each([
    [0, [0.21457316, 0.14797954, 0.12836021, 0.11001426, 0.09247038]],
    [10, [0.96809698, 0.87584301, 0.8163137, 0.73946935, 0.64357864]],
    [20, [0.99959587, 0.99078008, 0.97540412, 0.93960041, 0.86299532]],
    [30, [0.99999754, 0.99961107, 0.99784296, 0.98903205, 0.94882098]],
    [40, [0.99999999, 0.9999897, 0.99987034, 0.99843377, 0.98154378]],
    [50, [1, 0.99999981, 0.99999442, 0.99982221, 0.99361182]],
  ])("Dickson's table at capital %s", (capital, row) => {
    [10, 30, 50, 100, 500].forEach((horizon, column) => {
      const { survival } = solve({ capital, premium: { kind: "loading", x: 0.1 }, horizon });
      expect(survival.value).toBeCloseTo(row[column], 8);
    });
  });

  test("without capital or premium, the first claim ruins", () => {
    expectExact(solve({ capital: 0, c: 0, horizon: 230 }).survival, Math.exp(-230), 1e-12);
    expectExact(solve({ capital: 0, c: 0, horizon: 1e-100 }).ruin, 1e-100, 1e-12);
    expect(solve({ capital: 0, c: 0, rate: 0, horizon: 1, ruinWhen: "nonpositive" }).ruin.value).toBe(1);
  });

  test("without premium, ruin is the tail of the total claims", () => {
    // P(Poisson(a) <= Poisson(a)) = (1 + exp(-2a) I0(2a)) / 2, and I0(2) = 2.2795853023360673.
    const survival = (1 + Math.exp(-2) * 2.2795853023360673) / 2;
    expectExact(solve({ capital: 1, c: 0, horizon: 1 }).survival, survival, 1e-12);
  });

  test.each([{ horizon: 0 }, { horizon: 5, rate: 0 }, { horizon: Infinity, rate: 0 }])(
    "there is no ruin with %o",
    (settings) => {
      const { ruin, survival } = solve({ capital: 0, c: 1, ruinWhen: "nonpositive", ...settings });
      expect([ruin.value, ruin.error, survival.value]).toEqual([0, 0, 1]);
    },
  );

  test("at any scale, ruin grows with the horizon up to its ultimate value", () => {
    const size = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((x) => 10 ** (x / 100));
    const amount = fc.oneof(size(-2, 3), size(-200, 200), fc.constant(0));
    fc.assert(
      fc.property(amount, fc.oneof(size(-1, 1), size(-50, 50)), size(-6, 6), (capital, c, horizon) => {
        const ruins = [horizon, 2 * horizon, Infinity].map((t) => solve({ capital, c, horizon: t }).ruin);
        ruins.forEach((ruin, index) => {
          const next = ruins[index + 1] ?? { value: 1, error: 0 };
          expect(ruin.value).toBeGreaterThanOrEqual(0);
          expect(ruin.error).toBeLessThan(1e-9);
          expect(ruin.value - next.value).toBeLessThanOrEqual(ruin.error + next.error);
        });
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe("an infinite horizon", () => {
  test.each([Infinity, 1e15])("Lundberg's formula holds at horizon %s", (horizon) => {
    expectExact(solve({ capital: 460, c: 2, horizon }).ruin, Math.exp(-230) / 2, 2e-12);
    expectExact(solve({ capital: 0, c: 1.25, horizon }).survival, 0.2, 1e-13);
  });

  test.each([0, 0.9, 1])("ruin is certain at premium %s", (c) => {
    const { ruin, survival } = solve({ capital: 100, c, horizon: Infinity });
    expect([ruin.value, survival.value]).toEqual([1, 0]);
  });
});

test.each([
  [{ claims: { kind: "pareto", shape: 2, scale: 1 } }, "not exponential"],
  [{ dependence: { kind: "clayton", theta: 1 } }, "not independent"],
  [{ premium: { kind: "schedule", h: { op: "floor", operand: { op: "t" } } } }, "constant rate"],
  [{ horizon: 1e12 }, "ten billion claims"],
])("it says why it does not apply to %j", (settings, reason) => {
  const problem = problemOf({ capital: 1, c: 1, horizon: 5, ...settings });
  expect(obstacleTo(closedForm, problem)).toContain(reason);
});
