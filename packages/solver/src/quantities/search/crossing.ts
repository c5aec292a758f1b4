// Where a smooth probability crosses its target, by interpolation. A bracket needs a reading surely on each side, both
// of them accurate. The curve through the readings needs only those nearest the crossing to be so, and less so.
//
// With y = logit(probability) - logit(target), x is taken as a polynomial in y through the nearest readings, at y = 0.
//
//   error = the readings' errors, each times its weight and dx/dy + how far x moves with one reading fewer or more
//         + what a kink could do between the nearest reading and x.
import type { Answer } from "../../answers/answer";
import { sum } from "../../numerics/lists";

/** What a method says of the probability at one point. */
export interface Probe {
  readonly x: number;
  readonly answer: Answer;
}

export interface Crossing {
  readonly x: number;
  readonly error: number;
  /** About how far off it is, for choosing the next points. The error is often a hundred times that. */
  readonly likelyError: number;
  /** How fast the probability falls there. */
  readonly slope: number;
  /** Whether the readings are enough, and near enough, for the error to be reported. If not, it only steers. */
  readonly isSure: boolean;
  /** The readings that it rests on, the nearest first. */
  readonly probes: readonly Probe[];
}

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Reading extends Point {
  /** The error of y. */
  readonly noise: number;
  readonly probe: Probe;
}

/** A curve through fewer has no error, and one through more than the last gains little. */
const [FEWEST_TO_STEER, FEWEST_TO_REPORT, MOST_READINGS] = [2, 4, 6];
/** A rough reading is as little use as an accurate one so many of its errors away. */
const ROUGHNESS = 100;
/** Two readings closer than so many times their errors say nothing of the slope between them. */
const APART = 4;
/** A reading with a larger error than this share of the probability has no logit to speak of. */
const VAGUEST = 0.25;
/** In y. A total of n claims of one size ripples with a period of about 2 / sqrt(n), which the readings must resolve. */
export const NEAR = 0.02;
/** Of a reported error, and of the move that the last reading made, about this share is truly there. */
const LIKELY_SHARE = 1 / 3;
/** Beside a kink, the moves can fall short of the error by nearly this factor. */
const MOVE_MARGIN = 2;
/** In y. Simulations this far to each side give the slope, and those within a factor of that will do. */
export const SIDE = 0.4;
const SIDE_LEEWAY = 2.5;
/** What a parabola through them may leave of the slope's error: a sixth of y squared, times a usual third derivative. */
const BEND = 0.05;
/** The step in y over which the slope is taken. */
const NUDGE = 1e-4;

/** Both tails of a probability are nearly straight on this scale. */
export function logit(probability: number): number {
  return Math.log(probability) - Math.log1p(-probability);
}

function weightsAt(points: readonly Point[], at: number): number[] {
  return points.map((point) =>
    points.reduce(
      (weight, { y }, j) => (points[j] === point ? weight : (weight * (at - y)) / (point.y - y)),
      1,
    ),
  );
}

/** The x at a given y of the polynomial in y through the points. */
export function interpolate(points: readonly Point[], at: number = 0): number {
  const origin = points[0].x;
  return origin + sum(weightsAt(points, at).map((weight, i) => weight * (points[i].x - origin)));
}

function readingsOf(probes: readonly Probe[], target: number): Reading[] {
  return probes.flatMap((probe) => {
    const [value, error] = [probe.answer.value as number, probe.answer.error ?? Infinity];
    const room = Math.min(value, 1 - value);
    if (!(error < VAGUEST * room)) return [];
    const noise = error / ((room - error) * (1 - room)) + 4 * Number.EPSILON;
    return [{ x: probe.x, y: logit(value) - logit(target), noise, probe }];
  });
}

/** How fast x grows as y falls through 0. */
function runOf(points: readonly Point[]): number {
  return (interpolate(points, -NUDGE) - interpolate(points, NUDGE)) / (2 * NUDGE);
}

/** Those worth a curve's passing through, the most telling first. */
function tellingReadings(probes: readonly Probe[], target: number): Reading[] {
  const readings = readingsOf(probes, target);
  const remoteness = ({ y, noise }: Reading): number => Math.abs(y) + ROUGHNESS * noise;
  const kept: Reading[] = [];
  for (const reading of readings.sort((a, b) => remoteness(a) - remoteness(b)))
    if (kept.every(({ y, noise }) => Math.abs(y - reading.y) > APART * (noise + reading.noise)))
      kept.push(reading);
  return kept;
}

/**
 * Undefined where the readings are too few, or do not fall. A kink may change the slope by the share `kink`, which only
 * readings that are near, and `areAround` the crossing, would show.
 */
export function crossingOf(
  probes: readonly Probe[],
  target: number,
  kink: number,
  areAround: boolean,
): Crossing | undefined {
  const telling = tellingReadings(probes, target);
  if (telling.length < FEWEST_TO_STEER) return undefined;
  const readings = telling.slice(0, FEWEST_TO_REPORT);
  const x = interpolate(readings);
  const run = runOf(readings);
  if (!(run > 0)) return undefined;
  const noiseIn = (some: readonly Reading[]): number =>
    sum(weightsAt(some, 0).map((weight, i) => Math.abs(weight) * some[i].noise * run));
  // The weights of a straight line between two readings add up to 1, and those of a curve to more.
  const line = readings.slice(0, 2);
  const noise = Math.min(noiseIn(readings), noiseIn(line) + Math.abs(x - interpolate(line)));
  // One move can be small by chance, so each further reading that is near gives more.
  const spares = telling.slice(FEWEST_TO_REPORT, MOST_READINGS).filter(({ y }) => Math.abs(y) <= 4 * NEAR);
  const moves = [readings, ...spares.map((spare) => [...readings, spare])].flatMap((some) =>
    some.slice(1).map((left) => Math.abs(x - interpolate(some.filter((reading) => reading !== left)))),
  );
  const step = Math.abs(x - line[0].x);
  const unresolved = areAround && Math.abs(line[1].y) <= NEAR ? 0 : kink * step;
  return {
    x,
    error: noise + MOVE_MARGIN * Math.max(...moves) + unresolved,
    likelyError: LIKELY_SHARE * (noise + Math.abs(x - interpolate(readings.slice(0, -1)))),
    slope: (target * (1 - target)) / run,
    isSure: readings.length === FEWEST_TO_REPORT && Math.abs(line[0].y) <= NEAR,
    probes: readings.map(({ probe }) => probe),
  };
}

/**
 * The same for simulations, whose noise would swamp the moves of a curve: one reading at the crossing, and the slope
 * from one well to each side. Undefined without such readings.
 */
export function sampledCrossingOf(probes: readonly Probe[], target: number): Crossing | undefined {
  const readings = readingsOf(probes, target);
  const least = (some: Reading[], cost: (reading: Reading) => number): Reading | undefined =>
    some.toSorted((a, b) => cost(a) - cost(b))[0];
  const [left, right] = [1, -1].map((sign) =>
    least(
      readings.filter(({ y }) => SIDE / SIDE_LEEWAY <= sign * y && sign * y <= SIDE * SIDE_LEEWAY),
      ({ y, noise }) => noise / Math.abs(y),
    ),
  );
  if (!left || !right) return undefined;
  const scatter = (left.noise + right.noise) / (left.y - right.y);
  const doubt = BEND + scatter;
  const between = readings.filter(({ y }) => Math.abs(y) < SIDE / SIDE_LEEWAY / 2);
  const middle = least(between, ({ y, noise }) => noise + doubt * Math.abs(y));
  const three = middle && [middle, left, right];
  const run = three ? runOf(three) : 0;
  if (!middle || !three || !(run > 0)) return undefined;
  // The slope is as likely too steep as too gentle, so half of its error is allowed for in the middle reading's.
  const own = middle.noise * (1 + doubt / 2);
  const error = run * (Math.hypot(own, scatter * middle.y) + BEND * Math.abs(middle.y));
  return {
    x: interpolate(three),
    error,
    likelyError: error / 2,
    slope: (target * (1 - target)) / run,
    isSure: true,
    probes: three.map(({ probe }) => probe),
  };
}
