// From cells to the chains that share a pass, each with its windows and its coarsest grid.
import type { Measure } from "../../answers/mean";
import { checkDeadline } from "../../numerics/deadline";
import { memo } from "../../numerics/memo";
import { linesOf } from "../../process/claim-stream";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { capOver, floorOf, NO_FLOOR, type Cutoff, type Floor } from "./bounds";
import { chainsOf, onLattice, type Chain, type Target } from "./chain";
import { coveredLattice, coveredLayout } from "./covers/plan";
import type { CoveredExtent } from "./covers/sketch";
import { programmeOf } from "./covers/programme";
import { floorIn, yearsFrom, type YearsSource } from "./covers/years";
import type { Setup, Totals } from "./grid";
import {
  claimSpan,
  FEWEST_CELLS,
  latticeLayout,
  latticeUnit,
  layoutFor,
  type Extent,
  type Layout,
} from "./layout";
import { breaksMove } from "./moving-breaks";
import { periodsOf, type Period } from "./schedule";
import { expectedClaims, totalsOf, type Resolution, type Total } from "./total";

/** What is sought, and how closely. */
export interface Aim {
  readonly measure?: Measure;
  /** Whether the mean of a total is needed, besides its tail. By default it is for the deficit. */
  readonly needsMean?: boolean;
  /** As in a `Cutoff`. */
  readonly isDeep?: boolean;
  /** About the smallest error that will be asked for in a probability. */
  readonly tolerance: number;
}

/** A problem with the totals of its periods. */
export interface Book {
  readonly problem: RuinProblem;
  readonly aim: Aim;
  /** The chance that may be ignored in the tail of each claim. */
  readonly negligible: number;
  readonly breaksMove: boolean;
  totalsAt(levels: Omit<Resolution, "negligible">): Totals;
}

export const COARSEST = { factor: 1, time: 0 };

/** Each of up to four tails of each factor may hold this share of the tolerance. */
const FACTOR_TAIL_SHARE = 1e-3;

export function bookOf(
  problem: RuinProblem,
  aim: Aim,
  negligible: number,
  horizon: number = longestHorizon(problem),
): Book {
  const { process, deadline } = problem;
  const [lines, programme] = [linesOf(process), process.covers && programmeOf(process)];
  if (typeof programme === "string") throw new RangeError(`The covers are not taken, because ${programme}.`);
  const ofFactors = Math.min(1e-8, FACTOR_TAIL_SHARE * aim.tolerance) / lines.length;
  const moving = lines.map((line) => breaksMove(line, horizon));
  const totalsAt: Book["totalsAt"] = memo(
    (levels: Omit<Resolution, "negligible">): Totals => {
      const cutBy: YearsSource["totalsOf"] = (cut) =>
        totalsOf(lines, horizon, { ...levels, negligible: ofFactors }, moving, cut);
      if (!programme) return { negligible: ofFactors, of: cutBy((law) => law) };
      const isCoarsest = levels.factor === COARSEST.factor && levels.time === COARSEST.time;
      const yearsOf = yearsFrom({
        process,
        programme,
        cutoff: { negligible, deadline },
        totalsOf: cutBy,
        coarsest: isCoarsest ? undefined : totalsAt(COARSEST).yearsOf,
      });
      return { negligible: ofFactors, of: (period) => yearsOf(period).whole.outside, yearsOf };
    },
    { capacity: 3 },
  );
  return { problem, aim, negligible, breaksMove: moving.includes(true), totalsAt };
}

/** For a problem that the engine takes. */
export function targetsOf({ problem, aim }: Book, cells: readonly Cell[]): Target[] {
  const known = new Map<number, Period[]>();
  return cells.map((cell) => {
    const periods =
      known.get(cell.horizon) ?? periodsOf(problem.process, cell.horizon, aim.measure !== undefined);
    if (typeof periods === "string") throw new RangeError(`There are no periods, because ${periods}.`);
    known.set(cell.horizon, periods);
    return { cell, periods, funds: cell.capital + periods[0].income };
  });
}

/** The totals of a chain's periods, each once. */
function totalsIn({ problem, totalsAt }: Book, { periods }: Chain): Total[] {
  const { of } = totalsAt(COARSEST);
  const totals = periods.map((period) => {
    checkDeadline(problem.deadline);
    return of(period);
  });
  return [...new Set(totals)];
}

/** The same before any yearly cover. */
function grossIn(book: Book, chain: Chain): Total[] {
  const { yearsOf } = book.totalsAt(COARSEST);
  const totals = totalsIn(book, chain);
  return yearsOf ? [...new Set(chain.periods.map((period) => yearsOf(period).whole.gross))] : totals;
}

/** The floor of each period's total, whatever the funds are. */
export function floorsOf(book: Book, chain: Chain): (period: Period) => Floor {
  const incomes = chain.periods.slice(1).reduce((sum, { income }) => sum + income, 0);
  const richest = chain.targets.reduce((most, { funds }) => Math.max(most, funds + incomes), 0);
  const cutoff: Cutoff = {
    cap: capOver(richest),
    negligible: book.negligible,
    deadline: book.problem.deadline,
  };
  const { of, yearsOf } = book.totalsAt(COARSEST);
  const floorFor = (period: Period): Floor => {
    checkDeadline(cutoff.deadline);
    const years = yearsOf?.(period);
    return years
      ? floorIn(years.programme.company, of(period), years.years, cutoff)
      : floorOf(of(period), cutoff);
  };
  const byKey = new Map<string, Floor>();
  for (const period of chain.periods)
    if (!byKey.has(period.key)) byKey.set(period.key, richest > 0 ? floorFor(period) : NO_FLOOR);
  return ({ key }) => byKey.get(key) as Floor;
}

/** A window must hold every amount that is read, so it starts no higher than the least of those. */
function lowered(floorOf: (period: Period) => Floor, chain: Chain): (period: Period) => Floor {
  const least = new Map<string, number>();
  const lower = ({ key }: Period, amount: number): unknown =>
    least.set(key, Math.min(amount, least.get(key) ?? amount));
  for (const period of chain.periods.slice(1)) lower(period, period.income);
  for (const { periods, funds } of chain.targets) lower(periods[0], funds);
  return (period) => {
    const { amount, depth } = floorOf(period);
    return { amount: Math.max(0, Math.min(amount, least.get(period.key) as number)), depth };
  };
}

/** The most surplus that a target can have after its last check. */
function lengthFor({ periods, funds }: Target, floorOf: (period: Period) => Floor): number {
  const gain = (period: Period): number => Math.max(0, period.income - floorOf(period).amount);
  const { amount, depth } = floorOf(periods[0]);
  return periods
    .slice(1)
    .reduce((surplus, period) => surplus + gain(period), Math.max(depth, funds - amount));
}

/** Windows of up to so many natural spans share a grid. Beyond, and under the fewest cells, each ratio of 4 has its own. */
const SHARED_CELLS = 2048;
/** A total of many claims is drawn out over about so many spans, whatever their number. */
const SPANS_IN_A_TOTAL = 64;
/** Without funds, ruin is read from a window so short that no law has a mass in it that matters. */
const NO_LENGTH = 1e-100;

/** Splits a chain into those whose windows are of about one length. */
export function byLength(book: Book, chain: Chain, floorOf: (period: Period) => Floor): Chain[] {
  const totals = grossIn(book, chain);
  const span = claimSpan(totals, Infinity) * Math.max(1, expectedClaims(totals[0]) / SPANS_IN_A_TOTAL);
  const sizes = new Map<number, Target[]>();
  for (const target of chain.targets) {
    const cells = lengthFor(target, floorOf) / span;
    const size = Math.ceil(
      Math.log2(cells > SHARED_CELLS ? cells / SHARED_CELLS : Math.min(1, cells / FEWEST_CELLS)) / 2,
    );
    const alike = sizes.get(size) ?? [];
    alike.push(target);
    sizes.set(size, alike);
  }
  return [...sizes.values()].flatMap(chainsOf);
}

export function extentOf(
  book: Book,
  chain: Chain,
  floors: (period: Period) => Floor,
  tilt: number = 0,
): Extent {
  const [floorOf, totals] = [lowered(floors, chain), totalsIn(book, chain)];
  const longest = chain.targets.reduce((most, target) => Math.max(most, lengthFor(target, floorOf)), 0);
  const length = longest || NO_LENGTH * Math.min(1e100, claimSpan(grossIn(book, chain), Infinity));
  return {
    totals,
    incomes: [...new Set(chain.periods.slice(1).map(({ income }) => income))],
    length,
    reach: length + chain.periods.reduce((most, period) => Math.max(most, floorOf(period).amount), 0),
    breaksMove: book.breaksMove,
    deadline: book.problem.deadline,
    cap: capOver(length),
    negligible: book.negligible,
    tolerance: book.aim.tolerance,
    tilt,
  };
}

function needsMean({ aim }: Book): boolean {
  return aim.needsMean ?? aim.measure === "deficit";
}

/** A window over all time has to be several times as long as the funds. */
const ENDLESS_WINDOW = 16;

/** Where all amounts are multiples of one unit. */
export function latticeOf(book: Book, chain: Chain, extent: Extent): Layout | undefined {
  // Only a walk over all time holds its incomes.
  const { holdsIncomes, length } = extent;
  const long = holdsIncomes ? { ...extent, length: ENDLESS_WINDOW * length, reach: Infinity } : extent;
  const [incomes, covered] = [holdsIncomes ? extent.incomes : [], coveredIn(book, chain, long)];
  if (covered) return coveredLattice(covered, incomes);
  const unit = latticeUnit(long, incomes);
  return unit === undefined ? undefined : latticeLayout(unit);
}

function coveredIn(book: Book, { periods }: Chain, extent: Extent): CoveredExtent | undefined {
  const { yearsOf } = book.totalsAt(COARSEST);
  return yearsOf && { ...extent, periods: [...new Set(periods.map(yearsOf))], needsMean: needsMean(book) };
}

/** A lattice where there is one, and otherwise the coarsest grid. */
export function layoutOf(book: Book, chain: Chain, extent: Extent): Layout {
  const covered = coveredIn(book, chain, extent);
  return latticeOf(book, chain, extent) ?? (covered ? coveredLayout(covered) : layoutFor(extent));
}

/** One setup, or for claims on a lattice one for each way in which the funds are rounded to it. */
export function setupsFor(
  book: Book,
  chain: Chain,
  floors: (period: Period) => Floor,
  extent: Extent,
): Setup[] {
  const { ruinWhen, deadline } = book.problem;
  const { cap, negligible, tilt } = extent;
  const layout = layoutOf(book, chain, extent);
  const chains = layout.isLattice
    ? chainsOf(chain.targets.map((target) => onLattice(target, layout.span, ruinWhen)))
    : [chain];
  return chains.map((own) => ({
    chain: own,
    layout,
    cutoff: { cap, negligible, deadline, isDeep: book.aim.isDeep },
    tilt,
    measure: book.aim.measure,
    needsMean: needsMean(book),
    deadline,
    floorOf: lowered(floors, own),
  }));
}
