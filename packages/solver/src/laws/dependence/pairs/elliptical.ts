import { logOnePlusExp } from "../../../numerics/log-scale";
import { integrate } from "../../../numerics/quadrature";
import { logGamma, normalCdf, normalQuantile } from "../../../numerics/special";
import { studentQuantile, studentTail } from "../../../numerics/student";
import { inside, type Level, type Pair } from "./pair";

export function normalScore({ below, above }: Level): number {
  return below < 0.5 ? normalQuantile(below) : -normalQuantile(above);
}

function symmetricLevel(sign: number, tail: number): Level {
  return sign < 0 ? { below: tail, above: 1 - tail } : { below: 1 - tail, above: tail };
}

function normalLevel(z: number): Level {
  return symmetricLevel(z, normalCdf(-Math.abs(z)));
}

/**
 * The copula is known at a correlation of 1 or -1, and its derivative in the correlation is elementary
 * (Plackett 1954; Genz 2004). `kernel` takes (x^2 - 2 rho x y + y^2) / (1 - rho^2).
 */
function cdfByCorrelation(
  rho: number,
  [u, v]: readonly Level[],
  [x, y]: readonly number[],
  kernel: (form: number) => number,
): number {
  const sign = rho < 0 ? -1 : 1;
  const gap = Math.abs(x - sign * y);
  const end = Math.acos(Math.abs(rho));
  const form = (angle: number): number =>
    (gap / Math.sin(angle)) ** 2 + (2 * sign * x * y) / (1 + Math.cos(angle));
  // The integrand rises from 0 at an angle of about `gap`, however small that is.
  const breaks = Array.from({ length: gap > 0 ? 26 : 0 }, (_, i) => Math.max(gap, 1e-15) * 4 ** (i - 2));
  const { value } = integrate((angle) => kernel(form(angle)), 0, end, { breaks, relative: 1e-14 });
  const limit = rho < 0 ? Math.max(0, u.below - v.above) : Math.min(u.below, v.below);
  return limit - (sign * value) / (2 * Math.PI);
}

/** For rho strictly between -1 and 1. */
export function gaussianPair(rho: number): Required<Pair> {
  const spread = Math.sqrt((1 - rho) * (1 + rho));
  return {
    cdf: (u, v) => cdfByCorrelation(rho, [u, v], [u, v].map(normalScore), (form) => Math.exp(-form / 2)),
    logDensity(u, v) {
      const y = normalScore(v);
      return (y * y - ((y - rho * normalScore(u)) / spread) ** 2) / 2 - Math.log(spread);
    },
    next: (u, random) => normalLevel(rho * normalScore(u) + spread * random.normal()),
  };
}

/** A t variable over the root of its degrees of freedom, in logs: with few of them it overflows. */
export interface StudentScore {
  readonly sign: number;
  readonly logSize: number;
}

export function studentScorer(df: number): (level: Level) => StudentScore {
  const logQuantile = studentQuantile(df);
  return ({ below, above }) => ({
    sign: below < above ? -1 : 1,
    logSize: logQuantile(Math.min(below, above, 0.5)) - Math.log(df) / 2,
  });
}

/** log(Gamma(a + 1/2) / (Gamma(a) sqrt(a))), which a difference of log-gammas loses for a large a. */
export function logHalfStep(a: number): number {
  if (a < 100) return logGamma(a + 0.5) - logGamma(a) - Math.log(a) / 2;
  return (-1 / 8 + (1 / 192 - 1 / (640 * a * a)) / (a * a)) / a;
}

/** For rho strictly between -1 and 1. */
export function studentPair(rho: number, df: number): Required<Pair> {
  const spread = Math.sqrt((1 - rho) * (1 + rho));
  const tail = studentTail(df);
  const scorer = studentScorer(df);
  const logConstant = -2 * logHalfStep(df / 2) - Math.log(spread);
  // Quantiles are slow, and a chain or a row of a table asks for the same one again.
  let last: { level: Level; score: StudentScore } | undefined;
  const scoreOf = (level: Level): StudentScore => {
    if (last?.level.below !== level.below || last.level.above !== level.above)
      last = { level, score: scorer(level) };
    return last.score;
  };
  const logRadius = ({ logSize }: StudentScore): number => logOnePlusExp(2 * logSize) / 2;
  const scaled = ({ sign, logSize }: StudentScore, logUnit: number): number =>
    sign * Math.exp(logSize - logUnit);
  /** Given x, this is the score of a t variable with one more degree of freedom. */
  const residual = (x: StudentScore, y: StudentScore): StudentScore => {
    const logUnit = Math.max(x.logSize, y.logSize, 0);
    const gap = (scaled(y, logUnit) - rho * scaled(x, logUnit)) / spread;
    return { sign: gap < 0 ? -1 : 1, logSize: Math.log(Math.abs(gap)) + logUnit - logRadius(x) };
  };
  return {
    cdf(u, v) {
      const scores = [u, v].map(scoreOf);
      const logUnit = Math.max(scores[0].logSize, scores[1].logSize, -Math.log(df) / 2);
      const kernel = (form: number): number =>
        Math.exp((-df / 2) * logOnePlusExp(Math.log(Math.max(form, 0)) + 2 * logUnit));
      const points = scores.map((score) => scaled(score, logUnit));
      return cdfByCorrelation(rho, [u, v], points, kernel);
    },
    logDensity(u, v) {
      const [x, y] = [scoreOf(u), scoreOf(v)];
      return logConstant + (df + 1) * logRadius(y) - logRadius(x) - (df + 2) * logRadius(residual(x, y));
    },
    next(u, random) {
      const x = scoreOf(u);
      const logUnit = logRadius(x);
      const y =
        rho * scaled(x, logUnit) + (spread * random.normal()) / Math.sqrt(2 * random.gamma((df + 1) / 2));
      const score = { sign: y < 0 ? -1 : 1, logSize: Math.log(Math.abs(y)) + logUnit };
      const { below, above } = symmetricLevel(y, tail(score.logSize + Math.log(df) / 2));
      last = { level: inside(below, above), score };
      return last.level;
    },
  };
}
