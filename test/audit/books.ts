// Books as an actuary would write them, in years and in money: several features at once, and a capital and a loading in
// proportion to the risk.
import { lawOf } from "@ruin/solver";
import { drawsOf, plus, power, T, times, unary } from "./draws";
import { retained } from "./lines";
import { drawSizes } from "./sizes";

/** The parameters that are amounts of money. */
const AMOUNTS = ["mean", "sd", "scale", "min", "max", "location", "x", "below"];
/** These have no such parameter. */
const UNINDEXED = ["discrete", "empirical", "phase_type", "geometric", "logarithmic"];
/** The laws of large books, whose reference simulation needs a smooth one. */
const SMOOTH = ["exponential", "gamma", "weibull", "lognormal", "pareto", "pareto1", "burr", "mixture"];
const QUANTILES = 200;

function inflated(claims, index) {
  const entries = Object.entries(claims).map(([name, value]) => {
    if (name === "parts") return [name, value.map((part) => inflated(part, index))];
    if (name === "distribution") return [name, inflated(value, index)];
    const isAmount = AMOUNTS.includes(name) || (name === "shape" && claims.kind === "inverse_gaussian");
    return [name, isAmount && value !== 0 ? times(value, index) : value];
  });
  return Object.fromEntries(entries);
}

/** The root of the mean square of a retained claim, from quantiles, since it may have no variance. */
export function typicalSize(law, treaty) {
  const sizes = Array.from({ length: QUANTILES }, (_, k) => law.upperQuantile(((k + 0.5) / QUANTILES) ** 2));
  const squares = sizes.map((size, k) => (retained(treaty, size) ** 2 * (2 * k + 1)) / QUANTILES ** 2);
  return Math.sqrt(squares.reduce((sum, square) => sum + square));
}

/** `overRetention` is the share of the claims that reach a layer. */
export function drawTreaty({ nice, between, evenly, choose, oneOf }, law, overRetention) {
  return choose([
    [6.5, "", () => undefined],
    [
      2.5,
      "excess_of_loss",
      () => {
        const retention = nice(law.upperQuantile(overRetention));
        const limit = oneOf(Infinity, nice(retention * between(2, 10)));
        return { kind: "excess_of_loss", retention, limit, loading: 0.3 };
      },
    ],
    [1, "quota_share", () => ({ kind: "quota_share", retained: nice(evenly(0.5, 0.9)), loading: 0.1 })],
  ]);
}

/** What the reinsurer is expected to gain, as a share of the gross claims. The book's loading pays for that first. */
function coverMargin(law, treaty) {
  if (!treaty) return 0;
  if (treaty.kind === "quota_share") return treaty.loading * (1 - treaty.retained);
  const beyond = treaty.limit < Infinity ? law.stopLoss(treaty.retention + treaty.limit) : 0;
  return (treaty.loading * (law.stopLoss(treaty.retention) - beyond)) / law.mean;
}

/** With each goes about the correlation that it gives two claims. */
export function drawCopula({ between, choose, oneOf }) {
  const strength = Number(between(0.01, 0.3).toPrecision(2));
  const archimedean = (kind) => [
    2,
    kind,
    () => [{ kind, rotated: oneOf(false, true), tau: strength }, strength],
  ];
  return choose([
    [26, "", () => [{ kind: "independent" }, 0]],
    ...["clayton", "gumbel", "frank"].map(archimedean),
    [1, "joe", () => [{ kind: "joe", tau: strength }, strength]],
    [4, "gaussian", () => [{ kind: "gaussian", rho: strength }, strength]],
    [1, "student", () => [{ kind: "student", rho: strength, df: oneOf(4, 8, 15) }, strength]],
    [1.5, "common_shock", () => [{ kind: "common_shock", p: strength }, strength ** 2]],
    [0.5, "comonotonic", () => [{ kind: "comonotonic" }, 1]],
  ]);
}

/** The part that all books share. `chances` are those of inflation, of a season, and of instalments. */
function drawBook(draws, { seed, family, count, sizes, copula, overRetention, chances }) {
  const { nice, between, evenly, choose, oneOf } = draws;
  const maybe = (chance, name, make, otherwise) =>
    choose([
      [chance, name, make],
      [1 - chance, "", () => otherwise],
    ]);
  const horizon = oneOf(1, 1, 2, 3, 5);
  const claims = sizes.value(nice(between(500, 50_000)));
  const law = lawOf(claims);
  const treaty = drawTreaty(draws, law, overRetention);
  const canInflate = !UNINDEXED.includes(claims.kind);
  const inflation = maybe(canInflate ? chances[0] : 0, "inflation", () => 1 + nice(between(0.02, 0.1)), 1);
  const season = maybe(chances[1], "season", () => nice(evenly(0.1, 0.6)), 0);
  const [dependence, correlation] = copula.value;

  const spreadBy = (years) =>
    typicalSize(law, treaty.value) * Math.sqrt(count * years * (1 + 0.5 * correlation * count * years));
  const expected = count * law.mean;
  const loading =
    coverMargin(law, treaty.value) +
    nice(Math.min(evenly(0.1, 0.3), (between(0.2, 2) * spreadBy(1)) / expected));
  const yearly = (1 + loading) * expected;
  const index = power(inflation.value, T);
  const flat = yearly * inflation.value ** (horizon / 2);
  const inAdvance = (parts) => times(flat / parts, unary("ceil", times(parts, T)));
  const premium = choose([
    [5, "loading", () => ({ kind: "loading", x: loading })],
    [3, "flat premium", () => ({ kind: "rate", c: flat })],
    // Between instalments, the cost of a treaty would make the premium fall.
    [
      treaty.value ? 0 : 10 * chances[2],
      "instalments",
      () => ({ kind: "schedule", h: inAdvance(oneOf(1, 4, 12, 12)) }),
    ],
  ]);
  // The first half of each year has more claims than a flat premium pays for.
  const strain = premium.name === "loading" ? 0 : (season.value * expected) / Math.PI;
  const wave = plus(1, times(season.value, unary("sin", times(2 * Math.PI, T))));
  const model = {
    capital: nice(between(0.5, 3) * spreadBy(horizon)) + strain,
    premium: premium.value,
    arrivals: { kind: "poisson", rate: season.name ? times(count, wave) : count },
    claims: inflation.name ? inflated(claims, index) : claims,
    dependence,
    ...(treaty.value && { reinsurance: treaty.value }),
  };
  const parts = [sizes, copula, inflation, season, premium, treaty].map(({ name }) => name).filter(Boolean);
  return {
    family,
    label: [`${count} a year for ${horizon}`, ...parts].join(", "),
    isBook: true,
    problem: { model, horizon, ruinWhen: "negative", seed },
  };
}

export function drawSizesAmong(draws, isWanted) {
  for (;;) {
    const sizes = drawSizes(draws);
    if (isWanted(sizes.name)) return sizes;
  }
}

export function drawMixedBook(seed, fewest, most) {
  const draws = drawsOf(seed);
  return drawBook(draws, {
    seed,
    family: `${fewest} to ${most} claims a year`,
    count: Math.round(draws.between(fewest, most)),
    sizes: drawSizesAmong(draws, (name) => name !== "no mean"),
    copula: drawCopula(draws),
    overRetention: draws.between(0.005, 0.1),
    chances: [0.4, 0.3, 0.3],
  });
}

export function drawLargeBook(seed) {
  const draws = drawsOf(seed);
  const { between, choose } = draws;
  const count = Number(between(1e3, 1e6).toPrecision(2));
  // Weak, but it adds as much to the variance of a year as the claims themselves have, give or take ten times.
  const rho = between(0.1, 10) / count;
  const book = drawBook(draws, {
    seed,
    family: "large books",
    count,
    sizes: drawSizesAmong(draws, (name) => SMOOTH.includes(name)),
    copula: choose([
      [17, "", () => [{ kind: "independent" }, 0]],
      [3, "gaussian", () => [{ kind: "gaussian", rho }, rho]],
    ]),
    overRetention: between(2, 20) / count,
    chances: [0.2, 0.2, 0],
  });
  return { ...book, isLarge: true };
}
