import { describe, expect, test } from "vitest";
import { checkProblem, solve, solveAll } from "../../src";
import { gammaQ, logGamma } from "../../src/numerics/special";
import { h } from "../model/time/parse";
import { expectAgrees, lattice, transform } from "../support/methods";
import { expectCovers } from "../support/models";
import { constant, discrete, exponential, pareto, RUIN } from "../support/specs";
import { binomial, every, excessOfLoss, line, loading, negativeBinomial, poisson, rate } from "./specs";

const book = (capital, premium, arrivals, claims, more = {}) => ({
  capital,
  premium,
  arrivals,
  claims,
  ...more,
});
const periods = (model, horizon, quantity = RUIN, more = {}) =>
  solve({ model, horizon, quantity, method: { kind: "periods" }, ...more });
const above = (amount) => ({ kind: "total_above", amount });
const gamma = (shape) => ({ kind: "gamma", shape, rate: 1 });
const lognormal = (mean, sd) => ({ kind: "lognormal", mean, sd });
const limited = (distribution, limit) => ({ kind: "layer", distribution, limit });
const inAdvance = (amount) => ({ kind: "schedule", h: h(`${amount} * ceil(t)`) });
const STORM = limited(pareto(1.8, 2000), 20_000);

function negativeBinomialMass(n, mean, size) {
  const p = mean / (mean + size);
  return Math.exp(
    logGamma(n + size) - logGamma(size) - logGamma(n + 1) + size * Math.log1p(-p) + n * Math.log(p),
  );
}

/** The sum over the counts from 1 to `most`. */
const overCounts = (most, term) =>
  Array.from({ length: most }, (_, k) => term(k + 1)).reduce((a, b) => a + b);

/** Twice a 95% interval, so that no seed decides. */
function simulated(model, horizon, quantity, more = {}) {
  const answer = solve({ model, horizon, quantity, ...more, method: { kind: "simulation", paths: 20_000 } });
  return { ...answer, error: 2 * answer.error };
}

describe("the total", () => {
  test.each([
    [2, 1, 0.3, 0],
    [2, 1, 0.3, 0.001],
    [0.01, 0.1, 1, 3],
    [20, 4, 1, 45],
    [20, 4, 1, 400],
    [2000, 50, 1, 3000],
    [2000, 50, 1, 5500],
    [2000, 4, 2, 5000],
  ])(
    "of %d gamma claims, with size %d and shape %d, is a mixture of gamma laws at %d",
    (mean, size, shape, amount) => {
      const truth = overCounts(
        15 * mean + 600,
        (n) => negativeBinomialMass(n, mean, size) * gammaQ(n * shape, amount),
      );
      expectCovers(
        periods({ arrivals: negativeBinomial(mean, size), claims: gamma(shape) }, 1, above(amount)),
        truth,
        1e-11 * truth,
      );
    },
  );

  test("of a part of a year has its share of the count", () => {
    const counts = { kind: "counts", values: [0, 2], probabilities: [0.3, 0.7] };
    // Over 1.5 years, a whole count and a halved one.
    const masses = [0.3 * 0.475, 0.3 * 0.35, 0.3 * 0.175 + 0.7 * 0.475, 0.7 * 0.35, 0.7 * 0.175];
    expectCovers(
      periods({ arrivals: counts, claims: exponential(1) }, 1.5, above(3)),
      overCounts(4, (n) => masses[n] * gammaQ(n, 3)),
    );
  });

  test.each([19_999, 20_000, 20_001])("knows on which side of a limit %d lies", (capital) => {
    const model = book(capital, rate(0), poisson(0.5), STORM);
    for (const ruinWhen of ["negative", "nonpositive"])
      expectAgrees(periods(model, 1, RUIN, { ruinWhen }), lattice(model, 1, RUIN, { ruinWhen }));
  });

  test("shows the steps that claims of nearly one size leave", () => {
    // With a spread of 0.023 in all, a total over 520.3 is one of more than 520 claims.
    const truth = 1 - gammaQ(521, 500);
    expectCovers(periods({ arrivals: poisson(500), claims: lognormal(1, 1e-3) }, 1, above(520.3)), truth);
  });

  test.each([1e6, 1e9])("of %d claims agrees with the transform", (count) => {
    const model = book(count + 10 * Math.sqrt(count), rate(0), poisson(count), lognormal(1, 4));
    expectAgrees(periods(model, 1), transform(model, 1));
  });

  test("of lives on a lattice is exact", () => {
    const group = (size, p, sum) => line(`Sum${sum}`, undefined, binomial(size, p), constant(sum));
    const answer = periods({ lines: [group(2, 0.5, 1), group(1, 0.1, 5)] }, 1, above(5));
    expect(answer.errorKind).toBe("exact");
    expectCovers(answer, 0.1 * 0.75);
  });
});

describe("a company of three lines", () => {
  const lines = [
    line("Motor", loading(0.08), negativeBinomial(5000, 400), lognormal(3, 6)),
    line("Fire", loading(0.12), negativeBinomial(200, 1 / 0.15 ** 2), limited(lognormal(40, 160), 2000)),
    line("Storm", loading(0.4), poisson(0.5), STORM),
  ];
  const model = { capital: 15_000, lines };

  test("has the value at risk and the ruin of a separate Fourier transform", () => {
    expectCovers(periods(model, 1, { kind: "value_at_risk", level: 0.995 }), 42773.3479551, 1e-4);
    expectCovers(periods(model, 5, RUIN, every(1)), 0.0187691677738, 1e-9);
  });

  test("shares out its tail value at risk", () => {
    const parts = solveAll(
      lines.map(({ name }) => ({
        model,
        horizon: 1,
        quantity: { kind: "tail_contribution", level: 0.995, line: name },
      })),
    );
    expect(parts.map(({ method }) => method)).toEqual(["periods", "periods", "periods"]);
    expectCovers(parts[2], 21325.6980348, 1e-4);
    const total = (key) => parts.reduce((sum, part) => sum + part[key], 0);
    expectCovers(
      periods(model, 1, { kind: "tail_value_at_risk", level: 0.995 }),
      total("value"),
      total("error"),
    );
  });
});

describe("a line's part in the tail", () => {
  const part = (lines, level, name) =>
    periods({ lines }, 1, { kind: "tail_contribution", level, line: name });

  test("takes its share of an atom at the value at risk", () => {
    const lines = [
      line("A", undefined, binomial(1, 0.2), constant(1)),
      line("B", undefined, binomial(1, 0.1), constant(2)),
    ];
    // The worst 5% are the 2% with both claims, and 3% with B's alone.
    expectCovers(part(lines, 0.95, "A"), 0.02 / 0.05);
    expectCovers(part(lines, 0.95, "B"), 2);
    // All years with a claim are in the worst half.
    expectCovers(part(lines, 0.5, "A"), 0.4);
  });

  test.each([0.9, 0.995])("goes by the rates of Poisson lines with one law, at %d", (level) => {
    const lines = [line("A", undefined, poisson(0.1), STORM), line("B", undefined, poisson(0.4), STORM)];
    const whole = lattice({ arrivals: poisson(0.5), claims: STORM }, 1, {
      kind: "tail_value_at_risk",
      level,
    });
    expectCovers(part(lines, level, "A"), whole.value / 5, whole.error / 5);
  });
});

describe("checks", () => {
  // A premium that is paid in advance leaves the surplus lowest at each year end, where the lattice watches it too.
  test.each([
    ["exponential", book(10, inAdvance(11), poisson(10), exponential(1))],
    ["limited", book(15_000, inAdvance(1493.1234567), poisson(0.5), STORM)],
    ["discrete", book(3, inAdvance(2.7), poisson(1.5), discrete([1, 2, 5], [0.6, 0.3, 0.1]))],
    [
      "inflated",
      book(10, inAdvance(12), poisson(h("10 + t")), {
        kind: "lognormal",
        meanlog: h("0.05 * t - 0.5"),
        sdlog: 1,
      }),
    ],
    [
      "tied",
      book(15, inAdvance(12), poisson(10), exponential(1), { dependence: { kind: "frank", theta: 2 } }),
    ],
  ])("at year ends agree with the lattice, for %s claims", (_, model) => {
    expectAgrees(periods(model, 3, RUIN, every(1)), lattice(model, 3));
  });

  test("count a surplus of 0 as they are told to", () => {
    // The first year's claim of 2 leaves exactly 0, and no other path comes near.
    const model = book(1, rate(1), binomial(1, 0.25), constant(2));
    expectCovers(periods(model, 1, RUIN, { ...every(1), ruinWhen: "nonpositive" }), 0.25);
    expectCovers(periods(model, 2, RUIN, every(1)), 0.25 ** 2);
  });

  test("serve many capitals and horizons at once, and a horizon between two by itself", () => {
    const model = book(0, loading(0.1), negativeBinomial(10, 3), lognormal(1, 2), {
      reinsurance: excessOfLoss(3, 0.3),
    });
    const cells = [
      [0, 1],
      [10, 2],
      [10, 2.4],
      [4, 3],
    ];
    const questions = cells.map(([capital, horizon]) => ({
      model: { ...model, capital },
      horizon,
      quantity: RUIN,
      ...every(1),
    }));
    solveAll(questions).forEach((answer, i) => {
      expect(answer.method).toBe("periods");
      expectAgrees(answer, simulated(questions[i].model, cells[i][1], RUIN, every(1)));
    });
  });

  test("keep each line's copula from year to year", () => {
    const tied = (name, rho) =>
      line(name, loading(0.2), binomial(4, 0.5), exponential(1), { dependence: { kind: "gaussian", rho } });
    const model = { capital: 6, lines: [tied("A", 0.2), tied("B", 0.3)] };
    expectAgrees(
      periods(model, 3, RUIN, { ...every(1), accuracy: 1e-4 }),
      simulated(model, 3, RUIN, every(1)),
    );
  });

  test("give the time and the deficit of ruin", () => {
    const model = book(2, rate(1.3), binomial(1, 1), exponential(1));
    // Without a memory, the deficit is a whole claim. Ruin at the second check is (u + c) exp(-u - 2c).
    const [first, second] = [Math.exp(-3.3), 3.3 * Math.exp(-4.6)];
    expectCovers(periods(model, 2, { kind: "mean_deficit" }, every(1)), 1);
    expectCovers(
      periods(model, 2, { kind: "mean_ruin_time" }, every(1)),
      (first + 2 * second) / (first + second),
    );
  });

  test("spare constant waits the simulation", () => {
    const model = book(2, inAdvance(1.3), { kind: "renewal", wait: constant(1) }, exponential(1));
    const answer = solve({ model, horizon: 2.5, quantity: RUIN });
    expect(answer.method).toBe("periods");
    expectCovers(answer, Math.exp(-3.3) + 3.3 * Math.exp(-4.6));
  });

  test("within a year of a yearly count are refused, with the reason", () => {
    const problem = {
      model: book(2, rate(3), negativeBinomial(2, 1), exponential(1)),
      horizon: 1,
      ...every(0.25),
      method: { kind: "periods" },
    };
    expect(checkProblem(problem, [RUIN])[0].message).toMatch(/a check falls within a year.*simulation/);
  });
});

describe("over all time", () => {
  test.each([0, 6, 100])(
    "one exponential loss a year ruins a capital of %d as the textbook says",
    (capital) => {
      let root = 0.5;
      for (let round = 0; round < 500; round++) root = 1 - Math.exp(-1.3 * root);
      const truth = (1 - root) * Math.exp(-root * capital);
      expectCovers(
        periods(book(capital, rate(1.3), binomial(1, 1), exponential(1)), Infinity, RUIN, every(1)),
        truth,
      );
    },
  );

  test.each([pareto(3, 2), discrete([0, 1, 4], [0.5, 0.4, 0.1])])(
    "one $kind loss a year is a claim after each wait of 1",
    (claims) => {
      const waits = book(20, rate(1.3), { kind: "renewal", wait: constant(1) }, claims);
      expectAgrees(
        periods({ ...waits, arrivals: binomial(1, 1) }, Infinity, RUIN, every(1)),
        lattice(waits, Infinity),
      );
    },
  );

  test("a large book is ruined as it is within many years", () => {
    const model = book(800, loading(0.1), negativeBinomial(2000, 100), exponential(1));
    expectCovers(periods(model, Infinity, RUIN, every(1)), periods(model, 50, RUIN, every(1)).value, 1e-9);
  });

  test("ruin is certain without a net profit, and impossible where the premium pays the worst year", () => {
    const ever = (premium, claims) =>
      periods(book(1, rate(premium), binomial(2, 0.5), claims), Infinity, RUIN, every(1)).value;
    expect([ever(1, exponential(1)), ever(2, constant(1))]).toEqual([1, 0]);
  });
});
