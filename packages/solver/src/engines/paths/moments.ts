// The mean or the variance of one line's total, where no formula gives it. Where it can, a path gives only the times and
// the streams of its claims, and the sizes are averaged out. A heavy tail then adds no noise.
import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { isIndependent } from "../../laws/dependence";
import { lawOf, type Law } from "../../laws/distributions";
import { claimDriven, fallOnDates } from "../../model/arrivals";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { Integral } from "../../numerics/quadrature";
import { Random } from "../../numerics/random";
import { lawByTime } from "../../process/claim-periods";
import { sizesIgnoreTiming, steadyClaims, streamsOf } from "../../process/claim-stream";
import type { RuinProblem } from "../../process/ruin-problem";
import { cappedLaws, exposedLaws } from "../../process/tails";
import { centralMoment, lacksMoment } from "../moments/sizes";
import { generatorOf } from "./company";
import { claimsPerPath, effortPerPath } from "./effort";
import { countPaths } from "./estimate";
import { PathEvaluator, type PathObserver } from "./index";
import { UNSEEN_PATHS, Z } from "./proportion";
import { needFor, runRounds, type Block, type Need } from "./rounds";
import type { Dynamics } from "./surplus";
import type { Tally } from "./tally";

export interface MomentInput extends Dynamics {
  readonly seed: number;
  readonly firstStream: number;
  readonly order: 1 | 2;
  readonly averagesSizes: boolean;
  /** Near the mean, so that the powers of the total less this do not cancel. */
  readonly centre: number;
}

export interface MomentGoal extends Pick<MomentInput, "order"> {
  /** That of the line in its company. Each has paths of its own. */
  readonly place: number;
  readonly paths?: number;
  allowed(moment: number): number;
}

/** The normal interval is not trusted on fewer. */
const FEWEST_PATHS = 200;
const PATHS_FOR_CENTRE = 4;
/** Far more blocks than any run has. */
const STREAMS_FOR_A_LINE = 2 ** 23;
const SUMS = 6;

/** The tally's sums are of four powers of the total less the centre, and of two of the variance that was averaged out. */
export function simulateMoments({ input, stream, paths, deadline }: Block<MomentInput>): Tally {
  const { process, horizon, order, averagesSizes } = input;
  const generator = generatorOf(process, horizon, new Random(input.seed, input.firstStream + stream));
  const laws = streamsOf(process).map((own): ((time: number) => Law) => {
    const steady = steadyClaims(own);
    const law = steady && lawOf(steady);
    return law ? () => law : lawByTime(own, horizon, fallOnDates(process.arrivals));
  });
  const path = { total: 0, variance: 0 };
  const observer: PathObserver = {
    afterClaim({ time }, claim) {
      const law = averagesSizes ? laws[generator.stream](time) : undefined;
      path.total += law?.mean ?? claim;
      if (law && order === 2) path.variance += law.variance;
    },
  };
  const evaluator = new PathEvaluator(input, generator, observer, deadline);
  const sums = new Float64Array(SUMS);
  const isLate = Date.now() >= deadline;
  for (let done = 0; done < paths; done++) {
    path.total = path.variance = 0;
    // A block that is cut short counts for nothing, as its long paths would be missing.
    if (isLate || evaluator.follow(1) === 0)
      return { paths: 0, unfinished: 0, effort: 0, sums: sums.fill(0) };
    const off = path.total - input.centre;
    for (let k = 0, power = off; k < 4; k++, power *= off) sums[k] += power;
    sums[4] += path.variance;
    sums[5] += path.variance ** 2;
  }
  return { paths, unfinished: 0, effort: paths * effortPerPath(process, horizon), sums };
}

/** What the laws say of claims that are too rare for the paths to show. */
interface RareClaims {
  /** The most that one claim of any stream adds to the moment. */
  readonly largest: number;
  /** The least variance to assume for what a path adds. */
  readonly spread: number;
}

function rareClaims({ process, horizon, order, averagesSizes }: MomentInput): RareClaims {
  const laws = cappedLaws(process, horizon);
  const most = (amountOf: (law: Law) => number): number => Math.max(0, ...laws.map(amountOf));
  const spread = averagesSizes ? 0 : most((law) => (order === 1 ? law.variance : centralMoment(law, 4)));
  return {
    largest: most(({ mean, variance }) => (order === 1 ? mean : variance + mean ** 2)),
    spread: spread * claimsPerPath(process, horizon),
  };
}

function momentIn({ paths, sums }: Tally, { order, centre }: MomentInput, rare: RareClaims): Integral {
  const [off, square, cube, fourth, within, withinSquare] = [...sums].map((sum) => sum / paths);
  const variance = Math.max(0, square - off ** 2);
  const errorOf = (spread: number, more: number = 0): number =>
    (Z * (Math.sqrt(Math.max(spread, rare.spread)) + more)) / Math.sqrt(paths) +
    (UNSEEN_PATHS * rare.largest) / paths;
  if (order === 1) return { value: centre + off, error: errorOf(variance) };
  const central = fourth - 4 * off * cube + 6 * off ** 2 * square - 3 * off ** 4;
  const error = errorOf(central - variance ** 2, Math.sqrt(Math.max(0, withinSquare - within ** 2)));
  // A sample that lacks the largest totals understates both the variance and its error, so the interval leans upward.
  const value = (variance * paths) / (paths - 1) + within;
  return { value, error: error * (1 + Math.min(1, (Z * error) / value || 0)) };
}

/** For a problem of one line, whose one cell gives the horizon. The caller judges the accuracy. */
export function* simulatedMoment(
  problem: RuinProblem,
  { order, place, paths, allowed }: MomentGoal,
  work: string,
): Steps<Estimate> {
  const { process, ruinWhen, seed, deadline } = problem;
  const [{ horizon }] = problem.cells;
  const averagesSizes =
    !process.covers &&
    (order === 1
      ? sizesIgnoreTiming(process)
      : isIndependent(process.dependence) && !claimDriven(process.arrivals));
  if (!averagesSizes && exposedLaws(process, horizon).some((law) => lacksMoment(law, 2 * order)))
    return noValue(
      `No formula gives it here, and the claims have no ${order === 1 ? "variance" : "fourth moment"}, so a simulation would have no true error.`,
    );
  if (paths !== undefined && paths < FEWEST_PATHS)
    return noValue(`Under ${FEWEST_PATHS} paths are too few for a true error. Simulate more.`);

  const run = { method: work, effortPerPath: effortPerPath(process, horizon), sums: SUMS, deadline };
  const rough = {
    process,
    ruinWhen,
    horizon,
    seed,
    firstStream: place * STREAMS_FOR_A_LINE,
    order,
    averagesSizes,
    centre: 0,
  };
  const first = yield* runRounds<MomentInput>({
    ...run,
    input: rough,
    paths: PATHS_FOR_CENTRE,
    needs: () => [],
  });
  const input = { ...rough, centre: first.tally.sums[0] / PATHS_FOR_CENTRE };
  const rare = rareClaims(input);
  const needs = (tally: Tally): Need[] => {
    const { value, error } = momentIn(tally, input, rare);
    return needFor([(error / allowed(value)) ** 2 || 0, FEWEST_PATHS / tally.paths], tally);
  };
  const { tally } = yield* runRounds<MomentInput>({ ...run, input, paths, needs });
  if (tally.paths < FEWEST_PATHS) return noValue(OUT_OF_TIME);
  const notes = [`Simulated ${countPaths(tally.paths)}.`];
  return { ...momentIn(tally, input, rare), errorKind: "confidence", converged: true, notes };
}
