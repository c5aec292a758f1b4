// Seeded programmes whose answers year-oracles.ts knows. Half of their amounts are round, and so meet each other.
import { exponentialTail, meanOver, ruinAtChecks, totalOutcomes, yearOutcomes } from "./year-oracles";

function choicesFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const pick = (...items) => items[Math.floor(next() * items.length)];
  const between = (low, high) => low + (high - low) * next();
  const grain = pick(1, 1, 0.5, 0.1, 0);
  const amount = (low, high) =>
    grain
      ? Number((grain * Math.max(1, Math.round(between(low, high) / grain))).toFixed(1))
      : between(low, high);
  return { pick, between, amount };
}

function countOf({ pick, between }, most) {
  return pick(
    { kind: "poisson", rate: between(0.2, most) },
    { kind: "poisson", rate: between(0.2, most) },
    { kind: "negative_binomial", mean: between(0.2, most / 2), size: pick(4, 10) },
    { kind: "binomial", size: pick(1, 3, 5), p: pick(0.3, 0.7, 1) },
    { kind: "counts", values: [0, 1, 4], probabilities: [0.3, 0.5, 0.2] },
  );
}

function layerOf({ pick, between, amount }, size) {
  const reinstatements = pick(0, 1, 1, 2, undefined);
  const charges = reinstatements === 0 ? [undefined] : [undefined, 1, 1, 0.5];
  return {
    kind: "excess_of_loss",
    retention: pick(0, amount(0.3 * size, 2 * size), amount(0.3 * size, 2 * size), amount(0.3 * size, size)),
    limit: amount(0.7 * size, 3 * size),
    aggregate_deductible:
      reinstatements === undefined ? amount(0.3 * size, 3 * size) : pick(0, 0, amount(0.3 * size, 3 * size)),
    reinstatements,
    reinstatement_premium: reinstatements === 2 ? pick(...charges, [0, 1], [1.25, 0.5]) : pick(...charges),
    cost: pick(amount(0.1 * size, size), between(0.02 * size, 1.5 * size)),
  };
}

function stopLossOf({ pick, amount }, size) {
  return {
    kind: "stop_loss",
    retention: amount(size, 4 * size),
    limit: pick(undefined, amount(size, 3 * size)),
    cost: 0,
  };
}

const shareOf = ({ pick }) => ({ kind: "quota_share", retained: pick(0.5, 0.8, 0.73), cost: 0 });
const costOf = (model) =>
  [...[model.reinsurance ?? []].flat().map(({ cost }) => cost), ...(model.lines ?? []).map(costOf)].reduce(
    (a, b) => a + b,
    0,
  );

/** Claims of a few sizes, in one line or two. */
export function discreteCase(seed) {
  const choices = choicesFrom(seed);
  const { pick, between, amount } = choices;
  const maybe = (make, ...nothing) => pick(make, ...nothing)?.() ?? [];
  const lineOf = (name, most, stopChances) => ({
    ...(name && { name }),
    arrivals: countOf(choices, most),
    claims: {
      kind: "discrete",
      values: [amount(1, 2), amount(3, 6), amount(7, 14)],
      probabilities: [0.6, 0.3, 0.1],
    },
    reinsurance: [
      layerOf(choices, 3),
      maybe(() => shareOf(choices), undefined, undefined),
      maybe(() => stopLossOf(choices, 3), ...stopChances),
    ].flat(),
  });
  const isCompany = pick(false, false, true);
  const single = lineOf(undefined, 2.5, [undefined]);
  const bounded = (line) => ({
    ...line,
    arrivals: { kind: "binomial", size: pick(2, 3), p: between(0.2, 0.9) },
  });
  const covered = isCompany
    ? {
        lines: [
          bounded(lineOf("A", 1, [undefined, undefined])),
          bounded(lineOf("B", 1, [undefined, undefined])),
        ],
        reinsurance: maybe(() => [stopLossOf(choices, 4)], undefined),
      }
    : single;
  const year = yearOutcomes(covered);
  const income = amount(1, 1.5 * meanOver(year, (outgo) => outgo) + 1);
  const model = {
    ...covered,
    capital: pick(0, amount(1, 12), amount(1, 12), between(1, 12)),
    premium: { kind: "rate", c: income + costOf(covered) },
  };
  const horizon =
    year.length < 100 ? pick(1, 0.5, 1.5, 2, 3) : year.length < 600 ? pick(1, 1.5, 2) : pick(1, 0.5);
  const accuracy = pick(1e-3, 1e-4, 1e-5);
  const kind = pick(
    "ruin",
    "ruin",
    "ruin",
    "mean_deficit",
    "mean_ruin_time",
    "total_above",
    "value_at_risk",
    "tail_value_at_risk",
    "stop_loss_premium",
    "sd_total",
    "adjustment_coefficient",
  );
  const ofAmount = { relativeAccuracy: accuracy };

  if (kind === "adjustment_coefficient") {
    const balance = (r) => meanOver(year, (outgo) => Math.exp(r * (outgo - income))) - 1;
    let [low, high] = [1e-3, 0.4];
    if (!(balance(low) < 0 && balance(high) > 0)) return discreteCase(seed + 1_000_003);
    for (let step = 0; step < 60; step++)
      [low, high] = balance((low + high) / 2) < 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
    // The outcomes that were dropped must not matter under the tilt either.
    const rare = year.filter(([, , chance]) => chance < 1e-15);
    if (meanOver(rare, (outgo) => Math.exp(low * outgo)) > 1e-10) return discreteCase(seed + 1_000_003);
    return { question: { model, horizon: Infinity, quantity: { kind } }, truth: low, doubt: 1e-7 };
  }
  if (kind.includes("ruin") || kind === "mean_deficit") {
    const [step, ruinWhen] = [pick(1, 1, 2), pick("negative", "negative", "nonpositive")];
    const { ruin, time, deficit } = ruinAtChecks(model, income, horizon, step, ruinWhen === "nonpositive");
    if (kind !== "ruin" && ruin < 1e-4) return discreteCase(seed + 1_000_003);
    const question = { model, horizon, quantity: { kind }, ruinWhen, ruinCheck: { kind: "every", step } };
    const truth = { ruin, mean_ruin_time: time / ruin, mean_deficit: deficit / ruin }[kind];
    return {
      question: { ...question, ...(kind === "ruin" ? { accuracy } : ofAmount) },
      truth,
      doubt: kind === "ruin" ? 1e-13 : 1e-9,
    };
  }
  const totals = totalOutcomes(model, horizon);
  const [level, limit] = [pick(0.9, 0.97, 0.995), amount(1, 12)];
  const excess = (over) => meanOver(totals, (total) => Math.max(0, total - over));
  let under = 0;
  const [quantile] = totals.find(([, , chance]) => (under += chance) >= level - 1e-13);
  const mean = excess(0);
  const [quantity, truth] = {
    total_above: [{ amount: limit }, meanOver(totals, (total) => (total > limit + 1e-10 ? 1 : 0))],
    value_at_risk: [{ level }, quantile],
    tail_value_at_risk: [{ level }, quantile + excess(quantile) / (1 - level)],
    stop_loss_premium: [{ retention: limit }, excess(limit)],
    sd_total: [{}, Math.sqrt(meanOver(totals, (total) => (total - mean) ** 2))],
  }[kind];
  const question = { model, horizon, quantity: { kind, ...quantity } };
  return {
    question: { ...question, ...(kind === "total_above" ? { accuracy } : ofAmount) },
    truth,
    doubt: 1e-11,
  };
}

/** Ruin at the first year end, for exponential claims. The funds are often on the stop loss's retention, or beside it. */
export function exponentialCase(seed) {
  const choices = choicesFrom(seed);
  const { pick, between, amount } = choices;
  const [arrivals, layer] = [countOf(choices, 3), layerOf(choices, 1)];
  const [share, stopLoss] = [
    pick(undefined, undefined, shareOf(choices)),
    pick(undefined, stopLossOf(choices, 1)),
  ];
  const edge = stopLoss?.retention ?? layer.retention * pick(1, 2) * (share?.retained ?? 1);
  const near = [0, 1e-4, -1e-4, between(-0.05, 0.05), layer.cost, layer.cost * between(0.95, 1.05)];
  const funds = Math.max(0, pick(amount(0.5, 7), between(0, 7), edge + pick(...near), edge + pick(...near)));
  const model = {
    capital: funds,
    premium: { kind: "rate", c: layer.cost },
    arrivals,
    claims: { kind: "exponential", mean: 1 },
    reinsurance: [layer, share, stopLoss].filter(Boolean),
  };
  const question = {
    model,
    horizon: 1,
    quantity: { kind: "ruin" },
    ruinCheck: { kind: "every", step: 1 },
    accuracy: pick(1e-3, 1e-4, 1e-5, 1e-6),
  };
  return {
    question,
    truth: exponentialTail(arrivals, layer, { retained: share?.retained, stopLoss }, funds),
    doubt: 1e-9,
  };
}
