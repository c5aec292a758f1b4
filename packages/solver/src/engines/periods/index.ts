// The engine for ruin that can be seen only on set dates: under `ruin_check = every(step)`, where claims or premiums come
// on dates, and without premium, where ruin is a total of claims over the capital. All that matters of the time between
// two dates is its total S, whose Laplace transform is
//
//   L(s) = the product over the lines of P(G(s)),
//
// with P the generating function of a line's count and G the transform of its claims. The transform is inverted to the
// tail of S on a grid, and a pass goes backward from the last check (De Vylder and Goovaerts, 1988). Finer and finer
// grids are extrapolated. Claims on a lattice need only one, which is exact.
//
//   schedule.ts     the dates and periods; chain.ts, the cells that share a pass; setup.ts joins them to grids
//   total.ts        the lines of a period, with count.ts; mixture.ts and resolution.ts average over copulas and time,
//                   and moving-breaks.ts tells where that is rough
//   bounds.ts       where a large book's total starts, and the tilt that keeps the digits of a small probability
//   layout.ts       the coarsest grid; roughness.ts, what atoms and peaks leave in a total
//   spectrum.ts     L(s), from the claims on the grid, or from their law where the total is smooth; tail.ts inverts it
//   grid.ts         one grid; pass.ts goes backward on it, and read-out.ts reads it at the funds
//   endless.ts      over all time; parts.ts, each line's part in the tail
//
// Under covers with yearly terms, a period costs what they leave of its claims and the premiums that reinstate them.
//
//   covers/         its transform: start at outgo.ts. jumps.ts keeps a stop loss's atoms sharp through a pass
//   rounded-premiums.ts   for claims on a lattice that the premiums are off
//   under-covers.ts its mean, variance and adjustment coefficient
import { accuracyFor, allowedError } from "../../answers/accuracy";
import { exactEstimate, type Estimate } from "../../answers/answer";
import type { Measure, Penalty } from "../../answers/mean";
import { LIMITED_BY_ROUNDING, type GridValue } from "../../numerics/refinement";
import { OUT_OF_TIME, OutOfTime, TOO_SLOW } from "../../numerics/deadline";
import { exceeds } from "../../process/net-profit";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { exactAttempt, failed, withTilts, type Attempt } from "../grid/attempt";
import { GridTooLarge, passOrReason } from "../grid/limits";
import { refineCells, refinePenalty, type GridSolver } from "../grid/refine";
import { wouldOverrun } from "../hand-over";
import { bestTilt, UNDER_FLOOR } from "./bounds";
import { chainsOf, type Chain, type Target } from "./chain";
import { largestOutgo } from "./covers/years";
import { gridOf, solveOnGrid, type Setup } from "./grid";
import { readTargets } from "./read-out";
import { resolve, type Resolved } from "./resolution";
import { bookOf, byLength, COARSEST, extentOf, floorsOf, setupsFor, targetsOf, type Book } from "./setup";

/** The chance that is ignored in each claim's tail: at first, and for a probability far under its ceiling. */
export const [NEGLIGIBLE, NEGLIGIBLE_WHEN_RARE] = [1e-26, 1e-55];
/** Under this, a bound is all that is given. */
const SMALLEST = 1e-30;
/** The first attempt keeps the digits of a probability this small, and the second all that it can. */
export const [USUAL_PROBABILITY, FINEST_TOLERANCE] = [1e-4, 1e-13];

/** What the inversions under covers may leave in a probability, once extrapolation has magnified it. */
const USUAL_NOISE = 1e-9;

const UNSETTLED = "The average over the dependence, or over time, could not be refined any further.";

export function toleranceIn({ accuracy, cells }: RuinProblem): number {
  return cells.reduce((least, cell) => {
    const own = accuracyFor(accuracy, cell);
    return Math.min(least, own.marks ? (own.absolute ?? 1) : allowedError(own, USUAL_PROBABILITY));
  }, 1);
}

/** Chernoff's bound is of the claims outside the layers alone, so under covers nothing bounds what a tilt would magnify. */
function takesTilts({ process }: RuinProblem): boolean {
  return !process.covers;
}

/** The estimates, with those that noise has left short, at an error over `least`, replaced by any better of `solveAgain`. */
export function againWhereNoisy(
  problem: RuinProblem,
  estimates: Estimate[],
  least: number,
  solveAgain: (noisy: RuinProblem) => Estimate[],
): Estimate[] {
  const isNoisy = ({ error, notes }: Estimate): boolean =>
    (error ?? 0) > least && notes.some((note) => note.startsWith(LIMITED_BY_ROUNDING));
  const places = [...estimates.keys()].filter((place) => isNoisy(estimates[place]));
  if (places.length === 0) return estimates;
  const better = [...estimates];
  solveAgain({ ...problem, cells: places.map((place) => problem.cells[place]) }).forEach((again, i) => {
    if ((again.error ?? Infinity) < (estimates[places[i]].error as number)) better[places[i]] = again;
  });
  return better;
}

/** What a band leaves out is a share of the tolerance, and each of up to some thousands of periods adds it again. */
const RETRY_SHARE = 1e-4;

/** By a finite horizon. */
export function solveByPeriods(problem: RuinProblem): Estimate[] {
  const tolerance = toleranceIn(problem);
  return againWhereNoisy(problem, solveWithTilts(problem, tolerance), USUAL_NOISE, (noisy) =>
    solveWithTilts(noisy, RETRY_SHARE * tolerance),
  );
}

function solveWithTilts(problem: RuinProblem, usualTolerance: number): Estimate[] {
  return withTilts(problem.cells, (cells, focus) => {
    const tolerance = focus ? FINEST_TOLERANCE : usualTolerance;
    const book = bookOf(
      problem,
      { tolerance, isDeep: focus && !takesTilts(problem) },
      focus ? NEGLIGIBLE_WHEN_RARE : NEGLIGIBLE,
    );
    const found = new Map<Cell, Attempt>();
    for (const chain of chainsOf(targetsOf(book, cells))) {
      const attempts = orReason(() => attemptChain(book, chain, focus));
      if (typeof attempts !== "string") for (const [cell, attempt] of attempts) found.set(cell, attempt);
      else for (const { cell } of chain.targets) found.set(cell, failed([cell], attempts)[0]);
    }
    // Where a tilt of its own did not help the focus, none will help the rest.
    const isHopeless = focus && !found.get(focus)?.estimate.converged;
    return cells.map((cell) => {
      const attempt = found.get(cell) as Attempt;
      return isHopeless || cell.event === "survival" || book.aim.isDeep
        ? { ...attempt, needsTilt: false }
        : attempt;
    });
  });
}

/** Unlike `passOrReason`, it keeps the reason of an engine that hands over. */
export function orReason<Result extends object>(compute: () => Result): Result | string {
  try {
    return compute();
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof GridTooLarge) return error.message || OUT_OF_TIME;
    throw error;
  }
}

function bounded(cell: Cell, ruin: number, error: number, { accuracy }: RuinProblem): [Cell, Attempt] {
  const value = cell.event === "ruin" ? ruin : 1 - ruin;
  const converged = error <= allowedError(accuracyFor(accuracy, cell), value);
  const notes = converged ? [] : ["The probability is too small for its digits to be found."];
  return [cell, { estimate: { value, error, errorKind: "bound", converged, notes }, needsTilt: false }];
}

const NOT_TRIED: Attempt = { ...failed([{} as Cell], "No grid was fine enough.")[0], needsTilt: true };

/** Under covers, whether all that can be paid by each check is within the funds. */
function cannotBeRuined({ problem, totalsAt }: Book, { cell, periods }: Target): boolean {
  const { yearsOf } = totalsAt(COARSEST);
  let [received, paid] = [cell.capital, 0];
  return periods.every((period) => {
    if (!yearsOf) return false;
    [received, paid] = [received + period.income, paid + largestOutgo(yearsOf(period))];
    return problem.ruinWhen === "negative" ? !exceeds(paid, received) : exceeds(received, paid);
  });
}

function attemptChain(book: Book, whole: Chain, focus: Cell | undefined): [Cell, Attempt][] {
  const { problem } = book;
  const floorOf = floorsOf(book, whole);
  const isLost = ({ funds, periods }: Target): boolean => funds < floorOf(periods[0]).amount;
  const tails =
    4 *
    book.totalsAt(COARSEST).negligible *
    book
      .totalsAt(COARSEST)
      .of(whole.periods[0])
      .filter(({ cases }) => cases.length > 1).length;
  const lost = whole.targets.filter(isLost).map(({ cell }) => bounded(cell, 1, UNDER_FLOOR + tails, problem));
  const isSafe = (target: Target): boolean => cannotBeRuined(book, target);
  const safe = whole.targets
    .filter(isSafe)
    .map(({ cell }): [Cell, Attempt] => [
      cell,
      { estimate: exactEstimate(cell.event === "ruin" ? 0 : 1), needsTilt: false },
    ]);
  const rest = byLength(
    book,
    { ...whole, targets: whole.targets.filter((target) => !isLost(target) && !isSafe(target)) },
    floorOf,
  );
  const solved = rest.flatMap((chain): [Cell, Attempt][] => {
    const extent = extentOf(book, chain, floorOf);
    const target = chain.targets.find(({ cell }) => cell === focus && takesTilts(problem));
    if (focus && !target && takesTilts(problem)) return chain.targets.map(({ cell }) => [cell, NOT_TRIED]);
    const { tilt, ceiling } = target
      ? bestTilt(target.periods, book.totalsAt(COARSEST).of, target.funds, extent)
      : { tilt: 0, ceiling: 1 };
    if (target && ceiling < SMALLEST) {
      const isSafer = ({ funds, periods }: Target): boolean =>
        funds >= target.funds &&
        periods.length <= target.periods.length &&
        periods.every(
          ({ key, income }, i) =>
            key === target.periods[i].key && (i === 0 || income === target.periods[i].income),
        );
      return chain.targets.map((one) =>
        isSafer(one) ? bounded(one.cell, 0, SMALLEST + tails, problem) : [one.cell, NOT_TRIED],
      );
    }
    return setupsFor(book, chain, floorOf, { ...extent, tilt }).flatMap((setup) => {
      const cells = setup.chain.targets.map(({ cell }) => cell);
      const attempts = orReason(() => attemptSetup(book, setup, focus));
      return (typeof attempts === "string" ? failed(cells, attempts) : attempts).map(
        (attempt, i): [Cell, Attempt] => [cells[i], attempt],
      );
    });
  });
  return [...lost, ...safe, ...solved];
}

export function asEvent({ event }: Cell, ruin: GridValue): GridValue {
  // A tilt that suits another cell can overflow for this one.
  if (!Number.isFinite(ruin.value + ruin.noise + ruin.interpolationError))
    return { value: 0, noise: 1, ceiling: 1, interpolationError: 0 };
  return event === "ruin" ? ruin : { ...ruin, value: 1 - ruin.value, noise: ruin.noise + Number.EPSILON };
}

function valuesOn(
  setup: Setup,
  resolved: Resolved,
  factor: number,
  problem: RuinProblem,
): { values: GridValue[]; points: number } {
  const grid = gridOf(setup, factor);
  const { totals, errors, solved = solveOnGrid(setup, grid, totals) } = resolved.on(grid);
  const values = readTargets(setup, grid, solved, problem.ruinWhen).map((value, i) => ({
    ...value,
    noise: value.noise + errors[i],
  }));
  return { values, points: solved.work };
}

/** The sum of the factors of the five grids that an error takes. */
const FIRST_FACTORS = 1 + 2 + 3 + 4 + 6;

/** For the refiner, from what gives all the `cells` on each grid. An integral may ask for 100,000 of them. */
export function solverOf(
  problem: RuinProblem,
  cells: readonly Cell[],
  on: (factor: number) => { values: GridValue[]; points: number },
): GridSolver {
  const places = new Map(cells.map((cell, place) => [cell, place]));
  const start = Date.now();
  let done = 0;
  return (factor, open) => {
    // A layer that is hit often can make even the first grids slow. Each takes at least as long as its factor says.
    const [spent, toCome] = [Date.now() - start, FIRST_FACTORS - done];
    if (problem.process.covers && done > 0 && wouldOverrun(problem, spent, (spent * toCome) / done))
      return TOO_SLOW;
    done += factor;
    const solution = passOrReason(() => on(factor));
    return typeof solution === "string"
      ? solution
      : { ...solution, values: open.map((cell) => solution.values[places.get(cell) as number]) };
  };
}

function attemptSetup(book: Book, setup: Setup, focus: Cell | undefined): Attempt[] {
  const { problem } = book;
  const cells = setup.chain.targets.map(({ cell }) => cell);
  const resolved = resolve(book, setup, ({ cell }, ruin) =>
    allowedError(accuracyFor(problem.accuracy, cell), cell.event === "ruin" ? ruin : 1 - ruin),
  );
  const on = (factor: number): ReturnType<typeof valuesOn> => {
    const { values, points } = valuesOn(setup, resolved, factor, problem);
    return { values: values.map((value, i) => asEvent(cells[i], value)), points };
  };
  const attempts = setup.layout.isLattice
    ? on(1).values.map((value, i) => exactAttempt(problem, cells[i], value))
    : refineCells(
        { ...problem, cells },
        setup.layout,
        (cell) => cell === focus || cell.event === "survival" || book.aim.isDeep === true,
        solverOf(problem, cells, on),
      );
  return attempts.map(({ estimate, needsTilt }) => {
    if (!resolved.hasRules || estimate.value === null || estimate.errorKind === "bound")
      return { estimate, needsTilt };
    const notes = resolved.isSettled() || estimate.converged ? estimate.notes : [UNSETTLED];
    return {
      estimate: { ...estimate, errorKind: "estimate", notes },
      needsTilt: needsTilt && resolved.isSettled(),
    };
  });
}

/** E[measure; ruin] for the one cell of a problem, where ruin comes on the dates. `allowed` gives the error for each value. */
export function penaltyByPeriods(
  problem: RuinProblem,
  measure: Measure,
  tolerance: number,
  allowed: (value: number) => number,
): Penalty {
  const isDeep = !takesTilts(problem) && tolerance < USUAL_NOISE;
  const penalty = orReason((): Penalty => {
    const book = bookOf(problem, { measure, tolerance, isDeep }, NEGLIGIBLE);
    const [chain] = chainsOf(targetsOf(book, problem.cells));
    if (cannotBeRuined(book, chain.targets[0])) return { value: 0, error: 0 };
    const floorOf = floorsOf(book, chain);
    const [setup] = setupsFor(book, chain, floorOf, extentOf(book, chain, floorOf));
    const resolved = resolve(book, setup, (_, value) => allowed(value));
    const on = (factor: number): GridValue => valuesOn(setup, resolved, factor, problem).values[0];
    const exact = setup.layout.isLattice ? on(1) : undefined;
    const found = exact
      ? { value: exact.value, error: exact.noise }
      : refinePenalty(setup.layout, allowed, (factor) => passOrReason(() => on(factor)));
    return resolved.isSettled() ? found : { ...found, stop: UNSETTLED };
  });
  return typeof penalty === "string" ? { value: 0, error: Infinity, stop: penalty } : penalty;
}
