// What a year costs under a programme, without transforms or grids: by listing every outcome where the claims have a few
// sizes, and by sums of gamma laws where they are exponential. Nothing here shares code with the engine.

/** The chances of 0, 1, 2, ... claims in the `share` of a year, until they are negligible. */
export function countChances(arrivals, share = 1) {
  if (arrivals.kind === "counts") {
    const all = arrivals.probabilities.reduce((a, b) => a + b);
    const chances = new Array(Math.max(...arrivals.values) + 1).fill(0);
    arrivals.values.forEach((size, i) =>
      countChances({ kind: "binomial", size, p: 1 }, share).forEach(
        (chance, n) => (chances[n] += (chance * arrivals.probabilities[i]) / all),
      ),
    );
    return chances;
  }
  if (arrivals.kind === "binomial") {
    const [size, p] = [arrivals.size, arrivals.p * share];
    return Array.from({ length: size + 1 }, (_, n) => choose(size, n) * p ** n * (1 - p) ** (size - n));
  }
  const [mean, size] = [share * (arrivals.rate ?? arrivals.mean), arrivals.size];
  const chances = [size ? (size / (size + mean)) ** size : Math.exp(-mean)];
  for (let n = 1; n < mean || chances[n - 1] > 1e-17; n++)
    chances.push((chances[n - 1] * (size ? (mean * (size + n - 1)) / (size + mean) : mean)) / n);
  return chances;
}

function choose(n, k) {
  let ways = 1;
  for (let j = 1; j <= k; j++) ways *= (n - k + j) / j;
  return ways;
}

const inBand = (amount, from, width = Infinity) => Math.min(Math.max(amount - from, 0), width);

/** What a layer pays of a year's total in it, and what reinstating that costs. */
function settle(layer, total) {
  const {
    limit = Infinity,
    aggregate_deductible = 0,
    reinstatements = Infinity,
    reinstatement_premium = 0,
  } = layer;
  const paid = inBand(total, aggregate_deductible, (reinstatements + 1) * limit);
  let premium = 0;
  for (let k = 0; reinstatement_premium && k < reinstatements && k * limit < paid; k++)
    premium +=
      ((reinstatement_premium[k] ?? reinstatement_premium) * layer.cost * inBand(paid, k * limit, limit)) /
      limit;
  return { paid, premium };
}

/** Outcomes are [claims, second amount, chance]. Those that are alike are merged, and those that cannot matter dropped. */
function merged(outcomes) {
  const all = new Map();
  for (const [claims, other, chance] of outcomes) {
    if (chance < 1e-18) continue;
    const key = `${Math.round(claims * 1e9)} ${Math.round(other * 1e9)}`;
    if (all.has(key)) all.get(key)[2] += chance;
    else all.set(key, [claims, other, chance]);
  }
  return [...all.values()];
}

function* pairs(ones, others) {
  for (const [a, b, p] of ones)
    for (const [c, d, q] of others) if (p * q > 1e-18) yield [a + c, b + d, p * q];
}

export const added = (...parts) => parts.reduce((sum, part) => merged(pairs(sum, part)), [[0, 0, 1]]);

/** A quota share or a stop loss on a year's claims. */
function after(claims, treaty) {
  return treaty.kind === "quota_share"
    ? treaty.retained * claims
    : claims - inBand(claims, treaty.retention, treaty.limit);
}

/**
 * The outcomes [retained claims, reinstatement premiums, chance] of the `share` of a year. The claims are `discrete`, a
 * line's first treaty may be a layer with a `cost`, and all others are quota shares and stop losses.
 */
export function yearOutcomes(model, share = 1) {
  const treaties = [model.reinsurance ?? []].flat();
  const layer = treaties[0]?.kind === "excess_of_loss" ? treaties.shift() : { retention: Infinity };
  let outcomes;
  if (model.lines) outcomes = added(...model.lines.map((line) => yearOutcomes(line, share)));
  else {
    const { values, probabilities } = model.claims;
    const claim = values.map((size, i) => [
      size,
      inBand(size, layer.retention, layer.limit),
      probabilities[i],
    ]);
    const chances = countChances(model.arrivals, share);
    let sums = [[0, 0, 1]];
    const all = chances.flatMap((chance) => {
      const own = sums.map(([gross, inLayer, p]) => [gross, inLayer, p * chance]);
      sums = added(sums, claim);
      return own;
    });
    outcomes = merged(all).map(([gross, inLayer, chance]) => {
      const { paid, premium } = settle(layer, inLayer);
      return [gross - paid, premium, chance];
    });
  }
  return merged(
    outcomes.map(([claims, premiums, chance]) => [treaties.reduce(after, claims), premiums, chance]),
  );
}

const sharesOf = (horizon) => Array.from({ length: Math.ceil(horizon) }, (_, k) => Math.min(1, horizon - k));

/** [total, 0, chance] for the retained claims up to a horizon, ascending. */
export function totalOutcomes(model, horizon) {
  const years = sharesOf(horizon).map((share) =>
    merged(yearOutcomes(model, share).map(([claims, , chance]) => [claims, 0, chance])),
  );
  return added(...years).sort(([a], [b]) => a - b);
}

export const meanOver = (outcomes, of) =>
  outcomes.reduce((sum, [claims, premiums, chance]) => sum + chance * of(claims + premiums), 0);

/** Ruin at checks every `step` years and at the horizon, with the sums of its time and its deficit. `income` is net. */
export function ruinAtChecks(model, income, horizon, step = 1, isZeroRuin = false) {
  const outgoOf = (share) => merged(yearOutcomes(model, share).map(([a, b, chance]) => [-a - b, 0, chance]));
  const whole = outgoOf(1);
  const found = { ruin: 0, time: 0, deficit: 0 };
  let [alive, date] = [[[model.capital, 0, 1]], 0];
  for (const share of sharesOf(horizon)) {
    alive = added(alive, share === 1 ? whole : outgoOf(share), [[share * income, 0, 1]]);
    date += share;
    if (date % step !== 0 && date < horizon) continue;
    alive = alive.filter(([surplus, , chance]) => {
      if (surplus > (isZeroRuin ? 1e-10 : -1e-10)) return true;
      found.ruin += chance;
      found.time += chance * date;
      found.deficit -= chance * surplus;
      return false;
    });
  }
  return found;
}

/** Gauss's rule of 5 points on [0, 1]. */
const GAUSS = [
  [0.5, 64 / 225],
  ...[-1, 1].flatMap((side) =>
    [-1, 1].map((kind) => [
      0.5 + (side * Math.sqrt(5 + 2 * kind * Math.sqrt(10 / 7))) / 6,
      (322 - 13 * kind * Math.sqrt(70)) / 1800,
    ]),
  ),
];

/** exp(-x) x^k / k! for k under `count`, or zeros for an x under 0. */
function poissonTerms(x, count) {
  const terms = new Float64Array(count);
  for (let k = 0; k < count && x >= 0; k++) terms[k] = k === 0 ? Math.exp(-x) : (terms[k - 1] * x) / k;
  return terms;
}

/**
 * P(outgo > amount) in one year, for exponential claims of mean 1 under a layer with a finite limit and a `cost`, then a
 * quota share and a stop loss. Claims cut off at an edge are gamma laws by inclusion and exclusion, so given how many are
 * under, inside and through the layer, one integral over the layer's total is left.
 */
export function exponentialTail(
  arrivals,
  layer,
  { retained = 1, stopLoss = { retention: Infinity } },
  amount,
) {
  const { retention, limit, aggregate_deductible: deductible = 0 } = layer;
  const counts = countChances(arrivals);
  const most = counts.length;
  const ways = counts.map((_, n) => counts.map((__, k) => (k <= n ? choose(n, k) : 0)));
  /** The most that may lie outside the layer. */
  const room = (total) => {
    const { paid, premium } = settle(layer, total);
    const left = amount - premium + 1e-12;
    return (
      (left < stopLoss.retention ? left : left + (stopLoss.limit ?? Infinity)) / retained - (total - paid)
    );
  };
  /** For each number of claims inside, the chance of the count and of staying within the room. */
  function within(total, through) {
    const space = Math.min(room(total), 200);
    const cdfs = Array.from({ length: most }, (_, j) => {
      let left = space >= j * retention ? 1 : 0;
      return poissonTerms(space - j * retention, most).map((term) => (left -= term) + term);
    });
    return (inside) => {
      let chance = 0;
      for (let under = 0, hits = inside + through; under + hits < most; under++) {
        let cdf = 0;
        for (let j = 0; j <= under; j++)
          cdf += (-Math.exp(-retention)) ** j * ways[under][j] * cdfs[j + hits][under + through];
        chance += counts[under + hits] * ways[under + hits][hits] * ways[hits][through] * cdf;
      }
      return chance * Math.exp(-(inside + through) * retention - through * limit);
    };
  }
  const end = 45;
  const cuts = Array.from({ length: 2 * end + 1 }, (_, k) => k / 2);
  for (let k = 0; k * limit < end; k++) cuts.push(k * limit, deductible + k * limit);
  for (const level of [...counts.map((_, j) => j * retention), "the stop loss"]) {
    const isOver = (total) =>
      typeof level === "number"
        ? room(total) >= level
        : amount - settle(layer, total).premium >= stopLoss.retention;
    let [low, high] = [0, end];
    for (let step = 0; step < 60; step++)
      [low, high] = isOver((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
    cuts.push(low);
  }
  const edges = [...new Set(cuts)].sort((a, b) => a - b);
  let chance = 0;
  for (let through = 0; through < most && through * (retention + limit) < end; through++) {
    chance += within(through * limit, through)(0);
    for (let k = 1; k < edges.length; k++) {
      const [from, width] = [edges[k - 1], edges[k] - edges[k - 1]];
      if (from + width / 2 < through * limit || from + through * retention > end || room(from) < -1e-9)
        continue;
      for (const [node, weight] of GAUSS) {
        const total = from + node * width;
        const given = within(total, through);
        const terms = counts.map((_, j) => poissonTerms(total - (through + j) * limit, most));
        for (let inside = 1; inside + through < most; inside++) {
          if (total >= (through + inside) * limit) continue;
          let density = 0;
          for (let j = 0; j <= inside; j++)
            density += (-Math.exp(-limit)) ** j * ways[inside][j] * terms[j][inside - 1];
          if (Math.abs(density) > 1e-18) chance += weight * width * density * given(inside);
        }
      }
    }
  }
  return 1 - chance;
}
