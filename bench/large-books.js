// The rows of large books, in the form of rows.js. Their truths were computed outside Ruin: those with many digits by a
// double Laplace inversion or a discrete Fourier transform. The others are from the surplus watched at 25 to 1,600 dates
// a year, and extrapolated to all times. That comes out 0.3% high on the first row, and is trusted to 1%.
import { lawOf } from "../packages/solver/src/laws/distributions";
import { one, T } from "./questions.js";

const lognormal = (mean, sd) => ({ kind: "lognormal", mean, sd });
const poisson = (rate) => ({ kind: "poisson", rate });
const loading = (x) => ({ kind: "loading", x });
const times = (left, right) => ({ op: "*", left, right });

const MOTOR = {
  capital: 5e6,
  premium: loading(0.03),
  arrivals: poisson(20_000),
  claims: lognormal(3000, 12_000),
};
const motor = (changes, more) => ({
  model: { ...MOTOR, ...changes },
  horizon: 1,
  quantity: { kind: "ruin" },
  ...more,
});
const asking = (quantity) => motor({}, { quantity });
const roughly = (name, share, question, truth) => one(name, share, question, truth, 0.01 * truth);

const prices = { op: "^", left: 1.04, right: T };
const season = { op: "+", left: 20_000, right: times(4000, { op: "sin", operand: times(2 * Math.PI, T) }) };

/** Evenly spaced quantiles of the motor claims, to the cent. */
function observedLosses(count) {
  const law = lawOf(MOTOR.claims);
  return Object.freeze(
    Array.from({ length: count }, (_, i) => Math.round(100 * law.quantile((i + 0.5) / count)) / 100),
  );
}

export const LARGE_BOOKS = [
  one("Motor book, one year", 132, motor(), 0.00263674095518, 1e-8),
  one("Motor book, five years", 132, motor({}, { horizon: 5 }), 0.00866494226974, 1e-8),
  roughly(
    "Motor book of 100,000 claims a year, sd 6,000",
    132,
    motor({ arrivals: poisson(100_000), claims: lognormal(3000, 6000) }),
    1.046e-6,
  ),
  one(
    "Motor book of a million small claims a year",
    132,
    motor({ capital: 4e6, premium: loading(0.004), arrivals: poisson(1e6), claims: lognormal(500, 1500) }),
    0.000348724871396,
    5e-8,
  ),
  one(
    "Motor book, `required_capital` for 0.5%",
    41,
    asking({ kind: "required_capital", target: 0.005 }),
    4312775.2855,
    10,
  ),
  one(
    "Motor book, `value_at_risk` at 99.5%",
    110,
    asking({ kind: "value_at_risk", level: 0.995 }),
    65213644.8093,
    100,
  ),
  one(
    "Motor book, `tail_value_at_risk` at 99.5%",
    110,
    asking({ kind: "tail_value_at_risk", level: 0.995 }),
    66520825,
    100,
  ),
  roughly(
    "Motor book, claims over 500,000 reinsured",
    33,
    motor({ reinsurance: { kind: "excess_of_loss", retention: 500_000, loading: 0.2 } }),
    7.67e-5,
  ),
  // From a simulation with the claims under 100,000 as a Brownian motion, which runs 1% or 2% low.
  one(
    "Motor book, three years of 4% inflation, to 0.1%",
    4.1,
    motor(
      { claims: lognormal(times(3000, prices), times(12_000, prices)) },
      { horizon: 3, relativeAccuracy: 0.001 },
    ),
    0.0084,
    0.0004,
  ),
  roughly(
    "Motor book, a seasonal rate under a flat premium",
    4.1,
    motor({ arrivals: poisson(season), premium: { kind: "rate", c: 61.8e6 } }),
    0.1042,
  ),
  roughly(
    "Motor book, Gaussian copula with rho 0.001",
    4.1,
    motor({ dependence: { kind: "gaussian", rho: 0.001 } }),
    0.0435,
  ),
  roughly("Motor book, `mean_ruin_time`", 16.5, asking({ kind: "mean_ruin_time" }), 0.5485),
  roughly("Motor book, `mean_deficit`", 16.5, asking({ kind: "mean_deficit" }), 1.105e6),
  {
    name: "Motor book of 1,500 observed losses, capital under the mean claim",
    share: 6.6,
    questions: () => [motor({ capital: 2000, claims: { kind: "empirical", data: observedLosses(1500) } })],
    checkBy: { kind: "simulation", paths: 20_000 },
  },
];
