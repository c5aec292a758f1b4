// Over all time, the surplus at the checks is a random walk, which gains the premium of a period and loses its total.
// The Wiener-Hopf factorisation gives ruin as a function of the surplus, and one more period leads back to the capital.
import { exactEstimate, noValue, type Estimate } from "../../answers/answer";
import { checkStepOf } from "../../model/ruin-check";
import { sum } from "../../numerics/lists";
import type { GridValue } from "../../numerics/refinement";
import { exposedLinesOf } from "../../process/covers";
import { expectedClaimsRate } from "../../process/expected-claims";
import { constantPremiumRate } from "../../process/income";
import { countedLines, largestYear } from "../../process/lundberg/yearly";
import { exceeds, hasNetProfit } from "../../process/net-profit";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { certainRuin } from "../../process/trivial";
import { exactAttempt, failed, type Attempt } from "../grid/attempt";
import { GridTooLarge } from "../grid/limits";
import { refineCells } from "../grid/refine";
import { findTilt } from "../ladder/curve";
import { maximumOfWalk, type Maximum } from "../ladder/wiener-hopf";
import { widenWindow, windowOf } from "../ladder/window";
import { capOver, laplaceExcess, type Cutoff } from "./bounds";
import { chainsOf, onLattice, type Chain } from "./chain";
import { gridOf, invertedOn, solveOnGrid, type Grid, type Setup, type Totals } from "./grid";
import {
  againWhereNoisy,
  asEvent,
  FINEST_TOLERANCE,
  NEGLIGIBLE_WHEN_RARE,
  orReason,
  solveByPeriods,
  solverOf,
  toleranceIn,
} from "./index";
import { NO_CHOICE, Spectra } from "./mixture";
import { MEAN_ROUNDING, shiftOf } from "./pass";
import { LAW_ROUNDING, readTargets } from "./read-out";
import type { Period } from "./schedule";
import {
  bookOf,
  byLength,
  COARSEST,
  extentOf,
  floorsOf,
  layoutOf,
  targetsOf,
  type Aim,
  type Book,
} from "./setup";
import { circleFor, type Profile } from "./tail";
import { logOfTotal, meanOf, type Total } from "./total";
import { profitUnderCovers } from "./under-covers";

/** The factorisation takes transforms eight windows long. */
const WIDEST_WINDOW = 2 ** 18;
/** The finest grid that an error needs is 6 times the coarsest. */
const ROOM_TO_REFINE = 8;
/** The share of the error that the window may take, before extrapolation magnifies it. */
const WINDOW_SHARE = 1 / 64;
/** The first window leaves out this share of the mean at most, unless it then could not be doubled three times. */
const [SHARE_BEYOND, ROOM_TO_WIDEN] = [0.05, 8];
const TOO_NARROW = "The tail of a period's total reaches too far for the widest grid.";

/** For a constant premium, and lines whose claims are independent and the same at all times. */
export function solveEndless(problem: RuinProblem): Estimate[] {
  const { process } = problem;
  const margin = process.covers ? coveredMargin(problem) : plainMargin(problem);
  if (typeof margin !== "number") return margin;
  const aim = { tolerance: toleranceIn(problem) };
  // The walk visits each cell many times, and adds up its noise. Longer transforms leave a hundredth of that.
  return againWhereNoisy(problem, solveWithProfit(problem, margin, aim), 0, (noisy) =>
    solveWithProfit(noisy, margin, { tolerance: FINEST_TOLERANCE, isDeep: true }),
  );
}

function solveWithProfit(problem: RuinProblem, margin: number, aim: Aim): Estimate[] {
  const { process, cells } = problem;
  const step = checkStepOf(process) as number;
  const book = bookOf(problem, { ...aim, needsMean: true }, NEGLIGIBLE_WHEN_RARE, step);
  const firsts = targetsOf(
    book,
    cells.map((cell) => ({ ...cell, horizon: step })),
  );
  const [whole] = chainsOf(firsts.map((target, i) => ({ ...target, cell: cells[i] })));
  const [period] = whole.periods;
  const { amount, depth } = floorsOf(book, whole)(period);
  const floorOf = (): { amount: number; depth: number } => ({
    amount: Math.min(amount, period.income),
    depth,
  });
  const found = new Map<Cell, Estimate>();
  for (const chain of byLength(book, whole, floorOf)) {
    const own = chain.targets.map(({ cell }) => cell);
    const attempts = orReason(() => attemptChain(book, chain, floorOf, step * margin));
    (typeof attempts === "string" ? failed(own, attempts) : attempts).forEach(({ estimate }, i) =>
      found.set(own[i], estimate),
    );
  }
  return cells.map((cell) => found.get(cell) as Estimate);
}

/** By how much a year's premium exceeds its claims, or the answers where that settles them. */
function plainMargin(problem: RuinProblem): number | Estimate[] {
  const { process, cells, ruinWhen } = problem;
  const [premium, largest] = [
    constantPremiumRate(process, Infinity) as number,
    largestYear(countedLines(process)),
  ];
  // Where the largest total takes all the premium, it can leave a capital of 0 at 0. The grid knows how likely that is.
  const canTie =
    ruinWhen === "nonpositive" && !exceeds(premium, largest) && cells.some(({ capital }) => capital === 0);
  if (!exceeds(largest, premium) && !(canTie && hasNetProfit(process)))
    return cells.map(({ capital, event }) =>
      exactEstimate((canTie && capital === 0) === (event === "ruin") ? 1 : 0),
    );
  return hasNetProfit(process) ? premium - expectedClaimsRate(process) : certainRuin(problem);
}

function coveredMargin(problem: RuinProblem): number | Estimate[] {
  const { process, cells, deadline } = problem;
  const profit = profitUnderCovers(process, deadline);
  switch (profit.kind) {
    case "expected":
      return profit.margin;
    case "none":
      return certainRuin(problem);
    case "unknown":
      return cells.map(() => noValue(profit.reason));
    case "sure":
      // The surplus never falls, so only one that starts at 0 and stays there can be ruined, and at the first check.
      return solveByPeriods({
        ...problem,
        cells: cells.map((cell) => ({ ...cell, horizon: checkStepOf(process) as number })),
      });
  }
}

/** Lundberg's exponent of the capped claims, or where they cannot outrun the premium, the steepest tilt that they allow. */
function tiltOf(total: Total, { income }: Period, cutoff: Cutoff): number {
  const gain = (scaled: number): number => {
    const tilt = scaled / cutoff.cap;
    return logOfTotal(total, laplaceExcess(cutoff, -tilt)) - tilt * income;
  };
  return findTilt(gain, 1e-3) / cutoff.cap;
}

/** Until a window holds the large claims, the answer may turn as it widens, and so seem to stand still. */
function missesClaims(total: Total, length: number): boolean {
  const batches = total.flatMap((line) => line.batches);
  const beyond = sum(batches.map(({ count, law }) => count.mean * law.marginal.stopLoss(length)));
  return beyond > SHARE_BEYOND * meanOf(total);
}

function attemptChain(book: Book, chain: Chain, floorOf: Setup["floorOf"], margin: number): Attempt[] {
  const { problem } = book;
  const [[period], totals] = [chain.periods, book.totalsAt(COARSEST)];
  const total = totals.of(period);
  const untilted = { ...extentOf(book, chain, floorOf), incomes: [period.income], holdsIncomes: true };
  const years = totals.yearsOf?.(period);
  const tiltFor = (cutoff: Cutoff): number => (years ? 0 : tiltOf(total, period, cutoff));
  const extent = { ...untilted, tilt: tiltFor(untilted) };
  const layout = layoutOf(book, chain, extent);
  const targets = chain.targets.map((target) =>
    layout.isLattice ? onLattice(target, layout.span, problem.ruinWhen) : target,
  );
  const setupFor = (length: number): Setup => {
    const [{ deadline }, { negligible, aim }] = [problem, book];
    const cutoff = { cap: capOver(length / 2), negligible, deadline, isDeep: aim.isDeep };
    const tilt = tiltFor(cutoff);
    return { chain: { ...chain, targets }, layout, cutoff, tilt, needsMean: true, deadline, floorOf };
  };
  const felt =
    years?.whole.gross.filter((_, line) => exposedLinesOf(problem.process, [line]).length > 0) ?? total;

  const cells = targets.map(({ cell }) => cell);
  const [count] = gridOf(setupFor(2 * extent.length), 1).cells;
  const maximumAt = (window: number): Maximum | undefined => {
    const setup = setupFor(window * layout.span);
    return maximumOn(setup, gridOf(setup, 1), totals, window);
  };
  const limits = layout.isLattice
    ? { widest: WIDEST_WINDOW, share: WINDOW_SHARE ** 2 }
    : { widest: WIDEST_WINDOW / ROOM_TO_REFINE, share: WINDOW_SHARE };
  let narrowest = windowOf(2 * count);
  while (narrowest * ROOM_TO_WIDEN < limits.widest && missesClaims(felt, narrowest * layout.span))
    narrowest *= 2;
  const settled = widenWindow({ ...problem, cells }, layout.span, narrowest, maximumAt, limits);
  if (!settled) throw new GridTooLarge(TOO_NARROW);

  const setup = setupFor(settled.window * layout.span);
  const on = (factor: number): { values: GridValue[]; points: number } => {
    const [grid, window] = [gridOf(setup, factor), windowOf(factor * settled.window)];
    const maximum =
      window <= WIDEST_WINDOW &&
      (factor === 1 ? settled.maximum : maximumOn(setup, grid, totals, window, factor * settled.window));
    if (!maximum) throw new GridTooLarge(TOO_NARROW);
    const solved = solveOnGrid(setup, grid, totals, tilted(maximum, setup.tilt * grid.circle.span));
    const values = readTargets(setup, grid, solved, problem.ruinWhen).map((ruin, i) => {
      const size = Math.abs(ruin.value);
      // The log of the probability is about proportional to the margin, which is a difference.
      const drift = (size && size * (1 - Math.log(size)) * LAW_ROUNDING * (period.income - margin)) / margin;
      return asEvent(cells[i], {
        ...ruin,
        noise: ruin.noise + drift + size * (settled.windowErrors.get(cells[i]) ?? 0),
      });
    });
    return { values, points: 8 * window };
  };
  const attempts = layout.isLattice
    ? on(1).values.map((value, i) => exactAttempt(problem, cells[i], value))
    : refineCells({ ...problem, cells }, layout, () => true, solverOf(problem, cells, on));
  return attempts.map(({ estimate, needsTilt }) => {
    if (estimate.value === null || estimate.errorKind === "bound") return { estimate, needsTilt };
    const notes = settled.isTooNarrow && !estimate.converged ? [TOO_NARROW] : estimate.notes;
    return { estimate: { ...estimate, errorKind: "estimate", notes }, needsTilt };
  });
}

function tilted({ values, noise, flatNoise = 0, tilt: own }: Maximum, tilt: number): Profile {
  return {
    values: values.map((value, j) => value && value * Math.exp(tilt * j)),
    noise: noise * Math.exp(Math.max(0, tilt - own) * values.length) + flatNoise,
  };
}

/** The total is capped at so many `cells`, but keeps its mean, which is most of what its far tail does. */
function maximumOn(
  setup: Setup,
  grid: Grid,
  totals: Totals,
  window: number,
  cells: number = window,
): Maximum | undefined {
  const [[period], [count]] = [setup.chain.periods, grid.cells];
  const long = { ...grid.windowOf(period), cells };
  const { span, first, tilt } = long;
  const circle = circleFor(long, cells, { ...setup.cutoff, band: setup.layout.band });
  const inverted = invertedOn(setup, totals, period, long, new Spectra(circle, setup.deadline), NO_CHOICE);
  const { values, noise } = inverted.tail;
  const rise = values.map((value, j) => (value > noise ? value * Math.exp(-tilt * span * j) : 0));

  const mean = inverted.mean / span;
  const rest = rise.reduce((left, chance) => left - chance, mean - first);
  const restNoise =
    MEAN_ROUNDING * mean +
    inverted.meanNoise / span +
    noise * Math.min(cells, 1 / Math.abs(Math.expm1(-tilt * span)));
  // No tail that has a mean worth the name goes on for more than so many windows at its last height.
  const doubt = Math.min(
    restNoise,
    LONGEST_TAIL * cells * Math.max(rise[cells - 1], noise * Math.exp(-tilt * span * cells)),
  );
  const last = Math.max(1, (cells - count) >> 2);
  if (rest > restNoise) for (let j = cells - last; j < cells; j++) rise[j] += rest / last;

  const gain = shiftOf(period, long);
  const fall = Float64Array.from({ length: Math.ceil(gain) }, (_, j) => Math.min(1, gain - j));
  const step = { rise: rise.subarray(0, rise.findLastIndex((chance) => chance > 0) + 1), fall };
  const maximum = maximumOfWalk(step, window, count, !setup.layout.isLattice);
  if (!maximum) return undefined;
  const margin = gain + first - mean;
  // Without a tilt, the noise of a cell counts once for each visit that the walk pays it.
  if (totals.yearsOf) return { ...maximum, flatNoise: (2 * (doubt + noise * cells)) / margin };
  return { ...maximum, noise: maximum.noise + noise + (2 * doubt * Math.exp(maximum.tilt * count)) / margin };
}

const LONGEST_TAIL = 100;
