// Books of tens and hundreds of claims that mix kinks, instalments, seasons and inflation.
import { describe, expect, test } from "vitest";
import { solve } from "../../src";
import { gaussLegendre } from "../../src/numerics/quadrature";
import { h } from "../model/time/parse";
import { discrete, expectCovers, exponential, model, RUIN } from "../support/models";
import { ruinByChain } from "../support/oracles";

const by = (kind, risk, horizon, more = {}) =>
  solve({ model: risk, horizon, quantity: RUIN, method: { kind }, ...more });

describe("kinks that fit no grid", () => {
  const uniform = { kind: "uniform", min: 0.37, max: Math.sqrt(3) };
  const layer = { reinsurance: { kind: "excess_of_loss", retention: Math.PI, loading: 0 } };
  test.each([
    [model(9, 33, 30, uniform), 1],
    [model(60, 1080, 1000, uniform), 2],
    [model(20, 100, 100, { kind: "pareto1", shape: 2.5, min: 0.61 }, layer), 1],
  ])("the lattice agrees with the transform on %j", (risk, horizon) => {
    const reference = by("transform", risk, horizon, { accuracy: 1e-8 });
    expect(reference.converged).toBe(true);
    expectCovers(by("lattice", risk, horizon), reference.value, reference.error);
  });
});

test("without premium, inflation is a mixture of the laws over time", () => {
  const { nodes, weights } = gaussLegendre(8);
  const mixture = { kind: "mixture", weights, parts: nodes.map((node) => exponential(1.1 ** (3 * node))) };
  const reference = by("transform", model(240, 0, 60, mixture), 3, { accuracy: 1e-9 });
  expectCovers(
    by("lattice", model(240, 0, 60, exponential(h("1.1 ^ t"))), 3),
    reference.value,
    reference.error,
  );
});

describe("the mean time of ruin in one pass", () => {
  /** The horizon less the integral of ruin(t) / ruin(horizon), where ruin is smooth between the `dates`. */
  function meanTimeByChain(book, dates) {
    const ruinBy = (horizon) =>
      ruinByChain({
        ...book,
        horizon,
        breaks: dates.filter((date) => date > 0 && date < horizon),
        steps: 150,
      });
    const { nodes, weights } = gaussLegendre(10);
    let area = 0;
    for (let k = 1; k < dates.length; k++) {
      const [start, length] = [dates[k - 1], dates[k] - dates[k - 1]];
      nodes.forEach((node, j) => (area += length * weights[j] * ruinBy(start + length * node)));
    }
    return dates.at(-1) - area / ruinBy(dates.at(-1));
  }

  const season = ["10 + 5 * sin(2 * t)", (t) => 10 + 5 * Math.sin(2 * t)] as const;
  test.each([
    ["6 * ceil(2 * t)", (t) => 6 * Math.ceil(2 * t), () => 0, "10", () => 10],
    ["6 * ceil(2 * t)", (t) => 6 * Math.ceil(2 * t), () => 0, ...season],
    ["6 * t + 3 * t ^ 2", (t) => 6 * t + 3 * t * t, (t) => 6 + 6 * t, "10", () => 10],
    ["12 * t", (t) => 12 * t, () => 12, ...season],
  ])("under the premium %s, case %#", (premium, received, slope, rate, rateAt) => {
    const truth = meanTimeByChain({ h: (t) => 4 + received(t), slope, rate: rateAt }, [0, 0.5, 1, 1.5, 2]);
    const risk = model(4, premium, h(rate), exponential(1));
    expectCovers(by("lattice", risk, 2, { quantity: { kind: "mean_ruin_time" } }), truth, 1e-7);
  });
});

test.each(["mean_ruin_time", "mean_deficit"])(
  "both engines give the same %s under a copula and inflation",
  (kind) => {
    const claims = { kind: "pareto", shape: 3, scale: h("2 * 1.1 ^ t") };
    const risk = model(10, 48, 40, claims, { dependence: { kind: "gaussian", rho: 0.02 } });
    const asked = { quantity: { kind }, relativeAccuracy: 1e-3 };
    const [one, other] = ["lattice", "transform"].map((method) => by(method, risk, 1, asked));
    expect(other.converged).toBe(true);
    expectCovers(one, other.value, other.error);
  },
);

/** Claim by claim, for sizes 1, 2, ... with these masses, and a year of `count` claims at each level of the funds. */
function deficitByTotals(masses, count, levels) {
  let [start, ruin, deficit] = [[1], 0, 0];
  for (const funds of levels) {
    const end = new Array(Math.floor(funds) + 1).fill(0);
    for (
      let [n, totals, exactly, more] = [0, start, Math.exp(-count), 1];
      n < 4 * count;
      exactly *= count / ++n
    ) {
      more -= exactly;
      const next = end.map(() => 0);
      totals.forEach((chance, total) => {
        end[total] += exactly * chance;
        masses.forEach((mass, k) => {
          if (total + k + 1 <= funds) return void (next[total + k + 1] += chance * mass);
          ruin += more * chance * mass;
          deficit += more * chance * mass * (total + k + 1 - funds);
        });
      });
      totals = next;
    }
    start = end;
  }
  return deficit / ruin;
}

test.each([0.03, 0.01, 1e-3])(
  "coarse grids do not blur the deficit of whole claims under instalments, at %d",
  (relativeAccuracy) => {
    const sizes = Array.from({ length: 12 }, (_, k) => k + 1);
    const masses = sizes.map(() => 1 / sizes.length);
    const risk = model(20.88, "140.0123457 * ceil(t)", 20, discrete(sizes, masses));
    const truth = deficitByTotals(masses, 20, [160.8923457, 300.9046914]);
    expectCovers(by("lattice", risk, 2, { quantity: { kind: "mean_deficit" }, relativeAccuracy }), truth);
  },
);
