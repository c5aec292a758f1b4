// Within one year the rate is drawn once, so ruin is the average over it of ruin under Poisson arrivals. That holds for
// any premium and any claims, and is as exact as the engine that it is given.
import type { Estimate } from "../../answers/answer";
import { integrate } from "../../numerics/quadrature";
import { expRemainder } from "../../numerics/remainders";
import { constantPremiumRate } from "../../process/income";
import type { Process } from "../../process/process";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { overLine } from "../average/line";
import { NodeCache } from "../average/nodes";
import { averageToAccuracy } from "../average/tolerance";
import { scaled, type Values } from "../average/values";
import { gammaRateOf } from "./book";
import { rangeOfLogs } from "./rates";

/** The rule's share of the tolerance. The tails have a little. */
const RULE_SHARE = 0.9;

/** For horizons up to 1. */
export function averageOverRate(
  problem: RuinProblem,
  solvePoisson: (problem: RuinProblem) => Estimate[],
): Estimate[] {
  const { mean, size } = gammaRateOf(problem.process);
  const cache = new NodeCache({ ...problem, process: { ...problem.process, premium: priced(problem) } });
  // The variable is the logarithm of the rate over its mean, in units of about its spread.
  const unit = Math.min(1, 1 / Math.sqrt(size));
  const shape = (x: number): number => Math.exp(-size * expRemainder(unit * x));
  return averageToAccuracy(problem, function* ({ tolerances, negligible }) {
    const [from, to] = rangeOfLogs(size, negligible).map((y) => y / unit);
    const mass = integrate(shape, from, to, { breaks: [-30, -5, 0, 5] }).value;
    const valuesAt = (x: number, share: number): Values =>
      cache.get(x, scaled(tolerances, RULE_SHARE * share), (part) => {
        const arrivals = { kind: "poisson", rate: mean * Math.exp(unit * x) } as const;
        return solvePoisson({ ...part, process: { ...part.process, arrivals } });
      });
    const line = { from, to, density: (x: number): number => shape(x) / mass, valuesAt };
    const { values, errors } = overLine(line, scaled(tolerances, RULE_SHARE));
    yield { values, errors: errors.map((error) => error + negligible), exact: false };
  });
}

/** A loading is on the claims that are expected over all the rates. */
function priced(problem: RuinProblem): Process["premium"] {
  const { premium, arrivals, claims } = problem.process;
  if (premium.kind !== "loading") return premium;
  const c = constantPremiumRate(problem.process, longestHorizon(problem));
  return c === undefined
    ? { kind: "net", received: [{ premium, arrivals, claims }], paid: [] }
    : { kind: "rate", c };
}
