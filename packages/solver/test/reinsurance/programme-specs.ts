import { solve } from "@ruin/solver";

export const layer = (retention, limit, terms) => ({ kind: "excess_of_loss", retention, limit, ...terms });
export const share = (retained, terms) => ({ kind: "quota_share", retained, ...terms });
export const stopLoss = (retention, limit, terms) => ({ kind: "stop_loss", retention, limit, ...terms });

export const ask = (model, horizon, quantity, more = {}) =>
  solve({ model, horizon, quantity: typeof quantity === "string" ? { kind: quantity } : quantity, ...more });

/** P(N = n) for a Poisson count, from 0 to far in its tail. */
export function poissonMasses(mean) {
  let log = -mean;
  return Array.from({ length: Math.ceil(mean + 12 * Math.sqrt(mean) + 40) }, (_, n) =>
    Math.exp((log += n && Math.log(mean / n))),
  );
}

export const overCounts = (mean, amountOf) =>
  poissonMasses(mean).reduce((total, mass, n) => total + mass * amountOf(n), 0);

/** E max(S - retention, 0) for a Poisson sum of exponential claims of mean 1: so many of them outlast the retention. */
export function exponentialStopLoss(mean, retention) {
  const used = poissonMasses(retention);
  return overCounts(mean, (n) => used.reduce((left, mass, k) => left + mass * Math.max(0, n - k), 0));
}
