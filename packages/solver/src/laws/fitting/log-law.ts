// A fitted family in logarithms. The families whose density or tail can underflow at an observed loss have their own forms.
import { poissonMass } from "../../numerics/special";
import { lawOf, type Distribution } from "../distributions";
import {
  LOG_ROOT_TWO_PI,
  logGammaSurvival,
  logInverseGaussianSurvival,
  logNormalSurvival,
} from "./log-tails";

export interface LogLaw {
  logDensity(x: number): number;
  /** To full relative precision also near 0. */
  logSurvival(x: number): number;
}

/** The logarithm of x times the density, for a gamma law of rate 1, in a form that keeps its digits at large shapes. */
function logGammaKernel(shape: number): (x: number) => number {
  const atMode = Math.log(shape * poissonMass(shape, shape));
  return (x) => atMode + shape * (Math.log(x / shape) - (x / shape - 1));
}

/** For a family that can be fitted, with its parameters as a fit gives them. */
export function logLawOf(distribution: Distribution): LogLaw {
  const law = lawOf(distribution);
  const plain: LogLaw = {
    logDensity: (x) => Math.log(law.density(x)),
    logSurvival(x) {
      const survival = law.survival(x);
      return survival > 0.999 ? Math.log1p(-law.cdf(x)) : Math.log(survival);
    },
  };
  const { shape, scale, rate, mean, meanlog, sdlog } = distribution as unknown as Record<string, number>;
  switch (distribution.kind) {
    case "exponential":
      return { logDensity: (x) => Math.log(rate) - rate * x, logSurvival: (x) => -rate * x };
    case "gamma":
    case "erlang": {
      const kernel = logGammaKernel(shape);
      return {
        logDensity: (x) => kernel(rate * x) - Math.log(x),
        logSurvival: (x) => logGammaSurvival(shape, rate * x),
      };
    }
    case "inverse_gamma": {
      const kernel = logGammaKernel(shape);
      return { ...plain, logDensity: (x) => kernel(scale / x) - Math.log(x) };
    }
    case "weibull":
    case "inverse_weibull": {
      const power = distribution.kind === "weibull" ? shape : -shape;
      const logPower = (x: number): number => power * Math.log(x / scale);
      return {
        logDensity: (x) => Math.log(shape / x) + logPower(x) - Math.exp(logPower(x)),
        logSurvival: power > 0 ? (x) => -Math.exp(logPower(x)) : plain.logSurvival,
      };
    }
    case "lognormal": {
      const score = (x: number): number => (Math.log(x) - meanlog) / sdlog;
      return {
        logDensity: (x) => -Math.log(sdlog * x) - LOG_ROOT_TWO_PI - score(x) ** 2 / 2,
        logSurvival: (x) => logNormalSurvival(score(x)),
      };
    }
    case "pareto": {
      const growth = (x: number): number => Math.log1p(x / scale);
      return {
        logDensity: (x) => Math.log(shape / scale) - (shape + 1) * growth(x),
        logSurvival: (x) => -shape * growth(x),
      };
    }
    case "inverse_gaussian":
      return {
        logDensity: (x) =>
          Math.log(shape / x) / 2 - Math.log(x) - LOG_ROOT_TWO_PI - (shape * (x / mean - 1) ** 2) / (2 * x),
        logSurvival: logInverseGaussianSurvival(mean, shape),
      };
    default:
      return plain;
  }
}
