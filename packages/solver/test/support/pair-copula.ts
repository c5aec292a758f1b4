import { pairCdfOf, pairOf } from "../../src/laws/dependence/pair-copula";
import { normalScore, studentScorer } from "../../src/laws/dependence/pairs/elliptical";
import { flip, inside, levelOfLog, logOf } from "../../src/laws/dependence/pairs/pair";
import { logOneMinusExpNeg, logOnePlusExp } from "../../src/numerics/log-scale";
import { normalCdf } from "../../src/numerics/special";
import { studentTail } from "../../src/numerics/student";

const logExpm1 = (x) => x + logOneMinusExpNeg(x);
const logistic = (x) => 1 / (1 + Math.exp(-x));
const symmetric = (cdf, x) => ({ below: cdf(x), above: cdf(-x) });

/** P(V <= v | U = u) and its complement: the derivative of each copula in u, in logs where it would overflow. */
const CONDITIONALS = {
  clayton({ theta }, v, u) {
    const log =
      theta > 0
        ? logOnePlusExp(theta * logOf(u) + logExpm1(-theta * logOf(v)))
        : Math.log1p(Math.max(-1, Math.exp(theta * logOf(u)) * Math.expm1(-theta * logOf(v))));
    return levelOfLog(-(1 + 1 / theta) * log);
  },
  gumbel({ theta }, v, u) {
    const [x, y] = [-logOf(u), -logOf(v)];
    const log = logOnePlusExp(theta * (Math.log(y) - Math.log(x))) / theta;
    return levelOfLog(-x * Math.expm1(log) - (theta - 1) * log);
  },
  joe({ theta }, v, u) {
    const [logA, logB] = [u, v].map((level) => theta * logOf(flip(level)));
    return levelOfLog(logOneMinusExpNeg(-logB) - (1 - 1 / theta) * logOnePlusExp(logB + logExpm1(-logA)));
  },
  frank({ theta }, v, u) {
    if (theta < 0) return flip(CONDITIONALS.frank({ theta: -theta }, flip(v), u));
    const logOdds =
      theta * (v.below - u.below) + logOneMinusExpNeg(theta * v.below) - logOneMinusExpNeg(theta * v.above);
    return symmetric(logistic, logOdds);
  },
  gaussian: ({ rho }, v, u) =>
    symmetric(normalCdf, (normalScore(v) - rho * normalScore(u)) / Math.sqrt(1 - rho * rho)),
  student({ rho, df }, v, u) {
    const [x, y] = [u, v].map(studentScorer(df));
    const logUnit = Math.max(x.logSize, y.logSize, 0);
    const gap = y.sign * Math.exp(y.logSize - logUnit) - rho * x.sign * Math.exp(x.logSize - logUnit);
    const logScale = (logOnePlusExp(2 * x.logSize) + Math.log((1 - rho * rho) / (df + 1))) / 2;
    const tail = studentTail(df + 1)(Math.log(Math.abs(gap)) + logUnit - logScale);
    return gap < 0 ? { below: tail, above: 1 - tail } : { below: 1 - tail, above: tail };
  },
  common_shock({ p }, v, u) {
    const below = (u.below <= v.below ? p * p : 0) + (1 - p * p) * v.below;
    return { below, above: 1 - below };
  },
};

/** The solver's distribution function and density of two claims in a row, beside the conditional law above. */
export function pairCopulaOf(spec) {
  const { copula } = spec;
  const [cdf, pair] = [pairCdfOf(spec), pairOf(spec)];
  const level = (u) => inside(u, 1 - u);
  const turn = copula.rotated ? flip : (same) => same;
  const given = (v, u) =>
    v <= 0 || v >= 1
      ? { below: v, above: 1 - v }
      : turn(CONDITIONALS[copula.kind](copula, turn(level(v)), turn(level(u))));
  return {
    cdf: (u, v, uAbove = 1 - u, vAbove = 1 - v) =>
      cdf({ below: u, above: uAbove }, { below: v, above: vAbove }),
    logDensity: (u, v) => pair.logDensity(level(u), level(v)),
    conditional: (v, u) => given(v, u).below,
    conditionalSurvival: (v, u) => given(v, u).above,
  };
}
