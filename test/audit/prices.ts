// What each treaty is expected to pay, and what it costs, found apart from the solver: on a plain grid where that can be, and
// otherwise from paths of their own. Every figure is a `value` with an `error`.
import { lawOf } from "@ruin/solver";
import { Random } from "../../packages/solver/src/numerics/random";
import { NOISE } from "./fourier";
import { bandOf, ledgerOf, reinstatedOf } from "./ledger";
import {
  at,
  cededBy,
  expectedBy,
  hasYearlyTerms,
  isYearly,
  leavesOf,
  linesUnder,
  remembers,
  sumOver,
  treatiesOf,
  varies,
} from "./lines";
import { nextOf, walkerOf } from "./plain-claims";
import { claimOnGrid } from "./plain-grid";
import { compound, inLayer, isOnGrid, limitOf, outgoOf, pooled } from "./year-grid";

/** The cells of the coarsest of three grids, in one dimension and in two. */
export const CELLS = { plain: 2048, underLayers: 256 };
const PATHS = { claims: 1e6, fewest: 300, most: 100_000 };
/** The error of a simulated figure, in standard deviations. */
const DEVIATIONS = 4;
/** The relative error of a mean claim, and of Simpson's rule over claims that vary and may have atoms. */
const [OF_A_MEAN, OVER_TIME] = [1e-10, 1e-6];

const NOTHING = { value: 0, error: 0 };
export const weighted = (terms) => ({
  value: sumOver(terms, ([weight, { value }]) => weight * value),
  error: sumOver(terms, ([weight, { error }]) => Math.abs(weight) * error),
});

export const isProgramme = (model) =>
  Array.isArray(model.reinsurance) ||
  treatiesOf(model).some((treaty) => hasYearlyTerms(treaty) || treaty.loading === undefined) ||
  !!model.lines?.some(isProgramme);

/** Whether claims come at the rate of `frequencyOf` from the start, and not only in the long run. */
export const isTimely = ({ arrivals }) => isYearly(arrivals) || arrivals.kind === "poisson";

/** The mean of the lines' claims over a spell, after treaties that do not remember. */
export function meanOver(lines, [from, to], treatiesOfLine) {
  const meanOf = (line, treaties) => ((by) => by(to) - by(from))(expectedBy(line, treaties, to));
  return {
    value: sumOver(lines, (line) => meanOf(line, treatiesOfLine(line))),
    error: sumOver(
      lines,
      (line) => (varies([line.arrivals, line.claims]) ? OVER_TIME : OF_A_MEAN) * meanOf(line, []),
    ),
  };
}

/** For each spell and treaty, what was recovered and reinstated on average. Each spell starts a year, and they are in order. */
function simulated(model, spells, seed) {
  const random = new Random(seed, 78);
  const walkers = leavesOf(model).map((leaf) => walkerOf(leaf, spells.at(-1)[1], random));
  const ledger = ledgerOf(model);
  const sums = spells.map(() =>
    ledger.accounts.map(() => [0, 1].map(() => ({ sum: 0, squares: 0, most: 0 }))),
  );
  const add = (own, amount) => {
    own.sum += amount;
    own.squares += amount ** 2;
    own.most = Math.max(own.most, amount);
  };
  let [count, drawn] = [0, 0];
  for (; count < PATHS.fewest || (drawn < PATHS.claims && count < PATHS.most); count++) {
    for (const walker of walkers) walker.start();
    spells.forEach(([from, to], spell) => {
      if (from !== spells[spell - 1]?.[0]) ledger.open(from);
      for (let line; walkers[(line = nextOf(walkers))].time <= to; drawn++) {
        const { time } = walkers[line];
        ledger.settle(line, walkers[line].take(), time);
      }
      ledger.accounts.forEach(({ treaty, recovered }, place) => {
        add(sums[spell][place][0], recovered);
        add(sums[spell][place][1], reinstatedOf(treaty, recovered));
      });
    });
  }
  // Some years as bad as the worst may have been missed. Where nothing was seen, that is a year at the limit.
  const figure = ({ sum, squares, most }, ifNone) => ({
    value: sum / count,
    error: (DEVIATIONS * (Math.sqrt(Math.max(0, squares - sum ** 2 / count)) + 2 * (most || ifNone))) / count,
  });
  return (treaty, spell) => {
    const [recovered, reinstated] = sums[spells.indexOf(spell)][treatiesOf(model).indexOf(treaty)];
    const worst = treaty.limit < Infinity ? treaty.limit : (treaty.retention ?? 0);
    return {
      recovered: figure(recovered, worst),
      reinstated: figure(reinstated, reinstatedOf(treaty, worst)),
    };
  };
}

/** The most that they can move the mean of what lies above the corners, which are a `limit` apart. */
function atomsAtCorners({ masses, span }, from, top, limit) {
  let sum = 0;
  for (let corner = from; corner <= top * (1 + 1e-9); corner += limit) {
    const near = Math.round(corner / span);
    for (let j = Math.max(2, near - 8); corner > 0 && j <= near + 8; j++)
      sum += Math.abs(masses[j - 1] - 2 * masses[j] + masses[j + 1]) * span;
  }
  return sum;
}

/** The same from the law of what a layer or a stop loss counts, whose `mean` is known. Undefined if no grid has that law. */
function onGrid(lines, treaty, spell, mean) {
  const { from, width } = bandOf(treaty);
  const isStopLoss = treaty.kind === "stop_loss";
  const outgo = isStopLoss ? outgoOf(lines, spell) : undefined;
  if (isStopLoss ? !outgo : !lines.every((line) => isOnGrid(line) && !line.treaties.some(hasYearlyTerms)))
    return undefined;
  const top = width < Infinity ? from + width : from;
  const paid = (amount) => Math.min(Math.max(amount - from, 0), width);
  // Past the top, each figure is level, or rises in step with the amount.
  const figures = { recovered: paid, reinstated: (amount) => reinstatedOf(treaty, paid(amount)) };
  const reach = 1.02 * (outgo?.reachFor(top) ?? top) || treaty.limit || 1;
  const least = outgo?.layers ? CELLS.underLayers : CELLS.plain;
  // A whole number of cells to the limit puts the atoms of a layer on the grid.
  const coarsest =
    isStopLoss || !(treaty.limit < reach)
      ? reach / least
      : treaty.limit / Math.floor((least * treaty.limit) / reach);
  const laws =
    top === 0
      ? []
      : [0, 1, 2].map((level) => {
          const grid = { span: coarsest / 2 ** level, cells: least << level, level };
          const streamOf = (line) => {
            const { generating, through } = pooled(line, spell, level);
            return {
              generating,
              claim: claimOnGrid(inLayer(through(line.treaties), treaty), grid.span, grid.cells),
            };
          };
          return { ...grid, masses: outgo?.on(grid) ?? compound(lines.map(streamOf), grid.cells) };
        });
  // An atom that is split over a corner of the terms moves a mean by the span, and alike on every grid.
  const mayHaveAtoms = isStopLoss || lines.some(({ claims }) => lawOf(at(claims, 0)).atomicMass > 0);
  const ofAtoms = mayHaveAtoms && top > 0 ? atomsAtCorners(laws[2], from, top, treaty.limit ?? Infinity) : 0;
  const expected = (figure, steepness) => {
    const slope = width < Infinity ? 0 : (figure(top + reach) - figure(top)) / reach;
    const line = (amount) => figure(top) + slope * (amount - top);
    const below = ({ masses, span }) =>
      masses.reduce(
        (sum, mass, j) => sum + (j * span < top ? mass * (figure(j * span) - line(j * span)) : 0),
        0,
      );
    const rest = top === 0 ? NOTHING : limitOf(laws.map(below));
    const noise = { value: line(0), error: NOISE * (figure(top) + slope * top) + ofAtoms * steepness };
    return weighted([[1, rest], [1, noise], ...(slope > 0 ? [[slope, mean()]] : [])]);
  };
  const dearest = Math.max(...[treaty.reinstatement_premium ?? 0].flat());
  return {
    recovered: expected(figures.recovered, 1),
    reinstated: expected(figures.reinstated, dearest && dearest / treaty.limit),
  };
}

function findPrices(model, horizon, seed) {
  const areAlike = leavesOf(model).every((line) => isTimely(line) && !varies([line.arrivals, line.claims]));
  const [years, rest] = [Math.ceil(horizon), horizon % 1];
  const wholes = Array.from({ length: areAlike ? 1 : years }, (_, year) => [year, year + 1]);
  const wholeOf = (year) => wholes[Math.min(year, wholes.length - 1)];
  const cut = rest > 0 ? [wholes.length - 1, wholes.length - 1 + rest] : undefined;
  const spells = cut ? wholes.toSpliced(-1, 0, cut) : wholes;
  const passed = Array.from({ length: years }, (_, year) => (year + 1 > horizon ? cut : wholeOf(year)));
  let fromPaths;

  function find(treaty, spell) {
    const lines = linesUnder(model, treaty);
    const before = treatiesOf(model).filter((other) =>
      lines.some(({ treaties }) => treaties.includes(other)),
    );
    const incoming = () =>
      weighted([
        [1, meanOver(lines, spell, () => [])],
        ...before.map((other) => [-1, expected(other, spell).recovered]),
      ]);
    const plainly = () =>
      weighted([
        [1, meanOver(lines, spell, ({ treaties }) => treaties)],
        [-1, meanOver(lines, spell, ({ treaties }) => [...treaties, treaty])],
      ]);
    if (lines.every(isTimely)) {
      if (!remembers(model, treaty)) return { recovered: plainly(), reinstated: NOTHING };
      if (treaty.kind === "quota_share")
        return { recovered: weighted([[1 - treaty.retained, incoming()]]), reinstated: NOTHING };
      const found = onGrid(lines, treaty, spell, treaty.kind === "stop_loss" ? incoming : plainly);
      if (found) return found;
    }
    return (fromPaths ??= simulated(model, spells, seed))(treaty, spell);
  }

  const known = new Map(treatiesOf(model).map((treaty) => [treaty, new Map()]));
  function expected(treaty, spell) {
    const own = known.get(treaty);
    if (!own.has(spell)) own.set(spell, find(treaty, spell));
    return own.get(spell);
  }

  /** With the expected reinstatement premiums, it is (1 + loading) times the expected recoveries. */
  function premiumIn(treaty, year) {
    if (treaty.loading === undefined) return { value: treaty.cost, error: 0 };
    const { recovered, reinstated } = expected(treaty, wholeOf(year));
    const end = (side) =>
      ((1 + treaty.loading) * (recovered.value + side * recovered.error)) /
      (1 + Math.max(0, reinstated.value - side * reinstated.error));
    return { value: end(0), error: Math.abs(end(1) - end(0)) };
  }

  // A loading on a treaty that does not remember is paid at the rate of the claims, as it is outside a programme.
  const isEven = (treaty) => treaty.loading === undefined || remembers(model, treaty);
  const even = treatiesOf(model).filter(isEven);
  const premiums = new Map(even.map((treaty) => [treaty, passed.map((_, year) => premiumIn(treaty, year))]));
  const byYear = passed.map((_, year) => weighted(even.map((treaty) => [1, premiums.get(treaty)[year]])));
  const earlier = byYear.map((_, year) => sumOver(byYear.slice(0, year), ({ value }) => value));
  const running = treatiesOf(model)
    .filter((treaty) => !isEven(treaty))
    .map((treaty) => [1 + treaty.loading, cededBy(model, treaty, horizon)]);
  function paidBy(time) {
    const year = Math.min(Math.floor(time), years - 1);
    return (
      earlier[year] +
      (time - year) * byYear[year].value +
      sumOver(running, ([factor, ceded]) => factor * ceded(time))
    );
  }
  const costError = sumOver(
    [...byYear.entries()],
    ([year, { error }]) => Math.min(1, horizon - year) * error,
  );
  // A year with no end to its reinstatements has hardly more than twenty.
  const mostReinstated = (treaty) => reinstatedOf(treaty, 20 * treaty.limit);
  const overYears = (treaties, of) =>
    weighted(treaties.flatMap((treaty) => passed.map((spell, year) => of(treaty, spell, year))));
  return {
    paidBy,
    initialPremium: (treaty, year) => premiums.get(treaty)[year].value,
    bias:
      costError +
      overYears(even, (treaty, _, year) => [mostReinstated(treaty), premiums.get(treaty)[year]]).error,
    cost: () => ({
      value: paidBy(horizon),
      error:
        costError +
        (running.length > 0
          ? meanOver(leavesOf(model), [0, horizon], () => []).error * sumOver(running, ([factor]) => factor)
          : 0),
    }),
    ceded: () => overYears(treatiesOf(model), (treaty, spell) => [1, expected(treaty, spell).recovered]),
    reinstating: () =>
      overYears(
        even.filter((treaty) => treaty.reinstatement_premium),
        (treaty, spell, year) => {
          const [premium, { reinstated }] = [premiums.get(treaty)[year], expected(treaty, spell)];
          const error =
            premium.error * (reinstated.value + reinstated.error) + premium.value * reinstated.error;
          return [1, { value: premium.value * reinstated.value, error }];
        },
      ),
  };
}

let last;

/**
 * Up to a finite horizon: the initial premiums `paidBy` each time, the `initialPremium` of a treaty in a year, the `bias` that
 * their errors may give a surplus, and the `cost`, the `ceded` claims and the premiums for `reinstating` that are expected.
 */
export function pricesOf({ model, horizon, seed }) {
  const key = [
    model.lines ?? model.claims,
    model.arrivals,
    model.dependence,
    model.reinsurance,
    horizon,
    seed,
  ];
  if (!last?.key.every((part, place) => part === key[place]))
    last = { key, prices: findPrices(model, horizon, seed) };
  return last.prices;
}
