// For each feature, a change to a plain model that brings it in, and that moves the probability of ruin clearly.
import { h } from "../packages/solver/test/model/time/parse";
import { discrete, exponential, pareto, renewal } from "../packages/solver/test/support/specs";

/** A wide loading, so that ruin over all time is as good as ruin within a hundred claims. */
const PLAIN = {
  capital: 1.5,
  premium: { kind: "rate", c: 2 },
  arrivals: { kind: "poisson", rate: 1 },
  claims: exponential(1),
  dependence: { kind: "independent" },
};
export const HORIZON = 3;

const afterClaim = (threshold) => ({ kind: "after_claim", threshold, rate_below: 0.6, rate_above: 2.5 });
const stairs = {
  claims: discrete([1, 2], [0.7, 0.3]),
  capital: 1,
  premium: { kind: "schedule", h: h("2 * floor(t)") },
};
const lumpy = { capital: 3, claims: discrete([0.5, 3], [0.8, 0.2]) };
const erlang = { kind: "erlang", shape: 4, rate: 4 };
const layer = { kind: "excess_of_loss", retention: 0.5, limit: 1.5, loading: 0 };
const reinstated = {
  ...layer,
  retention: 0.3,
  aggregate_deductible: 0.2,
  reinstatements: 1,
  reinstatement_premium: 1,
};
const yearEnds = { ruinCheck: { kind: "every", step: 1 } };

/**
 * `change` has the feature, and `control` is the nearest model without it. Both are changes to the plain one.
 * A feature has a list of those where one specimen would be refused by consumers that take another.
 */
const CHANGES = {
  finiteHorizon: { change: { capital: 4, horizon: 0.3 }, control: { capital: 4, horizon: Infinity } },
  infiniteHorizon: { change: { horizon: Infinity }, control: { horizon: 0.5 } },
  ruinAtZero: { change: { ...stairs, ruinWhen: "nonpositive" }, control: stairs },
  setDates: { change: yearEnds },
  constantPremium: { control: { premium: { kind: "schedule", h: h("6 * floor(t / 3)") } } },
  varyingPremium: { change: { premium: { kind: "schedule", h: h("2 * t^2 / 3") } } },
  poisson: { control: renewal(erlang) },
  varyingRate: { change: { arrivals: { kind: "poisson", rate: h("3 * exp(-t)") } } },
  negativeBinomial: {
    change: { capital: 5, arrivals: { kind: "negative_binomial", mean: 1, size: 0.1 } },
    control: { capital: 5 },
  },
  otherCounts: { change: { arrivals: { kind: "binomial", size: 1, p: 1 } } },
  phaseTypeWaits: { change: renewal(erlang) },
  otherWaits: { change: renewal({ kind: "uniform", min: 0.5, max: 1.5 }) },
  fixedThreshold: { change: { arrivals: afterClaim(2.5) } },
  randomThreshold: {
    change: { arrivals: afterClaim(exponential(6)) },
    control: { arrivals: afterClaim(0.5) },
  },
  exponentialClaims: { control: { claims: erlang } },
  phaseTypeClaims: { change: { claims: erlang } },
  continuousClaims: { change: { claims: pareto(6, 3.5) } },
  discreteClaims: { change: { claims: discrete([0.5, 1], [0.4, 0.6]) } },
  mixedClaims: {
    change: {
      claims: { kind: "mixture", weights: [0.5, 0.5], parts: [exponential(0.6), { kind: "constant", x: 1 }] },
    },
  },
  varyingClaims: { change: { claims: { kind: "exponential", mean: h("1 + t / 2") } } },
  gapRule: {
    change: { claims: { kind: "by_gap", threshold: 1, short: exponential(0.5), long: exponential(1) } },
  },
  independent: { change: { capital: 6 }, control: { capital: 6, dependence: { kind: "comonotonic" } } },
  sharedSize: {
    change: { capital: 5, dependence: { kind: "common_shock", p: 0.95 } },
    control: { capital: 5 },
  },
  factorCopula: { change: { capital: 5, dependence: { kind: "gumbel", theta: 2 } }, control: { capital: 5 } },
  serial: {
    change: { ...lumpy, dependence: { kind: "serial", copula: { kind: "gumbel", theta: 3 } } },
    control: lumpy,
  },
  hiddenGross: {
    change: { capital: 0.6, reinsurance: layer, arrivals: afterClaim(1) },
    control: { capital: 0.6, reinsurance: layer, arrivals: afterClaim(1.99) },
  },
  yearlyTerms: [
    { change: { capital: 1, reinsurance: reinstated }, control: { capital: 1 } },
    { change: { ...yearEnds, reinsurance: reinstated }, control: yearEnds },
  ],
  lines: {
    change: {
      arrivals: undefined,
      claims: undefined,
      dependence: undefined,
      lines: [
        { name: "Often", arrivals: { kind: "binomial", size: 2, p: 0.4 }, claims: exponential(0.5) },
        { name: "Seldom", arrivals: { kind: "poisson", rate: 0.3 }, claims: exponential(3) },
      ],
    },
  },
};

function problemOf({ horizon = HORIZON, ruinWhen = "negative", ruinCheck, ...change } = {}) {
  return { model: { ...PLAIN, ...change }, horizon, ruinWhen, ruinCheck, seed: 1 };
}

export const SPECIMENS = Object.entries(CHANGES).flatMap(([feature, changes]) =>
  [changes]
    .flat()
    .map(({ change, control }) => ({ feature, problem: problemOf(change), control: problemOf(control) })),
);
