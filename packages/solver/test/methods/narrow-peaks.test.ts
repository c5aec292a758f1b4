import { describe, expect, test } from "vitest";
import { lawOf, solve } from "../../src";
import { answerBySurvival } from "../../src/engines/appell/terms/survival";
import { claimLawOf } from "../../src/laws/claim-law";
import { jointTails } from "../../src/laws/threshold-tails";
import { Random } from "../../src/numerics/random";
import { gammaQ, poissonMass } from "../../src/numerics/special";
import { chancesOf } from "../../src/process/threshold";
import { afterClaim, bisect } from "../support/after-claim";
import { constant, expectCovers, exponential, model, RUIN } from "../support/models";

const COEFFICIENT = { kind: "adjustment_coefficient" };
const near = (mean, shape) => ({ kind: "gamma", shape, scale: mean / shape });
const mixed = (weight, part, rest = exponential(2)) => ({
  kind: "mixture",
  weights: [1 - weight, weight],
  parts: [rest, part],
});
/** E exp(-sX) for X of `near`. */
const transform = (mean, shape, s) => Math.exp(-shape * Math.log1p((s * mean) / shape));

/** 1 - U^power for a uniform U, whose density has a pole at 1. */
const pole = (power) => ({ kind: "gpd", shape: -power, scale: power });
/** E exp(rX) for that, from the series of exp(-r U^power). */
function poleMgf(power, r) {
  let sum = 0;
  for (let k = 0, term = 1; k < 60; term *= -r / ++k) sum += term / (1 + k * power);
  return Math.exp(r) * sum;
}

describe("a threshold with a narrow peak", () => {
  const peaked = mixed(0.1, near(1.7, 1e10));
  const chance = (0.9 * 2) / 3 + 0.1 * (1 - transform(1.7, 1e10, 1));

  test.each([
    ["in a mixture", peaked, exponential(1)],
    ["truncated", { kind: "truncated", distribution: peaked, below: 200 }, exponential(1)],
    [
      "under a quota share",
      { kind: "part", side: "retained", treaty: { kind: "quota_share", retained: 0.5 }, gross: peaked },
      exponential(0.5),
    ],
  ])("keeps its mass %s", (_, threshold, claims) => {
    expect(chancesOf(threshold, lawOf(claims)).below).toBeCloseTo(chance, 13);
  });

  test("gives the root of Lundberg's equation", () => {
    // For claims of mean 1, E[exp(rX); X >= T] is E exp((r - 1) T) / (1 - r).
    const balance = (r) => {
      const above = 0.9 / (1 + 2 * (1 - r)) + 0.1 * transform(1.7, 1e10, 1 - r);
      return ((1 - above) / (1 + 3 * r) + above / (1 + 1.5 * r)) / (1 - r) - 1;
    };
    const risk = afterClaim(4, 3, exponential(1), peaked, 1, 2);
    const answer = solve({ model: risk, horizon: Infinity, quantity: COEFFICIENT });
    expectCovers(answer, bisect(balance, 0.01, 1), 1e-15);
  });

  test("is refused where the splits run out before it is resolved", () => {
    const smooth = claimLawOf(lawOf(exponential(1)));
    const stairs = { ...smooth, survival: (x) => Math.exp(-Math.floor(1000 * x) / 1000) };
    expect(() => jointTails(lawOf(exponential(2)), stairs)).toThrow(/could not be integrated/);
  });
});

test("under after_claim, a very narrow peak of the claims acts as the atom that it is near", () => {
  const ruin = (part) =>
    solve({
      model: afterClaim(0, 4, mixed(0.3, part, exponential(1)), 5, 1, 2),
      horizon: Infinity,
      quantity: RUIN,
    });
  // The two differ by a share of the variance, 1e-8, while a peak that is stepped over costs a share of its root.
  expect(Math.abs(ruin(near(1, 1e8)).value - ruin(constant(1)).value)).toBeLessThan(1e-9);
});

describe.each([1.5, 10])("a density with a pole of power %d at its upper end", (power) => {
  test("keeps its mass as a threshold", () => {
    expect(chancesOf(pole(power), lawOf(exponential(1))).below).toBeCloseTo(1 - poleMgf(power, -1), 13);
  });

  test("keeps its mass as a claim", () => {
    // Every claim is below the threshold, so the arrivals are Poisson.
    const risk = afterClaim(1, 2, pole(power), 5, 1, 3);
    const answer = solve({ model: risk, horizon: Infinity, quantity: COEFFICIENT });
    expectCovers(
      answer,
      bisect((r) => poleMgf(power, r) - 1 - 2 * r, 0.01, 4),
      1e-14,
    );
  });
});

test.each([
  [613, 97, 113.41],
  [312, 111, 121.41],
  [923, 211, 215],
])("the classical grids resolve %d stages in each of %d claims", (shape, rate, capital) => {
  let truth = 0;
  for (let n = 1; n < 3 * rate; n++) truth += poissonMass(n, rate) * gammaQ(n * shape, capital * shape);
  const answer = solve({
    model: model(capital, 0, rate, near(1, shape)),
    horizon: 1,
    quantity: RUIN,
    method: { kind: "de_vylder_goovaerts" },
    accuracy: 1e-4,
  });
  expectCovers(answer, truth);
});

test("a partial sum whose integrals stopped short is not converged", () => {
  const problem = {
    process: model(1, 1, 1, exponential(1)),
    cells: [{ capital: 1, horizon: 1, event: "ruin" }],
    ruinWhen: "negative",
    accuracy: {},
    deadline: Infinity,
  };
  const sum = { value: 0.5, truncation: 0, rounding: 1e-15, exact: false, fixed: true, note: "" };
  const [settled, short] = [1e-8, 0.03].map(
    (integration) => answerBySurvival(problem, () => ({ ...sum, integration }))[0],
  );
  expect(settled.converged).toBe(true);
  expect(short).toMatchObject({ converged: false, notes: ["", expect.stringContaining("0.03")] });
});

test("a phase-type claim that jumps a billion times is drawn at once", () => {
  const law = lawOf({
    kind: "phase_type",
    initial: [1, 0],
    rates: [
      [-1e9, 1e9],
      [1e9, -1e9 - 1],
    ],
  });
  const random = new Random(1);
  const draws = Array.from({ length: 2000 }, () => law.sample(random));
  // It spends half its time in the phase that ends at rate 1. The bounds are four standard errors.
  expect(Math.abs(draws.reduce((a, b) => a + b) / 2000 - 2)).toBeLessThan(0.18);
  expect(Math.abs(draws.filter((x) => x > 4).length / 2000 - Math.exp(-2))).toBeLessThan(0.031);
});

test.each([
  [710_383, 15, 16],
  [2_641_381, 8, 9],
  [400, 100, 103.3],
  [20_000, 60, 64.8],
])("the lattice sees the stairs of gamma claims of shape %i, %i of them", (shape, claims, capital) => {
  let truth = 0;
  for (let k = 1; k < 2 * claims + 60; k++)
    truth += poissonMass(k, claims) * gammaQ(k * shape, capital * shape);
  const book = model(capital, 0, claims, { kind: "gamma", shape, scale: 1 / shape });
  expectCovers(solve({ model: book, horizon: 1, quantity: RUIN, method: { kind: "lattice" } }), truth, 1e-10);
});
