// Each group of lines' mean in the tail of the total. A short first run finds about where the value at risk lies. The second
// sorts its paths into narrow bins there, so that it finds its own value at risk without keeping a path.
import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import type { TailSplit } from "../../answers/tail-split";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { countUnder, sum } from "../../numerics/lists";
import type { Integral } from "../../numerics/quadrature";
import { Random } from "../../numerics/random";
import { linesOf, streamsOf } from "../../process/claim-stream";
import type { RuinProblem } from "../../process/ruin-problem";
import { exposedLaws, extremeLaws, hasMoment } from "../../process/tails";
import { generatorOf } from "./company";
import { claimsPerPath, effortPerPath } from "./effort";
import { countPaths } from "./estimate";
import { isAveragedBySize, stopLossOverTime, whyNoVariance } from "./excess";
import { PathEvaluator, type PathObserver } from "./index";
import { needFor, runRounds, type Block, type Need } from "./rounds";
import type { Dynamics } from "./surplus";
import { edgesAround, GroupTally, rowLength, sumCount, type Bins } from "./tail-bins";
import type { Tally } from "./tally";

export interface PartsInput extends Dynamics, Bins {
  readonly seed: number;
  /** A claim above this is sure to put its path in the tail, so what it has above is replaced by the mean of that. */
  readonly cap: number;
}

/** The first run expects `middle` paths in the tail. The value at risk is outside these ranks with a chance of about 1e-8. */
const RANKS = { highest: 24, middle: 64, lowest: 120 };
/** The normal interval is not trusted on fewer paths in the tail. */
const FEWEST_HITS = 30;
/** Keep the two runs apart from each other, and from those of other quantities. */
const FIRST_STREAMS = { search: 2 ** 29, bins: 3 * 2 ** 29 };

export function simulateParts({ input, stream, paths, deadline }: Block<PartsInput>): Tally {
  const { process, horizon, groups, edges, cap } = input;
  const random = new Random(input.seed, FIRST_STREAMS[edges ? "bins" : "search"] + stream);
  const generator = generatorOf(process, horizon, random);
  const stopLosses = streamsOf(process).map(({ claims }) =>
    cap < Infinity ? stopLossOverTime(claims, { process, horizon, threshold: cap }) : () => 0,
  );
  const [capped, overCap] = [0, 1].map(() => new Float64Array(linesOf(process).length));
  let total = 0;
  const observer: PathObserver = {
    afterClaim({ time }, claim) {
      total += claim;
      capped[generator.line] += Math.min(claim, cap);
      overCap[generator.line] += stopLosses[generator.stream](time);
    },
  };
  const evaluator = new PathEvaluator(input, generator, observer, deadline);
  const sums = new Float64Array(sumCount(input));
  const addTo = (row: number, amounts: Float64Array): void => {
    let place = row * rowLength(input);
    sums[place++]++;
    for (const group of groups) {
      let amount = 0;
      for (const line of group) amount += amounts[line];
      sums[place++] += amount;
      sums[place++] += amount * amount;
    }
  };
  const totals: number[] = [];
  const isLate = Date.now() >= deadline;
  for (let path = 0; path < paths; path++) {
    total = 0;
    capped.fill(0);
    overCap.fill(0);
    // A block that is cut short counts for nothing, as its long paths would be missing.
    if (isLate || evaluator.follow(1) === 0)
      return { paths: 0, unfinished: 0, effort: 0, sums: sums.fill(0) };
    if (edges) {
      addTo(countUnder(edges, total), capped);
      addTo(edges.length + 1, overCap);
    } else totals.push(total);
  }
  const kept = edges ? undefined : largestOf(totals);
  return { paths, unfinished: 0, effort: paths * effortPerPath(process, horizon), sums, kept };
}

/** Descending. */
function largestOf(totals: readonly number[]): number[] {
  return [...Float64Array.from(totals).sort().subarray(-RANKS.lowest).reverse()];
}

/** For each line, a claim so large that a thousand times as many paths would be needed to see it. */
function largestClaims({ process, horizon, cap }: PartsInput, paths: number): number[] {
  return linesOf(process).map((line) => {
    const count = claimsPerPath(line, horizon);
    if (count === 0) return 0;
    const sizes = extremeLaws({ ...process, ...line }, horizon).map((law) => {
      const size = law.upperQuantile(1e-3 * Math.min(1 / (paths * count), law.survival(0)));
      return cap < Infinity ? Math.min(size, cap) + law.stopLoss(cap) : size;
    });
    return Math.max(...sizes);
  });
}

/** One estimate for each group. `paths` fixes the length of the second run. The caller judges the accuracy. */
export function* simulatedParts(
  problem: RuinProblem,
  { chance, groups, allowedShare }: TailSplit,
  work: string,
  paths?: number,
): Steps<Estimate[]> {
  const { process, ruinWhen, seed, deadline } = problem;
  const [{ horizon }] = problem.cells;
  const forAll = (reason: string): Estimate[] => groups.map(() => noValue(reason));
  const canCap = isAveragedBySize(process);
  if (!canCap && !hasMoment(exposedLaws(process, horizon), 2)) return forAll(whyNoVariance(process));
  if (paths !== undefined && chance * paths < FEWEST_HITS)
    return forAll(
      `Under ${FEWEST_HITS} of ${countPaths(paths)} are in the tail, too few for a true error. Simulate more.`,
    );

  const run = { method: work, effortPerPath: effortPerPath(process, horizon), deadline };
  const rough: PartsInput = { process, ruinWhen, horizon, seed, groups, cap: Infinity };
  const first = yield* runRounds({
    ...run,
    input: rough,
    sums: 0,
    paths: Math.ceil(RANKS.middle / chance),
    needs: () => [],
  });
  if (first.ending !== "complete") return forAll(OUT_OF_TIME);
  const edges = edgesAround(largestOf(first.tally.kept ?? []).slice(RANKS.highest));
  const input = { ...rough, edges, cap: canCap ? edges[edges.length - 1] : Infinity };

  const partsIn = (tally: Tally): Integral[] => {
    const largest = largestClaims(input, tally.paths);
    return groups.map((group, place) =>
      new GroupTally(input, tally, place).part(chance, sum(group.map((line) => largest[line]))),
    );
  };
  const needs = (tally: Tally): Need[] =>
    partsIn(tally).flatMap(({ value, error }) =>
      needFor(
        [(error / (allowedShare("confidence") * value)) ** 2 || 0, FEWEST_HITS / (chance * tally.paths)],
        tally,
      ),
    );
  const { tally } = yield* runRounds({ ...run, input, sums: sumCount(input), paths, needs });
  if (chance * tally.paths < FEWEST_HITS) return forAll(OUT_OF_TIME);
  if (new GroupTally(input, tally, 0).binAt(chance * tally.paths) === edges.length)
    return forAll("The first paths put the value at risk too low. Take another `seed`.");
  const notes = [`Simulated ${countPaths(tally.paths)}.`];
  return partsIn(tally).map((part) => ({ ...part, errorKind: "confidence", converged: true, notes }));
}
