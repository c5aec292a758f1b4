// Paths of a book with too many claims to draw. The largest come one by one. The others add up to a Brownian motion with
// their mean and variance, and the highest point of each short step is drawn from the Brownian bridge. It takes Poisson
// arrivals, a smooth law that may grow in proportion, a treaty and a Gaussian copula.
import { lawOf } from "@ruin/solver";
import { Random } from "../../packages/solver/src/numerics/random";
import { normalCdf, normalDensity, normalQuantile } from "../../packages/solver/src/numerics/special";
import { at, retained } from "./lines";
import { premiumOf } from "./plain-paths";

const PATHS = 2500;
/** On each path, unless more than these reach a layer. */
const LARGE_CLAIMS = 100;
/** The chord of a season then strays by under a hundredth of the spread of a million claims. */
const STEPS_IN_A_YEAR = 100;
/** Simpson's rule for the moments of the small claims, over their normal scores. */
const [PANELS, LOWEST_SCORE] = [400, -8];

/** Given the factor, a claim's normal score has a `centre` and a `width`. Gives E[claim^k; score < cut] for k = 1, 2, 3. */
function smallMoments(sizeAt, cut) {
  const step = (cut - LOWEST_SCORE) / PANELS;
  const nodes = Array.from({ length: PANELS + 1 }, (_, j) => {
    const score = LOWEST_SCORE + j * step;
    return { score, size: sizeAt(score), weight: (step / 3) * (j % PANELS === 0 ? 1 : j % 2 ? 4 : 2) };
  });
  return (centre, width) => {
    const moments = [0, 0, 0];
    for (const { score, size, weight } of nodes) {
      const mass = (weight * normalDensity((score - centre) / width)) / width;
      for (let k = 0, term = mass * size; k < 3; k++, term *= size) moments[k] += term;
    }
    return moments;
  };
}

/**
 * As `plainPaths`, with the `bias` to allow for. A Brownian motion has no overshoot and no skew, and each of those is
 * worth about a third of the small claims' third moment over their second (Siegmund, 1979).
 */
export function largeBookPaths({ model, horizon, seed }) {
  const random = new Random(seed, 78);
  const { capital, claims, arrivals, dependence, reinsurance } = model;
  const law = lawOf(at(claims, 0));
  const growthBy = (time) => lawOf(at(claims, time)).quantile(0.5) / law.quantile(0.5);
  const received = premiumOf({ model, horizon });
  const length = 1 / STEPS_IN_A_YEAR;
  const steps = Array.from({ length: STEPS_IN_A_YEAR * horizon }, (_, k) => {
    const [start, middle, end] = [k, k + 0.5, k + 1].map((place) => Math.min(horizon, place * length));
    const [first, second, third] = [start, middle, end].map((time) => at(arrivals.rate, time));
    const premium = (received(end) - received(start)) / length;
    return { start, end, rate: (first + 4 * second + third) / 6, growth: growthBy(middle), premium };
  });
  const count = steps.reduce((sum, { rate }) => sum + rate * length, 0);

  // No small claim reaches a layer, so all of them grow in proportion.
  const overRetention = law.survival((reinsurance?.retention ?? Infinity) / growthBy(horizon));
  const cut = -normalQuantile(Math.max(LARGE_CLAIMS / count, overRetention));
  const sizeAt = (score) =>
    score < 0 ? law.quantile(normalCdf(score)) : law.upperQuantile(normalCdf(-score));
  const momentsGiven = smallMoments((score) => retained(reinsurance, sizeAt(score)), cut);
  const rho = dependence.kind === "gaussian" ? dependence.rho : 0;
  const width = Math.sqrt(1 - rho);
  const marginal = momentsGiven(0, 1);

  function drawPath() {
    const centre = Math.sqrt(rho) * random.normal();
    const [mean, square] = rho > 0 ? momentsGiven(centre, width) : marginal;
    const largeShare = normalCdf((centre - cut) / width);
    const path = { total: 0, worst: 0, time: undefined, deficit: 0 };
    let loss = 0;
    const reach = (height, time, deficit) => {
      path.worst = Math.max(path.worst, height);
      if (path.time === undefined && height > capital) Object.assign(path, { time, deficit });
    };
    for (const { start, end, rate, growth, premium } of steps) {
      for (let time = start; time < end;) {
        const next = Math.min(end, time + random.exponential() / (rate * largeShare));
        const variance = rate * (next - time) * square * growth ** 2;
        const small = rate * (next - time) * mean * growth + Math.sqrt(variance) * random.normal();
        const rise = small - premium * (next - time);
        reach(
          loss + (rise + Math.sqrt(rise ** 2 + 2 * variance * random.exponential())) / 2,
          (time + next) / 2,
          0,
        );
        const score = next < end && centre - width * normalQuantile(largeShare * random.uniform());
        const large = next < end ? retained(reinsurance, growth * sizeAt(score)) : 0;
        path.total += small + large;
        loss += rise + large;
        reach(loss, next, loss - capital);
        time = next;
      }
    }
    return path;
  }

  const bias = { money: (growthBy(horizon) * marginal[2]) / marginal[1], time: length };
  return Object.assign(Array.from({ length: PATHS }, drawPath), { bias });
}
