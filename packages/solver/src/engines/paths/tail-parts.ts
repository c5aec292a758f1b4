// Each group of lines' mean in the tail of the total. A short first run finds about where the value at risk lies. The second
// sorts its paths into narrow bins there, so that it finds its own value at risk without keeping a path.
//
// With w the weight of a path in the tail and m the group's mean where the total is at the value at risk, the part is
// m + E[(X - m) w] / chance. An error in the threshold moves that only to second order, so the variance of (X - m) w holds
// the threshold's uncertainty too.
import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import type { TailSplit } from "../../answers/tail-split";
import { TIE } from "../../numerics/common-unit";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { countUnder, distinctAscending, sum } from "../../numerics/lists";
import type { Integral } from "../../numerics/quadrature";
import { Random } from "../../numerics/random";
import { linesOf, sizesIgnoreTiming, streamsOf } from "../../process/claim-stream";
import type { RuinProblem } from "../../process/ruin-problem";
import { extremeLaws, hasMoment } from "../../process/tails";
import { generatorOf } from "./company";
import { claimsPerPath, effortPerPath } from "./effort";
import { countPaths } from "./estimate";
import { stopLossOverTime } from "./excess";
import { PathEvaluator, type PathObserver } from "./index";
import { UNSEEN_PATHS, Z } from "./proportion";
import { needFor, runRounds, type Block, type Need } from "./rounds";
import type { Dynamics } from "./surplus";
import type { Tally } from "./tally";

export interface PartsInput extends Dynamics {
  readonly seed: number;
  readonly groups: TailSplit["groups"];
  /** The upper ends of all bins but the last, ascending. The first run has none. */
  readonly edges?: readonly number[];
  /** A claim above this is sure to put its path in the tail, so what it has above is replaced by the mean of that. */
  readonly cap: number;
}

/** The first run expects `middle` paths in the tail. The value at risk is outside these ranks with a chance of about 1e-8. */
const RANKS = { highest: 24, middle: 64, lowest: 120 };
/** Between two totals of the first run. What a bin hides is then under a thousandth of the spread of a part. */
const BINS_IN_A_GAP = 8;
/** The normal interval is not trusted on fewer paths in the tail. */
const FEWEST_HITS = 30;
/** Keep the two runs apart from each other, and from those of other quantities. */
const FIRST_STREAMS = { search: 2 ** 29, bins: 3 * 2 ** 29 };

/** A tally has a row for each bin, and a last one for what is above the cap. In it are a count, and each group's sum and sum of squares. */
function rowLength({ groups }: PartsInput): number {
  return 1 + 2 * groups.length;
}

function sumCount(input: PartsInput): number {
  return input.edges ? (input.edges.length + 2) * rowLength(input) : 0;
}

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

/** Any atom that matters is among the totals, so each of them has a bin to itself. */
function edgesAround(largest: readonly number[]): number[] {
  const totals = distinctAscending(largest.slice(RANKS.highest));
  const between = totals
    .slice(1)
    .flatMap((total, k) =>
      Array.from(
        { length: BINS_IN_A_GAP - 1 },
        (_, part) => total - ((total - totals[k]) * (part + 1)) / BINS_IN_A_GAP,
      ),
    );
  const isApart = (edge: number): boolean => totals.every((total) => Math.abs(edge - total) > TIE * total);
  return distinctAscending([
    ...between.filter(isApart),
    ...totals.flatMap((total) => [total * (1 - TIE) - Number.MIN_VALUE, total * (1 + TIE)]),
  ]);
}

interface Sums {
  readonly count: number;
  readonly sum: number;
  readonly squares: number;
}

function squaresAbout(centre: number, { count, sum, squares }: Sums): number {
  return Math.max(0, squares - 2 * centre * sum + centre * centre * count);
}

/** What a tally says of one group. */
class GroupTally {
  private readonly bins: number;

  constructor(
    private readonly input: PartsInput,
    private readonly tally: Tally,
    private readonly group: number,
  ) {
    this.bins = (input.edges?.length ?? 0) + 1;
  }

  /** The bin of the path with so many above it. */
  binAt(rank: number): number {
    let bin = this.bins - 1;
    for (let seen = 0; bin > 0 && (seen += this.over(bin, bin + 1).count) <= rank;) bin--;
    return bin;
  }

  /** `largest` is about the most that the group can have on a path of a kind that was not seen. */
  part(chance: number, largest: number): Integral {
    const { paths } = this.tally;
    const hits = chance * paths;
    const bin = this.binAt(hits);
    const [above, at] = [this.over(bin + 1, this.bins), this.over(bin, bin + 1)];
    const share = (hits - above.count) / at.count;
    const inTail = above.sum + share * at.sum;
    // At the edge of an atom, the group's mean differs between the two sides of the value at risk.
    const reach = Z * Math.sqrt(hits * (1 - chance));
    const sides = [
      this.over(bin, this.binAt(hits - reach) + 1),
      this.over(this.binAt(hits + reach), bin + 1),
    ];
    const spreads = sides.map(({ count, sum }) => {
      const centre = sum / count;
      const squares = squaresAbout(centre, above) + share ** 2 * squaresAbout(centre, at);
      return Math.sqrt(Math.max(0, squares - (inTail - centre * hits) ** 2 / paths));
    });
    // The paths of one bin share the tail alike, which is right only if their totals are equal.
    const hidden = this.isOneTotal(bin)
      ? 0
      : Math.sqrt(share * (1 - share) * at.count * squaresAbout(at.sum / at.count, at));
    const overCap = this.over(this.bins, this.bins + 1);
    const noise = Math.max(...spreads) + Math.sqrt(squaresAbout(overCap.sum / paths, overCap));
    const value = (inTail + overCap.sum) / hits;
    return { value, error: (Z * noise + hidden + UNSEEN_PATHS * largest) / hits + TIE * value };
  }

  private isOneTotal(bin: number): boolean {
    const { edges = [] } = this.input;
    return edges[bin] - edges[bin - 1] <= 3 * TIE * edges[bin] + Number.MIN_VALUE;
  }

  private over(from: number, to: number): Sums {
    const column = (offset: number): number => {
      let total = 0;
      for (let row = from; row < to; row++) total += this.tally.sums[row * rowLength(this.input) + offset];
      return total;
    };
    return { count: column(0), sum: column(1 + 2 * this.group), squares: column(2 + 2 * this.group) };
  }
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
  const canCap = sizesIgnoreTiming(process);
  if (!canCap && !hasMoment(extremeLaws(process, horizon), 2))
    return forAll(
      "Some claims have no variance and some set the waits, so a simulated mean would have no true error.",
    );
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
  const edges = edgesAround(largestOf(first.tally.kept ?? []));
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
