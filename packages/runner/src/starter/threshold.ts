// Whether losses were recorded only from some size upward. Complete data thin out towards their least value: on a log
// scale, the gap above the i-th least is about exponential, with a mean in proportion to a negative power of i.
// If c smaller losses are missing, it is that power of i + c, so the values start abruptly. The likelihoods decide.

/** It is 1 for a gamma or Weibull law, about 0.7 for a lognormal, and 0.6 for an inverse Weibull, whose start is the steepest. */
const GAP_POWER = 0.6;
/** The lower half at most. More would take in the body, and a threshold that was indexed needs this many to show. */
const MOST_GAPS = 200;
/** The counts of missing losses that are tried, as multiples of the gaps. */
const MISSING = [1 / 8, 1 / 2, 2, 1e6];
/** Odds of about 50 to 1. */
const LEAST_LOG_ODDS = 4;
/** Amounts that are rounded to whole units start abruptly at 1, with nothing missing. */
const FEWEST_STEPS_FROM_ZERO = 5;
/** How many losses a rounder threshold may leave unaccounted for: what chance allows, or more where that is a small share. */
const SLACK = { least: 3, most: 10, share: 0.025 };
/** The density at the edge is judged from this many gaps. */
const EDGE_GAPS = 10;

/** A round number at or under the least of the losses, which must be over 0. Undefined if they look complete. */
export function reportingThreshold(losses: readonly number[]): number | undefined {
  const sorted = Float64Array.from(losses).sort();
  const gaps = Math.min(MOST_GAPS, Math.floor(sorted.length / 2));
  const step = roundingStep(sorted, gaps);
  if (gaps < EDGE_GAPS || sorted[0] < FEWEST_STEPS_FROM_ZERO * step) return undefined;
  const lowest = untied(sorted, gaps + 1, step);
  const logLikelihood = (missing: number): number => {
    let [weighted, logWeights] = [0, 0];
    for (let rank = 1; rank <= gaps; rank++) {
      const weight = (rank + missing) ** GAP_POWER;
      weighted += weight * Math.log(lowest[rank] / lowest[rank - 1]);
      logWeights += Math.log(weight);
    }
    return logWeights - gaps * Math.log(weighted);
  };
  const logOdds = Math.max(...MISSING.map((multiple) => logLikelihood(multiple * gaps))) - logLikelihood(0);
  if (!(logOdds > LEAST_LOG_ODDS)) return undefined;
  const slack = Math.min(SLACK.most, Math.max(SLACK.least, SLACK.share * sorted.length));
  return roundestBetween(sorted[0] - (slack * (lowest[EDGE_GAPS] - lowest[0])) / EDGE_GAPS, sorted[0]);
}

/** The least of the first `count` gaps between different values. */
function roundingStep(sorted: Float64Array, count: number): number {
  let step = Infinity;
  for (let at = 1, seen = 0; at < sorted.length && seen < count; at++) {
    if (sorted[at] === sorted[at - 1]) continue;
    step = Math.min(step, sorted[at] - sorted[at - 1]);
    seen++;
  }
  return step;
}

/** The least `count` values, with those that are equal spread evenly over the sizes that round to them, down to the least. */
function untied(sorted: Float64Array, count: number, step: number): number[] {
  return Array.from(sorted.subarray(0, count), (value, at) => {
    const [first, last] = [sorted.indexOf(value), sorted.lastIndexOf(value)];
    if (first === last) return value;
    const low = first === 0 ? value : value - step / 2;
    return low + ((value + step / 2 - low) * (at - first + 0.5)) / (last - first + 1);
  });
}

/** The number with the fewest digits, and one that ends in 5 before any other with as many. */
function roundestBetween(low: number, high: number): number {
  const top = Math.floor(Math.log10(high));
  for (let place = top; place > top - 12; place--) {
    for (const unit of [5 * 10 ** place, 10 ** place]) {
      // Without the noise of binary fractions, as in 0.3 / 0.1.
      const round = Number((Math.floor(Number((high / unit).toPrecision(14))) * unit).toPrecision(14));
      if (round > 0 && round >= low && round <= high) return round;
    }
  }
  return high;
}
