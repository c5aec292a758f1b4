import { describe, expect, it } from "vitest";
import { gaussLegendre, integrate } from "../../src/numerics/quadrature";
import { findRoot } from "../../src/numerics/roots";
import { solve, solveAll } from "../../src/solve";
import { checkProblem } from "../../src/validation";
import { h } from "../model/time/parse";
import { discrete, expectCovers, exponential, model, pareto, RUIN } from "../support/models";

const TIME = { kind: "mean_ruin_time" };
const DEFICIT = { kind: "mean_deficit" };
const LATTICE = { method: { kind: "lattice" } };
const ask = (quantity, risk, horizon, more = {}) => solve({ model: risk, horizon, quantity, ...more });

function expectMean(answer, truth, doubt = 1e-9 * truth) {
  expectCovers(answer, truth, doubt);
  expect(answer.error).toBeLessThanOrEqual(1e-5 * answer.value);
}

const [WEIGHTS, RATES] = [
  [0.75, 0.25],
  [1.5, 0.5],
];
const MIXED = { kind: "mixture", weights: WEIGHTS, parts: RATES.map((rate) => exponential(1 / rate)) };

/** For `MIXED` claims, the discounted penalty is a sum of two exponentials in the capital (Gerber and Shiu, 1998). */
function mixedMeans(capital, premium, rate) {
  const penalty = (discount, given) => {
    const lundberg = (r) =>
      rate * (WEIGHTS[0] / (RATES[0] - r) + WEIGHTS[1] / (RATES[1] - r)) -
      premium -
      (discount && discount / r);
    const isCertain = premium < rate;
    const first =
      isCertain && discount === 0 ? 0 : findRoot(lundberg, isCertain ? 1e-30 : 1e-3, RATES[1] - 1e-12);
    const roots = [first, findRoot(lundberg, RATES[1] + 1e-12, RATES[0] - 1e-12)];
    const [[a, b], [c, d]] = RATES.map((beta) => roots.map((r) => beta / (beta - r)));
    const [x, y] = RATES.map(given);
    const [one, two] = roots.map((r) => Math.exp(-r * capital));
    return ((x * d - b * y) * one + (a * y - c * x) * two) / (a * d - b * c);
  };
  const ruin = penalty(0, () => 1);
  const slope = (step) => Math.log(ruin / penalty(step, () => 1)) / step;
  return { time: 2 * slope(1e-7) - slope(2e-7), deficit: penalty(0, (beta) => 1 / beta) / ruin };
}

describe("over all time", () => {
  it("has closed forms for exponential claims", () => {
    expectMean(ask(TIME, model(5, 1.25, 1, exponential(1)), Infinity), 20);
    expectMean(ask(TIME, model(5, 0.5, 1, exponential(1)), Infinity), 12);
    const deficit = ask(DEFICIT, model(5, 1.25, 0.5, exponential(2)), Infinity);
    expect(deficit).toMatchObject({ value: 2, errorKind: "exact", method: "closed_form" });
  });

  it.each([
    [0, 2.5],
    [7, 2.5],
    [400, 3],
    [0, 1.2],
    [7.3, 1.8],
    [300, 0.4],
  ])("covers mixed exponential claims at capital %d and premium %d", (capital, premium) => {
    const truth = mixedMeans(capital, premium, 2);
    const risk = model(capital, premium, 2, MIXED);
    expectMean(ask(TIME, risk, Infinity), truth.time, 1e-7 * truth.time);
    const deficit = ask(DEFICIT, risk, Infinity);
    expectMean(deficit, truth.deficit);
    expect(deficit.method).toBe("pollaczek_khinchine");
  });

  it("takes no premium, break-even, and a heavy tail", () => {
    expectMean(ask(TIME, model(6, 0, 2, exponential(3)), Infinity, LATTICE), 1.5);
    expectMean(ask(DEFICIT, model(6, 0, 2, exponential(3)), Infinity, LATTICE), 3);
    expectMean(ask(DEFICIT, model(6, 6, 2, exponential(3)), Infinity, LATTICE), 3);
    // Without capital the deficit is a record low, of mean E X^2 / (2 E X).
    expectMean(ask(DEFICIT, model(0, 2, 1, pareto(2.2, 1.2)), Infinity), 6);
  });

  it.each([pareto(1.5, 1), discrete([1, 2.5], [0.5, 0.5])])(
    "obeys Wald's identity at a loss: $kind",
    (claims) => {
      const [time, deficit] = [TIME, DEFICIT].map((quantity) =>
        ask(quantity, model(4.2, 1, 1, claims), Infinity),
      );
      const drift = claims.kind === "pareto" ? 1 : 0.75;
      expectMean(time, (4.2 + deficit.value) / drift, deficit.error / drift);
    },
  );
});

describe("by a horizon", () => {
  it.each([
    ["a constant rate", 5, 1.25, 1],
    ["rare ruin", 150, 1.25, 1],
    ["instalments", 3, "2.2 * floor(t)", 1],
    ["instalments without capital", 0, "2.2 * floor(t)", 1],
    ["a curve with jumps", 4.1, "t^2 / 4 + 0.3 * floor(t)", 1],
    ["a season", 5, 2.5, h("1 + 0.8 * sin(2 * t)")],
    ["no premium", 5, 0, 1],
  ])("finds the mean claim as the deficit of exponential claims: %s", (_, capital, premium, rate) => {
    const answer = ask(DEFICIT, model(capital, premium, rate, exponential(2)), 4.5, LATTICE);
    expectMean(answer, 2);
    expect(answer.method).toBe("lattice");
  });

  it("meets the infinite horizon", () => {
    const truth = mixedMeans(3, 6, 2);
    expectMean(ask(TIME, model(3, 6, 2, MIXED), 40), truth.time, 1e-7 * truth.time);
    expectMean(ask(DEFICIT, model(3, 6, 2, MIXED), 40), truth.deficit);
    expectMean(ask(TIME, model(5, 1.25, 1, exponential(1)), 1e5), 20);
  });

  it("gives real time under a rate that varies", () => {
    // The first claim is ruin, and its time has the density 2 t exp(-t^2).
    const truth = integrate((t) => 2 * t * t * Math.exp(-t * t), 0, 1.5).value / -Math.expm1(-2.25);
    const risk = model(1, 1, h("2 * t"), { kind: "constant", x: 10 });
    expectMean(ask(TIME, risk, 1.5), truth);
    expectMean(ask(DEFICIT, risk, 1.5), 9 - truth);
  });

  it("ends on a horizon that the grid of the claims does not fit", () => {
    // The first claim is ruin, or else the second is, as the funds stay under 2.
    const [capital, premium, horizon] = [0.7, 0.37, 3.3];
    const safe = (1 - capital) / premium;
    const onRuin = (size) =>
      integrate((t) => Math.exp(-t) * size(1 - capital - premium * t), 0, safe).value +
      integrate((t) => (t - safe) * Math.exp(-t) * size(2 - capital - premium * t), safe, horizon).value;
    const answer = ask(DEFICIT, model(capital, premium, 1, { kind: "constant", x: 1 }), horizon);
    expectMean(answer, onRuin((deficit) => deficit) / onRuin(() => 1));
  });

  it("decides ties as ruin_when says", () => {
    const risk = model(2, 0, 1, { kind: "constant", x: 1 });
    expectMean(ask(DEFICIT, risk, 3), 1);
    expectMean(ask(DEFICIT, { ...risk, capital: 2.25 }, 3), 0.75);
    expectMean(ask(TIME, risk, 60), 3);
    expectMean(ask(TIME, risk, 60, { ruinWhen: "nonpositive" }), 2);
  });

  it("answers a sweep as it answers its points", () => {
    const questions = [0, 2, 9].flatMap((capital) =>
      [0, 1, 7].map((horizon) => ({ model: model(capital, 1.2, 1, MIXED), horizon, quantity: TIME })),
    );
    solveAll(questions).forEach((answer, i) => {
      const alone = solve(questions[i]);
      if (questions[i].horizon === 0) expect(answer.notes[0]).toMatch(/impossible/);
      else expectMean(answer, alone.value, alone.error);
    });
  });
});

describe("dependent claims", () => {
  // Pareto claims under this copula are exponential with a gamma rate.
  const frail = model(4, 1.5, 1, pareto(4, 3), {
    dependence: { kind: "clayton", theta: 0.25, rotated: true },
  });
  const overRate = (given) =>
    integrate((rate) => 13.5 * rate ** 3 * Math.exp(-3 * rate) * given(rate), 0, 20, {
      relative: 1e-10,
      breaks: [1 / 1.5],
    }).value;
  const ruinAt = (rate, horizon) => ask(RUIN, model(4, 1.5, 1, exponential(1 / rate)), horizon).value;

  it.each([3, Infinity])("averages the deficit over the factor up to %d", (horizon) => {
    const truth =
      overRate((rate) => ruinAt(rate, horizon) / rate) / overRate((rate) => ruinAt(rate, horizon));
    expectMean(ask(DEFICIT, frail, horizon), truth);
  });

  it("averages the time over the factor", () => {
    const ruinBy = (time) => overRate((rate) => ruinAt(rate, time));
    const { nodes, weights } = gaussLegendre(10);
    const area = nodes.reduce((sum, node, k) => sum + 3 * weights[k] * ruinBy(3 * node), 0);
    expectMean(ask(TIME, frail, 3), 3 - area / ruinBy(3), 1e-7);
  });

  it("averages over a shared size", () => {
    // With a net profit and no capital, equal claims x give ruin x / c, deficit x^2 / 2c and time x^2 / 2c(c - x).
    const equal = model(
      0,
      3,
      1,
      { kind: "uniform", min: 0, max: 2 },
      { dependence: { kind: "comonotonic" } },
    );
    expectMean(ask(DEFICIT, equal, Infinity), 2 / 3);
    expectMean(ask(TIME, equal, Infinity), integrate((x) => (x * x) / (4 * (3 - x)), 0, 2).value);
  });
});

/** The means and their standard errors, from paths written out in full. */
function naive({ funds, wait, claims }, horizon, paths = 150_000) {
  let state = 12345;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const [times, deficits] = [[], []];
  for (let path = 0; path < paths; path++) {
    const claim = claims(random);
    for (let time = wait(random), total = 0; time <= horizon; time += wait(random)) {
      total += claim(time);
      if (total <= funds(time)) continue;
      times.push(time);
      deficits.push(total - funds(time));
      break;
    }
  }
  return [times, deficits].map((sample) => {
    const mean = sample.reduce((a, b) => a + b) / sample.length;
    return [mean, Math.sqrt(sample.reduce((sum, x) => sum + (x - mean) ** 2, 0)) / sample.length];
  });
}

describe("against a naive simulation", () => {
  const draw = (random) => -Math.log(random());
  const lomax = (random) => 4 * (random() ** (-1 / 5) - 1);
  const plain = { funds: (t) => 2 + 1.1 * t, wait: draw, claims: (random) => () => lomax(random) };
  const base = model(2, 1.1, 1, pareto(5, 4));
  const shock = (p) => (random) => {
    const shared = lomax(random);
    return () => (random() < p ? shared : lomax(random));
  };
  it.each([
    [
      "instalments",
      model(2, "1.3 * floor(t)", 1, pareto(5, 4)),
      { funds: (t) => 2 + 1.3 * Math.floor(t) },
      "transform",
      "transform",
    ],
    [
      "atoms",
      { ...base, claims: discrete([0.5, 3], [0.8, 0.2]) },
      { claims: (random) => () => (random() < 0.8 ? 0.5 : 3) },
      "lattice",
      "lattice",
    ],
    [
      "inflation",
      { ...base, claims: pareto(5, h("4 + t")) },
      { claims: (random) => (t) => lomax(random) * (1 + t / 4) },
      "transform",
      "transform",
    ],
    [
      "a common shock",
      { ...base, dependence: { kind: "common_shock", p: 0.5 } },
      { claims: shock(0.5) },
      "lattice",
      "lattice",
    ],
    [
      "equal claims",
      { ...base, dependence: { kind: "comonotonic" } },
      { claims: shock(1) },
      "lattice",
      "lattice",
    ],
    [
      "Erlang waits",
      { ...base, arrivals: { kind: "renewal", wait: { kind: "erlang", shape: 2, rate: 2 } } },
      { wait: (random) => (draw(random) + draw(random)) / 2 },
      "lattice",
      "simulation",
    ],
    [
      "uniform waits",
      { ...base, arrivals: { kind: "renewal", wait: { kind: "uniform", min: 0, max: 2 } } },
      { wait: (random) => 2 * random() },
      "simulation",
      "simulation",
    ],
  ])("%s", (_, risk, own, ...methods) => {
    naive({ ...plain, ...own }, 3).forEach(([mean, spread], i) => {
      // A shared size is slow to reach the default accuracy.
      const relativeAccuracy = risk.dependence && 1e-3;
      const answer = ask([TIME, DEFICIT][i], risk, 3, { relativeAccuracy });
      const isSimulated = methods[i] === "simulation";
      expect(answer).toMatchObject({
        method: methods[i],
        errorKind: isSimulated ? "confidence" : "estimate",
      });
      expect(answer.error).toBeLessThanOrEqual(
        (isSimulated ? 0.01 : (relativeAccuracy ?? 1e-5)) * answer.value,
      );
      expectCovers(answer, mean, 3.5 * spread);
    });
  });
});

describe("where there is no value", () => {
  const gumbel = { dependence: { kind: "gumbel", theta: 1.5 } };
  it.each([
    [DEFICIT, model(1, 1, 0, exponential(1)), 5, /impossible/],
    [DEFICIT, model(1, 1, 1, pareto(0.9, 1)), 5, /infinite: the claims have no mean/],
    [DEFICIT, model(1, 3, 1, pareto(2, 1)), Infinity, /infinite: the claims have no variance/],
    [TIME, model(1, 3, 1, pareto(1.5, 1)), Infinity, /infinite: the claims have no variance/],
    [TIME, model(1, 1, 1, exponential(1)), Infinity, /infinite: the premium equals/],
    [TIME, model(1, 2, 1, exponential(1), gumbel), Infinity, /infinite: .* break-even/],
    [TIME, model(1, 2, 1, exponential(1), { dependence: { kind: "comonotonic" } }), Infinity, /break-even/],
    [TIME, model(1e5, 2, 1, exponential(1)), 1, /too small/],
  ])("says why (%#)", (quantity, risk, horizon, reason) => {
    const { value, notes } = ask(quantity, risk, horizon);
    expect(value).toBeNull();
    expect(notes[0]).toMatch(reason);
  });

  const erlangWaits = { arrivals: { kind: "renewal", wait: { kind: "erlang", shape: 2, rate: 2 } } };
  it.each([
    [
      TIME,
      model(1, 2, 1, MIXED, erlangWaits),
      Infinity,
      undefined,
      /needs Poisson arrivals.* Use a finite horizon/,
    ],
    [
      DEFICIT,
      model(1, 2, 1, MIXED),
      5,
      { kind: "seal" },
      /seal does not give .* Methods that do: lattice, simulation/,
    ],
    [DEFICIT, model(1, 2, 1, MIXED), 5, { kind: "lattice", span: 0.1 }, /lattice without arguments/],
    [DEFICIT, model(1, 3, 1, pareto(1.5, 1), erlangWaits), 5, undefined, /no confidence interval/],
  ])("refuses in the editor (%#)", (quantity, risk, horizon, method, reason) => {
    const errors = checkProblem({ model: risk, horizon, method }, [quantity]);
    expect(errors).toMatchObject([{ code: "method-not-applicable", path: ["quantities", 0] }]);
    expect(errors[0].message).toMatch(reason);
  });
});
