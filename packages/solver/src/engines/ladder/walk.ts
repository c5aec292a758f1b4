import type { Estimate } from "../../answers/answer";
import { asWholeNumber, commonUnit, wholeSpans } from "../../numerics/common-unit";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { NoisyValue, GridValue } from "../../numerics/refinement";
import { largestCapital, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { failed, exactAttempt, type Attempt } from "../grid/attempt";
import type { Bounds } from "../grid/bracket";
import { gridFull } from "../grid/limits";
import { fromRichest, readCurve } from "./curve";
import {
  refineLadder,
  gridFor,
  MARGIN,
  MOST_COARSE_POINTS,
  valueBetween,
  type Pass,
  type Grid,
} from "./grid";
import type { Maximum } from "./wiener-hopf";
import {
  claimScaleOf,
  maximumIn,
  pointsFor,
  settleWindow,
  WIDEST_WINDOW,
  windowOf,
  type Settled,
  type Step,
} from "./window";

/** The share of the error that the window may take, before extrapolation magnifies it. */
const WINDOW_SHARE = 1 / 64;
/** The finest grid that an error needs is 6 times the coarsest, and this leaves room for some more. */
const ROOM_TO_REFINE = 16;
/** Atoms and kinks are looked for up to so many claims beyond the capital. */
const REACH = 64;

const TOO_NARROW = "The tails of the claims or the waits reach too far for the widest grid.";

/**
 * Ruin is the chance that a random walk with a downward drift ever exceeds the capital. With a `span`, the steps are
 * put on that grid, and the error leaves out what the grid costs.
 */
export function solveWalk(problem: RuinProblem, step: Step, span?: number): Estimate[] {
  return fromRichest(problem.cells, (cells) => {
    const part = { ...problem, cells };
    const own = walkLattice(cells, step);
    const solve = (): Attempt[] => {
      if (own !== undefined && (span === undefined || asWholeNumber(own / span)))
        return onLattice(part, step, own);
      return span === undefined ? byRefining(part, step) : onFixedGrid(part, step, span);
    };
    return unlessOutOfTime(solve) ?? failed(cells, OUT_OF_TIME);
  });
}

/** The span of a lattice that holds every step, if there is one that is coarse enough. */
export function walkLattice(cells: readonly Cell[], step: Step): number | undefined {
  const laws = [step.claims, step.premiums];
  if (laws.some(({ atomicMass }) => atomicMass < 1)) return undefined;
  const extent = largestCapital(cells) + 8 * claimScaleOf(step);
  const smallest = (8 * extent) / WIDEST_WINDOW;
  const amounts = laws.flatMap((law) => {
    let limit = 2 * extent;
    while (law.survival(limit) > 1e-30) limit *= 2;
    return law.atoms(limit).map(({ value }) => value);
  });
  const unit = commonUnit(amounts, smallest);
  return unit !== undefined && unit >= smallest ? unit : undefined;
}

function withWindowError<R extends NoisyValue>(reading: R, cell: Cell, { windowErrors }: Settled): R {
  const ruin = cell.event === "ruin" ? reading.value : 1 - reading.value;
  return { ...reading, noise: Math.min(1, reading.noise + Math.abs(ruin) * (windowErrors.get(cell) ?? 0)) };
}

/** For a walk that is truly on the lattice, and so can end exactly on the capital. */
function readPoint({ ruinWhen }: RuinProblem, settled: Settled, cell: Cell, span: number): NoisyValue {
  const { maximum } = settled;
  const tieIsRuin = ruinWhen === "nonpositive" && asWholeNumber(cell.capital / span) !== undefined;
  const entry = wholeSpans(cell.capital, span) - (tieIsRuin ? 1 : 0);
  const ruin = entry < 0 ? maximum.returns : maximum.values[entry];
  return withWindowError(readCurve(maximum, cell, ruin, Math.max(0, entry)), cell, settled);
}

function onLattice(problem: RuinProblem, step: Step, span: number): Attempt[] {
  const settled = settleWindow(problem, step, span, { share: 0 });
  if (!settled) return failed(problem.cells, TOO_NARROW);
  return problem.cells.map((cell) =>
    blameWindow(exactAttempt(problem, cell, readPoint(problem, settled, cell, span)), settled),
  );
}

function blameWindow(attempt: Attempt, { isTooNarrow }: Settled): Attempt {
  const { estimate } = attempt;
  if (!isTooNarrow || estimate.value === null) return attempt;
  const notes = estimate.converged ? estimate.notes : [TOO_NARROW];
  return { ...attempt, estimate: { ...estimate, errorKind: "estimate", notes } };
}

/** For a grid that stands in for the true steps. */
function readBetween(
  { ruinWhen }: RuinProblem,
  step: Step,
  maximum: Maximum,
  cell: Cell,
  span: number,
  grid: Grid,
): GridValue {
  const hasJumps = step.claims.atomicMass > 0 && step.premiums.atomicMass > 0;
  if (cell.capital === 0 && !hasJumps && maximum.returns >= 0) {
    // Half of the walks that return exactly to 0 on the grid are really above it.
    const logSurvival = (Math.log1p(-maximum.returns) + Math.log1p(-maximum.values[0])) / 2;
    return { ...readCurve(maximum, cell, -Math.expm1(logSurvival), 0), interpolationError: 0 };
  }
  const side = hasJumps ? (ruinWhen === "negative" ? "above" : "below") : undefined;
  const { value, interpolationError } = valueBetween(maximum.values, cell.capital, span, grid, side);
  // Without capital, the jump of a tie lies before the first entry.
  const tie = side === "below" && cell.capital === 0 ? Math.abs(maximum.returns - value) || 0 : 0;
  return {
    ...readCurve(maximum, cell, value, Math.max(0, cell.capital / span - 0.5)),
    interpolationError: interpolationError + tie,
  };
}

function onFixedGrid(problem: RuinProblem, step: Step, span: number): Attempt[] {
  const settled = settleWindow(problem, step, span, { share: WINDOW_SHARE });
  if (!settled) return failed(problem.cells, gridFull(WIDEST_WINDOW));
  const grid = { span, scale: span, isRough: true };
  return problem.cells.map((cell) => {
    const reading = readBetween(problem, step, settled.maximum, cell, span, grid);
    return blameWindow(exactAttempt(problem, cell, withWindowError(reading, cell, settled)), settled);
  });
}

function byRefining(problem: RuinProblem, step: Step): Attempt[] {
  const richest = largestCapital(problem.cells);
  const claimScale = claimScaleOf(step);
  const laws = [step.claims, step.premiums];
  const wanted = Math.max(claimScale / 2, richest / MOST_COARSE_POINTS);
  const grid = gridFor(laws, wanted, 2 * richest + REACH * claimScale, claimScale);
  const widest = WIDEST_WINDOW / ROOM_TO_REFINE;
  const settled = settleWindow(problem, step, grid.span, { share: WINDOW_SHARE, widest });
  if (!settled) return failed(problem.cells, TOO_NARROW);

  const pass: Pass = (factor, cells) => {
    const [span, window] = [grid.span / factor, windowOf(factor * settled.window)];
    if (window > WIDEST_WINDOW) return gridFull(WIDEST_WINDOW);
    const count = pointsFor(problem.cells, span) + MARGIN;
    const maximum = factor === 1 ? settled.maximum : maximumIn(step, span, window, count);
    if (!maximum) return TOO_NARROW;
    return cells.map((cell) =>
      withWindowError(readBetween(problem, step, maximum, cell, span, grid), cell, settled),
    );
  };
  return refineLadder(problem, grid, pass, 0).map((attempt) => blameWindow(attempt, settled));
}

/** Rounds the claims one way and the premium over each wait the other. Undefined if the grid is too large. */
export function walkBounds(problem: RuinProblem, step: Step, span: number): Bounds[] | undefined {
  const [down, up] = (["down", "up"] as const).map((rounding) =>
    settleWindow(problem, step, span, { rounding, share: 0 }),
  );
  if (!down) return undefined;
  return problem.cells.map((cell) => {
    // Rounding up can use up the net profit.
    const certain = { value: cell.event === "ruin" ? 1 : 0, noise: 0 };
    return {
      ends: [readPoint(problem, down, cell, span), up ? readPoint(problem, up, cell, span) : certain],
      isProved: !down.isTooNarrow && !up?.isTooNarrow,
    };
  });
}
