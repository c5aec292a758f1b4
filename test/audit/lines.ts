// A company as the audit reads it, apart from the solver's way: its lines, what each keeps of a claim, and its net premium.
import { lawOf, valueAtTime } from "@ruin/solver";

const isFormula = (value) => typeof value === "object" && "op" in value;
export const varies = (value) =>
  typeof value === "object" && (isFormula(value) || Object.values(value).some(varies));

export function at(value, time) {
  if (!varies(value)) return value;
  if (isFormula(value)) return valueAtTime(value, time);
  if (Array.isArray(value)) return value.map((item) => at(item, time));
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, at(item, time)]));
}

export const isYearly = ({ kind }) => ["negative_binomial", "binomial", "counts"].includes(kind);
export const isIndependent = ({ dependence }) => !dependence || dependence.kind === "independent";

export const sumOver = (items, of) => items.reduce((sum, item) => sum + of(item), 0);

/** Neighbouring layers of a list are one stage, and any other treaty is a stage by itself. */
function stagesOf(reinsurance = []) {
  const stages = [];
  for (const treaty of [reinsurance].flat()) {
    const isInTower = [treaty, stages.at(-1)?.[0]].every((one) => one?.kind === "excess_of_loss");
    if (isInTower) stages.at(-1).push(treaty);
    else stages.push([treaty]);
  }
  return stages;
}

/** One after another from the top down, the layers of a tower take what they would take side by side. */
export const inTurn = (stages) =>
  stages.flatMap((stage) => stage.toSorted((a, b) => b.retention - a.retention));

/**
 * The lines at all depths, each with the `names` that it goes by, and the `stages` and `treaties` that its claims meet, in order.
 * A treaty is known by its identity, so two lists must not share one.
 */
export function leavesOf(model) {
  const leaves = model.lines?.flatMap(leavesOf) ?? [{ ...model, names: [], stages: [] }];
  return leaves.map((leaf) => {
    const stages = [...leaf.stages, ...stagesOf(model.reinsurance)];
    const names = model.name ? [model.name, ...leaf.names] : leaf.names;
    return { ...leaf, names, stages, treaties: inTurn(stages) };
  });
}

export const hasYearlyTerms = ({
  kind,
  aggregate_deductible,
  reinstatements = Infinity,
  reinstatement_premium,
}) =>
  kind === "stop_loss" || aggregate_deductible > 0 || reinstatements < Infinity || !!reinstatement_premium;

/** The lines under a treaty, each with only the stages before it. */
export function linesUnder(model, treaty) {
  return leavesOf(model).flatMap((leaf) => {
    const place = leaf.stages.findIndex((stage) => stage.includes(treaty));
    const stages = leaf.stages.slice(0, place);
    return place < 0 ? [] : [{ ...leaf, stages, treaties: inTurn(stages) }];
  });
}

/** Every treaty, each after those that come before it. */
export function treatiesOf({ lines = [], reinsurance = [] }) {
  return [...lines.flatMap(treatiesOf), ...[reinsurance].flat()];
}

/** Whether what a treaty pays of a claim depends on the claims before it. */
export function remembers(model, treaty) {
  return [treaty, ...linesUnder(model, treaty).flatMap(({ treaties }) => treaties)].some(hasYearlyTerms);
}

export function retained(treaty, claim) {
  if (treaty?.kind === "quota_share") return treaty.retained * claim;
  if (treaty?.kind !== "excess_of_loss" || claim <= treaty.retention) return claim;
  return Math.max(treaty.retention, claim - (treaty.limit ?? Infinity));
}

export const keptOf = (treaties, claim) => treaties.reduce((left, treaty) => retained(treaty, left), claim);

/** The mean of what a kept claim has above an amount. */
export function stopLossOf(law, treaties) {
  return treaties.reduce(
    (before, { kind, retained: share, retention, limit = Infinity }) => {
      if (kind === "quota_share") return (amount) => share * before(amount / share);
      const ceded = before(retention) - before(retention + limit);
      return (amount) => (amount < retention ? before(amount) - ceded : before(amount + limit));
    },
    (amount) => (amount < Infinity ? law.stopLoss(amount) : 0),
  );
}

/** The `size` of a negative binomial count, however its spread is given. */
export const sizeOf = ({ mean, sd, variance = sd ** 2, size }) => size ?? mean ** 2 / (variance - mean);

/** The claims expected in a unit of time. */
export function frequencyOf(arrivals, time, claims?) {
  const { kind, rate, mean, size, p, values, probabilities, wait } = arrivals;
  if (kind === "poisson") return at(rate, time);
  if (kind === "negative_binomial") return mean;
  if (kind === "binomial") return size * p;
  if (kind === "counts") return values.reduce((sum, value, i) => sum + value * probabilities[i], 0);
  if (kind === "renewal") return 1 / lawOf(wait).mean;
  if (typeof arrivals.threshold !== "number")
    throw new RangeError("The audit does not price a random threshold.");
  const above = lawOf(claims).survival(arrivals.threshold * (1 - 1e-13));
  return 1 / (above / arrivals.rate_above + (1 - above) / arrivals.rate_below);
}

/** Simpson's rule then has a season to eight digits. */
const PANELS_IN_A_YEAR = 64;

/** The mean of what a line keeps of its claims up to each time, under the given treaties. */
export function expectedBy({ arrivals, claims }, treaties, horizon) {
  const rateAt = (time) =>
    frequencyOf(arrivals, time, claims) * stopLossOf(lawOf(at(claims, time)), treaties)(0);
  if (!varies([arrivals, claims])) {
    const rate = rateAt(0);
    return (time) => rate * time;
  }
  const width = 1 / PANELS_IN_A_YEAR;
  let before = 0;
  const panels = Array.from({ length: Math.floor(horizon / width) + 1 }, (_, k) => {
    const [a, b, c] = [k, k + 0.5, k + 1].map((place) => rateAt(place * width));
    const start = before;
    const upTo = (x) =>
      start + width * x * (a + x * ((4 * b - 3 * a - c) / 2 + (x * 2 * (a - 2 * b + c)) / 3));
    before = upTo(1);
    return upTo;
  });
  return (time) => panels[Math.floor(time / width)]((time / width) % 1);
}

const sumOf = (amounts) => (time) => amounts.reduce((sum, amount) => sum + amount(time), 0);
const multiple = (factor, amount) => (time) => factor * amount(time);

/** A premium that is written out, and needs no price. */
export function statedPremium({ kind, c, h }) {
  return kind === "rate" ? (time) => c * time : (time) => at(h, time) - at(h, 0);
}

function grossPremiums(model, horizon) {
  const { premium, lines = [] } = model;
  if (!premium) return lines.flatMap((line) => grossPremiums(line, horizon));
  if (premium.kind !== "loading") return [statedPremium(premium)];
  return leavesOf(model).map((leaf) => multiple(1 + premium.x, expectedBy(leaf, [], horizon)));
}

/** The premium received up to each time. A `rate` must be constant. */
export const grossPremiumOf = (model, horizon) => sumOf(grossPremiums(model, horizon));

/** What a treaty that does not remember is expected to pay up to each time. */
export function cededBy(model, treaty, horizon) {
  return sumOf(
    linesUnder(model, treaty).flatMap((line) => [
      expectedBy(line, line.treaties, horizon),
      multiple(-1, expectedBy(line, [...line.treaties, treaty], horizon)),
    ]),
  );
}

/** The premium received up to each time, less the price of every cover at every depth. Each has a `loading`, and none remembers. */
export function netPremiumOf(model, horizon) {
  const covers = treatiesOf(model).map((treaty) =>
    multiple(-1 - treaty.loading, cededBy(model, treaty, horizon)),
  );
  return sumOf([grossPremiumOf(model, horizon), ...covers]);
}

/** The multiples of the step, and the horizon. Undefined where the surplus is watched all the time. */
export function checkDatesOf({ ruinCheck, horizon }) {
  if (ruinCheck?.kind !== "every") return undefined;
  const count = Math.ceil(horizon / ruinCheck.step - 1e-9);
  return Array.from({ length: count }, (_, k) => Math.min(horizon, (k + 1) * ruinCheck.step));
}
