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

/** The lines at all depths, each with the `names` that it goes by, and its `treaties` in the order in which a claim meets them. */
export function leavesOf(model) {
  const leaves = model.lines?.flatMap(leavesOf) ?? [{ ...model, names: [], treaties: [] }];
  return leaves.map((leaf) => ({
    ...leaf,
    names: model.name ? [model.name, ...leaf.names] : leaf.names,
    treaties: model.reinsurance ? [...leaf.treaties, model.reinsurance] : leaf.treaties,
  }));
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
export function frequencyOf(arrivals, time) {
  const { kind, rate, mean, size, p, values, probabilities, wait } = arrivals;
  if (kind === "poisson") return at(rate, time);
  if (kind === "negative_binomial") return mean;
  if (kind === "binomial") return size * p;
  if (kind === "counts") return values.reduce((sum, value, i) => sum + value * probabilities[i], 0);
  if (kind === "renewal") return 1 / lawOf(wait).mean;
  throw new RangeError(`The audit does not price ${kind} in a company.`);
}

/** Simpson's rule then has a season to eight digits. */
const PANELS_IN_A_YEAR = 64;

/** The mean of what a line keeps of its claims up to each time, under the given treaties. */
export function expectedBy({ arrivals, claims }, treaties, horizon) {
  const rateAt = (time) => frequencyOf(arrivals, time) * stopLossOf(lawOf(at(claims, time)), treaties)(0);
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

/** The premium received up to each time, less the price of every cover at every depth. A `rate` must be constant. */
export function netPremiumOf(model, horizon) {
  const covers = leavesOf(model).flatMap((leaf) =>
    leaf.treaties.flatMap(({ loading }, place) => [
      multiple(-1 - loading, expectedBy(leaf, leaf.treaties.slice(0, place), horizon)),
      multiple(1 + loading, expectedBy(leaf, leaf.treaties.slice(0, place + 1), horizon)),
    ]),
  );
  return sumOf([...grossPremiums(model, horizon), ...covers]);
}

/** The multiples of the step, and the horizon. Undefined where the surplus is watched all the time. */
export function checkDatesOf({ ruinCheck, horizon }) {
  if (ruinCheck?.kind !== "every") return undefined;
  const count = Math.ceil(horizon / ruinCheck.step - 1e-9);
  return Array.from({ length: count }, (_, k) => Math.min(horizon, (k + 1) * ruinCheck.step));
}
