// The rows of small books. `truths` are values known from elsewhere, by the index of their question. A row without
// them is checked by another method. Its target is B / `share`, a `rival` in actuar, or a `growth` from its `base`.
import { readFileSync } from "node:fs";
import { CONVERGED, HORIZONS } from "../test/known/dickson";
import { ask, FIGURE_5B, figure5b, one, pareto, T, upperClayton } from "./questions.js";

const plus = (left, right) => ({ op: "+", left, right });
const exponential = { kind: "exponential", mean: 1 };
const erlang = (shape, rate) => ({ kind: "erlang", shape, rate });
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

const steps = { kind: "schedule", h: plus(T, { op: "*", left: 0.2, right: { op: "floor", operand: T } }) };
const copula = (name, dependence, truth, doubt, share = 160) =>
  one(
    `Exponential claims, ${name}`,
    share,
    ask(6, 1.5, exponential, 4, { dependence, accuracy: 1e-6 }),
    truth,
    doubt,
  );
const longPareto = (horizon, rate = 1) => ask(50, 1.1 * rate, pareto(2, 1), horizon, { rate });

function fireBook() {
  const lines = readFileSync("examples/data/fire-losses.csv", "utf8").trim().split("\n").slice(2);
  const data = Object.freeze(lines.map((line) => Number(line.split(",")[1])));
  const yearly = data.reduce((sum, loss) => sum + loss) / 11;
  return ask(300, 1.1 * yearly, { kind: "empirical", data }, 1, { rate: data.length / 11, accuracy: 1e-5 });
}

export const ROWS = [
  one("The example, to 1e-8", 300, figure5b(1e-8), FIGURE_5B),
  {
    ...one("The example, to 1e-8, after only three solutions", 300, figure5b(1e-8), FIGURE_5B),
    isEarly: true,
  },
  one(
    "The example with premium in yearly jumps, to 1e-8",
    300,
    ask(4, 1, pareto(4, 2), 5, { premium: steps, dependence: upperClayton, accuracy: 1e-8 }),
    0.075857725745,
  ),
  one(
    "Pareto claims of infinite variance, Clayton copula",
    160,
    ask(10, 3, pareto(2, 2), 1, { dependence: upperClayton, accuracy: 1e-6 }),
    0.027939535188,
  ),
  one(
    "Whole-number claims, Clayton copula",
    160,
    ask(15, 1, { kind: "logarithmic", p: 0.9 }, 5, {
      dependence: { kind: "clayton", theta: 1 },
      accuracy: 1e-6,
    }),
    0.383104704728,
  ),
  copula("Clayton copula", { kind: "clayton", tau: 0.5 }, 0.0683581411304),
  copula("Gumbel copula", { kind: "gumbel", theta: 2 }, 0.0713165515112),
  copula("Frank copula", { kind: "frank", theta: 3 }, 0.061717380436),
  copula("Gaussian copula", { kind: "gaussian", rho: 0.4 }, 0.0583376502114),
  // These three are known only from simulations.
  copula("Student copula", { kind: "student", rho: 0.4, df: 2 }, 0.05618695, 2.6e-4, 10),
  copula(
    "each tied to the one before (`serial`)",
    { kind: "serial", copula: { kind: "clayton", theta: 2 } },
    0.05951255,
    2.7e-4,
  ),
  one(
    "Pareto claims, half of them of one shared size",
    160,
    ask(10, 2, { kind: "pareto1", shape: 3, min: 1 }, 4, {
      dependence: { kind: "common_shock", p: 0.5 },
      accuracy: 1e-6,
    }),
    0.01406905,
    1.4e-4,
  ),
  {
    name: "The example at 101 capitals by 50 horizons",
    share: 40,
    questions: () => upTo(101).flatMap((u) => upTo(50).map((k) => figure5b(1e-6, u / 10, (k + 1) / 10))),
    truths: { [50 * 50 + 49]: FIGURE_5B },
  },
  one("500 independent Pareto claims", 48, longPareto(500), 0.169187177495),
  {
    name: "Two tables of 6 capitals by 5 horizons, up to 500 claims",
    share: 16,
    questions: () =>
      [exponential, pareto(2, 1)].flatMap((claims) =>
        upTo(6).flatMap((u) =>
          HORIZONS.map((horizon) => ask(10 * u, 1.1, claims, horizon, { accuracy: 1e-6 })),
        ),
      ),
    truths: Object.values(CONVERGED)
      .flat(2)
      .map((survival) => 1 - survival),
    doubt: 1e-8,
  },
  {
    name: "A year of claims drawn from 2,167 fire losses, to 1e-5",
    share: 20,
    questions: () => [fireBook()],
    checkBy: { kind: "simulation", paths: 100_000 },
  },
  {
    ...one(
      "Ruin over all time, Pareto claims, to 1e-8",
      undefined,
      ask(100, 1.1, pareto(2, 1), Infinity, { accuracy: 1e-8 }),
      0.164859140892,
    ),
    rival: "beekman",
    times: 300,
  },
  {
    name: "Ruin over all time at 101 capitals, Erlang(2) claims",
    rival: "poisson",
    times: 1,
    questions: () => upTo(101).map((u) => ask(u / 10, 1, erlang(2, 2), Infinity, { rate: 0.8 })),
    checkBy: { kind: "pollaczek_khinchine" },
  },
  {
    name: "Ruin over all time at 101 capitals, Erlang(10) claims and waits",
    rival: "renewal",
    times: 1,
    questions: () =>
      upTo(101).map((u) =>
        ask(u / 10, 1, erlang(10, 10), Infinity, { arrivals: { kind: "renewal", wait: erlang(10, 8) } }),
      ),
    checkBy: { kind: "lattice" },
  },
  // The premium grows with the claims, so both of these are the same problem as a horizon of 5000.
  {
    name: "5,000 Pareto claims, by ten times the horizon",
    growth: 20,
    base: () => [longPareto(500)],
    questions: () => [longPareto(5000)],
    checkBy: { kind: "simulation", paths: 5000 },
  },
  {
    name: "5,000 Pareto claims, by ten times the rate",
    growth: 20,
    base: () => [longPareto(500)],
    questions: () => [longPareto(500, 10)],
    checkBy: { kind: "simulation", paths: 5000 },
  },
];
