// A reference that is far sharper than paths, for totals and checks on set dates. It puts each claim on a grid with its mean
// kept, carries the law of all claims so far forward by Fourier transforms, and removes at each check what is over the funds.
// It takes independent claims whose law does not vary. With the solver it shares only those laws.
import { lawOf } from "@ruin/solver";
import { commonUnit } from "../../packages/solver/src/numerics/common-unit";
import { addClaims, massesOf, NOISE, product, transformOf } from "./fourier";
import {
  checkDatesOf,
  frequencyOf,
  isIndependent,
  isYearly,
  keptOf,
  leavesOf,
  netPremiumOf,
  sizeOf,
  stopLossOf,
  varies,
} from "./lines";

const [FEWEST_CELLS, MOST_CELLS, CELLS_FOR_A_CLAIM] = [2 ** 12, 2 ** 15, 16];

const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];
const power = (re, im, exponent) =>
  polar((re * re + im * im) ** (exponent / 2), exponent * Math.atan2(im, re));

/** The generating function at 1 + w of the count in one year. */
function ofAYear(count, re, im) {
  if (count.kind === "binomial") return power(1 + count.p * re, count.p * im, count.size);
  if (count.kind === "negative_binomial") {
    const odds = count.mean / sizeOf(count);
    return power(1 - odds * re, -odds * im, -sizeOf(count));
  }
  const terms = count.values.map((value) => power(1 + re, im, value));
  return [0, 1].map((part) => terms.reduce((sum, term, i) => sum + count.probabilities[i] * term[part], 0));
}

/** The same for the count between two dates. A yearly count must start at a year end. */
export function generatingOf(arrivals, from, to) {
  if (arrivals.kind === "renewal") {
    const by = (date) => Math.floor(date / arrivals.wait.x + 1e-9);
    return (re, im) => power(1 + re, im, by(to) - by(from));
  }
  const length = to - from;
  if (arrivals.kind === "poisson")
    return (re, im) => polar(Math.exp(arrivals.rate * length * re), arrivals.rate * length * im);
  const [years, rest] = [Math.floor(length), length % 1];
  return (re, im) =>
    product(
      power(...ofAYear(arrivals, re, im), years),
      rest > 0 ? ofAYear(arrivals, rest * re, rest * im) : [1, 0],
    );
}

/** The masses of a claim with its mean kept, from the mean of what it has above each amount. */
export function claimOnGrid(stopLoss, span, cells) {
  const excesses = Float64Array.from({ length: cells + 1 }, (_, j) => stopLoss(j * span));
  const over = (j) => (j < 0 ? 1 : (excesses[j] - excesses[j + 1]) / span);
  return new Float64Array(cells).map((_, j) => over(j - 1) - over(j));
}

/** The share of each cell that is at most an amount, in cells. The distribution function is read by a cubic. */
export function smoothShare(position) {
  const [edge, x] = [Math.floor(position - 0.5), (position - 0.5) % 1];
  const weights = [
    -x * (x - 1) * (x - 2),
    3 * (x + 1) * (x - 1) * (x - 2),
    -3 * (x + 1) * x * (x - 2),
    (x + 1) * x * (x - 1),
  ];
  return (j) => (j < edge ? 1 : weights.slice(j - edge + 1).reduce((sum, weight) => sum + weight / 6, 0));
}

/**
 * The chance of `ruin`, the mean of what is `left` of the last funds, how large an `atom` lies near any of them, and the most
 * mass in the `cell` of any.
 * `add` takes the masses of the outgo from one date to the next.
 */
export function throughChecks(add, checks, span, cells, shareAt) {
  let masses = new Float64Array(cells).fill(1, 0, 1);
  let [from, atom, left, cell] = [0, 0, 0, 0];
  for (const { date, funds } of checks) {
    const all = add(masses, from, date);
    const [share, near] = [shareAt(funds / span), Math.round(funds / span)];
    for (let j = Math.max(1, near - 8); j <= near + 8; j++)
      atom = Math.max(atom, Math.abs(all[j - 1] - 2 * all[j] + all[j + 1]));
    cell = Math.max(cell, all[near] ?? 0);
    masses = all.map((mass, j) => (j > near + 3 ? 0 : mass * share(j)));
    left = masses.reduce((sum, mass, j) => sum + mass * (funds - j * span), 0);
    from = date;
  }
  return { ruin: 1 - masses.reduce((sum, mass) => sum + mass), left, atom, cell };
}

function onGrid(lines, checks, span, cells, shareAt) {
  const claims = lines.map((line) =>
    transformOf(claimOnGrid(stopLossOf(lawOf(line.claims), line.treaties), span, cells)),
  );
  const add = (masses, from, to) => {
    const sum = transformOf(masses);
    lines.forEach(({ arrivals }, line) => addClaims(sum, claims[line], generatingOf(arrivals, from, to)));
    return massesOf(sum);
  };
  return throughChecks(add, checks, span, cells, shareAt);
}

/** The `ruin` and what is `left`, each with its error. Undefined where it does not apply. */
function solveChecks(model, checks, ruinWhen) {
  const lines = leavesOf(model);
  const splitsAYear = checks.slice(0, -1).some(({ date }) => date % 1 > 0);
  const isTaken = ({ arrivals, claims }) =>
    !varies([arrivals, claims]) &&
    (isYearly(arrivals) ? !splitsAYear : arrivals.kind === "poisson" || arrivals.wait?.kind === "constant");
  const reach = Math.max(...checks.map(({ funds }) => funds));
  if (!lines.every((line) => isIndependent(line) && isTaken(line)) || !(reach > 0)) return undefined;
  const both = (found) => ({ ruin: found("ruin", 1), left: found("left", reach) });

  if (lines.every(({ claims }) => lawOf(claims).atomicMass === 1)) {
    const sizes = lines.flatMap(({ claims, treaties }) =>
      [
        ...lawOf(claims)
          .atoms(lawOf(claims).upperQuantile(1e-15))
          .map(({ value }) => keptOf(treaties, value)),
      ].filter(Boolean),
    );
    const unit = commonUnit(sizes, reach / MOST_CELLS);
    if (!(unit > reach / MOST_CELLS)) return undefined;
    const tie = ruinWhen === "nonpositive" ? -1e-9 : 1e-9;
    const cells = 2 ** Math.ceil(Math.log2(reach / unit + 16));
    const exact = onGrid(lines, checks, unit, cells, (position) => (j) => Number(j < position + tie));
    return both((key, scale) => ({ value: exact[key], error: NOISE * scale * checks.length }));
  }
  const count = lines.reduce((sum, { arrivals }) => sum + frequencyOf(arrivals, 0) * checks.at(-1).date, 0);
  const finest = Math.min(
    MOST_CELLS,
    Math.max(FEWEST_CELLS, 2 ** Math.ceil(Math.log2(CELLS_FOR_A_CLAIM * count))),
  );
  const [coarse, middle, fine] = [finest / 4, finest / 2, finest].map((cells) =>
    onGrid(lines, checks, (1.02 * reach) / cells, cells, smoothShare),
  );
  // The error goes by the square of the span only for claims that are spread over several cells, and have no atom between two.
  const isResolved = lines.every(({ claims, treaties }) => {
    const law = lawOf(claims);
    const hasAtoms = law.atomicMass > 0 || treaties.some(({ retention }) => retention);
    return !hasAtoms && keptOf(treaties, law.quantile(0.75) - law.quantile(0.25)) > (4 * reach) / finest;
  });
  return both((key, scale) => {
    const [rough, value] = [(4 * middle[key] - coarse[key]) / 3, (4 * fine[key] - middle[key]) / 3];
    const doubt = Math.abs(value - rough) + (isResolved ? 0 : Math.abs(fine[key] - middle[key]) / 3);
    const ofAtoms = key === "ruin" ? fine.atom : (4 * fine.atom * reach) / finest;
    return { value, error: 3 * doubt + (ofAtoms + NOISE * scale) * checks.length };
  });
}

/** A `value` and an `error` for ruin on set dates, `total_above` or `stop_loss_premium`. Undefined for all else. */
export function byPlainGrid(problem, { kind, amount, retention }) {
  const { model, horizon, ruinWhen } = problem;
  if (horizon === Infinity) return undefined;
  if (kind === "total_above") return solveChecks(model, [{ date: horizon, funds: amount }])?.ruin;
  if (kind === "stop_loss_premium") {
    const left = solveChecks(model, [{ date: horizon, funds: retention }])?.left;
    const meanOf = ({ arrivals, claims, treaties }) =>
      (arrivals.wait ? Math.floor(horizon / arrivals.wait.x + 1e-9) : horizon * frequencyOf(arrivals, 0)) *
      stopLossOf(lawOf(claims), treaties)(0);
    return (
      left && {
        ...left,
        value: leavesOf(model).reduce((sum, line) => sum + meanOf(line), left.value - retention),
      }
    );
  }
  const dates = kind === "ruin" ? checkDatesOf(problem) : undefined;
  const received = dates && netPremiumOf(model, horizon);
  return (
    dates &&
    solveChecks(
      model,
      dates.map((date) => ({ date, funds: model.capital + received(date) })),
      ruinWhen,
    )?.ruin
  );
}
