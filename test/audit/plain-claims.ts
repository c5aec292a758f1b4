// The gross claims of the audit's own simulation. It reads every function of time from its expression, at the moment of
// each claim. With the solver it shares only the laws and copulas that it draws from.
import { lawOf } from "@ruin/solver";
import { claimSampler } from "../../packages/solver/src/laws/dependence";
import { at, isIndependent, isYearly, sizeOf, varies } from "./lines";

/** Amounts that agree to 13 digits are a tie. */
export const TIE = 1e-13;
/** No generated spell is narrower than a thousandth of the horizon. */
const LOOKS_FOR_THE_PEAK = 5000;

function drawCount(count, random) {
  let drawn = 0;
  if (count.kind === "binomial") {
    for (let policy = 0; policy < count.size; policy++) if (random.uniform() < count.p) drawn++;
    return drawn;
  }
  if (count.kind === "counts") {
    let left = random.uniform();
    return count.values.find((_, i) => (left -= count.probabilities[i]) < 0) ?? count.values.at(-1);
  }
  const rate = (count.mean * random.gamma(sizeOf(count))) / sizeOf(count);
  for (let time = random.exponential(); time < rate; time += random.exponential()) drawn++;
  return drawn;
}

/** Each year has its own count, at uniform times. A time of 0 starts a new path. */
function yearlyClock(count, horizon, random) {
  let [year, times, place] = [0, new Float64Array(0), 0];
  return (time) => {
    if (time === 0) [year, place] = [0, times.length];
    for (; place === times.length; year++) {
      if (year >= horizon) return Infinity;
      times = new Float64Array(drawCount(count, random)).map(() => year + random.uniform()).sort();
      place = 0;
    }
    return times[place++];
  };
}

/** Gives the time of the next claim, from the time and the gross size of the last. */
function clockOf(arrivals, horizon, random) {
  if (isYearly(arrivals)) return yearlyClock(arrivals, horizon, random);
  if (arrivals.kind === "renewal") {
    const wait = lawOf(arrivals.wait);
    return (time) => time + wait.sample(random);
  }
  if (arrivals.kind === "after_claim") {
    const { threshold } = arrivals;
    const law = typeof threshold === "number" ? undefined : lawOf(threshold);
    // The first wait has the rate that follows a small claim.
    const isAbove = (claim) => claim > 0 && claim >= (law ? law.sample(random) : threshold) * (1 - TIE);
    return (time, claim) =>
      time + random.exponential() / arrivals[isAbove(claim) ? "rate_above" : "rate_below"];
  }
  const { rate } = arrivals;
  if (!varies(rate)) return (time) => time + random.exponential() / rate;
  // Thinning (Lewis and Shedler, 1979).
  const rates = Array.from({ length: LOOKS_FOR_THE_PEAK + 1 }, (_, k) =>
    at(rate, (k * horizon) / LOOKS_FOR_THE_PEAK),
  );
  const peak = 1.05 * Math.max(...rates);
  return (time) => {
    do time += random.exponential() / peak;
    while (time <= horizon && peak * random.uniform() > at(rate, time));
    return time;
  };
}

function streamOf(claims, dependence, random) {
  if (claims.kind === "scaled") {
    const { start, draw } = streamOf(claims.distribution, dependence, random);
    return { start, draw: (time) => at(claims.factor, time) * draw(time) };
  }
  const steady = varies(claims) ? undefined : lawOf(claims);
  const sampler = claimSampler(dependence, steady ?? lawOf({ kind: "exponential", mean: 1 }), random);
  return {
    start: () => sampler.startPath(),
    draw(time) {
      if (!steady && isIndependent({ dependence })) return lawOf(at(claims, time)).sample(random);
      const score = sampler.nextScore();
      const drawn = sampler.claimAt ? sampler.claimAt(score) : score;
      return steady ? drawn : lawOf(at(claims, time)).upperQuantile(Math.exp(-drawn));
    },
  };
}

/** One line along a path: the `time` of its next claim, and `take`, which gives that claim and moves on. */
export function walkerOf({ arrivals, claims, dependence }, horizon, random) {
  const next = clockOf(arrivals, horizon, random);
  const streams = (claims.kind === "by_gap" ? [claims.short, claims.long] : [claims]).map((stream) =>
    streamOf(stream, dependence, random),
  );
  let last = 0;
  return {
    time: 0,
    start() {
      for (const stream of streams) stream.start();
      [last, this.time] = [0, next(0, 0)];
    },
    take() {
      const isLong = claims.kind === "by_gap" && this.time - last > claims.threshold * (1 + TIE);
      const claim = streams[isLong ? 1 : 0].draw(this.time);
      [last, this.time] = [this.time, next(this.time, claim)];
      return claim;
    },
  };
}

/** The place of the line whose claim comes next. */
export function nextOf(walkers) {
  let first = 0;
  for (let line = 1; line < walkers.length; line++)
    if (walkers[line].time < walkers[first].time) first = line;
  return first;
}
