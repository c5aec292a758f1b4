// Programmes as they are bought, on single books and on companies. A few pilot paths set the stop losses, the prices, the
// premium and the capital, so that each of them matters.
import { lawOf } from "@ruin/solver";
import { drawCopula, drawSizesAmong } from "./books";
import { drawCounts } from "./companies";
import { drawsOf, power, T } from "./draws";
import { expectedBy, frequencyOf, leavesOf, sumOver, treatiesOf } from "./lines";
import { plainPaths } from "./plain-paths";

export const PROGRAMMES = "programmes";

/** The ranges of a line's count. */
const CLAIMS_IN_A_YEAR = [
  [2, 10],
  [2, 10],
  [5, 100],
  [300, 5000],
];
const PILOT = { claims: 2e4, fewest: 30, most: 300 };

function pilotOf(model, horizon, ruinCheck?) {
  const premium = model.premium ?? { kind: "rate", c: 0 };
  return plainPaths({ model: { ...model, premium, capital: Infinity }, horizon, ruinCheck, seed: 1 }, PILOT);
}

const quantileOf = (values, level) => values.toSorted((a, b) => a - b)[Math.floor(level * values.length)];
const spreadOf = (values) => quantileOf(values, 0.95) - quantileOf(values, 0.1);
const meanOf = (paths, key) => sumOver(paths, (path) => path[key]) / paths.length;

function drawArrivals(draws, law, { isEndless, range }) {
  const { nice, between, choose } = draws;
  const rate = nice(between(2, 30));
  const shape = between(0.5, 5);
  const waits = { kind: "renewal", wait: { kind: "gamma", shape, scale: 1 / shape / rate } };
  const threshold = nice(law.upperQuantile(between(0.1, 0.5)));
  const driven = {
    kind: "after_claim",
    threshold,
    rate_below: rate,
    rate_above: nice(rate * between(0.3, 3)),
  };
  const { name, value } = choose([
    [18, "", () => drawCounts(draws, isEndless, range)],
    [1, "renewal", () => ({ value: [waits] })],
    [1, "after_claim", () => ({ value: [driven] })],
  ]);
  return { name: name || value.name, value: value.value[0] };
}

function drawLine(draws, { inflation, isEndless, range }) {
  const { nice, between, choose, oneOf } = draws;
  const among =
    (...names) =>
    () =>
      drawSizesAmong(draws, (name) => names.includes(name));
  const sizes = choose([
    [1, "", among("discrete")],
    [0.4, "", among("empirical")],
    [1, "", among("pareto", "pareto1", "lognormal", "burr")],
    [
      2,
      "",
      () => drawSizesAmong(draws, (name) => !["no mean", "constant", "nearly constant"].includes(name)),
    ],
  ]).value;
  const distribution = sizes.value(nice(between(1, 20)));
  const law = lawOf(distribution);
  const arrivals = drawArrivals(draws, law, { isEndless, range });
  const isDriven = arrivals.name === "after_claim";
  const copula = !isDriven && !isEndless && oneOf(true, false, false) ? drawCopula(draws) : { name: "" };
  const count = frequencyOf(arrivals.value, 0, distribution);
  const claims =
    inflation && !isDriven ? { kind: "scaled", distribution, factor: power(1 + inflation, T) } : distribution;
  return {
    model: { arrivals: arrivals.value, claims, ...(copula.name && { dependence: copula.value[0] }) },
    law,
    count,
    label: [Number(count.toPrecision(2)), arrivals.name, sizes.name, copula.name].filter(Boolean).join(" "),
  };
}

function drawYearlyTerms({ nice, between, choose, oneOf }, limit) {
  const reinstatements = oneOf(0, 1, 1, 2, 3);
  const deductible = oneOf(true, false, false) && {
    aggregate_deductible: oneOf(limit, nice(limit * between(0.2, 2))),
  };
  const rate = () => oneOf(0.5, 1, 1, 1.5);
  const terms = choose([
    [3, "free", () => ({ reinstatements })],
    [reinstatements && 4, "paid", () => ({ reinstatements, reinstatement_premium: rate() })],
    [
      reinstatements > 1 ? 5 : 0,
      "listed",
      () => ({
        reinstatements,
        reinstatement_premium: Array.from({ length: reinstatements }, () => oneOf(0, rate(), 2)),
      }),
    ],
    [0.7, "endless paid", () => ({ reinstatement_premium: rate() })],
    [deductible ? 2 : 0, "endless", () => ({})],
  ]);
  return {
    name: `${terms.name}${deductible ? " with deductible" : ""}`,
    value: { ...deductible, ...terms.value },
  };
}

/** Up to three layers, in either order and at times with gaps. The lowest is hit from once in five years to five times a year. */
function drawTower(draws, { law, count }, share, yearlyChance) {
  const { nice, between, evenly, oneOf } = draws;
  const reached = law.upperQuantile(Math.min(0.6, between(0.2, 5) / count));
  // Claims of a few sizes would never pass the largest.
  let retention = nice(share * reached * (law.survival(reached) > 0 ? 1 : evenly(0.4, 0.9)));
  const height = oneOf(1, 1, 1, 2, 2, 3);
  // Most have yearly terms in one layer alone, which can be computed.
  const yearly = evenly(0, 1) < yearlyChance ? Math.floor(evenly(0, height)) : undefined;
  const layers = Array.from({ length: height }, (_, place) => {
    const limit = nice(retention * between(0.2, 2));
    const terms = place === yearly || evenly(0, 1) < 0.15 ? drawYearlyTerms(draws, limit) : { name: "plain" };
    const value = { kind: "excess_of_loss", retention, limit, ...terms.value, cost: 0 };
    retention += limit + oneOf(0, 0, nice(limit * between(0.1, 1)));
    return { name: terms.name, value };
  });
  if (layers.at(-1).name === "plain" && oneOf(true, false)) delete layers.at(-1).value.limit;
  return oneOf(layers, layers, layers.toReversed());
}

/** A model with a list of treaties, all free so far, and their names. `line` is the one by which layers are placed. */
function withProgramme(draws, model, line, chances) {
  const { nice, between, evenly, oneOf } = draws;
  const maybe = (chance, make) => (evenly(0, 1) < chance ? make() : []);
  const quotaShare = () => [
    { name: "quota share", value: { kind: "quota_share", retained: nice(evenly(0.4, 0.9)), cost: 0 } },
  ];
  const isStopped = treatiesOf(model).some(({ kind }) => kind === "stop_loss");
  const before = maybe(isStopped ? 0 : 0.2, quotaShare);
  const share = before[0]?.value.retained ?? 1;
  const tower = maybe(isStopped ? 0 : chances.tower, () => drawTower(draws, line, share, 0.85));
  const after = maybe(tower.length > 0 ? 0.25 : 0, quotaShare);
  const again = maybe(after.length > 0 ? 0.25 : 0, () =>
    drawTower(draws, line, 0.6 * share * after[0].value.retained, 0.5),
  );
  const perClaim = [...before, ...tower, ...after, ...again];
  const covered = (treaties) => {
    const list = treaties.map(({ value }) => value);
    return list.length === 0
      ? model
      : { ...model, reinsurance: list.length === 1 ? oneOf(list, list[0]) : list };
  };
  const stopLoss = maybe(perClaim.length > 0 ? chances.stopLoss : chances.stopLossAlone, () => {
    const totals = pilotOf(covered(perClaim), 1).map(({ total }) => total);
    const retention = nice(quantileOf(totals, evenly(0.4, 0.9)) + evenly(0, 0.1) * spreadOf(totals));
    const limit = nice(between(0.2, 1.5) * spreadOf(totals));
    const value = {
      kind: "stop_loss",
      retention,
      ...(limit > 0 && oneOf({ limit }, { limit }, {})),
      cost: 0,
    };
    return [{ name: "stop loss", value }];
  });
  const treaties = [...perClaim, ...stopLoss];
  return {
    model: covered(treaties),
    label: treaties.length > 0 ? `[${treaties.map(({ name }) => name).join(", ")}]` : "",
  };
}

function changeTreaties(model, change) {
  const { lines, reinsurance } = model;
  return {
    ...model,
    ...(lines && { lines: lines.map((line) => changeTreaties(line, change)) }),
    ...(reinsurance && {
      reinsurance: Array.isArray(reinsurance) ? reinsurance.map(change) : change(reinsurance),
    }),
  };
}

export function drawProgramme(seed) {
  const draws = drawsOf(seed);
  const { nice, between, evenly, choose, oneOf } = draws;
  const horizon = oneOf(0.5, 1, 1, 1, 1, 1.5, 2, 2, 2.25, 3, 5, Infinity);
  const isEndless = horizon === Infinity;
  const years = isEndless ? 3 : horizon;
  const check = choose([
    [isEndless ? 30 : 11, "year ends", () => ({ kind: "every", step: 1 })],
    [isEndless ? 0 : 2, "quarters", () => ({ kind: "every", step: 0.25 })],
    [7, "always", () => undefined],
  ]);
  const inflation = !isEndless && evenly(0, 1) < 0.2 ? nice(between(0.03, 0.3)) : 0;
  const names = ["A", "B", "C"].slice(0, oneOf(1, 1, 1, 1, 2, 2, 3));
  const lines = names.map(() => drawLine(draws, { inflation, isEndless, range: oneOf(...CLAIMS_IN_A_YEAR) }));
  const isCompany = lines.length > 1;
  const ofLines = isCompany
    ? { tower: 0.7, stopLoss: 0.1, stopLossAlone: 0.15 }
    : { tower: 0.85, stopLoss: 0.25, stopLossAlone: 1 };
  const covered = lines.map((line) => withProgramme(draws, line.model, line, ofLines));
  const largest = lines.reduce((best, line) => (line.law.mean > best.law.mean ? line : best));
  const company = { lines: covered.map(({ model }, place) => ({ name: names[place], ...model })) };
  const whole = isCompany
    ? withProgramme(draws, company, largest, { tower: 0.35, stopLoss: 0.3, stopLossAlone: 0.6 })
    : { model: covered[0].model, label: "" };

  // What a treaty recovers is what the pilot cedes with it, beyond what it cedes with only those before it.
  const treaties = treatiesOf(whole.model);
  const idle = { kind: "excess_of_loss", retention: Infinity, cost: 0 };
  const ceded = treaties.map((_, place) => {
    const upTo = changeTreaties(whole.model, (treaty) =>
      treaties.indexOf(treaty) > place ? { ...idle } : treaty,
    );
    return meanOf(pilotOf(upTo, 1), "ceded");
  });
  const prices = new Map(
    treaties.map((treaty, place) => {
      const loading = nice(evenly(0.05, treaty.kind === "quota_share" ? 0.2 : 0.8));
      const recovered = Math.max(ceded[place] - (ceded[place - 1] ?? 0), 0.02 * (treaty.limit ?? 0));
      const cost = nice((1 + loading) * recovered * (treaty.reinstatement_premium ? 0.6 : 1));
      return [treaty, { cost, chosen: oneOf({ cost }, { loading }, { loading }) }];
    }),
  );
  const quoted = changeTreaties(whole.model, (treaty) => ({ ...treaty, cost: prices.get(treaty).cost }));
  const unfunded = pilotOf(quoted, years);
  const totals = unfunded.map(({ total }) => total);
  const spread = spreadOf(totals);
  const outgo =
    meanOf(unfunded, "total") +
    meanOf(unfunded, "reinstating") +
    years * sumOver([...prices.values()], ({ cost }) => cost);
  const income = outgo + between(isEndless ? 0.3 : 0.05, 0.6) * spread;
  const gross = sumOver(leavesOf(quoted), (line) => expectedBy(line, [], years)(years));
  const premium = oneOf(
    { kind: "loading", x: Number((income / gross - 1).toPrecision(2)) },
    { kind: "rate", c: Number((income / years).toPrecision(3)) },
  );
  const worst = pilotOf({ ...quoted, premium }, years, check.value).map((path) => path.worst);
  const capital = nice(Math.max(0.1 * spread, quantileOf(worst, evenly(0.75, 0.97))) * evenly(0.8, 1.1));
  const model = changeTreaties(whole.model, (treaty) => ({
    ...treaty,
    cost: undefined,
    ...prices.get(treaty).chosen,
  }));
  const ofEach = lines.map(({ label }, place) => `${label} ${covered[place].label}`.trim()).join("; ");
  return {
    family: PROGRAMMES,
    label: [`for ${horizon}`, check.name, inflation && "inflation", whole.label, ofEach]
      .filter(Boolean)
      .join(", "),
    // Ten years, which end on a check.
    timeUnit: 0.1,
    hasTreaties: true,
    asked: {
      amount: Number((quantileOf(totals, evenly(0.5, 0.95)) + evenly(-0.2, 0.2) * spread).toPrecision(3)),
      line: "B",
    },
    problem: {
      model: { ...model, premium, capital },
      horizon,
      ruinWhen: "negative",
      seed,
      ...(check.value && { ruinCheck: check.value }),
    },
  };
}
