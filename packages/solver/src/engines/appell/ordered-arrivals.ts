import { poissonMass } from "../../numerics/special";

/** Under this mean, exp(-mean) does not underflow. */
const LARGEST_PLAIN_MEAN = 600;

let counts = new Float64Array(0);
let arrivals = new Float64Array(0);

/** Fills `masses` with the first `count` Poisson masses, and returns how many come before they underflow. */
export function fillPoisson(masses: Float64Array, count: number, mean: number): number {
  let mass = Math.exp(-mean);
  for (let j = 0; j < count; j++) {
    masses[j] = mean > LARGEST_PLAIN_MEAN ? poissonMass(j, mean) : mass;
    if (masses[j] === 0 && j > mean) return j;
    mass *= mean / (j + 1);
  }
  return count;
}

/**
 * k! A_k(x; times) / x^k for k ascending times and the horizon x: the chance that, of k uniform arrivals, the i-th
 * comes after the i-th time for every i. It is recurrence (17) of Dimitrova, Kaishev and Zhao (2016) split at each
 * last time in turn. All its terms are then positive, so the relative error is a few times k roundings at any degree.
 */
export function orderedArrivalsChance(times: ArrayLike<number>, horizon: number): number {
  const degree = times.length;
  if (degree === 0 || times[degree - 1] <= 0) return 1;
  if (!(times[degree - 1] < horizon)) return 0;
  if (counts.length <= degree) {
    counts = new Float64Array(2 * degree + 1);
    arrivals = new Float64Array(2 * degree + 1);
  }
  // The arrivals are those of a Poisson process that expects `degree` of them, which keeps every number under 1.
  const rate = degree / horizon;
  counts.fill(0, 0, degree)[0] = 1;
  let [now, most] = [0, 0];
  for (let i = 0; i < degree; i++) {
    if (times[i] <= now) continue;
    const reach = fillPoisson(arrivals, i + 1, rate * (times[i] - now));
    for (let count = i; count >= 0; count--) {
      let sum = 0;
      for (let before = Math.max(0, count - reach + 1); before <= Math.min(count, most); before++)
        sum += counts[before] * arrivals[count - before];
      counts[count] = sum;
    }
    now = times[i];
    most = i;
  }
  const reach = fillPoisson(arrivals, degree + 1, rate * (horizon - now));
  let chance = 0;
  for (let before = Math.max(0, degree - reach + 1); before <= most; before++)
    chance += counts[before] * arrivals[degree - before];
  return Math.min(1, chance / poissonMass(degree, degree));
}
