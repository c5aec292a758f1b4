// Holds answers against simulated paths. Each test gives a distance in standard deviations, which is 0 where the
// paths lie inside the answer's error, or undefined where they have nothing to say.
import { lawOf, netOf, streamsOf, variesInTime } from "@ruin/solver";
import { largeBookPaths } from "./large-book-paths";
import { isIndependent, leavesOf, treatiesOf } from "./lines";
import { plainPaths, premiumOf } from "./plain-paths";
import { isProgramme, pricesOf } from "./prices";

/** Chance alone gives this less than once in a million comparisons. */
export const DISAGREEMENT = 5.5;

const TARGET = 0.1;
/** A mean of fewer is too far from normal to judge. */
const FEWEST_IN_A_MEAN = 200;
/** Ruin within so many mean waits is a lower bound on ruin over all time. */
const ENDLESS_WAITS = 100;

const isPlain = (line) => isIndependent(line) && !variesInTime(line.claims);

/** A copula or a varying law makes a claim some ten times as slow to draw. */
export function pathsOf(problem, timeUnit) {
  const claims = leavesOf(problem.model).every(isPlain) ? 2e5 : 5e4;
  const horizon = problem.horizon < Infinity ? problem.horizon : ENDLESS_WAITS * timeUnit;
  // Much of what a programme does shows only in bad years, and many of its answers have no other witness.
  const effort = isProgramme(problem.model) ? 4 : 1;
  return plainPaths(
    { ...problem, horizon },
    { claims: effort * claims, fewest: effort * 60, most: effort * 20_000 },
  );
}

/** How far a share of the paths is outside [low, high], as the root of the likelihood-ratio statistic. */
function shareDistance(paths, holds, low, high) {
  const seen = paths.filter(holds).length / paths.length;
  const allowed = Math.min(Math.max(seen, low), high);
  const term = (share, chance) => (share > 0 ? share * Math.log(share / Math.max(chance, 1e-300)) : 0);
  const divergence = term(seen, allowed) + term(1 - seen, 1 - allowed);
  return allowed === seen ? 0 : Math.sqrt(2 * paths.length * Math.max(0, divergence));
}

const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** A heavy tail leaves the mean of a sample too low, and its spread too. Then only a mean that is too high counts. */
function meanDistance(values, [low, high], isLight) {
  if (values.length < FEWEST_IN_A_MEAN) return undefined;
  const mean = meanOf(values);
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  const gap = Math.max(0, mean - high, isLight ? low - mean : 0);
  // Outcomes with a chance of one in the sample's size may not have been seen.
  return gap && gap / Math.max(Math.sqrt(variance / values.length), high / values.length);
}

function hasLightTail({ model }) {
  const lines = leavesOf(model);
  if (!lines.every(isPlain)) return false;
  const streams = lines.flatMap(({ arrivals, claims, reinsurance }) =>
    streamsOf(netOf({ arrivals, claims, reinsurance: isProgramme(model) ? undefined : reinsurance })),
  );
  return streams.every(({ claims }) => {
    const { tail, mean, variance } = lawOf(claims);
    return (tail.kind === "light" || tail.kind === "bounded") && variance < 2 * mean ** 2;
  });
}

/** A range, widened by the `bias` in money or in time of paths that are not exact. */
function widened([low, high], { bias }, unit = "money") {
  return [low - (bias?.[unit] ?? 0), high + (bias?.[unit] ?? 0)];
}

/** A range of the surplus, which also has the error of the prices. */
const withPrices = ([low, high], { priceError = 0 }) => [low - priceError, high + priceError];

/** At most the target may lie over the top of the answer's range, and at least the target at or over its bottom. */
function quantileDistance(paths, amountOf, range) {
  const [low, high] = widened(range, paths);
  return Math.max(
    shareDistance(paths, (path) => amountOf(path) > high * (1 + 1e-12), 0, TARGET),
    shareDistance(paths, (path) => amountOf(path) >= low * (1 - 1e-12), TARGET, 1),
  );
}

const isRuined = ({ time }) => time !== undefined;

/** At most `high` of the paths may be surely ruined, and at least `low` must be possibly ruined. */
function ruinDistance(paths, { model: { capital } }, low, high) {
  if (!paths.bias && !paths.priceError) return shareDistance(paths, isRuined, low, high);
  const [least, most] = widened(withPrices([capital, capital], paths), paths);
  return Math.max(
    shareDistance(paths, ({ worst }) => worst > most, 0, high),
    shareDistance(paths, ({ worst }) => worst > least, low, 1),
  );
}

/** The ruined paths, unless the error of the prices leaves enough of them in doubt to move their mean. */
function ruinedOf(paths, { model: { capital } }) {
  const ruined = paths.filter(isRuined);
  const doubtful = paths.filter(({ worst }) => Math.abs(worst - capital) < paths.priceError);
  return doubtful.length > Math.sqrt(ruined.length) ? [] : ruined;
}

/** `range` is the answer give or take its error. */
export const QUANTITIES = [
  {
    quantity: { kind: "ruin" },
    distance: ({ paths, range: [low, high], problem }) =>
      ruinDistance(paths, problem, problem.horizon === Infinity ? 0 : low, high),
  },
  {
    quantity: { kind: "value_at_risk", level: 1 - TARGET },
    distance: ({ paths, range }) => quantileDistance(paths, ({ total }) => total, range),
  },
  {
    quantity: { kind: "required_capital", target: TARGET },
    distance: ({ paths, range }) => quantileDistance(paths, ({ worst }) => worst, withPrices(range, paths)),
  },
  {
    quantity: { kind: "tail_value_at_risk", level: 1 - TARGET },
    distance({ paths, range, problem }) {
      if (TARGET * paths.length < FEWEST_IN_A_MEAN) return undefined;
      const totals = paths.map(({ total }) => total).sort((a, b) => b - a);
      const quantile = totals[Math.floor(TARGET * totals.length)];
      const terms = totals.map((total) => quantile + Math.max(0, total - quantile) / TARGET);
      return meanDistance(terms, widened(range, paths), hasLightTail(problem));
    },
  },
  {
    quantity: { kind: "required_loading", target: TARGET },
    distance({ range: [low, high], problem, answer, paths }) {
      const draw = paths.bias ? largeBookPaths : pathsOf;
      const ruinsAt = (x) =>
        draw({ ...problem, model: { ...problem.model, premium: { kind: "loading", x } } });
      const isAnyEnough = answer.notes.some((note) => note.startsWith("Any loading"));
      return Math.max(
        ruinDistance(ruinsAt(high + 1e-9), problem, 0, TARGET),
        isAnyEnough ? 0 : ruinDistance(ruinsAt(Math.max(-1, low - 1e-9)), problem, TARGET, 1),
      );
    },
  },
  {
    quantity: { kind: "mean_ruin_time" },
    distance: ({ paths, range, problem }) =>
      meanDistance(
        ruinedOf(paths, problem).map(({ time }) => time),
        widened(range, paths, "time"),
        true,
      ),
  },
  {
    quantity: { kind: "mean_deficit" },
    distance: ({ paths, range, problem }) =>
      meanDistance(
        ruinedOf(paths, problem).map(({ deficit }) => deficit),
        widened(withPrices(range, paths), paths),
        hasLightTail(problem),
      ),
  },
];

/** The squares of a total are far more skewed than it is. */
const FEWEST_IN_A_VARIANCE = 1000;
/** So many paths on either side of the value at risk show what a line has there. */
const NEAR_THE_EDGE = 25;

/** The other quantities of the total, at an `amount` in its upper part, and for the `line` of that name. */
export const totalsAt = ({ amount, line }) => [
  {
    quantity: { kind: "mean_total" },
    distance: ({ paths, range, problem }) =>
      meanDistance(
        paths.map(({ total }) => total),
        range,
        hasLightTail(problem),
      ),
  },
  {
    quantity: { kind: "sd_total" },
    distance({ paths, range, problem }) {
      if (paths.length < FEWEST_IN_A_VARIANCE) return undefined;
      const mean = meanOf(paths.map(({ total }) => total));
      const squares = paths.map(({ total }) => (total - mean) ** 2);
      return meanDistance(
        squares,
        range.map((sd) => Math.max(0, sd) ** 2),
        hasLightTail(problem),
      );
    },
  },
  {
    quantity: { kind: "total_above", amount },
    distance: ({ paths, range }) =>
      shareDistance(paths, ({ total }) => total > amount * (1 + 1e-12), ...range),
  },
  {
    quantity: { kind: "stop_loss_premium", retention: amount },
    distance({ paths, range, problem }) {
      const excesses = paths.map(({ total }) => Math.max(0, total - amount));
      const isTelling = excesses.filter(Boolean).length >= FEWEST_IN_A_MEAN;
      return meanDistance(excesses, range, isTelling && hasLightTail(problem));
    },
  },
  {
    quantity: { kind: "tail_contribution", level: 1 - TARGET, line },
    distance({ paths, range, problem }) {
      const count = Math.floor(TARGET * paths.length);
      if (count < FEWEST_IN_A_MEAN) return undefined;
      const isOwn = leavesOf(problem.model).map(({ names }) => names.includes(line));
      // Equal totals stay in the order in which they were drawn, which shares out an atom fairly.
      const own = paths
        .map(({ total, parts }) => [
          Number(total.toPrecision(11)),
          parts.reduce((sum, part, i) => sum + (isOwn[i] ? part : 0), 0),
        ])
        .sort(([a], [b]) => b - a)
        .map(([, part]) => part);
      const edge = meanOf(own.slice(count - NEAR_THE_EDGE, count + NEAR_THE_EDGE));
      const terms = own.map((part, rank) => edge + (rank < count ? (part - edge) / TARGET : 0));
      return meanDistance(terms, range, hasLightTail(problem));
    },
  },
];

/** The quantities of a programme. The cost is not drawn, so it is either within both errors or infinitely far. */
export const OF_TREATIES = [
  {
    quantity: { kind: "reinsurance_cost" },
    distance({ range: [low, high], problem }) {
      const { value, error } =
        treatiesOf(problem.model).length > 0 ? pricesOf(problem).cost() : { value: 0, error: 0 };
      return Math.max(low - value, value - high) > error + 1e-12 * value ? Infinity : 0;
    },
  },
  {
    quantity: { kind: "mean_ceded" },
    distance({ paths, range, problem }) {
      const amounts = paths.map(({ ceded }) => ceded);
      const isTelling = amounts.filter(Boolean).length >= FEWEST_IN_A_MEAN;
      const isLimited = treatiesOf(problem.model).every(({ limit }) => limit < Infinity);
      return meanDistance(amounts, range, isTelling && (isLimited || hasLightTail(problem)));
    },
  },
  {
    quantity: { kind: "expected_profit" },
    distance({ paths, range: [low, high], problem }) {
      const received = premiumOf(problem)(problem.horizon);
      const outgoes = paths.map(({ total, reinstating }) => total + reinstating);
      return meanDistance(
        outgoes,
        withPrices([received - high, received - low], paths),
        hasLightTail(problem),
      );
    },
  },
];

/** Undefined where the answer has no error to hold, or the paths are too few. */
export function distanceFromPaths({ distance }, problem, answer, paths) {
  if (answer.value === null || answer.error === null) return undefined;
  // A 95% interval is meant to miss at times, but not by three times its width.
  const reach = (answer.errorKind === "confidence" ? 3 : 1) * answer.error;
  return distance({ problem, answer, paths, range: [answer.value - reach, answer.value + reach] });
}
