import { claimSampler, samplingCost } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { variesInTime } from "../../laws/time/varying";
import { grossClaims, gapRuleOf } from "../../model/claims";
import { retainedAmount } from "../../model/reinsurance";
import type { RuinWhen } from "../../model/settings";
import { TIE } from "../../numerics/common-unit";
import { Random } from "../../numerics/random";
import { claimsAt, poissonRate, streamsOf } from "../../process/claim-stream";
import { incomeOf, type Income } from "../../process/income";
import type { Process } from "../../process/process";
import { grossObstacle, treatyBehind } from "../../process/rewrites/cede";
import { arrivalTimes, claimsPerPath, type ArrivalTimes } from "./arrival-times";
import { ClaimTotal } from "./claim-total";
import { gapClaims } from "./gap-claims";
import type { Block } from "./rounds";
import { RuinCounter, type CellGrid } from "./ruin-counter";
import type { Tally } from "./tally";
import { timedClaims, TINY_CLAIM, type TimedClaims } from "./timed-claims";

export interface PathInput {
  readonly process: Process;
  readonly ruinWhen: RuinWhen;
  readonly seed: number;
  readonly grid: CellGrid;
}

const DRAWS_BETWEEN_CLOCK_CHECKS = 256;
const TIMED_CLAIM_COST = 8;

/** Roughly how many times longer a claim takes to draw than an independent one of a steady distribution. */
function claimCost(process: Process): number {
  return samplingCost(process.dependence) * (variesInTime(process.claims) ? TIMED_CLAIM_COST : 1);
}

export function effortPerPath(process: Process, horizon: number): number {
  return (1 + claimsPerPath(process, horizon)) * claimCost(process);
}

/** Is told of each moment of ruin, and gives the tally's sums. */
export type RuinRecorder = Pick<RuinCounter, "record" | "counts">;

/** What the paths of a block share. */
interface Course {
  readonly random: Random;
  readonly income: Income;
  /** Left out at a constant Poisson rate, of which `meanWait` is the inverse. */
  readonly arrivals?: ArrivalTimes;
  readonly meanWait: number;
  readonly timed?: TimedClaims;
  readonly claims: ClaimTotal;
  readonly treaty: ReturnType<typeof treatyBehind>;
  readonly drawsInFull: boolean;
  readonly early: number;
  readonly tieBreak: number;
  readonly tieBreakAtZero: number;
  readonly leastTotal: number;
  readonly capitals: Float64Array;
  readonly horizon: number;
}

/** Follows a block's paths from claim to claim. By default, the tally's sums are the ruins of each cell. */
export function simulatePaths(
  { input, stream, paths, deadline }: Block<PathInput>,
  counter: RuinRecorder = new RuinCounter(input.grid),
): Tally {
  const { grid } = input;
  // Where the future depends on the gross claims, those are drawn, and the treaty is applied to each.
  // That is also far quicker than building the retained law at the time of every claim.
  const treaty =
    grossObstacle(input.process) || variesInTime(input.process.claims)
      ? treatyBehind(input.process)
      : undefined;
  const process = treaty ? { ...input.process, claims: grossClaims(input.process.claims) } : input.process;
  const { capitals, horizons } = grid;
  if (Date.now() >= deadline) {
    return { paths: 0, unfinished: 0, effort: 0, sums: counter.counts() };
  }
  const horizon = horizons[horizons.length - 1];
  const random = new Random(input.seed, stream);
  const income = incomeOf(input.process, horizon);
  // A constant rate, the usual case, is drawn in line.
  const rate = poissonRate(process);
  const meanWait = 1 / (rate ?? 1);
  const arrivals = rate === undefined ? arrivalTimes(process.arrivals, horizon, random) : undefined;
  const rule = gapRuleOf(process);
  const law = lawOf(claimsAt(streamsOf(process)[0], 0));
  const timed = rule
    ? gapClaims(process, rule, horizon, random, arrivals)
    : variesInTime(process.claims)
      ? timedClaims(process, horizon, random)
      : undefined;
  const claims = new ClaimTotal(claimSampler(timed ? undefined : process.dependence, law, random));
  const early = 1 - (arrivals?.slack ?? 0);
  const tieBreak = input.ruinWhen === "negative" ? 1 - TIE : 1 + TIE;
  // A wait of 0 can leave a surplus of 0 at time 0, which is no ruin if premium comes in at once.
  const tieBreakAtZero = income.timeToExceed(0) === 0 ? 1 - TIE : tieBreak;
  const leastTotal = !timed && !treaty && law.cdf(0) === 0 ? TINY_CLAIM : 0;
  const drawsInFull = timed !== undefined || treaty !== undefined || process.arrivals.kind === "after_claim";

  const course = {
    random,
    income,
    arrivals,
    timed,
    claims,
    treaty,
    drawsInFull,
    meanWait,
    early,
    tieBreak,
    tieBreakAtZero,
    leastTotal,
    capitals,
    horizon,
  };
  const { draws, ...followed } = followPaths(course, paths, deadline, counter);
  return { ...followed, effort: draws * claimCost(process), sums: counter.counts() };
}

/** Apart from the setting up, so that the compiler spends its inlining on this loop. */
function followPaths(
  course: Course,
  paths: number,
  deadline: number,
  counter: RuinRecorder,
): { paths: number; unfinished: number; draws: number } {
  const { random, income, arrivals, timed, claims, treaty, drawsInFull, meanWait } = course;
  const { early, tieBreak, tieBreakAtZero, leastTotal, capitals, horizon } = course;
  // A count needs only to know that every capital is lost. Other recorders may want the loss itself.
  const enoughLoss = counter instanceof RuinCounter ? capitals[capitals.length - 1] : Infinity;
  let begun = 0;
  let unfinished = 0;
  let draws = 0;
  let nextClockCheck = DRAWS_BETWEEN_CLOCK_CHECKS;
  block: while (begun < paths) {
    begun++;
    let time = arrivals ? arrivals.first() : meanWait * random.exponential();
    if (time * early <= horizon) {
      claims.startPath(leastTotal);
      timed?.startPath();
    }
    let ruined = 0;
    let gross = NaN;
    let lowestSolvent = capitals[0];
    for (; ; time = arrivals ? arrivals.next(gross) : time + meanWait * random.exponential()) {
      if (++draws === nextClockCheck) {
        nextClockCheck += DRAWS_BETWEEN_CLOCK_CHECKS;
        if (Date.now() >= deadline) {
          unfinished = 1;
          break block;
        }
      }
      if (time * early > horizon) break;

      if (drawsInFull) gross = timed ? timed.draw(time) : claims.draw();
      const owedAtMost =
        (drawsInFull ? claims.addKnown(treaty ? retainedAmount(treaty, gross) : gross) : claims.addClaim()) *
        tieBreak;
      if (owedAtMost <= lowestSolvent) continue;
      const received = early < 1 ? income.onDate(time) : income.at(time);
      if (owedAtMost - received <= lowestSolvent) continue;
      const tie = time > 0 ? tieBreak : tieBreakAtZero;
      let loss = claims.atLeast() * tie - received;
      if (!(loss > enoughLoss)) loss = claims.exact() * tie - received;
      if (loss <= lowestSolvent) continue;
      if (Number.isNaN(loss)) throw new RangeError(`The simulated surplus at time ${time} is not a number.`);
      ruined = counter.record(time * early, loss, ruined);
      if (ruined === capitals.length) break;
      lowestSolvent = capitals[ruined];
    }
  }
  return { paths: begun, unfinished, draws };
}
