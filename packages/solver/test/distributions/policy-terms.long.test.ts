import { test } from "vitest";
import { solve } from "../../src";
import { Random } from "../../src/numerics/random";
import { h } from "../model/time/parse";
import { expectCovers, exponential, model, RUIN } from "../support/models";
import { layer, scaled, shifted, spliced, uniform } from "./made-of-others";

/** Draws each payment from its definition. */
function simulated({ capital, premium, arrivals }, horizon, pay, paths) {
  const random = new Random(11, 0);
  let ruined = 0;
  for (let path = 0; path < paths; path++) {
    for (let [time, total] = [0, 0]; (time += random.exponential() / arrivals.rate) < horizon;) {
      total += pay(random, time);
      if (total > capital + premium.c * time && ++ruined) break;
    }
  }
  return ruined / paths;
}

const clip = (x, low, high) => Math.min(Math.max(x - low, 0), high);
test.each([
  [
    "inflation under fixed terms",
    layer(scaled(uniform(0, 2), h("1.5^t")), { deductible: 0.3, limit: 2.2 }),
    1.2,
    (random, t) => clip(2 * random.uniform() * 1.5 ** t, 0.3, 2.2),
  ],
  [
    "a limit that grows",
    layer(exponential(1), { limit: h("1 + t") }),
    0.9,
    (random, t) => Math.min(random.exponential(), 1 + t),
  ],
  [
    "a franchise",
    layer(exponential(1), { deductible: 1, franchise: true }),
    0.8,
    (random) => ((x) => (x > 1 ? x : 0))(random.exponential()),
  ],
  [
    "a cost on a density with a pole",
    shifted({ kind: "gamma", shape: 0.4, scale: 2 }, 0.37),
    1.25,
    (random) => 0.37 + 2 * random.gamma(0.4),
  ],
  [
    "a beta with a pole at 1",
    scaled({ kind: "beta", shape1: 1, shape2: 0.5 }, 1.3),
    0.9,
    (random) => 1.3 * (1 - random.uniform() ** 2),
  ],
  [
    "a splice",
    spliced(uniform(0, 3), { kind: "pareto1", shape: 3, min: 1 }, 2, 0.1),
    1.3,
    (random) => (random.uniform() < 0.1 ? 2 * random.uniform() ** (-1 / 3) : 2 * random.uniform()),
  ],
])("%s, against a simulation", (_, claims, perClaim, pay) => {
  for (const [rate, paths] of [
    [2, 100_000],
    [100, 4000],
  ]) {
    const book = model(Math.sqrt(rate), perClaim * rate, rate, claims);
    const seen = simulated(book, 2, pay, paths);
    expectCovers(
      solve({ model: book, horizon: 2, quantity: RUIN, accuracy: 2e-4 }),
      seen,
      4 * Math.sqrt((seen * (1 - seen)) / paths),
    );
  }
});
