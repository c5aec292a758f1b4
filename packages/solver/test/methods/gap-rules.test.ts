import { describe, expect, test } from "vitest";
import { checkProblem, solve } from "../../src";
import { METHODS } from "../../src/methods";
import { expectedClaimsRate } from "../../src/process/expected-claims";
import { h } from "../model/time/parse";
import { constant, discrete, exponential, model, pareto, renewal, RUIN } from "../support/models";

const power = (shape, min = 1) => ({ kind: "pareto1", shape, min });
const byGap = (threshold, long, short) => ({ kind: "by_gap", threshold, long, short });
const after = (kind) => (count, threshold, usual, severe) => ({ kind, count, threshold, usual, severe });
const [quakes, floods] = [after("after_long_gaps"), after("after_short_gaps")];
const afterClaim = { arrivals: { kind: "after_claim", threshold: 2, rate_below: 2, rate_above: 0.5 } };
const loading = (x) => ({ premium: { kind: "loading", x } });
const shock = (p) => ({ dependence: { kind: "common_shock", p } });

const by = (method) => (model, horizon) => solve({ model, horizon, method, quantity: RUIN });
const [simulated, asymptotic] = [by({ kind: "simulation", paths: 100_000 }), by({ kind: "asymptotic" })];
const findings = (model, horizon = 5, kind = "auto") =>
  checkProblem({ model, horizon, method: { kind } }, [RUIN]);
const codes = (...args) => findings(...args).map(({ code, severity }) => `${severity} ${code}`);
const expectNear = (value, truth, share = 1e-12) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);
const expectAgrees = ({ value, error }, truth) => expect(Math.abs(value - truth)).toBeLessThan(2 * error);

describe("simulation", () => {
  test.each([
    ["Poisson arrivals", {}],
    ["a varying rate", { arrivals: { kind: "poisson", rate: h("1 + t") } }],
    ["Erlang waits", renewal({ kind: "erlang", shape: 2, rate: 2 })],
  ])("two equal streams are plain claims, under %s", (_, more) => {
    const truth = by({ kind: "lattice" })(model(2, 1.5, 1, exponential(1), more), 2).value;
    expectAgrees(simulated(model(2, 1.5, 1, floods(2, 0.5, exponential(1), exponential(1)), more), 2), truth);
  });

  test("waits are in real time at a varying rate", () => {
    // Ruin is any wait over 1 that ends by time 2: at s, the rate is s and the last unit expects s - 1/2 claims.
    const risk = model(0.5, 0, h("t"), byGap(1, constant(1), constant(0)));
    expectAgrees(simulated(risk, 2), 2 * Math.exp(-0.5) - 3 * Math.exp(-1.5));
  });

  test("after_claim sees the claim that the rule chose", () => {
    // Ruin needs two long waits in 2.5, the second at the rate after a large claim.
    const arrivals = { kind: "after_claim", threshold: 1, rate_below: 1, rate_above: 0.1 };
    const risk = model(3, 0, 1, byGap(1.2, constant(2), constant(0)), { arrivals });
    // The first ends at s in (1.2, 1.3) with density exp(-1.2). The second follows at once, or after short ones.
    const direct = Math.exp(-1.32) * (0.1 - 10 * (1 - Math.exp(-0.01)));
    const shortOnesFirst = (Math.exp(-2.4) * (0.1 * 0.1 ** 3)) / 6;
    expectAgrees(by({ kind: "simulation", paths: 500_000 })(risk, 2.5), direct + shortOnesFirst);
  });

  test("a wait at the threshold is short, however the times round", () => {
    const risk = (threshold) =>
      model(0.5, 0, 1, byGap(threshold, constant(1), constant(0)), renewal(constant(0.1)));
    const once = by({ kind: "simulation", paths: 10 });
    expect([0.1, 0.0999].map((threshold) => once(risk(threshold), 1000).value)).toEqual([0, 1]);
  });

  test.each([{ kind: "comonotonic" }, { kind: "gaussian", rho: 1 }])(
    "%o ties each stream, but not the two",
    (dependence) => {
      const coin = discrete([0, 1], [0.5, 0.5]);
      const risk = model(3.5, 0, 1, quakes(2, 0.5, coin, coin), { ...renewal(constant(1)), dependence });
      expectAgrees(simulated(risk, 4), 0.25);
    },
  );

  test("a stream may vary in time", () => {
    const risk = model(1, 0, 1, quakes(2, 0.5, constant(0), exponential(h("1 + t"))), renewal(constant(1)));
    expectAgrees(simulated(risk, 3), Math.exp(-1 / 3));
  });
});

describe("the long run", () => {
  const [one, ten, long] = [constant(1), constant(10), Math.exp(-1)];

  test.each([
    [byGap(0.5, ten, one), long],
    [quakes(3, 0.5, one, ten), long ** 3 / (1 + long + long ** 2)],
    [floods(3, 0.5, one, ten), long * (1 - long) ** 3],
  ])("the share of severe claims under Poisson arrivals, %#", (claims, share) => {
    expectNear(expectedClaimsRate(model(0, 1, 2, claims)), 2 * (1 + 9 * share));
  });

  test.each(
    [byGap(0.5, ten, one), quakes(3, 0.5, one, ten), floods(2, 0.5, one, ten)].flatMap((claims) =>
      [afterClaim, renewal(discrete([0.5, 1], [0.3, 0.7]))].map((more) => model(0, 0, 1, claims, more)),
    ),
  )("long paths bring the expected claims, %#", (risk) => {
    const total = 2e5 * expectedClaimsRate(risk);
    const ruinAt = (capital) => by({ kind: "simulation", paths: 2 })({ ...risk, capital }, 2e5).value;
    expect([ruinAt(0.985 * total), ruinAt(1.015 * total)]).toEqual([1, 0]);
  });

  test("the net-profit check and a loading use it", () => {
    const [claims, breakEven] = [byGap(1, ten, one), 1 + 9 * long];
    expect(codes(model(1, 0.999 * breakEven, 1, claims))).toEqual(["warning net-profit"]);
    expect(codes(model(1, 1.001 * breakEven, 1, claims))).toEqual([]);
    const heavy = byGap(1, power(2), one);
    expectNear(
      asymptotic(model(100, 0, 1, heavy, loading(0.2)), 5).value,
      (4 * long) / (100 + 6 * (1 + long)) ** 2,
    );
    expect(codes(model(1, 0, 1, byGap(1, exponential(h("1 + t")), one), loading(0.1)))).toEqual([]);
  });

  test("only a stream that keeps coming needs a mean", () => {
    const bounded = { ...renewal({ kind: "uniform", min: 0, max: 1 }), ...loading(0.1) };
    expect(codes(model(1, 0, 1, byGap(1, power(0.5), one), bounded))).toEqual([]);
    expect(codes(model(1, 0, 1, floods(2, 1, one, power(0.5)), bounded))).toEqual([]);
    expect(codes(model(1, 0, 1, byGap(0, one, power(0.5)), loading(0.1)))).toEqual([]);
    expect(findings(model(1, 0, 1, quakes(900, 900, one, power(0.5)), loading(0.1)))).toMatchObject([
      { code: "infinite-mean", severity: "error", path: ["model", "claims", "severe"] },
    ]);
  });

  test("a varying rate has no lasting shares for a loading", () => {
    const [{ message }] = findings(model(1, 0, h("1 + t"), byGap(1, ten, one), loading(0.1)));
    expect(message).toContain("the rate of arrivals varies in time");
  });
});

describe("refusals", () => {
  const claims = byGap(1, exponential(2), exponential(1));

  test("a gap rule stands only as the claims", () => {
    expect(codes(model(1, 9, 1, { kind: "mixture", weights: [1], parts: [claims] }))).toEqual(["error type"]);
    expect(codes(model(1, 9, 1, byGap(1, claims, exponential(1))))).toEqual(["error type"]);
    expect(codes(model(1, 9, 1, exponential(1), renewal(claims)))).toEqual(["error type"]);
  });

  test.each([{}, afterClaim, renewal(exponential(1)), shock(0.5)])(
    "no exact method takes one, %#",
    (more) => {
      for (const { name } of METHODS.filter(({ name }) => !["simulation", "rare_event"].includes(name))) {
        for (const horizon of [5, Infinity]) {
          const found = findings(model(1, 9, 1, claims, more), horizon, name);
          expect(found, name).toMatchObject([{ code: "method-not-applicable" }]);
          expect(found[0].message).not.toContain("vary in time");
        }
      }
    },
  );

  test.each([
    [model(9, 9, 1, { kind: "lognormal", meanlog: 0, sdlog: 1 }), "regularly varying"],
    [model(9, 9, 1, byGap(5, power(3), exponential(1))), "cannot come by the horizon"],
    [model(9, 9, 1, power(3), { dependence: { kind: "gumbel", theta: 2 } }), "common shock"],
    [model(9, 9, 1, power(3), renewal(constant(1))), "Poisson"],
    [model(9, 9, 1, power(3, h("1 + t"))), "vary in time"],
    [model(9, 1e4, 201, byGap(1, power(3), exponential(1))), "1,000 expected claims"],
  ])("asymptotic says why not, %#", (risk, reason) => {
    expect(findings(risk, 5, "asymptotic").at(-1)).toMatchObject({
      code: "method-not-applicable",
      message: expect.stringContaining(reason),
    });
  });
});

describe("asymptotic", () => {
  const longWaits = 2 * 4 * Math.exp(-2);

  test.each([
    [{}, 10],
    [{ dependence: { kind: "gaussian", rho: 0.5 } }, 10],
    [{ dependence: { kind: "comonotonic" } }, 110],
    [shock(0.3), 19],
    [{ arrivals: { kind: "poisson", rate: h("2 * t") } }, 25],
  ])("plain claims under %o, with any h(t)", (more, factor) => {
    const answer = asymptotic(model(975, "t^2", 2, power(2), more), 5);
    expectNear(answer.value, factor * 1e-6);
    expect(answer).toMatchObject({ error: null, errorKind: "none", converged: true });
    expect(answer.notes.join()).toContain("large capital");
  });

  test.each([
    [byGap(1, power(2), exponential(1)), longWaits],
    [byGap(1, power(3), power(2)), 10 - longWaits],
    [byGap(1, power(2, 3), power(2)), 9 * longWaits + 10 - longWaits],
    [quakes(3, 1, power(2), power(2)), 10],
    [floods(3, 1, power(2), power(2)), 10],
    [quakes(5, 1, power(2), power(1.5)), 10],
  ])("the heaviest streams that can come count, %#", (claims, factor) => {
    expectNear(asymptotic(model(1000, 0, 2, claims), 5).value, factor * 1e-6);
  });

  test.each([quakes(2, 0.5, power(0.8), constant(1)), floods(2, 1, power(0.8), power(0.8, 2))])(
    "simulation comes near it at large capital, %#",
    (claims) => {
      const risk = model(3000, 1, 1, claims, shock(0.7));
      const { value, error } = by({ kind: "simulation", paths: 500_000 })(risk, 4);
      expect(Math.abs(asymptotic(risk, 4).value - value)).toBeLessThan(2 * error + 0.02 * value);
    },
  );

  test("it gives nothing outside [0, 1]", () => {
    expect(asymptotic(model(0, 0.1, 5, pareto(2, 1)), 5).value).toBeNull();
    expect(asymptotic(model(0, 1, 5, byGap(1, pareto(2, 1), constant(1))), 0).value).toBe(0);
    expect(asymptotic(model(0, 1, 0, byGap(1, pareto(2, 1), constant(1))), 5).value).toBe(0);
  });
});
