import { h } from "../model/time/parse";
import { discrete, exponential, model, pareto } from "../support/specs";

export const quota = (retained, loading = 0.3) => ({ kind: "quota_share", retained, loading });
export const layer = (retention, limit = undefined, loading = 0.3) => ({
  kind: "excess_of_loss",
  retention,
  limit,
  loading,
});
export const afterClaim = (threshold) => ({
  kind: "after_claim",
  threshold,
  rate_below: 0.6,
  rate_above: 2.5,
});

export const TREATIES = {
  "a quota share": [quota(0.7), (x) => 0.7 * x],
  "an unlimited layer": [layer(1.2), (x) => Math.min(x, 1.2)],
  "a limited layer": [layer(0.8, 1), (x) => x - Math.min(Math.max(x - 0.8, 0), 1)],
};

const fromRank = (u) => -Math.log(1 - u);
const plain = model(1.5, 1.5, 1, exponential(1));
/** The long-run rate of `afterClaim`, from the chance of a claim under the threshold. */
const pace = (below) => 1 / (below / 0.6 + (1 - below) / 2.5);
const after = (threshold, below, draw = () => threshold, dependence = undefined) => ({
  gross: { ...plain, arrivals: afterClaim(threshold), dependence },
  wait: (uniform, last) => fromRank(uniform()) / (last === undefined || last < draw(uniform) ? 0.6 : 2.5),
  count: (t) => pace(below) * t,
});
const seasons = {
  arrivals: { kind: "poisson", rate: h("0.5 + t / 3") },
  wait: (uniform, _, t) => Math.sqrt((t + 1.5) ** 2 + 6 * fromRank(uniform())) - 1.5 - t,
  count: (t) => t / 2 + t ** 2 / 6,
};
/** The conditional inverse of Clayton's copula with theta 3. */
const clayton = (uniform, last) => ((uniform() ** -0.75 - 1) * last ** -3 + 1) ** (-1 / 3);
const comonotonic = { kind: "comonotonic" };

/** Each gross model, with how its description differs from Poisson arrivals at rate 1, Exp(1) claims and rate(1.5). */
export const RISKS = {
  "Pareto claims": {
    gross: { ...plain, claims: pareto(3, 2) },
    size: (u) => 2 * ((1 - u) ** (-1 / 3) - 1),
  },
  "discrete claims": {
    gross: { ...plain, claims: discrete([0.3, 1, 1.8, 3], [0.4, 0.3, 0.2, 0.1]), capital: 1.45 },
    size: (u) => (u < 0.4 ? 0.3 : u < 0.7 ? 1 : u < 0.9 ? 1.8 : 3),
  },
  "renewal arrivals and a loading": {
    gross: {
      ...plain,
      premium: { kind: "loading", x: 0.2 },
      arrivals: { kind: "renewal", wait: { kind: "erlang", shape: 2, rate: 3 } },
    },
    wait: (uniform) => (fromRank(uniform()) + fromRank(uniform())) / 3,
    count: (t) => 1.5 * t,
    income: (t) => 1.8 * t,
  },
  "a premium with jumps": {
    gross: model(1.5, "t + floor(t) / 2", 1, exponential(1)),
    income: (t) => t + Math.floor(t) / 2,
  },
  "a rising rate of arrivals": { ...seasons, gross: { ...plain, arrivals: seasons.arrivals } },
  "a rising rate and a loading": {
    ...seasons,
    gross: { ...plain, arrivals: seasons.arrivals, premium: { kind: "loading", x: 0.2 } },
    income: (t) => 1.2 * seasons.count(t),
  },
  "a rising rate and h(t)": {
    ...seasons,
    gross: model(1.5, "t + floor(t) / 2", 1, exponential(1), { arrivals: seasons.arrivals }),
    income: (t) => t + Math.floor(t) / 2,
  },
  inflation: {
    gross: { ...plain, claims: exponential(h("1 + t / 5")) },
    size: (u, t) => (1 + t / 5) * fromRank(u),
    varies: true,
  },
  "a gap rule": {
    gross: {
      ...plain,
      claims: { kind: "by_gap", threshold: 1, long: exponential(2), short: exponential(0.5) },
    },
    size: (u, _, wait) => (wait > 1 ? 2 : 0.5) * fromRank(u),
    waits: [
      [2, Math.exp(-1)],
      [0.5, 1 - Math.exp(-1)],
    ],
  },
  "comonotonic claims": { gross: { ...plain, dependence: comonotonic }, rank: (_, last) => last },
  "a chain of claims": {
    gross: { ...plain, dependence: { kind: "serial", copula: { kind: "clayton", theta: 3 } } },
    rank: clayton,
  },
  "a threshold under the layer": after(0.5, 1 - Math.exp(-0.5)),
  "a threshold in the layer": after(1.5, 1 - Math.exp(-1.5)),
  "a threshold over the limited layer": after(2, 1 - Math.exp(-2)),
  "a random threshold": after(exponential(2), 2 / 3, (uniform) => 2 * fromRank(uniform())),
  "a threshold in the layer, with comonotonic claims": {
    ...after(1.5, 1 - Math.exp(-1.5), undefined, comonotonic),
    rank: (_, last) => last,
  },
};

/** Draws gross claims, and shares no code with the solver's models. The cover is priced by quadrature. */
export function naiveRuin(risk, keep, horizon, paths, uniform) {
  const { size = fromRank, count = (t) => t, income = (t) => 1.5 * t, waits = [[1, 1]] } = risk;
  const { wait = () => fromRank(uniform()), rank = () => uniform() } = risk;
  const meanCeded = (t) => {
    let sum = 0;
    for (const [gap, chance] of waits)
      for (let z = 0.0005; z < 30; z += 0.001) {
        const x = size(-Math.expm1(-z), t, gap);
        sum += chance * 0.001 * Math.exp(-z) * (x - keep(x));
      }
    return sum;
  };
  const [first, middle, last] = risk.varies ? [0, 0.5, 1].map((s) => meanCeded(s * horizon)) : [meanCeded(0)];
  // Where the mean varies, it is the parabola through three points.
  const ceded = (t, s = t / horizon) =>
    risk.varies
      ? t *
        (first + (s * (4 * middle - 3 * first - last)) / 2 + (2 * s * s * (first - 2 * middle + last)) / 3)
      : first * count(t);
  let ruins = 0;
  for (let path = 0; path < paths; path++) {
    for (let t = 0, paid = 0, u, claim; ;) {
      const gap = wait(uniform, claim, t);
      if ((t += gap) > horizon) break;
      u = u === undefined ? uniform() : rank(uniform, u);
      paid += keep((claim = size(u, t, gap)));
      if (risk.gross.capital + income(t) - 1.3 * ceded(t) >= paid) continue;
      ruins++;
      break;
    }
  }
  const value = ruins / paths;
  return { value, deviation: Math.sqrt((value * (1 - value)) / paths) };
}
