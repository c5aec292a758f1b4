import { expect } from "vitest";
import { solve } from "../../src";
import { logGamma } from "../../src/numerics/special";
import { exponential, RUIN } from "../support/specs";
import { negativeBinomial, poisson, rate } from "./specs";

export const method = { kind: "mixed_poisson" };
export const mixed = (model, horizon, more = {}) =>
  solve({ model, horizon, quantity: RUIN, method, ...more });
export const book = (capital, c, mean, size, claims = exponential(1), more = {}) => ({
  capital,
  premium: rate(c),
  arrivals: negativeBinomial(mean, size),
  claims,
  ...more,
});
export const LOGNORMAL = { kind: "lognormal", mean: 1, sd: 2 };
export const OVERDISPERSED = book(15, 24, 20, 4);

/** The trapezoid rule in the logarithm of the rate. Under `from`, nothing is to be found. */
export function overGamma({ mean, size }, [from, to, step], given) {
  let total = 0;
  for (let y = from; y < to; y += step) {
    const density = Math.exp(size * (Math.log(size) + y - Math.exp(y)) - logGamma(size));
    total += step * density * given(mean * Math.exp(y));
  }
  return total;
}

export function overPoisson(model, range, solver, horizon) {
  return overGamma(model.arrivals, range, (count) => {
    return solver({ ...model, arrivals: poisson(count) }, horizon, RUIN, { accuracy: 1e-8 }).value;
  });
}

export function expectNearSimulation(answer, model, horizon, paths) {
  const simulated = solve({ model, horizon, quantity: RUIN, method: { kind: "simulation", paths } });
  expect(Math.abs(answer.value - simulated.value)).toBeLessThan(1.8 * simulated.error);
  expect(simulated.error).toBeLessThan(0.04 * simulated.value);
}
