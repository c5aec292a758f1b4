import type { Distribution } from "../../src/laws/distributions";

const unit: Distribution = { kind: "exponential", mean: 1 };
const table: Distribution = {
  kind: "discrete",
  values: [5, 0.5, 2, 2, 9],
  probabilities: [0.2, 0.5, 0.1, 0.2, 0],
};
const apart: Distribution = {
  kind: "mixture",
  weights: [0.5, 0.5],
  parts: [
    { kind: "uniform", min: 0, max: 1 },
    { kind: "uniform", min: 3, max: 4 },
  ],
};
const spiked: Distribution = {
  kind: "mixture",
  weights: [0.7, 0.3],
  parts: [unit, { kind: "constant", x: 2 }],
};

export function cut(distribution: Distribution, above?: number, below?: number): Distribution {
  return { kind: "truncated", distribution, above, below };
}

/** Every family, in ordinary and in extreme forms. */
export const SPECIMENS: Distribution[] = [
  { kind: "exponential", mean: 1e9 },
  { kind: "exponential", rate: 1e3 },
  { kind: "gamma", shape: 0.01, scale: 1e9 },
  { kind: "gamma", shape: 0.5, rate: 2 },
  { kind: "gamma", shape: 1e4, scale: 1e-3 },
  { kind: "erlang", shape: 3, rate: 2 },
  { kind: "weibull", shape: 0.2, scale: 1e6 },
  { kind: "weibull", shape: 30, scale: 1e-3 },
  { kind: "lognormal", meanlog: 20, sdlog: 0.01 },
  { kind: "lognormal", meanlog: -7, sdlog: 4 },
  { kind: "lognormal", mean: 3, sd: 2 },
  { kind: "pareto", shape: 4, scale: 3e9 },
  { kind: "pareto", shape: 0.5, scale: 1 },
  { kind: "pareto1", shape: 2.5, min: 1e-3 },
  { kind: "burr", shape1: 2, shape2: 1.5, scale: 1e6 },
  { kind: "burr", shape1: 0.1, shape2: 40, scale: 1 },
  { kind: "burr", shape1: 20, shape2: 0.3, scale: 1 },
  { kind: "gpd", shape: 0.25, scale: 2, location: 1 },
  { kind: "gpd", shape: 0, scale: 2, location: 1 },
  { kind: "gpd", shape: -1e-9, scale: 2 },
  { kind: "gpd", shape: -0.4, scale: 2 },
  { kind: "gpd", shape: -1.5, scale: 2 },
  { kind: "inverse_gaussian", mean: 1e6, shape: 2e6 },
  { kind: "inverse_gaussian", mean: 1, shape: 1e-3 },
  { kind: "inverse_gaussian", mean: 1, shape: 1e4 },
  { kind: "uniform", min: 1e8, max: 1e9 },
  { kind: "constant", x: 0.003 },
  {
    kind: "phase_type",
    initial: [0.6, 0.4],
    rates: [
      [-4, 1],
      [2, -3],
    ],
  },
  {
    kind: "phase_type",
    initial: [0.5, 0.5],
    rates: [
      [-1e3, 1],
      [0, -1e-6],
    ],
  },
  { kind: "logarithmic", p: 1e-6 },
  { kind: "logarithmic", p: 0.7 },
  { kind: "logarithmic", p: 0.99 },
  { kind: "geometric", p: 0.3 },
  { kind: "geometric", p: 1 },
  { kind: "empirical", data: [5, 0.5, 2, 2, 9, 0.5, 0.5, 3.25] },
  { kind: "fit", family: "weibull", data: [0.5, 1.5, 2, 2, 9, 3.25, 4], above: 1 },
  table,
  apart,
  spiked,
  { kind: "mixture", weights: [0.9, 0.1], parts: [unit, { kind: "pareto", shape: 3, scale: 1e4 }] },
  cut(unit, 300),
  cut(unit, 1, 1.001),
  cut(unit, undefined, 1e-9),
  cut({ kind: "pareto", shape: 0.5, scale: 1 }, undefined, 1e9),
  cut({ kind: "pareto", shape: 1.0001, scale: 1 }, 2, 100),
  cut({ kind: "pareto1", shape: 3, min: 2 }, 1),
  cut({ kind: "gamma", shape: 0.01, scale: 1 }, undefined, 2),
  cut({ kind: "gamma", shape: 1e4, scale: 1 }, undefined, 9000),
  cut({ kind: "lognormal", meanlog: 0, sdlog: 1 }, 1e6),
  cut({ kind: "geometric", p: 0.3 }, 40),
  cut({ kind: "logarithmic", p: 0.9999 }, 3, 500),
  cut(table, 2, 7),
  cut(apart, 0.5, 3.5),
  cut(apart, 2),
  cut(spiked, 2, 5),
  cut(cut({ kind: "pareto", shape: 0.9, scale: 1 }, 1), undefined, 50),
];
