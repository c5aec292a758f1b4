import { h } from "../model/time/parse";

/** `premium` is a rate, or the source of h(t) less the capital. */
export function model(capital, premium, rate, claims, more = {}) {
  return {
    capital,
    premium: typeof premium === "number" ? { kind: "rate", c: premium } : { kind: "schedule", h: h(premium) },
    arrivals: { kind: "poisson", rate },
    claims,
    ...more,
  };
}

export const exponential = (mean) => ({ kind: "exponential", mean });
export const pareto = (shape, scale) => ({ kind: "pareto", shape, scale });
export const discrete = (values, probabilities) => ({ kind: "discrete", values, probabilities });
export const constant = (x) => ({ kind: "constant", x });
export const renewal = (wait) => ({ arrivals: { kind: "renewal", wait } });
export const RUIN = { kind: "ruin" };
export const SURVIVAL = { kind: "survival" };
