import { exactEstimate, type Estimate } from "../../../answers/answer";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../../laws/dependence";
import { lawOf } from "../../../laws/distributions";
import { memo } from "../../../numerics/memo";
import { poissonRate } from "../../../process/claim-stream";
import type { Process } from "../../../process/process";
import type { RuinProblem } from "../../../process/ruin-problem";
import { NodeCache, zeros } from "../../average/nodes";
import { averageToAccuracy } from "../../average/tolerance";
import { certainRuin, claimsOf, earningsOf, isAlwaysCovered, solveGiven, ultimateObstacle } from "../risk";
import { sizesOf } from "../sizes";
import type { Given } from "./given";
import { overFactor } from "./over-factor";
import { overSharedSize } from "./over-shared-size";

function average(problem: RuinProblem, rest: Omit<Given, "ruined">): Estimate[] {
  const { process, cells, deadline } = problem;
  const ruined = zeros(cells.length);
  cells.forEach(({ event }, i) => (ruined.values[i] = event === "ruin" ? 1 : 0));
  const [claims, earnings, given] = [claimsOf(process), earningsOf(process), { ...rest, ruined }];
  const factor = hiddenFactorOf(process.dependence);
  return averageToAccuracy(
    problem,
    factor
      ? overFactor(lawOf(claims), factor, earnings.perClaim, given, deadline)
      : overSharedSize(claims, sharedChanceOf(process.dependence) as number, earnings, given),
  );
}

/** Given the hidden variable the claims are independent, and ruin is certain where their mean leaves no net profit. */
export function solveDependent(problem: RuinProblem, span?: number): Estimate[] {
  const earnings = earningsOf(problem.process);
  const marginal = lawOf(claimsOf(problem.process));
  const sharesSize = sharedChanceOf(problem.process.dependence) !== undefined;
  const isSafe = isAlwaysCovered(marginal, earnings);
  if (isSafe && (problem.ruinWhen === "negative" || marginal.atomicMass === 0))
    return solveGiven(problem, earnings, sizesOf(marginal));
  if (!isSafe && !sharesSize && earnings.perClaim <= marginal.quantile(0)) return certainRuin(problem);

  const cache = new NodeCache(problem);
  const estimates = average(problem, {
    isFlat: false,
    solve: (key, tolerances, claims) =>
      cache.get(key, tolerances, (part) => solveGiven(part, earnings, claims(), span)),
  });
  const isCertain = ({ value, errorKind }: Estimate, i: number): boolean =>
    errorKind === "exact" && value === (problem.cells[i].event === "ruin" ? 1 : 0);
  return estimates.every(isCertain) ? certainRuin(problem) : estimates;
}

/** The editor waits no longer than this for a floor. */
const FLOOR_MILLISECONDS = 2000;

/**
 * The probability that the hidden variable leaves no net profit: the limit of ultimate ruin as the capital grows.
 * It has the default accuracy. Undefined for independent claims, and where an infinite horizon has no method.
 */
export function ruinFloor({ premium, arrivals, claims, dependence }: Process): Estimate | undefined {
  // Leaving out the capital lets a sweep over it share one floor.
  return floorOf({ premium, arrivals, claims, dependence });
}

const floorOf = memo((process: Process): Estimate | undefined => {
  const problem: RuinProblem = {
    process,
    cells: [{ capital: 0, horizon: Infinity, event: "ruin" }],
    ruinWhen: "negative",
    accuracy: {},
    seed: 1,
    deadline: Date.now() + FLOOR_MILLISECONDS,
  };
  if (isIndependent(process.dependence) || ultimateObstacle(problem)) return undefined;
  if (poissonRate(process) === 0 || isAlwaysCovered(lawOf(claimsOf(process)), earningsOf(process)))
    return exactEstimate(0);
  const safe = zeros(1);
  return average(problem, { isFlat: true, solve: () => safe })[0];
});
