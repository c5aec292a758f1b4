import { checkProblem } from "../../src";
import { METHODS } from "../../src/methods";
import { afterClaim, layer, quota } from "../reinsurance/cases";
import { discrete, exponential, model, pareto, RUIN } from "../support/specs";

const logarithmic = { kind: "logarithmic", p: 0.5 };
const gaps = (kind) => ({ kind, count: 2, threshold: 0.5, usual: pareto(5, 2), severe: pareto(2, 4) });
const under = (dependence) => ({ dependence });

/** A method joins by being registered. A test fails until some problem here suits it. */
export const PROBLEMS = {
  "Erlang claims over all time": {
    model: model(3, 1.25, 1, { kind: "erlang", shape: 2, rate: 2 }),
    horizon: Infinity,
  },
  "Erlang claims and waits over all time": {
    model: model(
      3,
      1.5,
      1,
      { kind: "erlang", shape: 3, rate: 3 },
      { arrivals: { kind: "renewal", wait: { kind: "erlang", shape: 2, rate: 2 } } },
    ),
    horizon: Infinity,
  },
  "exponential claims": { model: model(1, 1.25, 1, exponential(2)), horizon: 1 },
  "discrete claims": { model: model(3, 1.25, 1, logarithmic), horizon: 4 },
  "ties on stairs": {
    model: model(2, "floor(t)", 1, discrete([1, 2], [0.7, 0.3])),
    horizon: 3,
    ruinWhen: "nonpositive",
  },
  "a curved premium": { model: model(2, "t^2", 1, pareto(3, 2)), horizon: 1.5 },
  "awkward numbers on a lattice": {
    model: model(Math.E, 0.83, 1.7, discrete([0, 0.3, 1.2], [0.2, 0.6, 0.2])),
    horizon: Math.PI,
  },
  "discrete claims under Clayton": {
    model: model(4, 1, 1, logarithmic, under({ kind: "clayton", theta: 2 })),
    horizon: 2,
  },
  "continuous claims under Frank": {
    model: model(2, 1, 1, pareto(4, 2), under({ kind: "frank", theta: 3 })),
    horizon: 1,
  },
  "a common shock": {
    model: model(4, 1, 1, logarithmic, under({ kind: "common_shock", p: 0.6 })),
    horizon: 2,
  },
  "ultimate ruin after Erlang waits": {
    model: model(4, 1.5, 1, exponential(1), {
      arrivals: { kind: "renewal", wait: { kind: "erlang", shape: 2, rate: 2 } },
    }),
    horizon: Infinity,
  },
  "ultimate ruin under Gumbel": {
    model: model(4, 2, 1, pareto(4, 3), under({ kind: "gumbel", theta: 1.2 })),
    horizon: Infinity,
  },
  "ultimate ruin where the wait depends on an exponential claim": {
    model: model(3, 1.1, 1, exponential(1.2), {
      arrivals: { kind: "after_claim", threshold: 1.3, rate_below: 1, rate_above: 0.3, first: "above" },
    }),
    horizon: Infinity,
  },
  "earthquakes under a common shock": {
    model: model(20, 2, 1, gaps("after_long_gaps"), under({ kind: "common_shock", p: 0.4 })),
    horizon: 3,
  },
  floods: { model: model(20, 2, 1, gaps("after_short_gaps")), horizon: 3 },
  "a random threshold for the waits": {
    model: model(2, 1.2, 1, pareto(4, 3), {
      arrivals: { kind: "after_claim", threshold: exponential(1.5), rate_below: 1.5, rate_above: 0.4 },
    }),
    horizon: 3,
  },
  "waits that depend on discrete claims under Clayton": {
    model: model(3, 1.5, 1, logarithmic, {
      arrivals: { kind: "after_claim", threshold: 2, rate_below: 0.5, rate_above: 2, first: "above" },
      dependence: { kind: "clayton", theta: 1 },
    }),
    horizon: 2,
  },
  "a quota share of exponential claims": {
    model: model(1, 1.25, 1, exponential(1), { reinsurance: quota(0.6) }),
    horizon: 1,
  },
  "a quota share of Erlang claims over all time": {
    model: model(3, 1.25, 1, { kind: "erlang", shape: 2, rate: 2 }, { reinsurance: quota(0.8) }),
    horizon: Infinity,
  },
  "a layer of discrete claims": {
    model: model(3, 1.5, 1, logarithmic, { reinsurance: layer(2, 3) }),
    horizon: 3,
  },
  "a retention on Pareto claims": {
    model: model(1.5, 1.5, 1, pareto(3, 2), { reinsurance: layer(1) }),
    horizon: 2,
  },
  "a retention on Pareto claims over all time": {
    model: model(12, 1.5, 1, pareto(3, 2), { reinsurance: layer(2) }),
    horizon: Infinity,
  },
  "a limited layer under Clayton": {
    model: model(2, 1.5, 1, pareto(3, 2), {
      reinsurance: layer(1, 2),
      dependence: { kind: "clayton", theta: 1 },
    }),
    horizon: 2,
  },
  "a threshold inside the layer over all time": {
    model: model(3, 1.5, 1, exponential(1), { reinsurance: layer(1), arrivals: afterClaim(1.5) }),
    horizon: Infinity,
  },
  "a negative binomial over two years and a half": {
    model: model(4, 2.5, 2, pareto(4, 3), { arrivals: { kind: "negative_binomial", mean: 2, size: 1.5 } }),
    horizon: 2.5,
  },
  "serial dependence": {
    model: model(3, 1, 1, logarithmic, under({ kind: "serial", copula: { kind: "frank", theta: -4 } })),
    horizon: 2,
  },
};

export function methodsFor(problem) {
  const applies = (kind) =>
    checkProblem({ ...problem, method: { kind } }, [RUIN]).every(({ severity }) => severity !== "error");
  return METHODS.map(({ name }) => name).filter(applies);
}
