// The audit's own simulation, written to be plainly right and not to be quick. It reads every function of time from
// its expression, at the moment of each claim. With the solver it shares only the laws and copulas that it draws from,
// and in a single book with waits between its claims, the price of a `loading`.
import { lawOf, netOf } from "@ruin/solver";
import { claimSampler } from "../../packages/solver/src/laws/dependence";
import { Random } from "../../packages/solver/src/numerics/random";
import { incomeOf } from "../../packages/solver/src/process/income";
import {
  at,
  checkDatesOf,
  isIndependent,
  isYearly,
  keptOf,
  leavesOf,
  netPremiumOf,
  sizeOf,
  statedPremium,
  varies,
} from "./lines";

/** Amounts that agree to 13 digits are a tie. */
const TIE = 1e-13;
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

export function premiumOf({ model, horizon, ruinCheck }) {
  if (model.lines || ruinCheck || isYearly(model.arrivals)) return netPremiumOf(model, horizon);
  if (!model.reinsurance && model.premium.kind !== "loading") return statedPremium(model.premium);
  const income = incomeOf(netOf(model), horizon);
  return (time) => income.at(time);
}

/** One line along a path: the `time` of its next claim, and `take`, which gives what is kept of that claim and moves on. */
function walkerOf({ arrivals, claims, dependence, treaties }, horizon, random) {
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
      return keptOf(treaties, claim);
    },
  };
}

/**
 * Follows paths to a finite horizon, until they have had so many claims in all. Each gives the `total` retained and its
 * `parts` by line, the `worst` excess of the claims over the premium, and if it is ruined, the `time` and the `deficit` of that.
 */
export function plainPaths(problem, { claims: budget, fewest, most }) {
  const { model, horizon, ruinWhen, seed } = problem;
  const { capital } = model;
  const random = new Random(seed, 77);
  const walkers = leavesOf(model).map((leaf) => walkerOf(leaf, horizon, random));
  const [received, dates] = [premiumOf(problem), checkDatesOf(problem)];
  const tie = ruinWhen === "nonpositive" ? 1 + TIE : 1 - TIE;
  const startsRuined =
    !dates && ruinWhen === "nonpositive" && capital === 0 && received(1e-9 * horizon) === 0;
  const nextClaim = () => walkers.reduce((first, { time }) => Math.min(first, time), Infinity);
  let drawn = 0;

  /** Takes the claims up to a time, and then looks at the surplus. */
  function lookAt(time, path) {
    walkers.forEach((walker, line) => {
      for (; walker.time <= time; drawn++) {
        const kept = walker.take();
        path.total += kept;
        path.parts[line] += kept;
      }
    });
    const premium = received(time);
    path.worst = Math.max(path.worst, path.total - premium);
    const isAtZero = ruinWhen === "nonpositive" && path.total === capital + premium;
    if (path.time === undefined && (isAtZero || tie * path.total > capital + premium))
      Object.assign(path, { time, deficit: path.total - capital - premium });
  }

  const paths = [];
  while (paths.length < fewest || (drawn < budget && paths.length < most)) {
    const path = {
      total: 0,
      parts: walkers.map(() => 0),
      worst: 0,
      time: startsRuined ? 0 : undefined,
      deficit: 0,
    };
    for (const walker of walkers) walker.start();
    if (dates) for (const date of dates) lookAt(date, path);
    else for (let time = nextClaim(); time <= horizon; time = nextClaim()) lookAt(time, path);
    paths.push(path);
  }
  return paths;
}
