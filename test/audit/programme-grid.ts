// Second opinions on a programme, from the audit's own prices and its grid of a year.
import { lawOf } from "@ruin/solver";
import { overFewClaims } from "./few-claims";
import { NOISE } from "./fourier";
import { TIE } from "./plain-claims";
import { at, checkDatesOf, frequencyOf, grossPremiumOf, leavesOf, sumOver, varies } from "./lines";
import { smoothShare, throughChecks } from "./plain-grid";
import { CELLS, isTimely, meanOver, pricesOf, weighted } from "./prices";
import { BEYOND_THE_ROWS, convolve, limitOf, outgoOf } from "./year-grid";

/** With fewer cells than this to a claim, the coarsest grid says nothing about the error of the finest. */
const CELLS_FOR_A_CLAIM = 2;

/** The `ruin` and what is `left` of the last funds, as in the plain grid. The checks are at year ends, and at the horizon. */
function solveChecks(problem, checks, initialPremium?) {
  const [{ funds }] = checks;
  const over = (of, scale) =>
    overFewClaims(problem, initialPremium, ({ total, reinstating }) => of(total + reinstating), scale);
  const ruin = over((outgo) => Number(outgo * (1 - TIE) > funds), 1);
  return ruin
    ? { ruin, left: over((outgo) => Math.max(0, funds - outgo), funds) }
    : onGrids(problem, checks, initialPremium);
}

function onGrids(problem, checks, initialPremium) {
  const lines = leavesOf(problem.model);
  const areAlike = !varies(lines.map(({ arrivals, claims }) => [arrivals, claims]));
  const years = [];
  for (let year = 0; year < problem.horizon; year++) {
    const spell = [year, Math.min(year + 1, problem.horizon)];
    const isAsBefore = areAlike && year > 0 && year + 1 <= problem.horizon;
    years.push(
      isAsBefore
        ? years[0]
        : outgoOf(lines, spell, initialPremium && ((treaty) => initialPremium(treaty, year))),
    );
    if (!years[year]) return undefined;
  }
  const reach = 1.05 * years[0].reachFor(Math.max(...checks.map(({ funds }) => funds)));
  const least = years[0].layers > 0 ? CELLS.underLayers : CELLS.plain;
  const count = problem.horizon * sumOver(lines, ({ arrivals }) => frequencyOf(arrivals, 0));
  if (checks.some(({ funds }) => !(funds > (8 * reach) / least)) || CELLS_FOR_A_CLAIM * count > least)
    return undefined;
  const found = [0, 1, 2].map((level) => {
    const grid = { span: reach / (least << level), cells: least << level, level };
    const laws = new Map([...new Set(years)].map((year) => [year, year.on(grid)]));
    const add = (masses, from, to) =>
      years.slice(from, Math.ceil(to)).reduce((sum, year) => convolve(sum, laws.get(year)), masses);
    return throughChecks(add, checks, grid.span, grid.cells, smoothShare);
  });
  const [ruin, left] = ["ruin", "left"].map((key) => limitOf(found.map((one) => one[key])));
  const floor = (NOISE + BEYOND_THE_ROWS * years[0].layers) * years.length;
  // Claims of a few sizes leave stairs, which many cells may have smoothed over.
  const isRough = lines.some(({ claims }) => lawOf(at(claims, 0)).atomicMass === 1);
  // Each claim spreads an atom further over the cells.
  const atom = (1 + count) * found[isRough ? 0 : 2].atom + (isRough ? found[0].cell : 0);
  return {
    ruin: { ...ruin, error: ruin.error + floor + atom * checks.length },
    left: { ...left, error: left.error + (floor + atom / least) * reach },
  };
}

function ruinAtYearEnds(problem, { paidBy, initialPremium, bias }) {
  const { model, horizon } = problem;
  const received = grossPremiumOf(model, horizon);
  const [ruin, ifDearer] = [0, bias].map((more, place) => {
    const checks = checkDatesOf(problem).map((date) => ({
      date,
      funds: model.capital + received(date) - paidBy(date) - more,
    }));
    return place === 0 || bias > 0 ? solveChecks(problem, checks, initialPremium)?.ruin : undefined;
  });
  return ruin && { ...ruin, error: ruin.error + Math.abs((ifDearer ?? ruin).value - ruin.value) };
}

/** A `value` and an `error` for the means of a programme, ruin at year ends and the tail of the total, where they can be had. */
export function byProgrammeGrid(problem, { kind, amount, retention }) {
  const { model, horizon, ruinCheck } = problem;
  if (horizon === Infinity) return undefined;
  const [prices, lines] = [pricesOf(problem), leavesOf(model)];
  if (kind === "reinsurance_cost") return prices.cost();
  if (kind === "mean_ceded") return prices.ceded();
  if (!lines.every(isTimely)) return undefined;
  const gross = meanOver(lines, [0, horizon], () => []);
  const kept = () =>
    weighted([
      [1, gross],
      [-1, prices.ceded()],
    ]);
  if (kind === "mean_total") return kept();
  if (kind === "expected_profit") {
    const received = { value: grossPremiumOf(model, horizon)(horizon), error: 2 * gross.error };
    return weighted([
      [1, received],
      ...[kept(), prices.cost(), prices.reinstating()].map((outgo) => [-1, outgo]),
    ]);
  }
  if (kind === "ruin") return ruinCheck?.step === 1 ? ruinAtYearEnds(problem, prices) : undefined;
  if (kind === "total_above") return solveChecks(problem, [{ date: horizon, funds: amount }])?.ruin;
  const left =
    kind === "stop_loss_premium" && solveChecks(problem, [{ date: horizon, funds: retention }])?.left;
  return left
    ? weighted([
        [1, kept()],
        [1, { ...left, value: left.value - retention }],
      ])
    : undefined;
}
