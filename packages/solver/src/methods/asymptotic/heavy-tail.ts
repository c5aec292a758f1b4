import { lawOf, type Distribution, type Law } from "../../laws/distributions";
import { gapRuleOf, SEVERE, USUAL, type GapRule, type Stream, type RunRule } from "../../model/claims";
import { memo } from "../../numerics/memo";
import { expectedCount, poissonRate, steadyClaims, streamsOf } from "../../process/claim-stream";
import { meanAndTail } from "../../process/expected-claims";
import { incomeOf } from "../../process/income";
import type { Process } from "../../process/process";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import type { Formula } from "./formula";
import { streamCounts, type CountedPeriod } from "./severe-claims";
import { poissonTailFactor, tailFactor, tailSharedChance } from "./tail-factor";

/** Counting severe claims takes the cube of this, a few seconds. */
const MOST_GAP_CLAIMS = 1000;
/** Beyond this, whole numbers of claims no longer fit in a double. */
const MOST_CLAIMS = 1e15;
/** Tail indices this close differ by rounding, as 1 / (1 / 49) does from 49. */
const SAME_INDEX = 1 + 1e-14;

interface PowerStream {
  readonly stream: Stream;
  readonly claims: Distribution;
  readonly index: number;
}

/** Whether Poisson arrivals can bring a claim of the stream by the horizon. */
function canOccur({ run, count, threshold }: GapRule, stream: Stream, horizon: number): boolean {
  if (run === "short") return stream === USUAL || threshold > 0;
  return stream === SEVERE ? count * threshold < horizon : count > 1 || threshold > 0;
}

/** Of the streams that can occur, those with the heaviest power tail. */
function heaviestStreams(process: Process, horizon: number): PowerStream[] {
  const rule = gapRuleOf(process);
  const found = streamsOf(process).flatMap((each, place) => {
    const [stream, claims] = [place as Stream, steadyClaims(each) as Distribution];
    const { tail } = meanAndTail(claims);
    const counts = tail.kind === "power" && (!rule || canOccur(rule, stream, horizon));
    return counts ? [{ stream, claims, index: tail.index }] : [];
  });
  const least = Math.min(...found.map(({ index }) => index));
  return found.filter(({ index }) => index <= least * SAME_INDEX);
}

function horizonsOf({ cells }: RuinProblem): number[] {
  return [...new Set(cells.map(({ horizon }) => horizon))].filter((horizon) => horizon > 0);
}

function obstacle(problem: RuinProblem): string | undefined {
  const { process } = problem;
  const [longest, rule] = [longestHorizon(problem), gapRuleOf(process)];
  const needs = (what: string): string => `the formula for heavy tails needs ${what}`;
  if (heaviestStreams(process, Infinity).length === 0)
    return needs(
      "a regularly varying tail, such as that of `pareto`, which the claims do not have, and that for light ones an infinite horizon",
    );
  const shortest = horizonsOf(problem).reduce((a, b) => Math.min(a, b), Infinity);
  if (heaviestStreams(process, shortest).length === 0)
    return needs("a regularly varying tail, and the claims that have one cannot come by the horizon");
  if (tailSharedChance(process.dependence) === undefined)
    return needs("claims that are independent, comonotonic, Gaussian or under a common shock");
  const most = rule ? MOST_GAP_CLAIMS : MOST_CLAIMS;
  return expectedCount(process, longest)(longest) > most
    ? needs(`at most ${most.toLocaleString("en")} expected claims${rule ? " under a gap rule" : ""}`)
    : undefined;
}

/** A sweep over the dependence asks for the same counts at each of its horizons, but with other deadlines. */
const countsBy = memo(
  (rule: RunRule, streams: readonly Stream[], period: CountedPeriod) => {
    let counts: number[][] | undefined;
    return (deadline: number): number[][] => (counts ??= streamCounts(rule, streams, period, deadline));
  },
  { capacity: 256 },
);

/** The streams that matter by a horizon, each with the multiple of its survival function. */
function termsAt(problem: RuinProblem, horizon: number, mean: number): { factor: number; law: Law }[] {
  const { process, deadline } = problem;
  const [rule, heaviest] = [gapRuleOf(process), heaviestStreams(process, horizon)];
  const p = tailSharedChance(process.dependence) as number;
  const { index } = heaviest[0];
  let factors: number[];
  if (rule) {
    const streams = heaviest.map(({ stream }) => stream);
    const { run, count, threshold } = rule;
    const period = { rate: poissonRate(process) as number, horizon, power: Math.max(1, index) };
    const counts = countsBy({ run, count, threshold }, streams, period)(deadline);
    factors = counts.map((law) => tailFactor(law, p, index));
  } else factors = [poissonTailFactor(mean, p, index)];
  return heaviest.map(({ claims }, i) => ({ factor: factors[i], law: lawOf(claims) }));
}

/** Lefèvre and Loisel's (5.12), and Propositions 2.1, 3.1 and 3.2 of Biard, Lefèvre, Loisel and Nagaraja. */
export const heavyTail: Formula = {
  name: "The formula for heavy tails",
  obstacle,
  ruin(problem) {
    const longest = longestHorizon(problem);
    const [income, countBy] = [incomeOf(problem.process, longest), expectedCount(problem.process, longest)];
    const terms = new Map(horizonsOf(problem).map((time) => [time, termsAt(problem, time, countBy(time))]));
    if ([...terms.values()].flat().some(({ factor }) => !Number.isFinite(factor)))
      return "The tail index is so large that the formula's factor does not fit in a number.";
    return ({ capital, horizon }) => {
      const funds = capital + income.at(horizon);
      return (terms.get(horizon) ?? []).reduce(
        (sum, { factor, law }) => sum + factor * law.survival(funds),
        0,
      );
    };
  },
};
