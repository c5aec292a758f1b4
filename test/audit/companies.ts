// Companies of one to four lines, as an actuary would write them: any counts, policy terms, covers at both levels, and checks.
import { lawOf } from "@ruin/solver";
import { drawCopula, drawSizesAmong, drawTreaty, typicalSize } from "./books";
import { drawsOf, plus, power, T, times, unary } from "./draws";
import { expectedBy, frequencyOf, leavesOf, sumOver } from "./lines";

export const COMPANIES = "companies";

/** Laws with a mean near 1 that the other families lack, as functions of the money unit. */
function drawFurtherSizes({ nice, between, evenly, choose }) {
  const withScale = (kind, shape, scale) => (unit) => ({ kind, shape, scale: scale * unit });
  const scaled = (distribution, factor) => (unit) => ({
    kind: "scaled",
    distribution,
    factor: factor * unit,
  });
  const spliced = (sd, at, shape, share) => (unit) => ({
    kind: "spliced",
    body: { kind: "lognormal", mean: unit, sd: sd * unit },
    tail: { kind: "pareto1", shape, min: at * unit },
    at: at * unit,
    tail_share: share,
  });
  const events = (losses) => (unit) => ({
    kind: "empirical",
    data: losses.map((loss) => Number((loss * unit).toPrecision(3))),
    weights: losses.map((loss) => 0.01 / loss),
  });
  return choose([
    [1, "loglogistic", () => withScale("loglogistic", between(1.6, 5), 0.8)],
    [1, "inverse_gamma", () => withScale("inverse_gamma", between(1.8, 6), 2)],
    [1, "inverse_weibull", () => withScale("inverse_weibull", between(1.6, 5), 0.7)],
    [
      1,
      "loggamma",
      () => scaled({ kind: "loggamma", shapelog: between(1.5, 5), ratelog: between(2.5, 6) }, 0.4),
    ],
    [1, "beta", () => scaled({ kind: "beta", shape1: between(0.4, 3), shape2: between(1, 12) }, 5)],
    [
      2,
      "spliced",
      () => spliced(between(0.5, 2), nice(between(2, 6)), between(1.5, 3.5), nice(evenly(0.02, 0.1))),
    ],
    [
      1.5,
      "weights",
      () => events(Array.from({ length: Math.round(between(8, 200)) }, () => between(0.2, 30))),
    ],
  ]);
}

function drawTerms({ nice, between, choose }, distribution) {
  const law = lawOf(distribution);
  const [deductible, limit] = [law.quantile(between(0.03, 0.4)), law.upperQuantile(between(0.001, 0.1))].map(
    nice,
  );
  const layer = (terms) => () => ({ kind: "layer", distribution, ...terms });
  // A deductible on claims of one size would leave nothing.
  const deducts = law.survival(deductible) > 0.5 && limit > deductible ? 1 : 0;
  return choose([
    [11, "", () => distribution],
    [4, "limit", layer({ limit })],
    [3 * deducts, "deductible and limit", layer({ deductible, limit })],
    [deducts, "franchise", layer({ deductible, franchise: true })],
    [1, "shifted", () => ({ kind: "shifted", distribution, amount: nice(law.mean * between(0.02, 0.3)) })],
  ]);
}

/** With each goes the variance of a year's count, over its mean. */
export function drawCounts({ nice, between, evenly, choose, oneOf }, isEndless, [fewest, most] = [2, 3000]) {
  const mean = Number(between(fewest, most).toPrecision(2));
  const [size, p] = [nice(between(0.04, 0.5) ** -2), nice(between(0.02, 0.3))];
  const spread = oneOf(
    { size },
    { variance: mean + mean ** 2 / size },
    { sd: Math.sqrt(mean + mean ** 2 / size) },
  );
  const wave = plus(1, times(nice(evenly(0.1, 0.6)), unary("sin", times(2 * Math.PI, T))));
  const table = { values: [0, 1, 2, oneOf(3, 5)], probabilities: [0.35, 0.35, 0.2, 0.1] };
  return choose([
    [7, "poisson", () => [{ kind: "poisson", rate: mean }, 1]],
    [1, "catastrophes", () => [{ kind: "poisson", rate: nice(between(0.05, 2)) }, 1]],
    [isEndless ? 0 : 1, "season", () => [{ kind: "poisson", rate: times(mean, wave) }, 1]],
    [7, "negative_binomial", () => [{ kind: "negative_binomial", mean, ...spread }, 1 + mean / size]],
    [2, "binomial", () => [{ kind: "binomial", size: Math.round(Math.min(mean, 500) / p), p }, 1]],
    [1, "counts", () => [{ kind: "counts", ...table }, 1]],
    [1, "one loss a year", () => [{ kind: "binomial", size: 1, p: 1 }, 0.5]],
    // These dates are exact in binary, so the plain simulation needs no rule for ties.
    [
      1,
      "constant waits",
      () => [{ kind: "renewal", wait: { kind: "constant", x: oneOf(1, 0.25, 1 / 16) } }, 0.5],
    ],
  ]);
}

/** A line without its premium, and about the variance of what it keeps up to each time. */
function drawLine(draws, name, { inflation, isEndless }) {
  const { nice, between, choose, oneOf } = draws;
  const counts = drawCounts(draws, isEndless);
  const [arrivals, dispersion] = counts.value;
  const count = frequencyOf(arrivals, 0);
  const sizes = oneOf(true, false)
    ? drawFurtherSizes(draws)
    : drawSizesAmong(draws, (kind) => kind !== "no mean");
  // Lines are alike in volume within a factor of 20, so the fewer their claims, the larger. Counting laws take no unit.
  const unit = nice(between(1e3, 2e4) / Math.max(1, count));
  const terms = drawTerms(draws, sizes.value(unit));
  const law = lawOf(terms.value);
  const treaty = drawTreaty(draws, law, between(0.005, 0.1));
  const copula = oneOf(true, false, false) ? drawCopula(draws) : choose([[1, "", () => [undefined, 0]]]);
  const [dependence, correlation] = copula.value;
  const claims = inflation
    ? { kind: "scaled", distribution: terms.value, factor: power(1 + inflation, T) }
    : terms.value;
  const square = typicalSize(law, treaty.value) ** 2;
  const parts = [
    `${Number(count.toPrecision(2))} ${counts.name}`,
    ...[sizes, terms, copula, treaty].map((part) => part.name),
  ];
  return {
    model: {
      name,
      arrivals,
      claims,
      ...(dependence && { dependence }),
      ...(treaty.value && { reinsurance: treaty.value }),
    },
    law,
    label: parts.filter(Boolean).join(" "),
    varianceBy: (years) =>
      count *
      years *
      (square * (1 + 0.5 * correlation * count * years) + (dispersion - 1) * Math.min(square, law.mean ** 2)),
  };
}

/** What the lines are expected to bring in claims and to keep of them, and what the reinsurers are expected to gain. */
function expectationsOf(model, years) {
  const lines = leavesOf(model);
  const under = (line, count) => expectedBy(line, line.treaties.slice(0, count), years)(years);
  return {
    gross: sumOver(lines, (line) => under(line, 0)),
    kept: sumOver(lines, (line) => under(line, Infinity)),
    margins: sumOver(lines, (line) =>
      sumOver(
        [...line.treaties.entries()],
        ([k, { loading }]) => loading * (under(line, k) - under(line, k + 1)),
      ),
    ),
  };
}

export function drawCompany(seed) {
  const draws = drawsOf(seed);
  const { nice, between, evenly, choose, oneOf } = draws;
  const horizon = oneOf(0.5, 1, 1, 1, 1, 1.5, 2, 3, 3, 5, 5, Infinity);
  const isEndless = horizon === Infinity;
  const years = isEndless ? 5 : horizon;
  const check = choose([
    [11, "year ends", () => 1],
    [3, "quarters", () => 0.25],
    [6, "always", () => undefined],
  ]);
  const inflation = !isEndless && evenly(0, 1) < 0.2 ? nice(between(0.02, 0.08)) : 0;
  const lines = ["A", "B", "C", "D"]
    .slice(0, oneOf(1, 1, 2, 2, 3, 3, 4))
    .map((name) => drawLine(draws, name, { inflation, isEndless }));
  const { law } = lines.reduce((largest, line) => (line.law.mean > largest.law.mean ? line : largest));
  const treaty = lines.length > 1 ? drawTreaty(draws, law, between(0.005, 0.05)) : { name: "" };
  const isNested = lines.length > 2 && oneOf(true, false, false);

  const companyOf = (premiumFor) => {
    const models = lines.map(({ model }) => ({ ...model, ...premiumFor(model) }));
    const shared = { kind: "quota_share", retained: 0.8, loading: 0.05 };
    const nested = [{ name: "Group", lines: models.slice(0, 2), reinsurance: shared }, ...models.slice(2)];
    if (models.length === 1) return { ...models[0], name: undefined };
    return { lines: isNested ? nested : models, ...(treaty.value && { reinsurance: treaty.value }) };
  };
  const { gross, kept, margins } = expectationsOf(
    companyOf(() => ({})),
    years,
  );
  const spreadBy = (time) => Math.sqrt(sumOver(lines, ({ varianceBy }) => varianceBy(time)));
  const loading =
    margins / gross + nice(Math.min(evenly(0.05, 0.25), (between(0.2, 1.5) * spreadBy(1) * years) / gross));
  const yearly = ((1 + loading) * gross) / years;
  const inAdvance = (parts) => ({
    kind: "schedule",
    h: times(yearly / parts, unary("ceil", times(parts, T))),
  });
  const premium = choose([
    [6, "", () => undefined],
    [1, "one loading", () => ({ kind: "loading", x: loading })],
    [2, "flat premium", () => ({ kind: "rate", c: yearly })],
    // Between instalments, the cost of a treaty would make the premium fall.
    [margins > 0 || isEndless ? 0 : 4, "instalments", () => inAdvance(oneOf(1, 1, 4))],
  ]);
  const model = {
    ...companyOf(() => ({ premium: { kind: "loading", x: loading } })),
    ...(premium.value && { premium: premium.value }),
    capital: nice(between(0.5, 3) * spreadBy(years)),
  };
  const parts = [check.name, inflation && "inflation", isNested && "nested", premium.name, treaty.name];
  return {
    family: COMPANIES,
    label: [`for ${horizon}`, ...parts.filter(Boolean), lines.map(({ label }) => label).join("; ")].join(
      ", ",
    ),
    // Ten years, which end on a check.
    timeUnit: 0.1,
    asked: {
      amount: Number((kept + evenly(0.3, 2) * spreadBy(years)).toPrecision(3)),
      line: isNested ? oneOf("Group", "B") : oneOf("A", "B"),
    },
    problem: {
      model,
      horizon,
      ruinWhen: "negative",
      seed,
      ...(check.value && { ruinCheck: { kind: "every", step: check.value } }),
    },
  };
}
