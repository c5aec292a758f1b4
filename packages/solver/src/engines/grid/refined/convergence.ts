import { extrapolate, type Level } from "../../../numerics/extrapolation";

/** The grids, as multiples of the coarsest: each is twice the one before the last (Bulirsch, 1964). */
export function* refinements(): Generator<number, never> {
  yield 1;
  for (let factor = 2; ; factor *= 2) yield* [factor, 1.5 * factor];
}

/** No error is claimed from fewer grids. */
export const FEWEST_LEVELS = 5;

/** A small probability is off by a factor rather than by an amount, so its logarithm is extrapolated. */
const SMALL = 0.01;

/** How much each of the last limits, the latest first, counts toward the error when it differs from the newest. */
const REGULAR_WEIGHTS = [2, 1, 1 / 16];
const ERRATIC_WEIGHTS = [3, 2, 1, 1 / 8];
const SLOWEST_RATIO = 0.9;
const MOST_WEIGHTS_KEPT = 200;

export interface Limit {
  readonly value: number;
  readonly error: number;
  /** Whether the last doubling of the grid changed the limit less than the one before. */
  readonly settling: boolean;
}

/** The factor by which extrapolation may magnify noise in the levels. */
export function noiseGain(powers: readonly number[] = [4, 8]): number {
  return powers.reduce((gain, power) => gain / Math.tanh((power * Math.LN2) / 4), 1);
}

const knownWeights = new Map<string, number[][]>();
let lastWeights:
  { levels: readonly Level[]; length: number; powers?: readonly number[]; weights: number[][] } | undefined;

/** The weights of the levels in each of the last limits, the latest first. All the cells of a pass share them. */
function weightsOf(levels: readonly Level[], powers: readonly number[] | undefined): number[][] {
  const last = lastWeights;
  if (
    last &&
    last.powers === powers &&
    last.length === levels.length &&
    levels.every(({ step }, i) => step === last.levels[i].step)
  )
    return last.weights;
  const key = `${powers} ${levels.map(({ step }) => (levels[0].step / step).toPrecision(12))}`;
  const weights =
    knownWeights.get(key) ??
    Array.from({ length: FEWEST_LEVELS }, (_, back) => {
      const known = levels.slice(0, levels.length - back);
      return known.map((_, place) =>
        limitThrough(
          known.map(({ step }, i) => ({ step, value: i === place ? 1 : 0 })),
          powers,
        ),
      );
    });
  if (knownWeights.size === MOST_WEIGHTS_KEPT) knownWeights.clear();
  knownWeights.set(key, weights);
  lastWeights = { levels, length: levels.length, powers, weights };
  return weights;
}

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
 */
export function limitOf(levels: readonly Level[], powers: readonly number[] | undefined): Limit {
  const recent = levels.length > 2 * FEWEST_LEVELS ? levels.slice(-2 * FEWEST_LEVELS) : levels;
  const inLogs = recent.every(
    ({ value }, i) => value > 0 && (value < SMALL || i < recent.length - FEWEST_LEVELS),
  );
  const values = recent.map(({ value }) => (inLogs ? Math.log(value) : value));
  const newest = values[values.length - 1];
  const limits = weightsOf(recent, powers).map((weights) => {
    let limit = newest;
    for (let i = 0; i < weights.length; i++) limit += weights[i] * (values[i] - newest);
    return inLogs ? Math.exp(Math.min(limit, 0)) : limit;
  });
  const moved = (back: number): number => Math.abs(limits[0] - limits[back]);
  const recentMoves = (powers ? REGULAR_WEIGHTS : ERRATIC_WEIGHTS).map((weight, i) => weight * moved(i + 1));
  const ratio = moved(2) / Math.abs(limits[2] - limits[4]);
  const settling = !(ratio >= SLOWEST_RATIO);
  const shrink = ratio < SLOWEST_RATIO ? ratio : SLOWEST_RATIO;
  const stillToCome = (1.5 * moved(2) * shrink) / (1 - shrink);
  return { value: limits[0], error: Math.max(...recentMoves, stillToCome), settling };
}
