// The means given ruin on grids: E[measure; ruin] from an engine, over the probability of ruin. Set sizes are walked instead.
import type { Estimate } from "../answers/answer";
import {
  meanGivenRuin,
  PENALTY_SHARE,
  RUIN_SHARE,
  toleranceOf,
  whyNoCondition,
  type Measure,
  type Penalty,
} from "../answers/mean";
import type { Spec } from "../catalog/entry";
import { typicalLaw } from "../engines/average/varying";
import { finitePenalty } from "../engines/grid/finite-penalty";
import { guarded } from "../engines/grid/limits";
import { ultimateMean } from "../engines/ladder/dependent/penalty";
import { earningsOf } from "../engines/ladder/risk";
import { canWalk, walkedMean } from "../engines/walk";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../laws/dependence";
import { ANY_SIZES, infinite, MIXED_INDEPENDENT, type Form } from "../process/forms";
import { steadyClaims } from "../process/claim-stream";
import { constantPremiumRate } from "../process/income";
import { exceeds } from "../process/net-profit";
import { inOperationalTime } from "../process/rewrites/change-clock";
import { longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { hasMoment, extremeLaws } from "../process/tails";
import { meanParts, meansInOneTask, meanTask, type MeanTask } from "./mean-tasks";
import type { Means } from "./method";

/** Of the phase-type waits, only exponential ones pass the limits. */
const OVER_ALL_TIME = infinite("constantPremium", "poisson", "phaseTypeWaits", ANY_SIZES, MIXED_INDEPENDENT);

/** `finite` are the forms in which the method also gives the means up to a horizon. */
export function gridMeans(finite: readonly Form[]): Means {
  const onGrids = meansByPenalty({
    takes: { time: [OVER_ALL_TIME, ...finite], deficit: [OVER_ALL_TIME, ...finite] },
    limit,
    penalty: (problem, ...wanted) =>
      (longestHorizon(problem) === Infinity ? ultimateMean : finitePenalty)(problem, ...wanted),
  });
  return {
    ...onGrids,
    steps: (problem, measure, ...rest) =>
      (isWalked(problem, measure) ? meansInOneTask : onGrids.steps)(problem, measure, ...rest),
    work(input) {
      const task = input as MeanTask | PenaltyTask;
      if ("ruin" in task) return onGrids.work?.(task);
      return meanParts(task, {
        solve: (law, tolerances) => walkedMean(task.problem, task.measure, law, tolerances),
      });
    },
  };
}

interface PenaltyTask extends MeanTask {
  readonly ruin: Estimate;
}

interface PenaltyEngine extends Pick<Means, "takes" | "limit"> {
  /** For the one cell of a problem, to a relative tolerance. `ruin` is its probability. */
  penalty(problem: RuinProblem, measure: Measure, tolerance: number, ruin: number): Penalty;
}

/** For an engine that is given the probability first. */
export function meansByPenalty({ penalty, ...declared }: PenaltyEngine): Means {
  return {
    ...declared,
    *steps(problem, measure, spec, source) {
      const ruins = yield* source.to(RUIN_SHARE * toleranceOf(problem.accuracy));
      const refusals = ruins.map(whyNoCondition);
      const tasks = problem.cells.flatMap((cell, i) => {
        const input: PenaltyTask = { ...meanTask(problem, cell, measure), ruin: ruins[i] };
        return refusals[i] ? [] : [{ method: `${spec.kind}.means`, input }];
      });
      const estimates = tasks.length > 0 ? yield { tasks } : [];
      let next = 0;
      return refusals.map((refusal) => refusal ?? (estimates[next++] as Estimate));
    },
    work(input) {
      const { problem, measure, ruin } = input as PenaltyTask;
      const [tolerance, chance] = [toleranceOf(problem.accuracy), ruin.value as number];
      // There is no use in more digits than the probability has.
      const aim = Math.max(PENALTY_SHARE * tolerance, ruin.converged ? 0 : (ruin.error ?? 0) / chance);
      return guarded(problem, () => [
        meanGivenRuin(penalty(problem, measure, aim, chance), ruin, tolerance),
      ])[0];
    },
  };
}

function isWalked(problem: RuinProblem, measure: Measure): boolean {
  const { process, cells } = problem;
  // The deficit jumps in a shared size at each sum of it, which the grids smooth better than a rule finds.
  if (measure === "deficit" && sharedChanceOf(process.dependence) === 1 && typicalLaw(problem).atomicMass < 1)
    return false;
  return cells.every((cell) => cell.horizon < Infinity && canWalk(meanTask(problem, cell, measure).problem));
}

/** Whether one pass gives the probabilities by all horizons. */
function sharesOnePass(problem: RuinProblem): boolean {
  const onClock = inOperationalTime(problem);
  const { process } = onClock;
  return (
    steadyClaims(process) !== undefined && constantPremiumRate(process, longestHorizon(onClock)) !== undefined
  );
}

function limit(problem: RuinProblem, measure: Measure, spec: Spec): string | undefined {
  const { process } = problem;
  const horizon = longestHorizon(problem);
  if ("span" in spec && spec.span !== undefined) return "the mean needs the default grids, without `span`";
  if ("bracket" in spec && spec.bracket) return "the mean needs the default grids, without `bracket`";
  const laws = extremeLaws(process, horizon);
  if (horizon < Infinity) {
    if (isWalked(problem, measure)) return undefined;
    // The probabilities of discrete claims can be exact, and a grid would blur their jumps.
    const isDiscrete = steadyClaims(process) !== undefined && laws[0].atomicMass === 1;
    if (measure === "time" && (isDiscrete || sharesOnePass(problem)))
      return "the time is better had from the probabilities";
    const isMixed = laws.some(({ atomicMass }) => atomicMass > 0 && atomicMass < 1);
    return isMixed && sharedChanceOf(process.dependence) !== undefined
      ? "the shared size has both atoms and a density"
      : undefined;
  }

  const [[law], { perClaim, premiums }] = [laws, earningsOf(process)];
  if (premiums) return "a mean over all time needs Poisson arrivals";
  if (isIndependent(process.dependence))
    return perClaim === 0 && law.atomicMass > 0
      ? "there is no premium, and the claims have atoms"
      : undefined;
  if (perClaim === 0) return "the claims are dependent, and there is no premium";
  if (!hiddenFactorOf(process.dependence))
    return law.mean < Infinity ? undefined : "the claims are dependent and have no mean";
  if (!hasMoment(laws, 2))
    return "the claims are dependent and have no variance, so the mean may be infinite";
  const keepsClear = exceeds(law.quantile(0), perClaim) || exceeds(perClaim, law.upperQuantile(0));
  return measure === "deficit" || keepsClear
    ? undefined
    : "a value of the hidden factor may come too near break-even for the time to be resolved";
}
