import { exponential, pareto } from "../support/specs";

export const rate = (c) => ({ kind: "rate", c });
export const loading = (x) => ({ kind: "loading", x });
export const poisson = (rate) => ({ kind: "poisson", rate });
export const negativeBinomial = (mean, size) => ({ kind: "negative_binomial", mean, size });
export const binomial = (size, p) => ({ kind: "binomial", size, p });
export const every = (step) => ({ ruinCheck: { kind: "every", step } });
export const line = (name, premium, arrivals, claims, more = {}) => ({
  name,
  premium,
  arrivals,
  claims,
  ...more,
});
export const excessOfLoss = (retention, loading, limit) => ({
  kind: "excess_of_loss",
  retention,
  limit,
  loading,
});
export const quotaShare = (retained, loading) => ({ kind: "quota_share", retained, loading });

export const PLAIN = line("Plain", rate(2.4), poisson(2), exponential(1));
export const COVERED = line("Covered", loading(0.6), poisson(0.5), pareto(3, 4), {
  reinsurance: excessOfLoss(5, 0.5),
});
