import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { lawOf } from "../../laws/distributions";
import { fallOnDates } from "../../model/arrivals";
import { gapRuleOf, type PlainClaims } from "../../model/claims";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { Integral } from "../../numerics/quadrature";
import { Random } from "../../numerics/random";
import { lawByTime } from "../../process/claim-periods";
import { sizesIgnoreTiming, steadyClaims, streamsOf } from "../../process/claim-stream";
import { meanOverTime } from "../../process/mean-over-time";
import type { Process } from "../../process/process";
import type { RuinProblem } from "../../process/ruin-problem";
import { cappedLaws, exposedLaws, hasMoment } from "../../process/tails";
import { generatorOf } from "./company";
import { claimsPerPath, effortPerPath } from "./effort";
import { countPaths } from "./estimate";
import { PathEvaluator, type PathObserver } from "./index";
import { UNSEEN_PATHS, Z } from "./proportion";
import { runRounds, type Block, type Need } from "./rounds";
import type { Dynamics } from "./surplus";
import type { Tally } from "./tally";

export interface ExcessInput extends Dynamics {
  readonly seed: number;
  readonly threshold: number;
  /** Replaces what single claims have above the threshold by its mean. The rest has a variance under any tail. */
  readonly averagesLargeClaims: boolean;
}

/** The normal interval is not trusted on fewer paths above the threshold than this. */
const FEWEST_HITS = 30;
/** Keeps these paths apart from those that found the threshold. */
const FIRST_STREAM = 2 ** 30;

/** Whether what a claim has above an amount may be replaced by its mean. */
export function isAveragedBySize(process: Process): boolean {
  return !process.covers && sizesIgnoreTiming(process);
}

export function whyNoVariance({ covers }: Process): string {
  const cause = covers ? "go through yearly covers" : "set the waits";
  return `The claims have no variance and ${cause}, so a simulated mean would have no true error.`;
}

/** The mean of what a claim of one stream has above the threshold, by the time of the claim. */
export function stopLossOverTime(
  claims: PlainClaims,
  { process, horizon, threshold }: Pick<ExcessInput, "process" | "horizon" | "threshold">,
): (time: number) => number {
  const steady = steadyClaims({ claims });
  if (steady) {
    const value = lawOf(steady).stopLoss(threshold);
    return () => value;
  }
  if (process.arrivals.kind === "poisson" && !gapRuleOf(process)) {
    // The mean over all times serves each claim, so a spell counts even if no path has a claim in it.
    const value = meanOverTime(process, horizon, (law) => law.stopLoss(threshold));
    return () => value;
  }
  const lawAt = lawByTime({ claims }, horizon, fallOnDates(process.arrivals));
  return (time) => lawAt(time).stopLoss(threshold);
}

/** The tally's sums are those of the excess, of its square, and of the paths that pass the threshold. */
export function simulateExcess({ input, stream, paths, deadline }: Block<ExcessInput>): Tally {
  const { process, horizon, threshold } = input;
  const generator = generatorOf(process, horizon, new Random(input.seed, FIRST_STREAM + stream));
  const stopLosses = streamsOf(process).map(({ claims }) =>
    input.averagesLargeClaims ? stopLossOverTime(claims, input) : () => 0,
  );
  const cap = input.averagesLargeClaims ? threshold : Infinity;
  const totals = { capped: 0, overCap: 0 };
  const observer: PathObserver = {
    afterClaim({ time }, claim) {
      totals.capped += Math.min(claim, cap);
      totals.overCap += stopLosses[generator.stream](time);
    },
  };
  const evaluator = new PathEvaluator(input, generator, observer, deadline);
  const sums = new Float64Array(3);
  const isLate = Date.now() >= deadline;
  for (let path = 0; path < paths; path++) {
    totals.capped = totals.overCap = 0;
    // A block that is cut short counts for nothing, as its long paths would be missing.
    if (isLate || evaluator.follow(1) === 0)
      return { paths: 0, unfinished: 0, effort: 0, sums: sums.fill(0) };
    const excess = Math.max(0, totals.capped - threshold) + totals.overCap;
    sums[0] += excess;
    sums[1] += excess * excess;
    if (totals.capped >= threshold && threshold + excess > 0) sums[2]++;
  }
  return { paths, unfinished: 0, effort: paths * effortPerPath(process, horizon), sums };
}

/** Under covers no claim is replaced by its mean. This is the part of the excess in claims too rare for the paths to show. */
function unseenExcess(process: Process, horizon: number, paths: number): number {
  if (!process.covers) return 0;
  const claims = claimsPerPath(process, horizon);
  const rarity = Math.min(1 / 2, UNSEEN_PATHS / (paths * claims));
  const parts = cappedLaws(process, horizon).map((law) => law.stopLoss(law.upperQuantile(rarity)));
  return claims * Math.max(0, ...parts);
}

function meanOf({ paths, sums }: Tally, process: Process, horizon: number): Integral {
  const value = sums[0] / paths;
  const variance = Math.max(0, sums[1] / paths - value * value);
  // The widening allows for the skew of an excess that is seen only a few times.
  const error = Z * Math.sqrt(variance / paths) * (1 + 10 / (1 + sums[2]));
  return { value, error: error + 1e-12 * value + unseenExcess(process, horizon, paths) };
}

/** The excess of the total over the capital of the one cell, as a mean over paths. The caller judges the accuracy. */
export function* simulatedExcess(
  problem: RuinProblem,
  allowed: (excess: number) => number,
  work: string,
  paths?: number,
): Steps<Estimate> {
  const { process, ruinWhen, seed, deadline } = problem;
  const [{ capital: threshold, horizon }] = problem.cells;
  const averagesLargeClaims = isAveragedBySize(process);
  if (!averagesLargeClaims && !hasMoment(exposedLaws(process, horizon), 2))
    return noValue(whyNoVariance(process));
  const needs = (tally: Tally): Need[] => {
    const { value, error } = meanOf(tally, process, horizon);
    const growth = Math.max((error / allowed(value)) ** 2 || 0, FEWEST_HITS / Math.max(1, tally.sums[2]));
    return growth > 1 ? [{ likely: growth * tally.paths, atLeast: (growth * tally.paths) / 2 }] : [];
  };
  const { tally } = yield* runRounds<ExcessInput>({
    method: work,
    input: { process, ruinWhen, horizon, seed, threshold, averagesLargeClaims },
    effortPerPath: effortPerPath(process, horizon),
    sums: 3,
    paths,
    deadline,
    needs,
  });
  if (tally.paths === 0) return noValue(OUT_OF_TIME);
  const simulated = countPaths(tally.paths);
  if (tally.sums[2] < FEWEST_HITS)
    return noValue(
      `Only ${tally.sums[2]} of ${simulated} reached the tail, too few for a true error. Simulate more.`,
    );
  return {
    ...meanOf(tally, process, horizon),
    errorKind: "confidence",
    converged: true,
    notes: [`Simulated ${simulated}.`],
  };
}
