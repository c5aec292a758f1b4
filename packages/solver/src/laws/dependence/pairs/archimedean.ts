import { logOneMinusExpNeg, logOnePlusExp } from "../../../numerics/log-scale";
import { flip, levelOfLog, logOf, type Level, type Pair } from "./pair";

/** log(e^x - 1) for x >= 0. */
function logExpm1(x: number): number {
  return x + logOneMinusExpNeg(x);
}

function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** Newton's method for a rising convex function, which cannot overshoot from a start above the root. */
function descend(start: number, stepAt: (x: number) => number, scale: number): number {
  let x = start;
  for (let count = 0; count < 100; count++) {
    const step = stepAt(x);
    x -= step;
    if (!(step > 1e-9 * (scale + Math.abs(x)))) break;
  }
  return x;
}

/** For theta above -1, and not 0. */
export function claytonPair(theta: number): Required<Pair> {
  /** log(1 + u^theta (v^-theta - 1)), which is -Infinity where a negative theta leaves no mass. */
  const excess = (u: Level, v: Level): number =>
    theta > 0
      ? logOnePlusExp(theta * logOf(u) + logExpm1(-theta * logOf(v)))
      : Math.log1p(Math.max(-1, Math.exp(theta * logOf(u)) * Math.expm1(-theta * logOf(v))));
  return {
    cdf: (u, v) => u.below * Math.exp(-excess(u, v) / theta),
    logDensity(u, v) {
      const log = excess(u, v);
      if (log === -Infinity) return -Infinity;
      return Math.log1p(theta) + theta * logOf(u) - (1 + theta) * logOf(v) - (2 + 1 / theta) * log;
    },
    next(u, random) {
      const log = (random.exponential() * theta) / (1 + theta);
      const power =
        theta > 0
          ? logOnePlusExp(logExpm1(log) - theta * logOf(u))
          : Math.log1p(Math.expm1(log) * Math.exp(-theta * logOf(u)));
      return levelOfLog(-power / theta);
    },
  };
}

/** For theta above 1. */
export function gumbelPair(theta: number): Required<Pair> {
  /** log(A / x), where A^theta = x^theta + y^theta, x = -log u and y = -log v. */
  const excess = (x: number, y: number): number => logOnePlusExp(theta * (Math.log(y) - Math.log(x))) / theta;
  return {
    cdf: (u, v) => Math.exp(logOf(u) * Math.exp(excess(-logOf(u), -logOf(v)))),
    logDensity(u, v) {
      const [x, y] = [-logOf(u), -logOf(v)];
      const [overX, overY] = [excess(x, y), excess(y, x)];
      return (
        y -
        x * Math.expm1(overX) -
        (theta - 1) * (overX + overY) +
        Math.log1p((theta - 1) / (x * Math.exp(overX)))
      );
    },
    next(u, random) {
      const x = -logOf(u);
      const target = random.exponential();
      const log = descend(
        Math.min(target / (x + theta - 1), Math.log1p(target / x)),
        (d) => (x * Math.expm1(d) + (theta - 1) * d - target) / (x * Math.exp(d) + theta - 1),
        0,
      );
      return levelOfLog(-x * Math.exp(logExpm1(theta * log) / theta));
    },
  };
}

/** For theta above 1. Below, a = (1 - u)^theta and b = (1 - v)^theta. */
export function joePair(theta: number): Required<Pair> {
  const power = 1 - 1 / theta;
  const logPower = (u: Level): number => theta * logOf(flip(u));
  /** log((a + b - ab) / a). */
  const excess = (logA: number, logB: number): number => logOnePlusExp(logB + logExpm1(-logA));
  return {
    cdf: (u, v) => -Math.expm1((logPower(u) + excess(logPower(u), logPower(v))) / theta),
    logDensity(u, v) {
      const [logA, logB] = [logPower(u), logPower(v)];
      const logSum = logA + excess(logA, logB);
      return power * (logA + logB - logSum) - logSum + Math.log(theta - 1 + Math.exp(logSum));
    },
    next(u, random) {
      const logA = logPower(u);
      const target = random.exponential();
      const logOddsOfB = descend(
        Math.min(logExpm1(target), logA + logExpm1(target / power)),
        (z) =>
          (power * logOnePlusExp(z - logA) + logOnePlusExp(z) / theta - target) /
          (power * logistic(z - logA) + logistic(z) / theta),
        1,
      );
      return flip(levelOfLog(-logOnePlusExp(-logOddsOfB) / theta));
    },
  };
}

/** For theta above 0. */
export function frankPair(theta: number): Required<Pair> {
  const logWhole = logOneMinusExpNeg(theta);
  const logOdds = (v: Level, u: Level): number =>
    theta * (v.below - u.below) + logOneMinusExpNeg(theta * v.below) - logOneMinusExpNeg(theta * v.above);
  /** The log of 1 - e^-theta - (1 - e^(-theta u)) (1 - e^(-theta v)), from two positive terms. */
  const logGap = (u: Level, v: Level): number =>
    logOneMinusExpNeg(theta * v.above) - theta * v.below + logOnePlusExp(logOdds(v, u));
  const quantile = (odds: number, u: number): number =>
    logOnePlusExp(odds + theta * u + logWhole - logOnePlusExp(odds + theta * (u - 1))) / theta;
  return {
    cdf(u, v) {
      const share = (Math.expm1(-theta * u.below) / Math.expm1(-theta)) * Math.expm1(-theta * v.below);
      return (share > -0.5 ? -Math.log1p(share) : logWhole - logGap(u, v)) / theta;
    },
    logDensity: (u, v) => Math.log(theta) + logWhole - theta * (u.below + v.below) - 2 * logGap(u, v),
    next(u, random) {
      const odds = logExpm1(random.exponential());
      return { below: quantile(odds, u.below), above: quantile(-odds, u.above) };
    },
  };
}
