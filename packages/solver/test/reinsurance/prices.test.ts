import { describe, expect, test } from "vitest";
import { line, loading, poisson, rate } from "../company/specs";
import { h } from "../model/time/parse";
import { expectCovers } from "../support/models";
import { constant, exponential, model, pareto, renewal } from "../support/specs";
import { ask, exponentialStopLoss, layer, overCounts, share, stopLoss } from "./programme-specs";

/** Every claim of 10 puts 6 into the layer. The first 3 of a year are kept, and the next 18 are paid. */
const TERMS = { aggregate_deductible: 3, reinstatements: 2, reinstatement_premium: [1, 0.5] };
const clamp = (amount, most) => Math.min(most, Math.max(0, amount));
const recovered = (mean) => overCounts(mean, (n) => clamp(6 * n - 3, 18));
const reinstated = (mean) => overCounts(mean, (n) => (clamp(6 * n - 3, 6) + clamp(6 * n - 9, 6) / 2) / 6);
const initial = (mean) => (1.3 * recovered(mean)) / (1 + reinstated(mean));
const book = (count, price, after = []) =>
  model(5, 40, count, constant(10), { reinsurance: [layer(2, 6, { ...TERMS, ...price }), ...after] });

describe("a reinstated layer", () => {
  test("costs what Sundt's principle says, each year alike", () => {
    expectCovers(ask(book(2, { loading: 0.3 }), 3, "reinsurance_cost"), 3 * initial(2), 1e-12);
    expectCovers(ask(book(2, { loading: 0.3 }), 3, "mean_ceded"), 3 * recovered(2), 1e-12);
    expectCovers(ask(book(2, { loading: 0.3 }), 3, "mean_total"), 3 * (20 - recovered(2)), 1e-12);
    expectCovers(ask(book(2, { loading: 0.3 }), 3, "expected_profit"), 3 * (20 - 0.3 * recovered(2)), 1e-12);
  });

  test.each([
    [{ loading: 0.3 }, initial(2)],
    [{ cost: 7 }, 7],
  ])("is paid for evenly through a year that the horizon cuts short, with %o", (price, premium) => {
    const paid = premium * (1.25 + reinstated(2) + reinstated(0.5));
    expectCovers(ask(book(2, price), 1.25, "reinsurance_cost"), 1.25 * premium, 1e-12);
    expectCovers(
      ask(book(2, price), 1.25, "expected_profit"),
      25 + recovered(2) + recovered(0.5) - paid,
      1e-12,
    );
  });

  test("is priced for each year where the years differ", () => {
    const growing = book(h("1 + t"), { loading: 0.3 });
    expectCovers(ask(growing, 2.5, "reinsurance_cost"), initial(1.5) + initial(2.5) + initial(3.5) / 2, 1e-9);
    expectCovers(ask(growing, 2.5, "mean_ceded"), recovered(1.5) + recovered(2.5) + recovered(1.625), 1e-9);
  });

  test("leaves a quota share its part of the rest, without simulation", () => {
    const answer = ask(book(2, { loading: 0.3 }, [share(0.6, { loading: 0.1 })]), 1, "reinsurance_cost");
    expectCovers(answer, initial(2) + 1.1 * 0.4 * (20 - recovered(2)), 1e-12);
    expect(answer.errorKind).not.toBe("confidence");
  });

  test("leaves a later tower claims that only a simulation has", () => {
    // The first claim leaves 7, the next two 4, the fourth 7 and all others 10.
    const over = (n) => [2, 0, 0, 2].slice(0, n).reduce((a, b) => a + b, 0) + 5 * Math.max(0, n - 4);
    const later = [share(1, { loading: 0 }), layer(5, undefined, { loading: 0.5 })];
    const answer = ask(book(2, { loading: 0.3 }, later), 1, "reinsurance_cost");
    expect(answer.errorKind).toBe("confidence");
    expectCovers(answer, initial(2) + 1.5 * overCounts(2, over));
  });

  test("is simulated year by year under waits that carry over", () => {
    // The renewal function of Erlang waits with two phases of rate 2.
    const count = (t) => t - (1 - Math.exp(-4 * t)) / 4;
    const reinsurance = layer(2, 6, { reinstatements: 1000, loading: 0.3 });
    const waits = renewal({ kind: "erlang", shape: 2, rate: 2 });
    const covered = model(5, 40, 1, constant(10), { reinsurance, ...waits });
    expectCovers(ask(covered, 1, "reinsurance_cost"), 1.3 * 6 * count(1), 1e-12);
    expectCovers(ask(covered, 2, "reinsurance_cost"), 1.3 * 6 * count(2));
  });
});

describe.each([
  [5, 6, 4],
  [60, 70, 15],
  [3000, 3080, 100],
])("over %d exponential claims", (count, retention, limit) => {
  test("a stop loss costs a difference of two closed forms", () => {
    const reinsurance = stopLoss(retention, limit, { loading: 0.5 });
    const truth = exponentialStopLoss(count, retention) - exponentialStopLoss(count, retention + limit);
    const answer = ask(model(0, count, count, exponential(1), { reinsurance }), 2, "reinsurance_cost");
    expectCovers(answer, 3 * truth, 1e-9 * truth);
  });

  test("so does an aggregate deductible, on the claims that reach its layer", () => {
    const reinsurance = layer(Math.log(4), undefined, { aggregate_deductible: retention / 4, loading: 0 });
    const truth = exponentialStopLoss(count / 4, retention / 4);
    expectCovers(
      ask(model(0, count, count, exponential(1), { reinsurance }), 1, "mean_ceded"),
      truth,
      1e-9 * truth,
    );
  });
});

test("a company's stop loss looks at all its lines, net of their own treaties", () => {
  const halved = { reinsurance: share(0.5, { cost: 1 }) };
  const lines = [
    line("A", rate(9), poisson(3), exponential(2), halved),
    line("B", loading(1), poisson(2), exponential(1)),
  ];
  const company = { lines, reinsurance: stopLoss(7, undefined, { loading: 1 }) };
  expectCovers(ask(company, 1, "mean_ceded"), 3 + exponentialStopLoss(5, 7), 1e-12);
  expectCovers(ask(company, 1, "expected_profit"), 13 - 1 - 5 - exponentialStopLoss(5, 7), 1e-12);
});

test("the layers of a tower are each priced on the incoming claim", () => {
  const reinsurance = [
    share(0.5, { cost: 0.25 }),
    layer(3, 1, { loading: 1 }),
    layer(1, 1, { loading: 0.5 }),
  ];
  const covered = model(0, 9, 4, exponential(2), { reinsurance });
  const [low, high] = [1, 3].map((retention) => 4 * (Math.exp(-retention) - Math.exp(-retention - 1)));
  expectCovers(ask(covered, 2, "reinsurance_cost"), 2 * (0.25 + 1.5 * low + 2 * high), 1e-12);
  expectCovers(ask(covered, 2, "mean_ceded"), 2 * (4 + low + high), 1e-12);
  expectCovers(ask(covered, 2, "mean_total"), 2 * (4 - low - high), 1e-12);
});

test("a quoted cost is due even where nothing can be ceded", () => {
  const idle = model(0, 9, 1, constant(2), {
    reinsurance: [layer(5, 1, { cost: 3 }), share(1, { cost: 1 })],
  });
  expectCovers(ask(idle, 2, "expected_profit"), 2 * (9 - 4 - 2));
});

describe("under claims without a mean", () => {
  const wild = (reinsurance) => model(0, 9, 0.5, pareto(0.8, 1), { reinsurance });

  test("a stop loss with a limit has a price, between that of one claim and that of every claim at its top", () => {
    const { value, converged } = ask(wild(stopLoss(0, 2, { loading: 0 })), 1, "reinsurance_cost");
    const one = (3 ** 0.2 - 1) / 0.2;
    expect(converged).toBe(true);
    expect(value).toBeGreaterThan(overCounts(0.5, (n) => (n > 0 ? one : 0)));
    expect(value).toBeLessThan(overCounts(0.5, (n) => (n === 1 ? one : Math.min(n, 1) * 2)));
  });

  test("one without a limit recovers an infinite amount, and says so", () => {
    const answer = ask(wild(stopLoss(2, undefined, { cost: 1 })), 1, "mean_ceded");
    expect(answer.value).toBeNull();
    expect(answer.notes[0]).toMatch(/no finite mean/);
  });

  test("a layer at a quoted cost leaves a finite profit", () => {
    const answer = ask(wild(layer(2, undefined, { cost: 1 })), 1, "expected_profit");
    expectCovers(answer, 8 - (0.5 * (3 ** 0.2 - 1)) / 0.2, 1e-12);
  });
});

test.each([1e4, 1e9, 1e300])("a limit of %d, which never binds, costs no digits", (limit) => {
  const covered = model(5, 40, 2, exponential(1), { reinsurance: stopLoss(3, limit, { loading: 0.2 }) });
  const answer = ask(covered, 1, "reinsurance_cost");
  expect(answer.errorKind).not.toBe("confidence");
  expectCovers(answer, 1.2 * exponentialStopLoss(2, 3), 1e-12);
});

describe("paths of claims whose heavy tail a cover takes", () => {
  /** One claim a year, so that the cover leaves min(X, cap). */
  const capped = (shape, cap, ...after) =>
    model(5, 40, 1, pareto(shape, 1), {
      arrivals: { kind: "binomial", size: 1, p: 1 },
      reinsurance: [layer(1, undefined, { aggregate_deductible: cap - 1, cost: 1 }), ...after],
    });
  const integral = (power, from, to) => ((1 + to) ** (power + 1) - (1 + from) ** (power + 1)) / (power + 1);
  const missesOf = (covered, quantity, truth) =>
    Array.from({ length: 20 }, (_, seed) =>
      ask(covered, 1, quantity, { seed, method: { kind: "simulation", paths: 2000 } }),
    ).filter(({ value, error }) => !(Math.abs(value - truth) <= error)).length;

  test.each([0.005, 0.7])("price a later quota share, at a tail index of %d", (shape) => {
    const covered = capped(shape, 3, share(0.5, { loading: 0.2 }));
    expect(ask(covered, 1, "reinsurance_cost").converged).toBe(true);
    expect(missesOf(covered, "reinsurance_cost", 1 + 0.6 * integral(-shape, 0, 3))).toBeLessThan(3);
  });

  test("allow for the claims that they do not see, in the excess", () => {
    const quantity = { kind: "stop_loss_premium", retention: 3 };
    expect(missesOf(capped(1.2, 1e6), quantity, integral(-1.2, 3, 1e6))).toBeLessThan(3);
  });

  test("and in the standard deviation", () => {
    // A second layer with yearly terms, which pays nothing to speak of, leaves no formula.
    const covered = capped(1.5, 1e4, layer(0, 1e-9, { reinstatements: 0, cost: 0 }));
    const mean = integral(-1.5, 0, 1e4);
    const sd = Math.sqrt(2 * (integral(-0.5, 0, 1e4) - mean) - mean ** 2);
    expect(ask(covered, 1, "sd_total", { method: { kind: "simulation", paths: 2000 } }).method).toBe(
      "simulation",
    );
    expect(missesOf(covered, "sd_total", sd)).toBeLessThan(3);
  });
});
