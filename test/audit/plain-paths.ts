// The audit's own simulation, written to be plainly right and not to be quick. It reads every function of time from
// its expression, at the moment of each claim. With the solver it shares only the laws and copulas that it draws from,
// and the price of a `loading`.
import { lawOf, netOf, valueAtTime } from "@ruin/solver";
import { claimSampler } from "../../packages/solver/src/laws/dependence";
import { Random } from "../../packages/solver/src/numerics/random";
import { incomeOf } from "../../packages/solver/src/process/income";

/** Amounts that agree to 13 digits are a tie. */
const TIE = 1e-13;
/** No generated spell is narrower than a thousandth of the horizon. */
const LOOKS_FOR_THE_PEAK = 5000;

const isFormula = (value) => typeof value === "object" && "op" in value;
const varies = (value) =>
  typeof value === "object" && (isFormula(value) || Object.values(value).some(varies));

export function at(value, time) {
  if (!varies(value)) return value;
  if (isFormula(value)) return valueAtTime(value, time);
  if (Array.isArray(value)) return value.map((item) => at(item, time));
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, at(item, time)]));
}

/** Gives the time of the next claim, from the time and the gross size of the last. */
function clockOf(arrivals, horizon, random) {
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
  const steady = varies(claims) ? undefined : lawOf(claims);
  const sampler = claimSampler(dependence, steady ?? lawOf({ kind: "exponential", mean: 1 }), random);
  const isIndependent = !dependence || dependence.kind === "independent";
  return {
    start: () => sampler.startPath(),
    draw(time) {
      if (!steady && isIndependent) return lawOf(at(claims, time)).sample(random);
      const score = sampler.nextScore();
      const drawn = sampler.claimAt ? sampler.claimAt(score) : score;
      return steady ? drawn : lawOf(at(claims, time)).upperQuantile(Math.exp(-drawn));
    },
  };
}

export function retained(treaty, claim) {
  if (treaty?.kind === "quota_share") return treaty.retained * claim;
  if (treaty?.kind !== "excess_of_loss" || claim <= treaty.retention) return claim;
  return Math.max(treaty.retention, claim - (treaty.limit ?? Infinity));
}

export function premiumOf(model, horizon) {
  const { premium, reinsurance } = model;
  if (reinsurance || premium.kind === "loading") {
    const income = incomeOf(netOf(model), horizon);
    return (time) => income.at(time);
  }
  if (premium.kind === "rate") return (time) => premium.c * time;
  return (time) => at(premium.h, time) - at(premium.h, 0);
}

/**
 * Follows paths to a finite horizon, until they have had so many claims in all. Each gives the `total` retained, the
 * `worst` excess of the claims over the premium, and if it is ruined, the `time` and the `deficit` of that.
 */
export function plainPaths({ model, horizon, ruinWhen, seed }, { claims: budget, fewest, most }) {
  const random = new Random(seed, 77);
  const { capital, claims, dependence, reinsurance } = model;
  const next = clockOf(model.arrivals, horizon, random);
  const received = premiumOf(model, horizon);
  const streams = (claims.kind === "by_gap" ? [claims.short, claims.long] : [claims]).map((stream) =>
    streamOf(stream, dependence, random),
  );
  const tie = ruinWhen === "nonpositive" ? 1 + TIE : 1 - TIE;
  const startsRuined = ruinWhen === "nonpositive" && capital === 0 && received(1e-9 * horizon) === 0;

  const paths = [];
  for (let drawn = 0; paths.length < fewest || (drawn < budget && paths.length < most);) {
    const path = { total: 0, worst: 0, time: startsRuined ? 0 : undefined, deficit: 0 };
    for (const stream of streams) stream.start();
    for (let last = 0, time = next(0, 0); time <= horizon; drawn++) {
      const isLong = claims.kind === "by_gap" && time - last > claims.threshold * (1 + TIE);
      const claim = streams[isLong ? 1 : 0].draw(time);
      path.total += retained(reinsurance, claim);
      const premium = received(time);
      path.worst = Math.max(path.worst, path.total - premium);
      if (path.time === undefined && tie * path.total > capital + premium)
        Object.assign(path, { time, deficit: path.total - capital - premium });
      [last, time] = [time, next(time, claim)];
    }
    paths.push(path);
  }
  return paths;
}
