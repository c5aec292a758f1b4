import type { Random } from "../../numerics/random";
import { archimedean, minusLog, type ArchimedeanSpec } from "./archimedean";
import { logStableAxis } from "./stable-axis";

export type Gumbel = ArchimedeanSpec<"gumbel">;

/** The log of a positive stable variable of index 1 / theta (Kanter 1975). */
function sampleLogStable(theta: number, random: Random): number {
  const angle = Math.PI * random.uniform();
  const sine = Math.sin(angle);
  const rest = Math.sin((angle * (theta - 1)) / theta) / (sine * random.exponential());
  return Math.log(Math.sin(angle / theta) / sine) + (theta - 1) * Math.log(rest);
}

export const gumbel = archimedean<Gumbel>({
  name: "gumbel",
  doc:
    "The Gumbel copula among all claims, with generator exp(-t^(1/θ)). Large claims come together. " +
    "Kendall's tau is 1 - 1/θ.",
  independentTheta: 1,
  association: (theta) => ({ tau: 1 - 1 / theta, lowerTail: 0, upperTail: 2 - 2 ** (1 / theta) }),
  thetaOfTau: (tau) => 1 / (1 - tau),
  generator: (theta) => ({
    sampleLogFactor: (random) => sampleLogStable(theta, random),
    logPsi: (logT) => -Math.exp(logT / theta),
    logInverse: (u, complement) => theta * Math.log(minusLog(u, complement)),
    axis: logStableAxis(theta),
  }),
});
