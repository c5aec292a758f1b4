import { logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { archimedean, minusLog, type ArchimedeanSpec } from "./archimedean";
import { logGammaAxis } from "./axis";

export type Clayton = ArchimedeanSpec<"clayton">;

export const clayton = archimedean<Clayton>({
  name: "clayton",
  doc:
    "The Clayton copula among all claims, with generator (1 + t)^(-1/θ). Small claims come together; " +
    "with `rotated: true`, large ones do. Kendall's tau is θ / (θ + 2).",
  independentTheta: 0,
  serialRanges: { theta: { atLeast: -1 }, tau: { atLeast: -1, below: 1 } },
  association: (theta) => ({
    tau: theta / (theta + 2),
    lowerTail: theta > 0 ? 2 ** (-1 / theta) : 0,
    upperTail: 0,
  }),
  thetaOfTau: (tau) => (2 * tau) / (1 - tau),
  generator: (theta) => ({
    sampleLogFactor: (random) => random.logGamma(1 / theta),
    logPsi: (logT) => -logOnePlusExp(logT) / theta,
    logInverse(u, complement) {
      const x = theta * minusLog(u, complement);
      return x + logOneMinusExpNeg(x);
    },
    axis: logGammaAxis(1 / theta),
  }),
});
