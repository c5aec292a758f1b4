import { checkDeadline } from "../../numerics/deadline";

/** The expected number of claims over j spans in some period, for j = 0, 1, ... */
export type Intensity = Float64Array;

/** The total of a period's claims, on as many points as its intensity has. */
export interface Aggregate {
  /** P(total = n spans). Missing entries are 0. */
  readonly masses: Float64Array;
  /** P(total > n spans). */
  readonly tail: Float64Array;
  /** The absolute error that subtraction has left in the tail. */
  readonly tailError: number;
}

/** A power of two, so that dividing by it is exact, with room under the overflow at 2^1024. */
const RESCALE = 2 ** 600;

/** A tail that falls further than this has lost too many digits to subtraction, and is summed from above. */
const DEEPEST_DIFFERENCE = 1e-4;
const CHECK_EVERY = 64;

export function withoutTrailing(values: Float64Array, negligible: number = 0): Float64Array {
  let length = values.length;
  while (length > 0 && Math.abs(values[length - 1]) <= negligible) length--;
  return values.subarray(0, length);
}

/** j times the expected number of claims of j spans. */
function weightsOf(intensity: Intensity): Float64Array {
  return withoutTrailing(intensity.map((over, j) => (j === 0 ? 0 : j * (intensity[j - 1] - over))));
}

function nextMass(weights: Float64Array, masses: Float64Array, n: number): number {
  let sum = 0;
  for (let j = Math.min(n, weights.length - 1); j > 0; j--) sum += weights[j] * masses[n - j];
  return sum / n;
}

/**
 * P(total = n spans) by Panjer's (1981) recursion. It runs on scaled numbers, because P(total = 0) underflows from
 * 745 expected claims on. A negative intensity gives the pseudo-probabilities of Picard and Lefèvre.
 */
export function panjer(intensity: Intensity, deadline: number): Float64Array {
  const weights = weightsOf(intensity);
  const masses = new Float64Array(intensity.length);
  masses[0] = 1;
  let rescalings = 0;
  for (let n = 1; n < masses.length; n++) {
    if (n % 1024 === 0) checkDeadline(deadline);
    masses[n] = nextMass(weights, masses, n);
    if (Math.abs(masses[n]) < RESCALE) continue;
    for (let i = 0; i <= n; i++) masses[i] /= RESCALE;
    rescalings++;
  }
  const root = Math.exp((rescalings * Math.log(RESCALE) - intensity[0]) / 2);
  return masses.map((mass) => mass * root * root);
}

export function aggregateOf(intensity: Intensity, deadline: number): Aggregate {
  const masses = panjer(intensity, deadline);
  const last = masses.length - 1;
  const tail = new Float64Array(masses.length);
  tail[0] = -Math.expm1(-intensity[0]);
  for (let n = 1; n <= last; n++) tail[n] = tail[n - 1] - masses[n];
  if (tail[last] >= DEEPEST_DIFFERENCE * tail[0]) {
    const tailError = Number.EPSILON * (4 + Math.sqrt(last)) * (1 + intensity[0]) * tail[0];
    return { masses: withoutTrailing(masses), tail, tailError };
  }
  tail[last] = -Math.expm1(-intensity[last]) + massBeyond(weightsOf(intensity), masses, deadline);
  for (let n = last; n > 0; n--) tail[n - 1] = tail[n] + masses[n];
  return { masses: withoutTrailing(masses), tail, tailError: 0 };
}

/** The chance that claims which each fit on the grid add up to more, by running the recursion on. */
function massBeyond(weights: Float64Array, known: Float64Array, deadline: number): number {
  const mean = weights.reduce((sum, weight) => sum + weight, 0);
  let [masses, beyond] = [known, 0];
  for (let n = known.length; ; n++) {
    if (n === masses.length) {
      masses = new Float64Array(2 * n).map((_, i) => (i < n ? masses[i] : 0));
    }
    beyond += masses[n] = nextMass(weights, masses, n);
    if (n % CHECK_EVERY !== 0) continue;
    checkDeadline(deadline);
    // Summing the recursion over all later terms bounds them by `reach` / (n + 1 - mean).
    let [reach, recent] = [0, 0];
    for (let j = 1; j < weights.length; j++) reach += weights[j] * (recent += masses[n + 1 - j]);
    if (Math.abs(reach) <= Number.EPSILON * Math.abs(beyond) * (n + 1 - mean)) return beyond;
  }
}
