// `periods` under yearly terms, against year-oracles.ts, closed forms and the simulation.
import { describe, expect, test } from "vitest";
import { gammaQ, logGamma } from "../../src/numerics/special";
import { binomial, every, line, negativeBinomial, poisson, rate } from "../company/specs";
import { h } from "../model/time/parse";
import { expectCovers } from "../support/models";
import { constant, discrete, exponential, pareto, renewal } from "../support/specs";
import {
  ask,
  exponentialStopLoss,
  layer,
  overCounts,
  poissonMasses,
  share,
  stopLoss,
} from "./programme-specs";
import { exponentialTail, meanOver, ruinAtChecks, totalOutcomes, yearOutcomes } from "./year-oracles";

const PERIODS = { method: { kind: "periods" } };
const YEARLY = { ...PERIODS, ...every(1) };
const FREE = { cost: 0 };
const paid = (reinstatements, cost, more) => ({ reinstatements, reinstatement_premium: 1, cost, ...more });
const above = (amount) => ({ kind: "total_above", amount });
const atLevel = (kind, level, more) => ({ kind, level, ...more });
const book = (capital, premium, arrivals, claims, ...reinsurance) => ({
  capital,
  premium: rate(premium),
  arrivals,
  claims,
  reinsurance,
});

const SIZES = discrete([2, 8, 15, 30], [0.6, 0.25, 0.1, 0.05]);
const TABLE = { kind: "counts", values: [0, 2, 5], probabilities: [0.2, 0.5, 0.3] };

describe("claims of a few sizes", () => {
  test.each([
    ["a layer that runs out", poisson(2), [layer(5, 15, paid(1, 7))]],
    ["a premium off the lattice", poisson(2), [layer(5, 15, paid(1, Math.PI))]],
    ["a deductible", negativeBinomial(1, 8), [layer(5, 10, paid(2, 5, { aggregate_deductible: 4 }))]],
    ["a list of premiums", TABLE, [layer(1, 6, paid(2, 6, { reinstatement_premium: [0, 1.5] }))]],
    [
      "reinstatements without end",
      binomial(4, 0.6),
      [layer(0, 10, paid(undefined, 5)), stopLoss(9, 8, FREE)],
    ],
    ["a layer without a limit", binomial(3, 1), [layer(4, undefined, { aggregate_deductible: 12, cost: 3 })]],
    ["a share and a stop loss", TABLE, [layer(5, 15, paid(1, 3)), share(0.5, FREE), stopLoss(8, 10, FREE)]],
  ])("under %s give the ruin of a sum over the counts", (_, arrivals, treaties) => {
    const model = book(2.25, 9 + treaties[0].cost, arrivals, SIZES, ...treaties);
    for (const [horizon, step] of [
      [1, 1],
      [2.5, 1],
      [3, 2],
    ]) {
      const { ruin } = ruinAtChecks(model, 9, horizon, step);
      expect(ruin).toBeGreaterThan(1e-3);
      expectCovers(ask(model, horizon, "ruin", { ...PERIODS, ...every(step), accuracy: 1e-4 }), ruin, 1e-13);
    }
  });

  const model = book(4, 16, poisson(1.5), SIZES, layer(5, 15, paid(1, 5)), stopLoss(12, 10, FREE));

  test("a tie is ruin only where that is asked", () => {
    const [strict, loose] = [false, true].map((isZeroRuin) => ruinAtChecks(model, 11, 2, 1, isZeroRuin).ruin);
    expect(loose - strict).toBeGreaterThan(1e-3);
    expectCovers(ask(model, 2, "ruin", YEARLY), strict, 1e-13);
    expectCovers(ask(model, 2, "ruin", { ...YEARLY, ruinWhen: "nonpositive" }), loose, 1e-13);
  });

  test("a premium off the lattice leaves a tie exact", () => {
    const priced = book(4, 11 + Math.E, poisson(1.5), SIZES, layer(5, 15, paid(1, Math.E)));
    for (const ruinWhen of ["negative", "nonpositive"]) {
      const { ruin } = ruinAtChecks(priced, 11, 2, 1, ruinWhen === "nonpositive");
      expectCovers(ask(priced, 2, "ruin", { ...YEARLY, ruinWhen, accuracy: 1e-9 }), ruin, 1e-13);
    }
  });

  test("the price of a layer is found where few claims reach it, and their sizes have no unit", () => {
    const claims = discrete([1, Math.PI + 20, 20 * Math.E, 100], [0.99, 0.005, 0.003, 0.002]);
    const treaty = layer(20, 60, { reinstatements: 1, cost: 0 });
    const priced = book(0, 1000, poisson(200), claims, treaty);
    const large = { arrivals: poisson(2), claims: discrete(claims.values.slice(1), [0.5, 0.3, 0.2]) };
    const [gross, net] = [[], treaty].map((reinsurance) =>
      meanOver(yearOutcomes({ ...large, reinsurance }), (x) => x),
    );
    expectCovers(ask(priced, 1, "mean_ceded"), gross - net, 1e-11);
  });

  test("the means given ruin", () => {
    const { ruin, time, deficit } = ruinAtChecks(model, 11, 3);
    expectCovers(ask(model, 3, "mean_ruin_time", YEARLY), time / ruin, 1e-11);
    expectCovers(ask(model, 3, "mean_deficit", YEARLY), deficit / ruin, 1e-11);
  });

  test("the total over years and part of one leaves out the reinstatement premiums", () => {
    const totals = totalOutcomes(model, 2.5);
    const excess = (over) => meanOver(totals, (total) => Math.max(0, total - over));
    const quantile = totals.find(([amount]) => meanOver(totals, (total) => +(total > amount)) <= 0.01)[0];
    expectCovers(ask(model, 2.5, atLevel("value_at_risk", 0.99), PERIODS), quantile);
    const tail = quantile + excess(quantile) / 0.01;
    expectCovers(ask(model, 2.5, atLevel("tail_value_at_risk", 0.99), PERIODS), tail, 1e-11);
    expectCovers(
      ask(model, 2.5, { kind: "stop_loss_premium", retention: 20.5 }, PERIODS),
      excess(20.5),
      1e-12,
    );
    const sd = ask(model, 2.5, "sd_total");
    expect(sd.errorKind).toBe("estimate");
    expectCovers(sd, Math.sqrt(meanOver(totals, (total) => (total - excess(0)) ** 2)), 1e-12);
  });

  const part = (name, p, ...reinsurance) => line(name, undefined, binomial(2, p), SIZES, { reinsurance });
  const company = (...reinsurance) => ({
    capital: 3.5,
    premium: rate(22),
    lines: [
      {
        name: "Both",
        lines: [part("A", 0.7, layer(5, 10, paid(1, 2))), part("B", 0.4)],
        reinsurance: stopLoss(14, 9, FREE),
      },
      part("C", 0.5, layer(1, 7, paid(2, 3.5)), stopLoss(10, 6, FREE)),
    ],
    reinsurance,
  });

  test("stop losses nest, and cover no reinstatement premium", () => {
    const nested = company(stopLoss(17, undefined, FREE));
    const { ruin } = ruinAtChecks({ ...nested, capital: 1 }, 16.5, 2);
    expect(ruin).toBeGreaterThan(0.01);
    expectCovers(ask({ ...nested, capital: 1 }, 2, "ruin", YEARLY), ruin, 1e-13);
  });

  test("a line's part in the tail is found unless it shares a stop loss", () => {
    const [both, own] = company().lines.map((one) => totalOutcomes(one, 1));
    const pairs = both.flatMap(([a, , p]) => own.map(([b, , q]) => ({ total: a + b, b, chance: p * q })));
    const over = (test, of) =>
      pairs.reduce((sum, pair) => sum + (test(pair.total) ? pair.chance * of(pair) : 0), 0);
    const chanceOver = (amount) =>
      over(
        (total) => total > amount,
        () => 1,
      );
    const edge = Math.min(...pairs.map(({ total }) => total).filter((total) => chanceOver(total) <= 0.05));
    const onEdge =
      (0.05 - chanceOver(edge)) /
      over(
        (total) => total === edge,
        () => 1,
      );
    const truth =
      (over(
        (total) => total > edge,
        ({ b }) => b,
      ) +
        onEdge *
          over(
            (total) => total === edge,
            ({ b }) => b,
          )) /
      0.05;
    const partOf = (name) => ask(company(), 1, atLevel("tail_contribution", 0.95, { line: name }));
    expect([partOf("C").method, partOf("Both").method, partOf("A").method]).toEqual([
      "periods",
      "periods",
      "simulation",
    ]);
    expectCovers(partOf("C"), truth, 1e-12);
  });

  test("over all time, ruin is that of a long horizon, and falls at the adjustment coefficient", () => {
    const safe = book(6, 20, binomial(3, 0.4), SIZES, layer(5, 15, paid(1, 5)), stopLoss(12, 10, FREE));
    const { ruin } = ruinAtChecks(safe, 15, 40);
    expectCovers(ask(safe, Infinity, "ruin", YEARLY), ruin, 1e-12);
    const { value, error, converged } = ask(safe, Infinity, "adjustment_coefficient", every(1));
    const balance = (r) => meanOver(yearOutcomes(safe), (outgo) => Math.exp(r * (outgo - 15))) - 1;
    expect([converged, balance(value - error) < 0, balance(value + error) > 0]).toEqual([true, true, true]);
    const bound = ask(safe, Infinity, "lundberg_bound", every(1));
    expect(bound.value).toBeCloseTo(Math.exp(-6 * value), 12);
    expect(bound.value).toBeGreaterThan(ruin);
    expect(ask({ ...safe, capital: 21 }, Infinity, "lundberg_bound").value).toBeCloseTo(bound.value, 12);
  });

  test("the net profit is judged with the recoveries and the reinstatement premiums", () => {
    const covered = (income) => book(5, income + 9, poisson(1), SIZES, layer(5, 15, paid(2, 9)));
    const mean = meanOver(yearOutcomes(covered(0)), (outgo) => outgo);
    // The gross claims are 6.2 a year, and the retained ones 3.7.
    expect(mean).toBeCloseTo(5.2, 2);
    const losing = ask(covered(mean - 0.01), Infinity, "ruin", YEARLY);
    expect([losing.value, losing.errorKind]).toEqual([1, "exact"]);
    expect(ask(covered(6), Infinity, "ruin", YEARLY).value).toBeLessThan(0.9);
    const capital = (income) =>
      ask(covered(income), Infinity, { kind: "required_capital", target: 0.5 }, every(1));
    expect(capital(5).notes[0]).toMatch(/^No capital is enough/);
    expect(capital(6).converged).toBe(true);
    expect(ask(covered(5), Infinity, "adjustment_coefficient").notes[0]).toMatch(/no net profit/);
  });
});

describe("exponential claims", () => {
  const LAYER = layer(1.5, 2, paid(2, 0.6123, { aggregate_deductible: 0.5 }));
  const STOP = stopLoss(3.7, 2, FREE);

  test.each([
    [poisson(2), LAYER, {}, 5.1],
    [negativeBinomial(1, 10), layer(0, 1.3, paid(1, 2)), { retained: 0.8 }, 2.9],
    [binomial(5, 0.7), layer(1, 3, { reinstatements: 0, cost: 1 }), { stopLoss: STOP }, 3.7],
    [TABLE, LAYER, { retained: 0.8, stopLoss: STOP }, 3.6],
    [TABLE, LAYER, { stopLoss: STOP }, 3.7001],
    [TABLE, LAYER, { stopLoss: STOP }, 3.6999],
    [TABLE, LAYER, { stopLoss: STOP }, 4.2],
  ])("have the tail of their gamma laws, case %#", (arrivals, treaty, above, funds) => {
    const treaties = [treaty, share(above.retained ?? 1, FREE), above.stopLoss ?? []].flat();
    const model = book(funds, treaty.cost, arrivals, exponential(1), ...treaties);
    const truth = exponentialTail(arrivals, treaty, above, funds);
    expectCovers(ask(model, 1, "ruin", { ...YEARLY, accuracy: 1e-5 }), truth, 1e-9);
  });

  test.each([10, 5000])(
    "under a stop loss, with %d claims, have their value at risk on its retention",
    (mean) => {
      const [from, width] = [Math.round(mean + Math.sqrt(2 * mean)) + 0.37, 3 * Math.sqrt(mean)];
      const model = book(0, mean, poisson(mean), exponential(1), stopLoss(from, width, FREE));
      expectCovers(ask(model, 1, atLevel("value_at_risk", 0.95), PERIODS), from);
      const tail = from + exponentialStopLoss(mean, from + width) / 0.05;
      expectCovers(ask(model, 1, atLevel("tail_value_at_risk", 0.95), PERIODS), tail, 1e-7);
      const beyond = overCounts(mean, (n) => n && gammaQ(n, from + width));
      expectCovers(ask(model, 1, above(from), PERIODS), beyond, 1e-11);
    },
  );

  test("a required capital may be just what a stop loss leaves of the first year", () => {
    const model = book(
      0,
      Math.PI,
      poisson(2),
      exponential(1),
      layer(1.5, 2, paid(1, 0.1)),
      stopLoss(5, undefined, FREE),
    );
    const target = exponentialTail(poisson(2), model.reinsurance[0], {}, 5.1) / 20;
    // Under the retention and the whole reinstatement premium, the layer's being used up is still too likely.
    const capital = ask(model, 1, { kind: "required_capital", target }, every(1));
    expectCovers(capital, 5 + 0.1 - (Math.PI - 0.1));
    expect(ask({ ...model, capital: 2.06 }, 1, "ruin", every(1))).toMatchObject({ value: 0, error: 0 });
  });

  test("a stop loss that is out of reach, or never ends, needs no grid that long", () => {
    const under = (treaty) => book(0, 4, poisson(3), exponential(1), treaty);
    const excess = { kind: "stop_loss_premium", retention: 2 };
    expectCovers(ask(under(stopLoss(1e7, 5, FREE)), 1, excess, PERIODS), exponentialStopLoss(3, 2), 1e-12);
    const capped = exponentialStopLoss(3, 2) - exponentialStopLoss(3, 5);
    expectCovers(ask(under(stopLoss(5, 1e8, FREE)), 1, excess, PERIODS), capped, 1e-12);
    expectCovers(ask(under(stopLoss(1e7, 5, FREE)), 1, "sd_total"), Math.sqrt(6), 1e-12);
    // Here it is about 1/4, but the noise of the years near the retention would make a root of its own.
    expect(ask(under(stopLoss(500, 5, FREE)), Infinity, "adjustment_coefficient").value).toBeNull();
  });

  test("a small probability keeps its digits", () => {
    const model = book(0, 1, poisson(2), exponential(1), stopLoss(5, 4, FREE));
    expectCovers(
      ask(model, 1, above(26), PERIODS),
      overCounts(2, (n) => n && gammaQ(n, 30)),
    );
  });

  test("the adjustment coefficient under a stop loss has a closed form, for one claim a year", () => {
    const model = book(0, 1.2, binomial(1, 1), exponential(1), stopLoss(2, 1, FREE));
    const balance = (r) =>
      (-Math.expm1(2 * (r - 1)) + Math.exp(2 * r - 3)) / (1 - r) +
      Math.exp(2 * r) * (Math.exp(-2) - Math.exp(-3)) -
      Math.exp(1.2 * r);
    const { value, error, converged } = ask(model, Infinity, "adjustment_coefficient");
    expect([converged, balance(value - error) < 0, balance(value + error) > 0]).toEqual([true, true, true]);
  });
});

describe("20,000 small claims and three large ones a year", () => {
  const [SMALL, LARGE] = [20_000, 3];
  const sizes = discrete([160, 290, 520], [0.6, 0.3, 0.1]);
  const claims = {
    kind: "mixture",
    weights: [SMALL, LARGE].map((rate) => rate / (SMALL + LARGE)),
    parts: [exponential(1), sizes],
  };
  const treaty = layer(100, 250, paid(2, 217.3, { aggregate_deductible: 50 }));
  // No small claim reaches the layer, so they are independent of what the large ones cost.
  const large = yearOutcomes({ arrivals: poisson(LARGE), claims: sizes, reinsurance: treaty }).filter(
    ([, , p]) => p > 1e-14,
  );
  const counts = poissonMasses(SMALL)
    .map((mass, n) => [n, mass])
    .filter(([, mass]) => mass > 1e-17);
  /** A gamma law is over an amount where a Poisson process has too few points by then. */
  function smallOver(amount) {
    if (amount > 1.1 * SMALL || amount < 0.9 * SMALL) return +(amount < SMALL);
    const [[fewest]] = counts;
    let [tail, term] = [
      gammaQ(fewest, amount),
      Math.exp(fewest * Math.log(amount) - amount - logGamma(fewest + 1)),
    ];
    return counts.reduce((sum, [n, mass]) => {
      const own = mass * tail;
      [tail, term] = [tail + term, (term * amount) / (n + 1)];
      return sum + own;
    }, 0);
  }
  const ruin = (room) =>
    large.reduce((sum, [kept, premiums, p]) => sum + p * smallOver(room(premiums) - kept), 0);
  const model = (...more) => book(900, 20_700 + 217.3, poisson(SMALL + LARGE), claims, treaty, ...more);

  test("under a layer", () => {
    expectCovers(
      ask(model(), 1, "ruin", YEARLY),
      ruin((premiums) => 21_600 - premiums),
      1e-9,
    );
    const mean = large.reduce((sum, [kept, , p]) => sum + p * kept, 0);
    const variance = large.reduce((sum, [kept, , p]) => sum + p * (kept - mean) ** 2, 2 * SMALL);
    expectCovers(ask(model(), 1, "sd_total"), Math.sqrt(variance), 1e-6);
  });

  test("and a stop loss", () => {
    const truth = ruin((premiums) => 21_600 - premiums + (21_600 - premiums >= 21_300 ? 500 : 0));
    expectCovers(ask(model(stopLoss(21_300, 500, FREE)), 1, "ruin", YEARLY), truth, 1e-9);
  });
});

describe("agrees with the simulation", () => {
  const inflated = { kind: "lognormal", mean: h("2 * 1.2 ^ t"), sd: 3 };
  const priced = layer(3, 4, { reinstatements: 1, reinstatement_premium: 1, loading: 0.5 });
  test.each([
    ["where the claims, and so the prices, grow", book(4, 13, poisson(3), inflated, priced)],
    [
      "under a copula",
      { ...book(3, 7, poisson(2), exponential(2), priced), dependence: { kind: "clayton", theta: 1 } },
    ],
    [
      "for claims on set dates",
      { ...book(2, 6, undefined, exponential(2), layer(3, 4, paid(1, 2))), ...renewal(constant(0.4)) },
    ],
    ["over a lower layer", book(2, 6, poisson(3), pareto(3, 4), layer(1, 2, FREE), priced)],
    [
      "for claims without a mean",
      book(3, 6, poisson(1), pareto(0.8, 1), layer(2, 5, paid(1, 1)), stopLoss(8, undefined, FREE)),
    ],
  ])("%s", (_, model) => {
    const found = ask(model, 2.5, "ruin", { ...every(1), accuracy: 2e-3, ...PERIODS });
    const { value, error } = ask(model, 2.5, "ruin", {
      ...every(1),
      method: { kind: "simulation", paths: 50_000 },
    });
    expect(value).toBeGreaterThan(0.02);
    // Twice a 95% interval, so that no seed decides.
    expectCovers(found, value, 2 * error);
  });
});

test.each([
  [
    "a line has two layers with yearly terms",
    [layer(1, 1, paid(1, 0.1)), layer(2, 3, paid(1, 0.1))],
    every(1),
  ],
  [
    "a layer takes part of what one with yearly terms may leave",
    [layer(1, 2, paid(1, 0.1)), share(0.9, FREE), layer(2, 3, FREE)],
    every(1),
  ],
  ["a check falls within a year", [stopLoss(4, 2, FREE)], every(0.5)],
  ["the surplus is watched all the time", [stopLoss(4, 2, FREE)], {}],
])("is refused where %s, and `auto` simulates", (reason, treaties, check) => {
  const model = book(2, 4, poisson(3), exponential(1), ...treaties);
  expect(ask(model, 2, "ruin", { ...check, ...PERIODS }).notes[0]).toContain(reason);
  expect(ask(model, 2, "ruin", { ...check, accuracy: 0.01 }).method).toBe("simulation");
});
