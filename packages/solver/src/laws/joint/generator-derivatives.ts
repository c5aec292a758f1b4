import { LOG_EPSILON, logAdd, logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { logExponentialCdf, logMinusLogOneMinusExpNeg } from "../dependence/archimedean";

/** log |psi^(k)(t)| for k >= 1, where psi is the generator of an Archimedean copula. */
export type LogDerivative = (order: number, logT: number) => number;

/**
 * The logs of polynomials with P_1(x) = x, in which the coefficient j of P_(k+1) is `same` times that of P_k plus
 * `raised` times its coefficient j - 1. Neither factor is negative, so nothing cancels at any order.
 */
function positivePolynomials(
  same: (k: number, j: number) => number,
  raised: (j: number) => number,
): (order: number, logX: number) => number {
  const rows = [Float64Array.of(), Float64Array.of(-Infinity, 0)];
  return (order, logX) => {
    if (order === 1) return logX;
    for (let k = rows.length - 1; k < order; k++) {
      const coefficient = (j: number): number =>
        logAdd(
          j <= k ? rows[k][j] + Math.log(same(k, j)) : -Infinity,
          j > 1 ? rows[k][j - 1] + Math.log(raised(j)) : -Infinity,
        );
      rows.push(new Float64Array(k + 2).map((_, j) => (j === 0 ? -Infinity : coefficient(j))));
    }
    const row = rows[order];
    let largest = -Infinity;
    for (let j = 1; j <= order; j++) largest = Math.max(largest, row[j] + j * logX);
    let sum = 0;
    for (let j = 1; j <= order; j++) sum += Math.exp(row[j] + j * logX - largest);
    return largest + Math.log(sum);
  };
}

/** log(1 / (e^t - 1)). */
function logOdds(logT: number): number {
  return logT < LOG_EPSILON ? -logT : -Math.exp(logT) - logOneMinusExpNeg(Math.exp(logT));
}

function clayton(theta: number): LogDerivative {
  const logRising = [0];
  return (order, logT) => {
    for (let k = logRising.length - 1; k < order; k++) logRising.push(logRising[k] + Math.log(1 / theta + k));
    return logRising[order] - (order + 1 / theta) * logOnePlusExp(logT);
  };
}

/** psi(t) t^-k times a polynomial in t^(1 / theta). */
function gumbel(theta: number): LogDerivative {
  const polynomial = positivePolynomials(
    (k, j) => k - j + (j * (theta - 1)) / theta,
    () => 1 / theta,
  );
  return (order, logT) =>
    polynomial(order, logT / theta) - Math.log(theta) - order * logT - Math.exp(logT / theta);
}

/** A polynomial in 1 / (e^s - 1), where s = t - log(1 - e^-theta). */
function frank(theta: number): LogDerivative {
  const polynomial = positivePolynomials(
    (_, j) => j,
    (j) => j - 1,
  );
  const logShift = logMinusLogOneMinusExpNeg(theta);
  return (order, logT) => polynomial(order, logOdds(logAdd(logT, logShift))) - Math.log(theta);
}

/** (1 - e^-t)^(1 / theta) times a polynomial in 1 / (e^t - 1). */
function joe(theta: number): LogDerivative {
  const polynomial = positivePolynomials(
    (_, j) => j,
    (j) => j - 2 + (theta - 1) / theta,
  );
  return (order, logT) =>
    polynomial(order, logOdds(logT)) + logExponentialCdf(logT) / theta - Math.log(theta);
}

/** By family, for a theta above that of independence. */
export const GENERATOR_DERIVATIVES = { clayton, gumbel, frank, joe };
