import { LOG_EPSILON, logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import type { Random } from "../../numerics/random";
import { findRoot } from "../../numerics/roots";
import { logGamma } from "../../numerics/special";
import {
  archimedean,
  logExponentialCdf,
  logMinusLogOneMinusExpNeg,
  minusLog,
  sampleLogGeometric,
  type ArchimedeanSpec,
} from "./archimedean";
import { logCountAxis } from "./axis";

export type Joe = ArchimedeanSpec<"joe">;

const TERMS = 1000;

/** One minus Kendall's tau: x times the sum over k >= 1 of 1 / ((k + 1)(k + x)), with x = 2 / theta. */
function tauComplement(theta: number): number {
  const x = 2 / theta;
  // The terms past the last, by the Euler-Maclaurin formula.
  const m = TERMS + 1 + x / 2;
  let sum = 1 / m + ((x - 1) ** 2 - 1) / (12 * m ** 3);
  for (let k = TERMS; k >= 1; k--) sum += 1 / ((k + 1) * (k + x));
  return x * sum;
}

/** A Sibuya variable is geometric with a beta(1 / theta, 1 - 1 / theta) chance of success (Devroye 1993). */
function sampleLogSibuya(theta: number, random: Random): number {
  const logOdds = random.logGamma(1 / theta) - random.logGamma((theta - 1) / theta);
  return sampleLogGeometric(logOdds < LOG_EPSILON ? logOdds : Math.log(logOnePlusExp(logOdds)), random);
}

/** P(V = k) is proportional to Gamma(k - 1 / theta) / Gamma(k + 1). */
function logSibuyaMass(theta: number, logCount: number): number {
  const index = 1 / theta;
  const count = Math.exp(logCount);
  const constant = Math.log(index) - logGamma(1 - index);
  if (count < 1000) return constant + logGamma(count - index) - logGamma(count + 1);
  // The two logarithms would cancel, so expand their difference about the midpoint.
  const power = 1 + index;
  const logMiddle = logCount + Math.log1p(-index / (2 * count));
  return constant - power * logMiddle + (power * (power ** 2 - 1) * Math.exp(-2 * logMiddle)) / 24;
}

export const joe = archimedean<Joe>({
  name: "joe",
  doc:
    "The Joe copula among all claims, with generator 1 - (1 - exp(-t))^(1/θ). Large claims come together, " +
    "more so than under `gumbel` at the same Kendall's tau.",
  independentTheta: 1,
  association: (theta) => ({
    tau: theta === 1 ? 0 : 1 - tauComplement(theta),
    lowerTail: 0,
    upperTail: 2 - 2 ** (1 / theta),
  }),
  // The bracket starts under 1 so that rounding cannot spoil it for a tiny tau.
  thetaOfTau: (tau) =>
    Math.max(
      1,
      findRoot((theta) => tauComplement(theta) / (1 - tau) - 1, 0.9, 4 / (1 - tau)),
    ),
  generator: (theta) => ({
    sampleLogFactor: (random) => sampleLogSibuya(theta, random),
    logPsi: (logT) => logOneMinusExpNeg(-logExponentialCdf(logT) / theta),
    logInverse: (u, complement) => logMinusLogOneMinusExpNeg(theta * minusLog(complement, u)),
    axis: logCountAxis((logCount) => logSibuyaMass(theta, logCount)),
  }),
});
