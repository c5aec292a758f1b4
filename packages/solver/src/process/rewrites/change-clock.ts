import type { Expression } from "../../laws/time/expression";
import { expectedCount, poissonRate, steadyClaims } from "../claim-stream";
import { featuresOf } from "../features";
import { ANY_PREMIUM, ANY_SIZES, finite, fits, MIXED_INDEPENDENT, type Form } from "../forms";
import type { Process } from "../process";
import { longestHorizon, type RuinProblem } from "../ruin-problem";
import { isRuinedAtOnce } from "../trivial";

/** Anything else that runs on real time would have to be put on the new clock too. */
export const CLOCK_TAKES: readonly Form[] = [
  finite(ANY_PREMIUM, "varyingRate", ANY_SIZES, MIXED_INDEPENDENT, "serial", "hiddenGross"),
];

/** A multiple of the rate of the claims, such as a loading leaves after a treaty, is constant on their clock. */
function perClaim(premium: Process["premium"], rate: Expression): Process["premium"] | undefined {
  if (premium.kind !== "rate" || typeof premium.c === "number" || premium.c.op !== "*") return undefined;
  const { left, right } = premium.c;
  return typeof left === "number" && right === rate ? { kind: "rate", c: left } : undefined;
}

/**
 * Counts time in expected claims, where only the Poisson rate varies. On that clock the rate is 1 and ruin is the
 * same event, so every method for a constant rate applies. Ruin and its deficit are kept, but not its time. Any other problem is returned as it is.
 */
export function inOperationalTime(problem: RuinProblem): RuinProblem {
  const { process } = problem;
  const { arrivals } = process;
  if (arrivals.kind !== "poisson" || poissonRate(process) !== undefined) return problem;
  const [claims, horizon] = [steadyClaims(process), longestHorizon(problem)];
  if (!claims || !fits(CLOCK_TAKES, featuresOf(process, horizon, problem.ruinWhen))) return problem;

  const countBy = expectedCount(process, horizon);
  const premium: Process["premium"] =
    perClaim(process.premium, arrivals.rate) ??
    (process.premium.kind !== "loading" && process.premium.kind !== "operational"
      ? { kind: "operational", premium: process.premium, rate: arrivals.rate, horizon }
      : process.premium);
  return {
    ...problem,
    process: { ...process, premium, arrivals: { kind: "poisson", rate: 1 }, claims },
    cells: problem.cells.map((cell) => ({
      ...cell,
      horizon: countBy(cell.horizon),
      ...(isRuinedAtOnce(problem, cell) && { isRuinedAtOnce: true }),
    })),
  };
}
