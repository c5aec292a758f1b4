// Logarithms of survival functions, which stay finite where a light tail meets a large loss and the function itself underflows.
import { gammaP, gammaQ, logGamma, millsRatio, normalCdf } from "../../numerics/special";
import { inverseGaussian } from "../distributions/inverse-gaussian";
import { millsDrop } from "../distributions/mills";

export const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** Under this, a probability starts to lose digits. */
const UNDERFLOW = 1e-290;
/** That far in the tail, the continued fraction gains over two digits with each. */
const FRACTION_TERMS = 10;

export function logNormalSurvival(z: number): number {
  return z > 0 ? Math.log(millsRatio(z)) - (z * z) / 2 - LOG_ROOT_TWO_PI : Math.log1p(-normalCdf(z));
}

/** At a rate of 1. */
export function logGammaSurvival(shape: number, x: number): number {
  const survival = gammaQ(shape, x);
  if (survival > 0.999) return Math.log1p(-gammaP(shape, x));
  if (survival > UNDERFLOW) return Math.log(survival);
  // Legendre's continued fraction.
  let rest = 0;
  for (let k = FRACTION_TERMS; k > 0; k--) rest = (k * (k - shape)) / (x + 2 * k + 1 - shape - rest);
  return shape * Math.log(x) - x - logGamma(shape) - Math.log(x + 1 - shape - rest);
}

export function logInverseGaussianSurvival(mean: number, shape: number): (x: number) => number {
  const law = inverseGaussian.law({ kind: "inverse_gaussian", mean, shape });
  return (x) => {
    const root = Math.sqrt(shape / x);
    const z = (root * (x - mean)) / mean;
    if (z < -1) return Math.log1p(-law.cdf(x));
    return Math.log(millsDrop(z, 2 * root)) - (z * z) / 2 - LOG_ROOT_TWO_PI;
  };
}
