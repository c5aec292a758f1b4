import { checkProblem } from "@ruin/solver";
import { describe, expect, test } from "vitest";
import { every, line, loading, poisson, rate } from "../company/specs";
import { h } from "../model/time/parse";
import { expectAgrees } from "../support/methods";
import { expectCovers } from "../support/models";
import { constant, exponential, model, pareto, renewal } from "../support/specs";
import { ask, layer, overCounts, poissonMasses, share, stopLoss } from "./programme-specs";

const SIMULATED = { method: { kind: "simulation", paths: 60_000 } };
const FREE = { loading: 0 };

describe("per-claim programmes", () => {
  // Of a claim of 10, the share leaves 8, the tower 8 - 2 - 3, and the last share half of that.
  const programme = [share(0.8, FREE), layer(5, 4, FREE), layer(1, 2, FREE), share(0.5, FREE)];

  test.each(["auto", "lattice", "rulliere_loisel", "ignatov_kaishev", "lefevre_loisel"])(
    "leave %s the retained claims",
    (kind) => {
      const answer = ask(model(2, 8.5, 1, constant(10), { reinsurance: programme }), 2, "ruin", {
        method: { kind },
      });
      // The covers take the whole premium, so the second claim of 1.5 ruins.
      expectCovers(answer, 1 - 3 * Math.exp(-2), 1e-12);
    },
  );

  test("a treaty that cedes nothing still parts two towers", () => {
    const apart = [layer(1, 2, FREE), share(1, FREE), layer(2, 20, FREE)];
    expectCovers(ask(model(0, 20, 1, constant(10), { reinsurance: apart }), 1, "mean_total"), 2, 1e-12);
  });

  test("waits that follow the claims need no simulation under a share and a layer", () => {
    const after = (threshold) => ({
      arrivals: { kind: "after_claim", threshold, rate_below: 1, rate_above: 2 },
    });
    const both = [share(0.5, { cost: 0.5 }), layer(2, 3, { cost: 0.25 })];
    const answer = ask(model(3, 2.5, 1, exponential(2), { ...after(2), reinsurance: both }), 3, "ruin");
    const halved = model(3, 2, 1, exponential(1), { ...after(1), reinsurance: both[1] });
    expect(answer.errorKind).toBe("estimate");
    expectAgrees(answer, ask(halved, 3, "ruin"));
  });

  test("the least loading pays a quoted cost where few claims are expected", () => {
    const seasonal = model(1e3, 9, h("2 + sin(2 * pi * t)"), exponential(1), {
      reinsurance: share(0.5, { cost: 3 }),
    });
    expectCovers(ask(seasonal, 1, { kind: "required_loading", target: 0.5 }), 2, 1e-4);
  });
});

describe("a layer that runs out", () => {
  // The claims of a year cost 2 and the reinstatement premium of 4, then 2, and then 10 each.
  const reinsurance = layer(2, 8, { reinstatements: 1, reinstatement_premium: 1, cost: 4 });
  const outgo = (n) => [0, 6, 8][n] ?? 10 * n - 12;
  const covered = (capital) => model(capital, 4, 1.5, constant(10), { reinsurance });
  const twoYears = (isRuin) => overCounts(1.5, (m) => overCounts(1.5, (n) => +isRuin(m, n)));

  test.each([5, 7, 13, 25])("ruins a capital of %d as the counts of two years say", (capital) => {
    const truth = twoYears((m, n) => outgo(m) + outgo(n) > capital);
    expectCovers(ask(covered(capital), 2, "ruin", SIMULATED), truth);
  });

  test("leaves the reinstatement premium out of the total", () => {
    const truth = overCounts(1.5, (n) => +(n > 2));
    expectCovers(ask(covered(0), 1, { kind: "total_above", amount: 4 }, SIMULATED), truth);
  });

  test("takes its reinstatement premium from the price that a loading gives", () => {
    const price = (1.2 * overCounts(1.5, (n) => 8 * Math.min(n, 2))) / (2 - Math.exp(-1.5));
    const priced = { ...reinsurance, cost: undefined, loading: 0.2 };
    // Either side of what a first claim costs.
    for (const [margin, claims] of [
      [-0.01, 1],
      [0.01, 2],
    ]) {
      const book = model(2 + price + margin, price + 1e-6, 1.5, constant(10), { reinsurance: priced });
      expectCovers(
        ask(book, 1, "ruin", SIMULATED),
        overCounts(1.5, (n) => +(n >= claims)),
      );
    }
  });

  test("counts a claim on a year's end to the year that it ends", () => {
    const halves = model(0, 4, 1, constant(10), { reinsurance, ...renewal(constant(0.5)) });
    expectCovers(ask(halves, 3, { kind: "value_at_risk", level: 0.5 }, SIMULATED), 12, 1e-9);
  });

  test("sits in a tower between layers without yearly terms", () => {
    const tower = [layer(0, 1, FREE), layer(6, 3, FREE), layer(2, 3, { reinstatements: 0, ...FREE })];
    const book = model(0, 20, 1.5, constant(10), { reinsurance: tower });
    // Each claim leaves 6, and the first of the year 3 less.
    const answer = ask(book, 1, { kind: "total_above", amount: 9 }, SIMULATED);
    expectCovers(
      answer,
      overCounts(1.5, (n) => +(n > 2)),
    );
    expectCovers(
      ask(book, 1, "mean_total"),
      overCounts(1.5, (n) => Math.max(0, 6 * n - 3)),
      1e-12,
    );
  });
});

test("the value at risk under a stop loss can be its retention exactly", () => {
  const book = model(0, 20, 10, exponential(1), { reinsurance: stopLoss(12, undefined, { cost: 1 }) });
  expectCovers(ask(book, 1, { kind: "value_at_risk", level: 0.95 }), 12, 1e-9);
});

test("a simulated price brings its error into the answer", () => {
  // The second layer sees 10 from the second claim on, so its price is that of 5 on each of those.
  const reinsurance = [layer(2, 8, { reinstatements: 0, cost: 0 }), share(1, FREE), layer(5, 5, FREE)];
  const price = overCounts(1.5, (n) => 5 * Math.max(0, n - 1));
  const book = model(0, 4, 1.5, constant(10), { reinsurance });
  const target =
    1 -
    poissonMasses(1.5)
      .slice(0, 3)
      .reduce((a, b) => a + b) +
    0.05;
  const answer = ask(book, 1, { kind: "required_capital", target }, { ...every(1), relativeAccuracy: 0.05 });
  expectCovers(answer, 7 - 4 + price);
  expect(answer.notes.join(" ")).toMatch(/price of the yearly covers is simulated/);
});

describe("the checks", () => {
  const findings = (reinsurance, more = {}, horizon = 1) =>
    checkProblem({ model: model(5, 40, 2, exponential(10), { reinsurance, ...more }), horizon }, [
      { kind: "ruin" },
    ]);

  test.each([
    [
      [layer(1, 3, FREE), layer(2, 5, FREE)],
      [1, "retention"],
      /may not overlap.*Write `retention: 4` here, or write `limit: 1`/,
    ],
    [[layer(9, 1, FREE), layer(2, undefined, FREE)], [0, "retention"], /has no `limit`. Write `limit: 7`/],
    [layer(1, undefined, { reinstatements: 1, ...FREE }), ["reinstatements"], /Give a finite `limit`/],
    [
      layer(1, undefined, { reinstatement_premium: 1, ...FREE }),
      ["reinstatement_premium"],
      /Give a finite `limit`/,
    ],
    [
      layer(1, 2, { reinstatement_premium: [1, 1], ...FREE }),
      ["reinstatement_premium"],
      /Write `reinstatements: 2`/,
    ],
    [layer(1, 2, { reinstatements: 1.5, ...FREE }), ["reinstatements"], /whole number/],
    [[share(0.5, { loading: 0, cost: 1 })], [0, "cost"], /Give either `loading` or `cost`/],
    [stopLoss(5), [], /needs `loading` or `cost`/],
    [[stopLoss(5, 1, FREE), { kind: "none" }, share(0.5, FREE)], [2], /Put the `stop_loss` last/],
    [Array(51).fill(share(0.99, FREE)), [], /over 50 treaties/],
    [[share(0.5, { cost: 30 }), stopLoss(50, 1, { cost: 11 })], [], /costs 41 per unit of time/],
    [stopLoss(1, undefined, { loading: 2 }), [], /more than the premium of 40/],
  ])("refuse %j", (reinsurance, path, message) => {
    expect(findings(reinsurance)).toMatchObject([
      { severity: "error", path: ["model", "reinsurance", ...path], message: expect.stringMatching(message) },
    ]);
  });

  test("take layers that touch but for rounding, and an empty list", () => {
    expect(findings([layer(0.1, 0.2, FREE), layer(0.3, 1, FREE)])).toEqual([]);
    expect(findings([])).toEqual([]);
  });

  test("refuse a company's layer over a line's stop loss", () => {
    const lines = [
      line("Hail", loading(1), poisson(1), exponential(1), { reinsurance: stopLoss(3, 1, FREE) }),
    ];
    const [finding] = checkProblem({
      model: { capital: 1, lines, reinsurance: layer(1, 1, FREE) },
      horizon: 1,
    });
    expect(finding.message).toMatch(
      /`stop_loss` of the line `Hail`.*Move the `excess_of_loss` into the lines/,
    );
  });

  test("warn of a loss only on the losing side of break-even", () => {
    const terms = { reinstatements: 1, reinstatement_premium: 1 };
    const recovered = overCounts(2, (n) => 8 * Math.min(n, 2));
    const at = (price) =>
      findings(layer(2, 8, { ...terms, ...price }), { claims: constant(10), premium: rate(25) });
    for (const [name, even] of [
      ["loading", 5 / recovered],
      ["cost", (5 + recovered) / (2 - Math.exp(-2))],
    ]) {
      expect(at({ [name]: 0.99 * even })).toEqual([]);
      expect(at({ [name]: 1.01 * even })).toMatchObject([{ code: "net-profit", severity: "warning" }]);
    }
  });

  test("leave a price that they cannot know to the solver, which refuses it", () => {
    const dear = { reinsurance: stopLoss(1, undefined, { loading: 2 }), claims: exponential(h("10 + t")) };
    expect(findings(dear.reinsurance, dear)).toEqual([]);
    const { value, notes } = ask(model(5, 40, 2, dear.claims, dear), 1, "ruin");
    expect([value, notes[0]]).toEqual([null, expect.stringMatching(/more than the premium of 40/)]);
  });

  test("need the claims of the whole last year, and at most 200 years that differ", () => {
    const cover = stopLoss(30, 5, FREE);
    expect(findings(cover, { claims: exponential(h("1.7 - t")) }, 1.5)).toMatchObject([
      { code: "parameter-range" },
    ]);
    expect(findings(cover, { claims: exponential(h("1 + t / 1000")) }, 201)).toMatchObject([
      { code: "limit" },
    ]);
  });

  test("price a tail without a mean by a cost, and not by a loading", () => {
    const claims = { claims: pareto(0.8, 1) };
    expect(findings(stopLoss(5, undefined, { cost: 1 }), claims)).toEqual([]);
    expect(findings(stopLoss(5, undefined, FREE), claims)).toMatchObject([
      { code: "infinite-mean", severity: "error" },
    ]);
  });
});
