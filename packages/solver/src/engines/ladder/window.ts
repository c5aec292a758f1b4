import { accuracyFor, desiredError } from "../../answers/accuracy";
import { wholeSpans } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { largestCapital, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { discretise, roundClaims } from "../grid/discretise";
import { readCurve } from "./curve";
import { MARGIN } from "./grid";
import type { Sizes } from "./sizes";
import { maximumOfWalk, type GridStep, type Maximum } from "./wiener-hopf";

/** A step of a random walk: a claim less the premium over an independent wait. */
export interface Step {
  readonly claims: Sizes;
  readonly premiums: Sizes;
}

/** How a step goes on the grid: with its mean kept, or made smaller or larger. */
export type Rounding = "mean" | "down" | "up";

/** A transform of so long a window takes about 300 MB. */
export const WIDEST_WINDOW = 2 ** 19;

export function windowOf(points: number): number {
  return 2 ** Math.max(4, Math.ceil(Math.log2(points) - 1e-9));
}

export function pointsFor(cells: readonly Cell[], span: number): number {
  return wholeSpans(largestCapital(cells), span) + MARGIN;
}

/** The mean of the claims above 0, capped so that a very heavy tail does not set the scale. */
export function claimScaleOf({ claims }: Step): number {
  return (claims.mean - claims.stopLoss((2 * claims.mean) / claims.survival(0))) / claims.survival(0) || 0;
}

/**
 * Waits are capped at the window. So are claims, but they keep their mean, which is most of what their far tail does.
 * The rest of the mean is spread over the `last` entries: on a single one, it would swamp the high frequencies.
 */
function onGrid(step: Step, span: number, window: number, last: number, rounding: Rounding): GridStep {
  const { claims, premiums } = step;
  const tailOf = (sizes: Sizes, way: Rounding): Float64Array =>
    way === "mean" ? discretise(sizes, span, window) : roundClaims(sizes, span, window, way);
  const rise = new Float64Array(window);
  rise.set(tailOf(claims, rounding));
  const rest = claims.stopLoss((window + { mean: 0, down: 1, up: -1 }[rounding]) * span) / span;
  for (let j = window - last; j < window; j++) rise[j] += rest / last;
  const fall = tailOf(premiums, ({ mean: "mean", down: "up", up: "down" } as const)[rounding]);
  return { rise: rise.subarray(0, rise.findLastIndex((chance) => chance > 0) + 1), fall };
}

export function maximumIn(
  step: Step,
  span: number,
  window: number,
  count: number,
  rounding: Rounding = "mean",
): Maximum | undefined {
  const last = Math.max(1, (window - count) >> 2);
  const { claims, premiums } = step;
  const dieOut =
    ["light", "bounded"].includes(premiums.marginal.tail.kind) && claims.atomicMass * premiums.atomicMass < 1;
  return maximumOfWalk(onGrid(step, span, window, last, rounding), window, count, dieOut);
}

export interface Settled {
  readonly window: number;
  readonly maximum: Maximum;
  /** For each cell, the share of the probability of ruin that the window may cost. */
  readonly windowErrors: ReadonlyMap<Cell, number>;
  /** Whether the widest window was too narrow. */
  readonly isTooNarrow: boolean;
}

export interface WindowSettings {
  readonly rounding?: Rounding;
  readonly widest?: number;
  /** The share of the error that the window may take. With 0, it is widened until only rounding is left. */
  readonly share: number;
}

/** The first window to be tried, in typical claims. */
const CLAIMS_BEYOND_CAPITAL = 8;
/** The series of the changes to come needs a ratio under 1. */
const SLOWEST_RATIO = 0.9;
/** Changes under this share of what is allowed need not be seen to shrink. */
const NEGLIGIBLE = 1e-3;

/** Undefined if the walk drifts down in no window. */
export function settleWindow(
  problem: RuinProblem,
  step: Step,
  span: number,
  settings: WindowSettings,
): Settled | undefined {
  const count = pointsFor(problem.cells, span);
  const narrowest = windowOf(count + (CLAIMS_BEYOND_CAPITAL * claimScaleOf(step)) / span);
  const maximumAt = (window: number): Maximum | undefined =>
    maximumIn(step, span, window, count, settings.rounding);
  return widenWindow(problem, span, narrowest, maximumAt, settings);
}

/** Doubles the window until the probabilities stop moving. */
export function widenWindow(
  { cells, accuracy, deadline }: RuinProblem,
  span: number,
  narrowest: number,
  maximumAt: (window: number) => Maximum | undefined,
  { widest = WIDEST_WINDOW, share }: WindowSettings,
): Settled | undefined {
  const entries = cells.map((cell) => wholeSpans(cell.capital, span));
  let last: { maximum: Maximum; changes: number[] } | undefined;
  let widestTried: Settled | undefined;
  for (let window = narrowest; window <= widest; window *= 2) {
    checkDeadline(deadline);
    const maximum = maximumAt(window);
    if (!maximum) continue;
    const earlier = last;
    last = { maximum, changes: cells.map(() => NaN) };
    if (!earlier) continue;

    const [narrow, wide] = [new Map<Cell, number>(), new Map<Cell, number>()];
    let isSettled = true;
    for (const [i, cell] of cells.entries()) {
      const [before, now] = [earlier.maximum, maximum].map((curve) =>
        readCurve(curve, { ...cell, event: "ruin" }, curve.values[entries[i]], entries[i]),
      );
      const change = (last.changes[i] = Math.abs(now.value - before.value));
      const ratio = change / earlier.changes[i];
      const size = Math.max(Math.abs(now.value), now.noise);
      const probability = cell.event === "ruin" ? size : Math.abs(1 - size);
      const allowed = share * desiredError(accuracyFor(accuracy, cell), probability);
      const noise = now.noise + before.noise + (maximum.flatNoise ?? 0);
      const isNoise = change <= Math.max(noise, NEGLIGIBLE * allowed);
      // What a geometric series of such changes would add up to, twice over.
      const toCome = isNoise ? change : (2 * change) / (1 - (ratio < SLOWEST_RATIO ? ratio : SLOWEST_RATIO));
      narrow.set(cell, toCome / size);
      wide.set(cell, isNoise || ratio < SLOWEST_RATIO ? Math.max(change, toCome - change) / size : 1 / size);
      isSettled &&= isNoise || (ratio < SLOWEST_RATIO && toCome <= allowed);
    }
    if (isSettled)
      return { window: window / 2, maximum: earlier.maximum, windowErrors: narrow, isTooNarrow: false };
    widestTried = { window, maximum, windowErrors: wide, isTooNarrow: true };
  }
  return widestTried;
}
