import { memo } from "../memo";
import { extrapolate, type Level } from "./extrapolation";

/** The opening of index.ts says why. */
export const FEWEST_LEVELS = 5;

/** A value under this share of its range is off by a factor rather than by an amount, so its logarithm is extrapolated. */
const SMALL = 0.01;

/**
 * The error is at least the distance from the newest limit to each of those before it, times these weights. A weight w
 * covers an error that has fallen to w / (1 + w) of itself since then. So 2 covers a fall to 2/3 in one grid, and 1 a
 * fall to half in two, which is first order. The last only guards against three limits that agree by chance, and is
 * small because a limit that old is far worse than the newest. An erratic error falls less surely, and gets more.
 */
const REGULAR_WEIGHTS = [2, 1, 1 / 16];
const ERRATIC_WEIGHTS = [3, 2, 1, 1 / 8];

/** Slower convergence is covered by the geometric series of the moves to come. Its ratio may drift, hence a margin. */
const SERIES_MARGIN = 1.5;
/** The series needs a ratio under 1. Moves that shrink less than this in a doubling are not taken to be settling. */
const SLOWEST_RATIO = 0.9;

export interface Limit {
  readonly value: number;
  readonly error: number;
  /** Whether the last doubling of the grid changed the limit less than the one before. */
  readonly settling: boolean;
}

/** The weights of the levels in each of the last limits, the latest first. */
function weightsOf(levels: readonly Level[], powers: readonly number[] | undefined): number[][] {
  // They depend on the ratios of the steps alone. Rounded, those are the same for all the points of a sweep.
  return weightsByRatios(
    levels.map(({ step }) => Math.round(1e12 * (levels[0].step / step)) / 1e12),
    powers,
  );
}

const weightsByRatios = memo(
  (ratios: readonly number[], powers: readonly number[] | undefined): number[][] =>
    Array.from({ length: FEWEST_LEVELS }, (_, back) => {
      const known = ratios.slice(0, ratios.length - back);
      return known.map((_, place) =>
        limitThrough(
          known.map((ratio, i) => ({ step: 1 / ratio, value: i === place ? 1 : 0 })),
          powers,
        ),
      );
    }),
  { capacity: 200 },
);

function limitThrough(levels: readonly Level[], powers: readonly number[] | undefined): number {
  if (powers) return extrapolate(levels, powers);
  // Levels far apart magnify erratic errors least.
  return extrapolate(
    levels.filter((_, i) => levels.length < 3 || (levels.length - i) % 2 === 1),
    [2, 4],
  );
}

/**
 * The limit of at least `FEWEST_LEVELS` levels whose error has the given powers, or is of second order and erratic.
 * The powers only speed things up: the error comes from how the limits moved, so it holds if they are wrong.
 * The limit is at most `largest`.
 */
export function limitOf(
  levels: readonly Level[],
  powers: readonly number[] | undefined,
  largest: number = 1,
): Limit {
  const recent = levels.length > 2 * FEWEST_LEVELS ? levels.slice(-2 * FEWEST_LEVELS) : levels;
  const inLogs = recent.every(
    ({ value }, i) => value > 0 && (value < SMALL * largest || i < recent.length - FEWEST_LEVELS),
  );
  const values = recent.map(({ value }) => (inLogs ? Math.log(value) : value));
  const newest = values[values.length - 1];
  const limits = weightsOf(recent, powers).map((weights) => {
    let limit = newest;
    for (let i = 0; i < weights.length; i++) limit += weights[i] * (values[i] - newest);
    return inLogs ? Math.min(Math.exp(limit), largest) : limit;
  });
  const moved = (back: number): number => Math.abs(limits[0] - limits[back]);
  const recentMoves = (powers ? REGULAR_WEIGHTS : ERRATIC_WEIGHTS).map((weight, i) => weight * moved(i + 1));
  const ratio = moved(2) / Math.abs(limits[2] - limits[4]);
  const settling = !(ratio >= SLOWEST_RATIO);
  const shrink = ratio < SLOWEST_RATIO ? ratio : SLOWEST_RATIO;
  const stillToCome = (SERIES_MARGIN * moved(2) * shrink) / (1 - shrink);
  return { value: limits[0], error: Math.max(...recentMoves, stillToCome), settling };
}
