import { logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { findRoot } from "../../numerics/roots";
import {
  archimedean,
  logExponentialCdf,
  logMinusLogOneMinusExpNeg,
  sampleLogGeometric,
  type ArchimedeanSpec,
  type CopulaGenerator,
} from "./archimedean";
import { logCountAxis } from "./axis";

export type Frank = ArchimedeanSpec<"frank">;

/** Kendall's tau, 1 - 4 (1 - D(theta)) / theta with D the first Debye function (Genest 1987). */
function tauOfTheta(theta: number): number {
  if (theta < 0.3) {
    // The formula cancels here, so take its Taylor series.
    const s = theta * theta;
    return theta * (1 / 9 - s * (1 / 900 - s * (1 / 52920 - s * (1 / 2721600 - s / 131725440))));
  }
  let beyond = 0;
  for (let k = Math.ceil(40 / theta); k >= 1; k--) beyond += (Math.exp(-k * theta) * (theta + 1 / k)) / k;
  const debye = (Math.PI ** 2 / 6 - beyond) / theta;
  return 1 - (4 * (1 - debye)) / theta;
}

function generator(theta: number): CopulaGenerator {
  const logP = logOneMinusExpNeg(theta);
  const logMinusLogP = logMinusLogOneMinusExpNeg(theta);
  return {
    axis: logCountAxis((logCount) => -Math.exp(logCount + logMinusLogP) - logCount - Math.log(theta)),
    logInverse(u, complement) {
      // psi^-1(u) = -log r with r = (1 - exp(-theta u)) / p. Near r = 1, take 1 - r from the complement.
      const logRatio = logOneMinusExpNeg(theta * u) - logP;
      if (logRatio < -Math.LN2) return Math.log(-logRatio);
      return logMinusLogOneMinusExpNeg(theta * u - logOneMinusExpNeg(theta * complement) + logP);
    },
    // A logarithmic variable is a mixture of geometric ones (Kemp 1981).
    sampleLogFactor(random) {
      const x = theta * random.uniform();
      return sampleLogGeometric(logMinusLogOneMinusExpNeg(x), random);
    },
    logPsi(logT) {
      const complement = logOnePlusExp(theta + logP + logExponentialCdf(logT)) / theta;
      // Subtracting from 1 costs at most two digits here.
      if (complement < 0.99) return Math.log1p(-complement);
      // psi = -log(1 - exp(-s)) / theta with s = t - log p, and both parts of s may underflow.
      const logS = Math.max(logT, logMinusLogP) + logOnePlusExp(-Math.abs(logT - logMinusLogP));
      return Math.log(-logExponentialCdf(logS) / theta);
    },
  };
}

export const frank = archimedean<Frank>({
  name: "frank",
  doc:
    "The Frank copula among all claims, with generator -log(1 - (1 - exp(-θ)) exp(-t)) / θ. " +
    "Claims move together, but neither extreme is tied.",
  independentTheta: 0,
  serialRanges: { theta: {}, tau: { above: -1, below: 1 } },
  association: (theta) => ({
    tau: Math.sign(theta) * tauOfTheta(Math.abs(theta)),
    lowerTail: 0,
    upperTail: 0,
  }),
  // 1 - 4 / theta < tau < theta / 9. The search is in logs, to keep the digits of a tiny theta.
  thetaOfTau: (tau) =>
    Math.exp(findRoot((x) => tauOfTheta(Math.exp(x)) / tau - 1, Math.log(8 * tau), Math.log(8 / (1 - tau)))),
  generator,
});
