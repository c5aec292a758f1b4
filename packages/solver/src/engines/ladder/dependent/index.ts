// Ruin over all time for dependent claims. Given the hidden variable the claims are independent: where their mean
// leaves no net profit ruin is certain, and elsewhere the ladder engine solves them. engines/average integrates that:
//
//   ruin(u) = P(no net profit) + E[ruin(u | V); net profit]        (Albrecher, Constantinescu and Loisel, 2011)
//
// The first term is the ruin floor. given.ts finds where the profit ends, and penalty.ts has the means at ruin.
import { exactEstimate, type Estimate } from "../../../answers/answer";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../../laws/dependence";
import type { HiddenFactor } from "../../../laws/dependence/factor";
import { lawOf } from "../../../laws/distributions";
import { OutOfTime } from "../../../numerics/deadline";
import { memo } from "../../../numerics/memo";
import { poissonRate } from "../../../process/claim-stream";
import { featuresOf } from "../../../process/features";
import { fits } from "../../../process/forms";
import type { Process } from "../../../process/process";
import type { RuinProblem } from "../../../process/ruin-problem";
import { certainRuin } from "../../../process/trivial";
import { NodeCache } from "../../average/nodes";
import { averageToAccuracy } from "../../average/tolerance";
import { zeros } from "../../average/values";
import { claimsOf, earningsOf, isAlwaysCovered, solveGiven, LADDER_TAKES } from "../risk";
import { sizesOf } from "../sizes";
import { largestSafeSize, overFactor, overSharedSize, type Given } from "./given";

export function solveDependent(problem: RuinProblem, span?: number): Estimate[] {
  const { process, cells, deadline } = problem;
  const [marginal, earnings] = [lawOf(claimsOf(process)), earningsOf(process)];
  const factor = hiddenFactorOf(process.dependence);
  const isSafe = isAlwaysCovered(marginal, earnings);
  if (isSafe && (problem.ruinWhen === "negative" || marginal.atomicMass === 0))
    return solveGiven(problem, earnings, sizesOf(marginal));
  if (!isSafe && factor && earnings.perClaim <= marginal.quantile(0)) return certainRuin(problem);

  const cache = new NodeCache(problem);
  const ruined = Float64Array.from(cells, ({ event }) => (event === "ruin" ? 1 : 0));
  const given: Given = {
    withoutProfit: { ...zeros(cells.length), values: ruined },
    solve: (claims, tolerances, key) =>
      cache.get(key, tolerances, (part) => solveGiven(part, earnings, claims(), span)),
  };
  const estimates = averageToAccuracy(
    problem,
    factor
      ? overFactor(process, factor, given, deadline)
      : overSharedSize(process, sharedChanceOf(process.dependence) as number, given),
  );
  const isCertain = ({ value, errorKind }: Estimate, i: number): boolean =>
    errorKind === "exact" && value === ruined[i];
  return estimates.every(isCertain) ? certainRuin(problem) : estimates;
}

/**
 * A check must end soon, and find the same on every machine, so a floor may evaluate the conditional survival function
 * only so often: two or three seconds' worth. `clayton` takes about 1e4, and `student` 5e5, or 1e7 with 1,500 atoms.
 */
const FLOOR_EVALUATIONS = 1e7;

/**
 * The probability that the hidden variable leaves no net profit: the limit of ultimate ruin as the capital grows.
 * It has the default accuracy. Undefined for independent claims, and where an infinite horizon has no method.
 */
export function ruinFloor(process: Process): Estimate | undefined {
  // Leaving out the capital lets a sweep over it share one floor.
  return floorOf({ ...process, capital: undefined } as Process);
}

const floorOf = memo((process: Process): Estimate | undefined => {
  const problem: RuinProblem = {
    process,
    cells: [{ capital: 0, horizon: Infinity, event: "ruin" }],
    ruinWhen: "negative",
    accuracy: {},
    seed: 1,
    deadline: Infinity,
  };
  if (isIndependent(process.dependence) || !fits([LADDER_TAKES], featuresOf(process, Infinity)))
    return undefined;
  if (poissonRate(process) === 0 || isAlwaysCovered(lawOf(claimsOf(process)), earningsOf(process)))
    return exactEstimate(0);
  const factor = hiddenFactorOf(process.dependence);
  if (factor) return floorOverFactor(problem, factor);
  const size = largestSafeSize(process, sharedChanceOf(process.dependence) as number);
  const floor = size < 0 ? 1 : lawOf(claimsOf(process)).survival(size);
  return exactEstimate(floor, 4 * Number.EPSILON * floor);
});

/** Averages 1 where there is no net profit and 0 elsewhere. When the budget is spent, the best average so far stands. */
function floorOverFactor(problem: RuinProblem, factor: HiddenFactor): Estimate {
  let evaluations = 0;
  const survivalGiven = (score: number, at: readonly number[]): number => {
    if (++evaluations > FLOOR_EVALUATIONS) throw new OutOfTime();
    return factor.survivalGiven(score, at);
  };
  const [safe, withoutProfit] = [zeros(1), { ...zeros(1), values: Float64Array.of(1) }];
  const given: Given = { solve: () => safe, withoutProfit, jumps: true };
  const average = overFactor(problem.process, { ...factor, survivalGiven }, given, Infinity);
  return averageToAccuracy(problem, average)[0];
}
