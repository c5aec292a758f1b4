import { logAdd, logOnePlusExp } from "../../numerics/log-scale";
import { isIndependent, type Dependence } from "../dependence";
import type { ArchimedeanFamily, ArchimedeanSpec } from "../dependence/archimedean";
import { clayton } from "../dependence/clayton";
import { frank } from "../dependence/frank";
import { gumbel } from "../dependence/gumbel";
import { joe } from "../dependence/joe";
import { pairOf } from "../dependence/pair-copula";
import { logHalfStep, normalScore, studentScorer } from "../dependence/pairs/elliptical";
import { flip, inside, type Level } from "../dependence/pairs/pair";
import type { Law } from "../distributions/law";
import { GENERATOR_DERIVATIVES } from "./generator-derivatives";

/** The log of a copula's density, at one level or more. */
type LogCopulaDensity = (levels: readonly Level[]) => number;

type Archimedean = ArchimedeanSpec<keyof typeof GENERATOR_DERIVATIVES>;

function archimedeanDensity(spec: Archimedean): LogCopulaDensity {
  const family: ArchimedeanFamily<ArchimedeanSpec> = { clayton, gumbel, frank, joe }[spec.kind];
  const theta = family.theta(spec);
  const { logInverse } = family.generator(theta);
  const logDerivative = GENERATOR_DERIVATIVES[spec.kind](theta);
  return (levels) => {
    let [logTotal, logSlopes] = [-Infinity, 0];
    for (const level of levels) {
      const { below, above } = spec.rotated ? flip(level) : level;
      const logT = logInverse(below, above);
      logTotal = logAdd(logTotal, logT);
      logSlopes += logDerivative(1, logT);
    }
    return logDerivative(levels.length, logTotal) - logSlopes;
  };
}

/** x' R^-1 x, where R has rho everywhere off its diagonal. */
function quadraticForm(scores: readonly number[], rho: number): number {
  const count = scores.length;
  const mean = scores.reduce((sum, score) => sum + score, 0) / count;
  const scatter = scores.reduce((sum, score) => sum + (score - mean) ** 2, 0);
  return scatter / (1 - rho) + (count * mean * mean) / (1 + (count - 1) * rho);
}

function logDeterminant(count: number, rho: number): number {
  return (count - 1) * Math.log1p(-rho) + Math.log1p((count - 1) * rho);
}

function gaussianDensity(rho: number): LogCopulaDensity {
  return (levels) => {
    const scores = levels.map(normalScore);
    return (quadraticForm(scores, 0) - quadraticForm(scores, rho) - logDeterminant(scores.length, rho)) / 2;
  };
}

function studentDensity(rho: number, df: number): LogCopulaDensity {
  const scoreOf = studentScorer(df);
  const logConstants = [0];
  return (levels) => {
    const count = levels.length;
    for (let k = logConstants.length - 1; k < count; k++) {
      const step = logHalfStep((df + k) / 2) - logHalfStep(df / 2) + Math.log1p(k / df) / 2;
      logConstants.push(logConstants[k] + step);
    }
    const scores = levels.map(scoreOf);
    const logUnit = scores.reduce((largest, { logSize }) => Math.max(largest, logSize), 0);
    const scaled = scores.map(({ sign, logSize }) => sign * Math.exp(logSize - logUnit));
    const together = logOnePlusExp(Math.log(quadraticForm(scaled, rho)) + 2 * logUnit);
    const apart = scores.reduce((sum, { logSize }) => sum + logOnePlusExp(2 * logSize), 0);
    return (
      logConstants[count] + ((df + 1) * apart - (df + count) * together - logDeterminant(count, rho)) / 2
    );
  };
}

function copulaDensityOf(spec: Dependence): LogCopulaDensity | undefined {
  switch (spec.kind) {
    case "clayton":
    case "gumbel":
    case "frank":
    case "joe":
      return archimedeanDensity(spec);
    case "gaussian":
      return spec.rho < 1 ? gaussianDensity(spec.rho) : undefined;
    case "student":
      return spec.rho < 1 ? studentDensity(spec.rho, spec.df) : undefined;
    case "serial": {
      const { logDensity } = pairOf(spec);
      return (
        logDensity &&
        ((levels) =>
          levels.reduce((sum, level, i) => (i > 0 ? sum + logDensity(levels[i - 1], level) : 0), 0))
      );
    }
    default:
      return undefined;
  }
}

/**
 * The log of the joint density of the first claims, for a continuous law.
 * Undefined where there is none, as when two claims can be equal.
 */
export function jointDensityOf(
  dependence: Dependence | undefined,
  law: Law,
): ((amounts: ArrayLike<number>) => number) | undefined {
  const isTied = dependence !== undefined && !isIndependent(dependence);
  const copula = isTied ? copulaDensityOf(dependence) : undefined;
  if (isTied && !copula) return undefined;
  const levelAt = (amount: number): Level => {
    const above = law.survival(amount);
    return inside(above < 0.9 ? 1 - above : law.cdf(amount), above);
  };
  return (amounts) => {
    const levels: Level[] = [];
    let log = 0;
    for (let i = 0; i < amounts.length; i++) {
      const density = law.density(amounts[i]);
      if (density === 0) return -Infinity;
      log += Math.log(density);
      if (copula) levels.push(levelAt(amounts[i]));
    }
    return copula && levels.length > 1 ? log + copula(levels) : log;
  };
}
