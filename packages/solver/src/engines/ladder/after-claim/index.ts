// Under `after_claim`, the law of a ladder height depends on the side of the threshold that the last claim fell on, so
// the geometric sum is one of 2 by 2 matrices. ladder.ts finds them from the equations of Kwan and Yang, with the
// integrals of discounted-tail.ts, and record-sum.ts adds them up.

import { noValue, type Estimate } from "../../../answers/answer";
import { lawOf } from "../../../laws/distributions";
import type { AfterClaim } from "../../../model/arrivals";
import { wholeSpans } from "../../../numerics/common-unit";
import { OUT_OF_TIME, unlessOutOfTime } from "../../../numerics/deadline";
import type { NoisyValue, GridValue } from "../../../numerics/refinement";
import { constantPremiumRate } from "../../../process/income";
import { largestCapital, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { meanWaitAfter } from "../../../process/threshold";
import { failed, exactAttempt, type Attempt } from "../../grid/attempt";
import { narrowBracket, type Bounds } from "../../grid/bracket";
import { gridFull, onFixedGrid } from "../../grid/limits";
import { bySizeOfCapital, fromRichest, readCurve, type Curve } from "../curve";
import { gridUpTo, MARGIN, refineLadder, valueBetween, type Grid } from "../grid";
import { claimsOf, evidentAnswers } from "../risk";
import { sizesOf, type Sizes } from "../sizes";
import type { OnGrid } from "./discounted-tail";
import { ladderOf, recordChance, type Ladder, type Parts } from "./ladder";
import { recordSum, type GridLadder } from "./record-sum";

/** Each point takes several integrals, so that a grid of so many takes some seconds. */
const MOST_POINTS = 2 ** 18;
/** The relative error of the integrals of the claims' tails. */
const TAIL_ERROR = 2e-13;
/** Beyond this, the subtractions leave too few digits to vouch for. */
const MOST_CANCELLATION = 1e9;

const FAR_APART = "The two rates are too far apart for the digits that a number holds.";

/** Ultimate ruin for independent claims and two different rates. The arguments are those of `solveUltimate`. */
export function solveAfterClaim(
  problem: RuinProblem,
  arrivals: AfterClaim,
  span: number | undefined,
  bracket: boolean,
): Estimate[] {
  const { process, cells } = problem;
  const premium = constantPremiumRate(process, Infinity) as number;
  const claims = sizesOf(lawOf(claimsOf(process)));
  const perClaim = premium * meanWaitAfter(arrivals, claims.marginal);
  const evident = evidentAnswers(problem, { perClaim, least: 0 }, claims);
  if (evident) return evident;
  const ladder = ladderOf(arrivals, claims, premium);
  if (!(ladder.cancellation < MOST_CANCELLATION)) return cells.map(() => noValue(FAR_APART));
  if (bracket) return bracketed(problem, ladder, claims, span);
  const estimates = fromRichest(cells, (some) => {
    const part = { ...problem, cells: some };
    if (largestCapital(some) === 0) return some.map((cell) => withoutCapital(part, ladder, cell));
    return span === undefined ? byRefining(part, ladder, claims) : withSpan(part, ladder, span);
  });
  return span === undefined ? estimates : estimates.map(onFixedGrid);
}

/** P and W at one size. */
function tailsAt(ladder: Ladder, size: number): Parts<number>[] {
  return [0, ladder.root].map((rate) =>
    ladder.parts(
      (tail) => tail.at(size, rate),
      (all, below) => all - below,
    ),
  );
}

/** Puts P and W on a grid, from which `pick` takes the tails of the rounded records. */
function tailsOn(
  ladder: Ladder,
  span: number,
  count: number,
  deadline: number,
): (pick: (tail: OnGrid) => Float64Array) => GridLadder {
  const less = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, j) => value - b[j]);
  const both = [0, ladder.root].map((rate) =>
    ladder.parts(
      (tail) => tail.onGrid(span, count, rate, deadline),
      (all, below) => ({
        points: less(all.points, below.points),
        averages: less(all.averages, below.averages),
      }),
    ),
  );
  return (pick) => {
    const [plain, discounted] = both.map(({ all, other }) => ({ all: pick(all), other: pick(other) }));
    return { plain, discounted };
  };
}

/** The chance of one record of a size and no more, from P and W at that size. */
function onlyRecord(ladder: Ladder, plain: Parts<number>, discounted: Parts<number>): number {
  const [own, other] = ladder.escapes;
  return (
    own * recordChance(ladder, plain.all, discounted.all) +
    (other - own) * recordChance(ladder, plain.other, discounted.other)
  );
}

function read(ladder: Ladder, curve: Curve, cell: Cell, ruin: number, position: number): NoisyValue {
  const reading = readCurve(curve, cell, ruin, position);
  const share = TAIL_ERROR * (ladder.cancellation + 0.25 / curve.slack);
  const drift = ruin > 0 ? ruin * (TAIL_ERROR * ladder.cancellation + share * Math.abs(Math.log(ruin))) : 0;
  return { ...reading, noise: Math.min(1, reading.noise + drift) };
}

function withoutCapital(problem: RuinProblem, ladder: Ladder, cell: Cell): Attempt {
  const [plain, discounted] = tailsAt(ladder, 0);
  const ruin = recordChance(ladder, plain.all, discounted.all);
  const value = cell.event === "ruin" ? ruin : 1 - ruin;
  const noise = TAIL_ERROR * ladder.cancellation * ruin + Number.EPSILON * value;
  const { estimate } = exactAttempt(problem, cell, { value, noise, ceiling: value });
  return { estimate: { ...estimate, errorKind: "estimate" }, needsTilt: false };
}

/** Keeps the mean of the records, so that a span may be far over a claim. */
function readGrid(
  { cells, deadline }: RuinProblem,
  ladder: Ladder,
  grid: Grid,
  span: number,
  count: number,
  precision: number,
): GridValue[] | string {
  if (count > MOST_POINTS) return gridFull(MOST_POINTS);
  const tails = unlessOutOfTime(() => tailsOn(ladder, span, count, deadline))?.(({ averages }) => averages);
  if (!tails) return OUT_OF_TIME;
  const curve = recordSum(ladder, tails, precision);
  // The first term of the sum holds the sharpest corners. It is known at any capital, so only the rest is interpolated.
  const entry = ({ all, other }: Parts<Float64Array>, j: number): Parts<number> => ({
    all: all[j],
    other: other[j],
  });
  const rest = curve.values.map(
    (value, j) => value - onlyRecord(ladder, entry(tails.plain, j), entry(tails.discounted, j)),
  );
  return cells.map((cell) => {
    const { value, interpolationError } = valueBetween(rest, cell.capital, span, grid);
    const [plain, discounted] = tailsAt(ladder, cell.capital);
    const ruin = onlyRecord(ladder, plain, discounted) + value;
    return { ...read(ladder, curve, cell, ruin, cell.capital / span - 0.5), interpolationError };
  });
}

function withSpan(problem: RuinProblem, ladder: Ladder, span: number): Attempt[] {
  const count = wholeSpans(largestCapital(problem.cells), span) + MARGIN;
  const grid = { span, scale: span, isRough: true };
  const readings = readGrid(problem, ladder, grid, span, count, Number.EPSILON);
  if (typeof readings === "string") return failed(problem.cells, readings);
  return problem.cells.map((cell, i) => exactAttempt(problem, cell, readings[i]));
}

function byRefining(problem: RuinProblem, ladder: Ladder, claims: Sizes): Attempt[] {
  const richest = largestCapital(problem.cells);
  const claimScale = claims.mean / claims.survival(0);
  // Before each atom and kink, the discounted tail turns within one over the root.
  const finest = Math.min(claimScale, 1 / ladder.root) / 2;
  const laws = [claims, { ...claims, ...ladder.below }];
  const fitted = gridUpTo(laws, richest, claimScale, Math.ceil(richest / finest));
  const grid = fitted.isRough && fitted.span * ladder.root > 2 ? { ...fitted, powers: undefined } : fitted;

  return refineLadder(problem, grid, (factor, cells, precision) =>
    readGrid({ ...problem, cells }, ladder, grid, grid.span / factor, grid.count * factor, precision),
  );
}

/** Rounds the records down and up. */
function bracketed(whole: RuinProblem, ladder: Ladder, claims: Sizes, fixed: number | undefined): Estimate[] {
  function boundsAt(cells: readonly Cell[], span: number): Bounds[] | undefined {
    const count = wholeSpans(largestCapital(cells), span) + 1;
    if (count > 2 * MOST_POINTS) return undefined;
    const tails = tailsOn(ladder, span, count, whole.deadline);
    const curves = [1, 0].map((shift) =>
      recordSum(
        ladder,
        tails(({ points }) => points.subarray(shift, count + shift)),
        Number.EPSILON,
      ),
    );
    return cells.map((cell) => {
      const entry = wholeSpans(cell.capital, span);
      const [down, up] = curves.map((curve) => read(ladder, curve, cell, curve.values[entry], entry));
      return { ends: [cell.capital === 0 ? up : down, up], isProved: true };
    });
  }
  return bySizeOfCapital(whole.cells, claims.mean, fixed, (cells) => {
    const grids = { span: fixed, extent: largestCapital(cells) || claims.mean, mostPoints: MOST_POINTS };
    return narrowBracket({ ...whole, cells }, grids, boundsAt);
  });
}
